//! The subcommands. Each has its `Args` and its `run`.

mod check;
mod check_tree;
mod completions;
mod fit;
mod generate;
mod learn;
mod mend_json;
mod parse;
mod play;
mod probability;
mod sample;
mod score;
mod tables;
mod tables_json;
mod tokens;
mod transform;

use crate::status::{Failure, Status};

#[derive(clap::Subcommand)]
pub enum Command {
    Parse(Box<parse::Args>),
    Play(play::Args),
    Tokens(tokens::Args),
    Check(check::Args),
    CheckTree(check_tree::Args),
    Tables(tables::Args),
    Transform(transform::Args),
    Sample(sample::Args),
    Generate(generate::Args),
    Learn(learn::Args),
    Fit(fit::Args),
    Score(score::Args),
    MendJson(mend_json::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn run(self) -> Result<Status, Failure> {
        match self {
            Self::Parse(args) => parse::run(*args),
            Self::Play(args) => play::run(args),
            Self::Tokens(args) => tokens::run(args),
            Self::Check(args) => check::run(args),
            Self::CheckTree(args) => check_tree::run(args),
            Self::Tables(args) => tables::run(args),
            Self::Transform(args) => transform::run(args),
            Self::Sample(args) => sample::run(args),
            Self::Generate(args) => generate::run(args),
            Self::Learn(args) => learn::run(args),
            Self::Fit(args) => fit::run(args),
            Self::Score(args) => score::run(args),
            Self::MendJson(args) => mend_json::run(args),
            Self::Completions(args) => completions::run(args),
        }
    }
}
