//! `flalr check-tree`.

use std::io::{self, Write};

use flalr_report::model::Decimal;
use flalr_runtime::{Algebra, Limit, Limits};
use flalr_toolkit::{CheckedTree, TreeChecker, TreeError, TreeErrorKind};
use serde_json::{Value, json};

use super::parse::{Input, InputArgs, MistakeObject, Reader, explain};
use crate::{
    grading::Grading,
    grammar::{GrammarArgs, algebras},
    output::{self, OutputArgs, Printable},
    status::{Failure, Status},
};

/// Give the degree of a tree in brackets, or its first node that satisfies no rule
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("text", |arg| arg.value_name("TREE").help(
    "Trees to check, each on its own; - or no input at all is standard input"
)))]
#[command(mut_arg("file", |arg| arg.help("Check the one tree in this file. May be repeated")))]
#[command(mut_arg("lines", |arg| arg.help("Check the tree on each line of this file")))]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    input: InputArgs,

    /// How degrees combine [default: the grammar's %algebra, else min]
    #[arg(long, value_parser = algebras())]
    algebra: Option<Algebra>,

    /// How to show the results
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    #[command(flatten)]
    output: OutputArgs,

    /// How many bytes one tree may have
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().input_bytes)]
    max_input_bytes: usize,

    /// How many bytes the derivations of one tree may take
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().forest_bytes)]
    max_forest_bytes: usize,
}

const EXAMPLES: &str = "\
Examples:
  flalr check-tree builtin:english '(S (NP (propn John)) (VP (v is) (ADJP (adj tall))))'
  flalr check-tree agreement.flalr --lines trees.txt --format json";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A line for each tree, and one for each of its mistakes
    Text,
    /// One object a line
    Json,
}

/// What there is to say about one input.
enum Answer {
    Accepted(Box<CheckedTree>),
    Rejected(TreeError),
    /// It was not checked; with the fault, if that has a place.
    Failed(String, Option<TreeError>),
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let grammar = args.grammar.load()?;
    output::warn(grammar.warnings());
    let mut limits = Limits::default();
    (limits.input_bytes, limits.forest_bytes) = (args.max_input_bytes, args.max_forest_bytes);
    let algebra = args.algebra.unwrap_or(grammar.cfg().algebra);
    let checker = TreeChecker::new(&grammar)?.algebra(algebra).limits(limits);
    let grading = args.grammar.grading(&grammar, false);

    let reader = Reader::new(&args.grammar, grammar.cfg(), limits.input_bytes);
    let sources = args.input.sources()?;
    let are_several = sources.are_several();
    let lines = sources.lines.map(|path| reader.lines(&path)).transpose()?.into_iter().flatten();
    let is_blank = |line: &Input| line.text.as_ref().is_some_and(|text| text.trim().is_empty());
    let lines = lines.filter(|line| !line.as_ref().is_ok_and(is_blank));
    let (mut out, mut status) = (args.output.open()?, Status::Success);
    for input in sources.wholes.into_iter().map(|whole| reader.whole(whole)).chain(lines) {
        let input = input?;
        let answer = Answer::new(&checker, &input, &limits);
        match args.format {
            Format::Text => answer.write(&input, grading, &mut out)?,
            Format::Json => output::json::write_line(&mut out, &answer.to_json(&input))?,
        }
        out.flush()?;
        status = status.max(answer.report(&input));
    }
    if status != Status::Failed || are_several {
        out.finish()?;
    }
    Ok(status)
}

impl Answer {
    fn new(checker: &TreeChecker, input: &Input, limits: &Limits) -> Self {
        let over = |limit| Self::Failed(explain(limit), None);
        let Some(text) = &input.text else { return over(Limit::InputBytes(limits.input_bytes)) };
        checker.check(text).map(Box::new).map(Self::Accepted).unwrap_or_else(|fault| {
            match fault.kind() {
                TreeErrorKind::Limit(limit) => over(limit),
                TreeErrorKind::Malformed => Self::Failed(format!("{fault:#}"), Some(fault)),
                _ => Self::Rejected(fault),
            }
        })
    }

    fn write(&self, input: &Input, grading: Grading, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Accepted(checked) => {
                let tree = checked.tree();
                let degree = Decimal::from_log(tree.log_degree());
                writeln!(out, "accepted: degree {degree}{}", grading.remark(|| tree.grade()))?;
                grading.true_mistakes(tree.mistakes()).iter().try_for_each(|mistake| {
                    let words = &checked.text()[mistake.span()];
                    let (note, degree) = (mistake.to_string(), Decimal::new(mistake.degree()));
                    writeln!(out, "  {words:?}: {} [{degree}]", Printable(&note))
                })
            }
            Self::Rejected(fault) => {
                let note = format!("{}: {fault:#}", place(input, fault));
                writeln!(out, "rejected: {}", Printable(&note))
            }
            Self::Failed(..) => Ok(()),
        }
    }

    fn to_json(&self, input: &Input) -> Value {
        let (field, message, fault) = match self {
            Self::Accepted(checked) => {
                let (tree, mistakes) = (checked.tree(), checked.tree().mistakes());
                return json!({
                    "accepted": true,
                    "degree": tree.degree(),
                    "log_degree": tree.log_degree() + 0.0,
                    "grade": tree.grade().to_string(),
                    "text": checked.text(),
                    "mistakes": mistakes.iter().map(MistakeObject).collect::<Vec<_>>(),
                });
            }
            Self::Rejected(fault) => ("message", format!("{fault:#}"), Some(fault)),
            Self::Failed(error, fault) => ("error", error.clone(), fault.as_ref()),
        };
        let mut object = json!({
            "accepted": false, "degree": 0.0, "log_degree": null, "grade": "rejected", field: message,
        });
        if let Some(fault) = fault {
            object["symbol"] = fault.symbol().into();
            object["span"] = json!([fault.span().start, fault.span().end]);
            object["line"] = line(input, fault).into();
            object["column"] = fault.column().into();
        }
        object
    }

    /// Shows the error, if there is one.
    fn report(&self, input: &Input) -> Status {
        match self {
            Self::Accepted(_) => Status::Success,
            Self::Rejected(_) => Status::Rejected,
            Self::Failed(error, fault) => {
                let place = fault.as_ref().map_or(input.origin.to_string(), |it| place(input, it));
                output::error(&format!("{place}: {error}"));
                Status::Failed
            }
        }
    }
}

fn line(input: &Input, fault: &TreeError) -> usize {
    input.origin.line.unwrap_or(fault.line())
}

fn place(input: &Input, fault: &TreeError) -> String {
    format!("{}:{}:{}", input.origin.name(), line(input, fault), fault.column())
}
