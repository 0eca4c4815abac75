//! `flalr completions`.

use std::io::Write;

use clap::CommandFactory;

use crate::{
    Cli,
    output::Output,
    status::{Failure, Status},
};

/// Print a script that makes a shell complete flalr's subcommands and flags
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shell
    shell: clap_complete::Shell,
}

const EXAMPLES: &str = "\
Examples:
  flalr completions bash > ~/.local/share/bash-completion/completions/flalr
  flalr completions fish > ~/.config/fish/completions/flalr.fish";

pub fn run(args: Args) -> Result<Status, Failure> {
    // The generator panics if it cannot write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "flalr", &mut script);
    let mut out = Output::stdout();
    out.write_all(&script)?;
    out.finish()?;
    Ok(Status::Success)
}
