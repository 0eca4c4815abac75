//! `flalr tables`.

use std::io::Write;

use flalr_report::{Limits, Tables};

use super::tables_json;
use crate::{
    grammar::GrammarArgs,
    output::{self, OutputArgs},
    status::{Failure, Status},
};

/// Show a grammar's FIRST and FOLLOW sets, item sets, ACTION and GOTO
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    /// Print only the numbers of states and conflicts
    #[arg(long)]
    summary: bool,

    /// Print only the states, conflicts and bytes of SLR, LALR and canonical LR side by side
    #[arg(long)]
    compare: bool,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    grammar: GrammarArgs,
}

const EXAMPLES: &str = "\
Examples:
  flalr tables builtin:english
  flalr tables calc.flalr --compare
  flalr tables calc.flalr --format html -o calc.html
  flalr tables gram.y --summary --format json";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The stable text form, then the comparison of methods
    Text,
    /// One object
    Json,
    /// The automaton as a Graphviz graph
    Dot,
    /// One self-contained page with the conflicts, the linked states and the table
    Html,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let is_whole = !args.summary && !args.compare;
    if !is_whole && matches!(args.format, Format::Dot | Format::Html) {
        return Err(Failure::Message("--summary and --compare need --format text or json".into()));
    }
    let grammar = args.grammar.load()?;
    output::warn(grammar.warnings());
    let tables = Tables::new(&grammar)?;
    let comparison = || (is_whole || args.compare).then(|| tables.comparison());

    let mut out = args.output.open()?;
    match args.format {
        Format::Text => {
            if is_whole {
                writeln!(out, "{tables}")?;
            } else if args.summary {
                writeln!(out, "{}", tables.summary())?;
            }
            comparison().into_iter().try_for_each(|comparison| write!(out, "{comparison}"))?;
        }
        Format::Json => {
            let report =
                tables_json::Report { tables: &tables, comparison: comparison(), is_whole };
            output::json::write_line(&mut out, &report)?;
        }
        Format::Dot => write!(out, "{}", tables.dot())?,
        Format::Html => write!(out, "{}", tables.html(Limits::default()))?,
    }
    out.finish()?;
    Ok(Status::Success)
}
