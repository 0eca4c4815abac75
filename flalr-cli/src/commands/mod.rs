//! The subcommands. Each has its `Args` and its `run`.

mod completions;
mod generate;
mod parse;

use crate::status::{Failure, Status};

#[derive(clap::Subcommand)]
pub enum Command {
    Parse(parse::Args),
    Generate(generate::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn run(self) -> Result<Status, Failure> {
        match self {
            Self::Parse(args) => parse::run(args),
            Self::Generate(args) => generate::run(args),
            Self::Completions(args) => completions::run(args),
        }
    }
}
