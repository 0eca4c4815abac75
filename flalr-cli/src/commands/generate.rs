//! `flalr generate`.

use std::io::Write;

use serde_json::{Value, json};

use crate::{
    grammar::GrammarArgs,
    output::{self, OutputArgs},
    status::{Failure, Status},
};

/// Write a grammar's parser as Rust source, which needs only the flalr-runtime crate
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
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
  flalr generate calc.flalr -o src/calc.rs
  flalr generate builtin:english --method lr1 --format json";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The Rust source
    Text,
    /// One object with the source, the size of the tables and the warnings
    Json,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let grammar = args.grammar.load()?;
    let compiled = grammar.compile()?;
    output::warn(compiled.warnings());
    let source = compiled.to_rust();

    let mut out = args.output.open()?;
    match args.format {
        Format::Text => out.write_all(source.as_bytes())?,
        Format::Json => {
            let report = json!({
                "method": grammar.method().to_string(),
                "rules": grammar.cfg().rules.len(),
                "states": compiled.parser().tables().automaton.states.len(),
                "source": source,
                "warnings": compiled.warnings().iter().map(output::json::warning).collect::<Value>(),
            });
            output::json::write_line(&mut out, &report)?;
        }
    }
    out.finish()?;
    Ok(Status::Success)
}
