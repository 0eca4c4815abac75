//! The subcommands. Each has its `Args` and its `run`.

mod check;
mod completions;
mod generate;
mod parse;
mod tables;
mod tables_json;
mod transform;

use crate::status::{Failure, Status};

#[derive(clap::Subcommand)]
pub enum Command {
    Parse(parse::Args),
    Check(check::Args),
    Tables(tables::Args),
    Transform(transform::Args),
    Generate(generate::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn run(self) -> Result<Status, Failure> {
        match self {
            Self::Parse(args) => parse::run(args),
            Self::Check(args) => check::run(args),
            Self::Tables(args) => tables::run(args),
            Self::Transform(args) => transform::run(args),
            Self::Generate(args) => generate::run(args),
            Self::Completions(args) => completions::run(args),
        }
    }
}
