//! `flalr learn`.

use std::io::Write;

use flalr_toolkit::Learnt;
use serde_json::json;

use crate::{
    encoding::EncodingArgs,
    output::{self, OutputArgs},
    status::{Failure, Status},
    treebank::TreebankArgs,
};

/// Learn a grammar and its degrees from a treebank
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    treebank: TreebankArgs,

    #[command(flatten)]
    files: EncodingArgs,

    /// Take just the rules and words of the trees as written, at their relative frequencies
    #[arg(long)]
    plain: bool,

    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    #[command(flatten)]
    output: OutputArgs,
}

const EXAMPLES: &str = "\
Examples:
  flalr learn treebank/ -o english.flalr
  flalr learn train.txt --plain -o plain.flalr";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The .flalr file
    Text,
    /// One object with its text and the numbers of trees and rules
    Json,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let treebank = args.treebank.load(args.files.encoding)?;
    let learnt = if args.plain { Learnt::plain(&treebank) } else { Learnt::new(&treebank) }?;
    let (trees, rules) = (learnt.tree_count(), learnt.rule_count());

    let mut out = args.output.open_for(flalr_gen::Format::Flalr)?;
    match args.format {
        Format::Text => write!(out, "{learnt}")?,
        Format::Json => {
            let report = json!({ "trees": trees, "rules": rules, "source": learnt.to_string() });
            output::json::write_line(&mut out, &report)?;
        }
    }
    out.finish()?;
    let plural = |count| if count == 1 { "" } else { "s" };
    output::note(&format!(
        "learnt {rules} rule{} from {trees} tree{}",
        plural(rules),
        plural(trees)
    ));
    Ok(Status::Success)
}
