//! `flalr fit`.

use std::{
    fmt,
    io::Write,
    path::PathBuf,
    time::{Duration, Instant},
};

use clap::ArgGroup;
use flalr_runtime::{Limit, Limits, Rejection};
use flalr_toolkit::ModelFitter;
use serde_json::Value;

use super::parse::{Input, Reader, Whole, explain};
use crate::{
    grammar::GrammarArgs,
    output::{self, OutputArgs},
    status::{Failure, Status},
};

/// Fit a model of what is usual, so that repair and recovery find the likeliest fix
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, group = ArgGroup::new("texts").multiple(true).required(true))]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// Learn from this whole file as one correct text; - is standard input. May be repeated
    #[arg(long, value_name = "FILE", group = "texts")]
    file: Vec<PathBuf>,

    /// Learn from each line of this file as one correct text
    #[arg(long, value_name = "FILE", group = "texts")]
    lines: Option<PathBuf>,

    /// Learn slips too, from JSON Lines of {"wrong": …, "right": …}
    #[arg(long, value_name = "FILE", group = "texts")]
    pairs: Option<PathBuf>,

    #[command(flatten)]
    output: OutputArgs,
}

const EXAMPLES: &str = "\
Examples:
  flalr fit lua.flalr --file a.lua --file b.lua -o lua.model
  flalr fit query.flalr --lines queries.txt --pairs fixes.jsonl -o query.model";

/// How many texts that are passed over get a warning each.
const WARNINGS_SHOWN: usize = 5;
const PROGRESS_EVERY: Duration = Duration::from_secs(2);

pub fn run(args: Args) -> Result<Status, Failure> {
    let grammar = args.grammar.load_without_model()?;
    let compiled = grammar.compile_to_parse()?;
    output::warn(compiled.warnings());
    let reader = Reader::new(&args.grammar, grammar.cfg(), Limits::default().input_bytes);
    let mut fitter = ModelFitter::new(&compiled.parser());
    let mut tally = Tally { learnt: 0, passed_over: 0, reported: Instant::now() };

    for file in args.file {
        let input = reader.whole(Whole::File(file))?;
        tally.add(&input.origin, fitter.add_text(text_of(&input)?));
    }
    for (path, has_pairs) in [(args.lines, false), (args.pairs, true)] {
        let Some(path) = path else { continue };
        for input in reader.lines(&path)? {
            let input = input?;
            let outcome = match text_of(&input)? {
                line if line.trim().is_empty() => continue,
                line if has_pairs => {
                    let [wrong, right] = pair(line).map_err(|why| fault(&input, why))?;
                    fitter.add_pair(&wrong, &right)
                }
                line => fitter.add_text(line),
            };
            tally.add(&input.origin, outcome);
        }
    }
    if tally.learnt == 0 {
        let message = "there is nothing to learn from: the grammar accepts none of the texts";
        return Err(Failure::Message(message.into()));
    }
    let mut out = args.output.open()?;
    write!(out, "{fitter}")?;
    out.finish()?;
    output::note(&tally.to_string());
    Ok(Status::Success)
}

fn fault(input: &Input, why: String) -> Failure {
    Failure::Message(format!("{}: {why}", input.origin))
}

fn text_of(input: &Input) -> Result<&str, Failure> {
    let too_long = || explain(Limit::InputBytes(Limits::default().input_bytes));
    input.text.as_deref().ok_or_else(|| fault(input, too_long()))
}

fn pair(line: &str) -> Result<[String; 2], String> {
    let advice = r#"write one object a line: {"wrong": "…", "right": "…"}"#;
    let object: Value =
        serde_json::from_str(line).map_err(|_| format!("this is no JSON; {advice}"))?;
    let side = |name| {
        object[name].as_str().ok_or_else(|| format!("there is no string {name:?}; {advice}"))
    };
    Ok([side("wrong")?.into(), side("right")?.into()])
}

struct Tally {
    learnt: usize,
    passed_over: usize,
    reported: Instant,
}

impl Tally {
    fn add(&mut self, origin: &dyn fmt::Display, outcome: Result<(), Rejection>) {
        match outcome {
            Ok(()) => self.learnt += 1,
            Err(rejection) => {
                self.passed_over += 1;
                if self.passed_over <= WARNINGS_SHOWN {
                    output::warning(&format!("{origin} is passed over: {rejection}"));
                }
            }
        }
        if self.reported.elapsed() >= PROGRESS_EVERY {
            output::note(&format!("{self}, up to {origin}"));
            self.reported = Instant::now();
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "learnt from {} text{}", self.learnt, if self.learnt == 1 { "" } else { "s" })?;
        match self.passed_over {
            0 => Ok(()),
            count => write!(f, "; passed over {count} that the grammar rejects"),
        }
    }
}
