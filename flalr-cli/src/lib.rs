//! The `flalr` command, as a function, so that the Python package can install it too.

mod commands;
mod encoding;
mod grading;
mod grammar;
#[cfg(test)]
mod interface;
mod output;
mod status;
mod treebank;

use std::ffi::OsString;

use clap::Parser;

use crate::status::{Failure, Status};

/// Parse ambiguous or slightly wrong text with a fuzzy grammar, and generate parsers for Rust
#[derive(Parser)]
#[command(name = "flalr", version, propagate_version = true, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

const AFTER_HELP: &str = "\
Examples:
  flalr parse builtin:english 'I saw the man with the telescope.'
  flalr mend-json reply.txt
  flalr generate calc.flalr -o src/calc.rs

Exit status: 0 on success, 1 if an input is rejected, 2 for a bad grammar, file or flag, or an
exceeded limit.";

/// Runs the command and gives its exit status. The first argument is the program's name.
///
/// It ends the process itself after `--help`, `--version` or a wrong flag.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let status = match Cli::parse_from(arguments).command.run() {
        Ok(status) => status,
        // The reader has all that it wants, as in `flalr … | head`.
        Err(Failure::ClosedPipe) => Status::Success,
        Err(Failure::Grammar(error)) => {
            output::grammar_error(&error);
            Status::Failed
        }
        Err(Failure::Message(message)) => {
            output::error(&message);
            Status::Failed
        }
    };
    status as u8
}
