//! `flalr play`: a server on the loopback address, and the page that it serves.
//!
//! The page sends its grammar once for each edit, and gets a number for it (`grammars`). Each
//! keystroke then asks for one view of one input under that number (`answer`).

mod answer;
mod disk;
mod examples;
mod grammars;
mod http;
mod routes;
mod steps;

use std::{
    io::{self, Write},
    net::{Ipv4Addr, TcpListener},
    path::PathBuf,
    sync::Arc,
};

use self::{disk::Given, routes::Playground};
use crate::{
    encoding::EncodingArgs,
    output,
    status::{Failure, Status},
};

/// Edit a grammar and an input in the browser, and see the readings change as you type
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A grammar file, which the page follows but never writes, or a built-in grammar
    grammar: Option<PathBuf>,

    /// The port to listen on [default: a free one]
    #[arg(long, value_name = "N")]
    port: Option<u16>,

    /// Only print the address
    #[arg(long)]
    no_open: bool,

    #[command(flatten)]
    files: EncodingArgs,
}

const EXAMPLES: &str = "\
Examples:
  flalr play
  flalr play calc.flalr --port 8000 --no-open";

pub fn run(args: Args) -> Result<Status, Failure> {
    let given = args.grammar.map(|path| Given::open(path, args.files.encoding)).transpose()?;
    let port = args.port.unwrap_or(0);
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|error| {
        Failure::Message(format!("cannot listen on port {port}: {error}; try another --port"))
    })?;
    let port = listener.local_addr()?.port();
    let address = format!("http://{}:{port}/", Ipv4Addr::LOCALHOST);
    writeln!(io::stdout(), "{address}")?;
    output::note("The playground is at that address until you press Ctrl-C.");
    if !args.no_open
        && let Err(error) = open::that_detached(&address)
    {
        output::warning(&format!("cannot open a browser: {error}"));
    }
    let playground = Arc::new(Playground::new(given));
    http::serve(&listener, port, move |request, is_cancelled| {
        playground.respond(&request, is_cancelled)
    });
    Ok(Status::Success)
}
