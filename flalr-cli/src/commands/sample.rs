//! `flalr sample`.

use std::io::Write;

use flalr_report::model::Decimal;
use flalr_runtime::Algebra;
use flalr_toolkit::{EngineOptions, Sampler};
use serde_json::json;

use crate::{
    grammar::{GrammarArgs, algebras},
    output::{self, OutputArgs, Printable},
    status::{Failure, Status},
};

/// Print random sentences of a grammar, each with its degree
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// How many sentences to print
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
    count: usize,

    /// Which sentences: the same seed always gives the same
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// How many tokens a sentence may have
    #[arg(long, value_name = "N", default_value_t = Sampler::DEFAULT_MAX_TOKENS)]
    max_tokens: usize,

    /// How degrees combine [default: the grammar's %algebra, else min]
    #[arg(long, value_parser = algebras())]
    algebra: Option<Algebra>,

    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    grammar: GrammarArgs,
}

const EXAMPLES: &str = "\
Examples:
  flalr sample builtin:english --seed 7
  flalr sample builtin:json -n 3 --max-tokens 15 --format json";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A line for each: the degree, a tab and the sentence
    Text,
    /// An object for each, with its text, degree and log_degree
    Json,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let grammar = args.grammar.load()?;
    output::warn(grammar.warnings());
    let options = EngineOptions::new().algebra(args.algebra.unwrap_or(grammar.cfg().algebra));
    let mut sampler =
        Sampler::with_options(&grammar, &options)?.seed(args.seed).max_tokens(args.max_tokens);
    let mut out = args.output.open()?;
    for _ in 0..args.count {
        let sample = sampler.sample()?;
        let (text, degree, log_degree) = (sample.text(), sample.degree(), sample.log_degree());
        match args.format {
            Format::Text => {
                writeln!(out, "{}\t{}", Decimal::from_log(log_degree), Printable(text))?;
            }
            Format::Json => {
                let object = json!({ "text": text, "degree": degree, "log_degree": log_degree });
                output::json::write_line(&mut out, &object)?;
            }
        }
    }
    out.finish()?;
    Ok(Status::Success)
}
