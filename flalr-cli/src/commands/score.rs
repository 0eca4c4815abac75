//! `flalr score`.

use std::io::{self, Write};

use flalr_runtime::Limits;
use flalr_toolkit::{BracketTree, EngineOptions, EngineParser, Score, Treebank};
use indicatif::ProgressBar;
use rayon::prelude::*;
use serde_json::json;

use crate::{
    grammar::GrammarArgs,
    output::{self, OutputArgs},
    status::{Failure, Status},
    treebank::{self, TreebankArgs},
};

/// Parse the words of a treebank's trees, and score the best parses by labelled brackets
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    gold: TreebankArgs,

    /// In place of a grammar, take a file with a parse for each gold tree, or () for none
    #[arg(long, help_heading = None)]
    parsed: bool,

    /// Leave out the sentences of more words than this
    #[arg(long, help_heading = None, value_name = "N")]
    max_words: Option<usize>,

    /// What to print
    #[arg(long, help_heading = None, value_enum, default_value_t = Format::Text)]
    format: Format,

    #[command(flatten)]
    output: OutputArgs,

    /// How many bytes the forest or the chart of one sentence may take
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().forest_bytes)]
    max_forest_bytes: usize,
}

const EXAMPLES: &str = "\
Examples:
  flalr score english.flalr test.txt --max-words 40
  flalr score --parsed parses.txt test.txt --format json";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A table, in per cent
    Text,
    /// One object, with shares from 0 to 1
    Json,
}

/// Where the parses come from.
enum Candidate {
    Parser(EngineParser),
    Parses(Treebank),
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let gold = args.gold.load(args.grammar.encoding())?;
    let candidate = Candidate::new(&args, gold.trees().len())?;
    let progress = ProgressBar::new(gold.trees().len() as u64);
    let score_one = |(index, gold): (usize, &BracketTree)| {
        let gold = gold.simplified();
        let is_wanted = (1..=args.max_words.unwrap_or(usize::MAX)).contains(&gold.words().count());
        let score = if is_wanted { candidate.score(index, &gold) } else { Ok(Score::default()) };
        progress.inc(1);
        score.map_err(|error| Failure::Message(format!("tree {}: {error}", index + 1)))
    };
    let scores: Vec<_> = gold.trees().par_iter().enumerate().map(score_one).collect();
    progress.finish_and_clear();
    let mut total = Score::default();
    for score in scores {
        total += score?;
    }
    if total.sentences == 0 {
        return Err(Failure::Message("the treebank has no sentence to score".into()));
    }

    let mut out = args.output.open()?;
    write(&total, args.format, &mut out)?;
    out.finish()?;
    Ok(Status::Success)
}

impl Candidate {
    fn new(args: &Args, gold_trees: usize) -> Result<Self, Failure> {
        if args.parsed {
            let parses = treebank::load(&[args.grammar.path().into()], args.grammar.encoding())?;
            let count = parses.trees().len();
            return (count == gold_trees).then_some(Self::Parses(parses)).ok_or_else(|| {
                Failure::Message(format!(
                    "the number of parses is {count}, but that of gold trees is {gold_trees}; \
                     write () for a sentence that has no parse"
                ))
            });
        }
        let mut limits = Limits::default();
        limits.forest_bytes = args.max_forest_bytes;
        let options = EngineOptions::new().limits(limits);
        let parser = EngineParser::with_options(&args.grammar.load()?, &options)?;
        output::warn(parser.warnings());
        Ok(Self::Parser(parser))
    }

    fn score(&self, index: usize, gold: &BracketTree) -> Result<Score, String> {
        let parse = match self {
            Self::Parses(parses) => Some(parses.trees()[index].clone()),
            Self::Parser(parser) => {
                match parser.parse_best(&Vec::from_iter(gold.words()).join(" ")) {
                    Ok(tree) => Some(BracketTree::from(&tree)),
                    Err(rejection) if rejection.limit().is_none() => None,
                    Err(_) => return Err(TOO_LONG.into()),
                }
            }
        };
        Score::new(gold, parse.as_ref()).map_err(|error| error.message().into())
    }
}

const TOO_LONG: &str = "its parse outgrew the limit; set --max-words, or raise --max-forest-bytes";

fn write(score: &Score, format: Format, out: &mut impl Write) -> io::Result<()> {
    let counts =
        [("sentences", score.sentences), ("unparsed", score.unparsed), ("exact", score.exact)];
    let shares = [("precision", score.precision()), ("recall", score.recall()), ("f1", score.f1())];
    match format {
        Format::Text => {
            counts.iter().try_for_each(|(name, count)| writeln!(out, "{name:<10}{count:>7}"))?;
            shares
                .iter()
                .try_for_each(|(name, share)| writeln!(out, "{name:<10}{:>7.2}", share * 100.0))
        }
        Format::Json => {
            let mut report = json!({
                "gold_brackets": score.gold_brackets,
                "parsed_brackets": score.parsed_brackets,
                "matched_brackets": score.matched_brackets,
            });
            counts.into_iter().for_each(|(name, count)| report[name] = count.into());
            shares.into_iter().for_each(|(name, share)| report[name] = share.into());
            output::json::write_line(out, &report)
        }
    }
}
