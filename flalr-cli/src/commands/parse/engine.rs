//! The one place where an input becomes an outcome.

use std::sync::{Mutex, MutexGuard, PoisonError};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use flalr_gen::Grammar;
use flalr_runtime::{Algebra, Grades, Limit, Limits, Rejection, Repair};
use flalr_toolkit::{Engine as Choice, EngineParser};

use super::{
    input::Input,
    outcome::{Best, Outcome, Parses},
    recover::RecoverArgs,
};
use crate::{grammar::algebras, output, status::Failure};

/// The flags that say how to parse.
#[derive(clap::Args)]
#[command(next_help_heading = "Parsing")]
pub struct EngineArgs {
    /// How to parse; auto is cyk for a dense grammar, as from a treebank, and otherwise glr
    #[arg(long, value_parser = engines(), default_value_t = Choice::Auto)]
    engine: Choice,

    /// How degrees combine [default: the grammar's %algebra, else min]
    #[arg(long, value_parser = algebras())]
    algebra: Option<Algebra>,

    /// Find only the best tree, which is faster, and do not count the parses
    #[arg(long)]
    best: bool,

    /// Accept only parses of at least this degree
    #[arg(long, value_name = "D", value_parser = degree, default_value_t = 0.0)]
    min_degree: f64,

    /// Start from this one of the grammar's start symbols [default: the first]
    #[arg(long, value_name = "SYMBOL")]
    start: Option<String>,

    /// The highest degree that is graded a capital blunder
    #[arg(long, value_name = "D", value_parser = degree)]
    #[arg(default_value_t = Grades::default().blunder_up_to())]
    blunder_up_to: f64,

    /// The lowest degree that is graded a tiny mistake
    #[arg(long, value_name = "D", value_parser = degree)]
    #[arg(default_value_t = Grades::default().tiny_from())]
    tiny_from: f64,

    /// How many bytes one input may have
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().input_bytes)]
    pub max_input_bytes: usize,

    /// How many bytes the forest and the stack, or the chart, of one input may take
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().forest_bytes)]
    max_forest_bytes: usize,

    /// How many steps patterns that backtrack may take
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().pattern_steps)]
    max_pattern_steps: u64,
}

fn engines() -> impl TypedValueParser<Value = Choice> {
    let names = PossibleValuesParser::new(["auto", "glr", "cyk", "descent", "greibach"]);
    names.try_map(|name| name.parse::<Choice>())
}

pub fn degree(text: &str) -> Result<f64, &'static str> {
    let degree = text.parse().ok().filter(|degree| (0.0..=1.0).contains(degree));
    degree.ok_or("a degree is a number from 0 to 1")
}

/// With smaller parts of the forest limit, ordinary sentences would have to take turns.
const MOST_PARTS: usize = 8;

pub struct Engine {
    pub parser: EngineParser,
    /// While threads parse side by side, each tries this first. It has a part of the forest limit.
    thrifty: Option<EngineParser>,
    /// Held by the one thread that may use the whole of that limit.
    turn: Mutex<()>,
    algebra: Algebra,
    max_input_bytes: usize,
    pub is_best_only: bool,
}

impl Engine {
    /// Compiles `grammar` and shows its warnings. `glr_flag` is a flag that was given and needs GLR.
    pub fn new(
        grammar: &Grammar,
        args: &EngineArgs,
        recover: &RecoverArgs,
        glr_flag: Option<&str>,
    ) -> Result<Self, Failure> {
        let choice = match (args.engine, glr_flag.or(recover.glr_flag())) {
            (choice, None) => choice,
            (Choice::Auto | Choice::Glr, Some(_)) => Choice::Glr,
            (choice, Some(flag)) => {
                return Err(Failure::Message(format!(
                    "{flag} needs the glr engine; leave out --engine {choice}"
                )));
            }
        };
        let has_keywords = grammar.cfg().dynamic.as_ref().is_some_and(|it| it.keywords.is_some());
        if recover.typos && !grammar.cfg().is_words && !has_keywords {
            output::warning("--typos has no effect on a grammar without `%words` or `%keywords`");
        }
        let grades = Grades::new(args.blunder_up_to, args.tiny_from).ok_or_else(|| {
            Failure::Message("--blunder-up-to must be less than --tiny-from".into())
        })?;
        let algebra = args.algebra.unwrap_or(grammar.cfg().algebra);
        let mut limits = recover.limits();
        limits.input_bytes = args.max_input_bytes;
        limits.forest_bytes = args.max_forest_bytes;
        limits.pattern_steps = args.max_pattern_steps;
        let mut options = (recover.options().engine(choice).algebra(algebra))
            .min_degree(args.min_degree)
            .grades(grades)
            .limits(limits);
        if let Some(name) = &args.start {
            options = options.start(name);
        }

        let parser = EngineParser::with_options(grammar, &options)?;
        output::warn(parser.warnings());
        let is_best_only = args.best || matches!(choice, Choice::Descent | Choice::Greibach);
        let (thrifty, turn, max_input_bytes) = (None, Mutex::new(()), args.max_input_bytes);
        Ok(Self { parser, thrifty, turn, algebra, max_input_bytes, is_best_only })
    }

    /// Keeps `threads` that parse at once from each taking all the memory that one input may.
    pub fn share_among(&mut self, threads: usize) {
        let parts = threads.min(MOST_PARTS);
        self.thrifty = (parts > 1).then(|| self.parser.with_part_of_forest(parts));
    }

    /// The outcome, and for a large one the turn, which is to be held until that is dropped.
    pub fn parse<'i>(&self, input: &'i Input) -> (Option<MutexGuard<'_, ()>>, Outcome<'i>) {
        let Some(text) = &input.text else {
            return (None, Outcome::OverLimit(explain(Limit::InputBytes(self.max_input_bytes))));
        };
        let is_large = match self.thrifty.as_ref().map(|thrifty| self.parses(thrifty, text)) {
            Some(Ok(parses)) => return (None, Outcome::Accepted(parses)),
            // Even a plain rejection is made again: its fragments and repair depend on the limit.
            Some(Err(rejection)) => matches!(rejection.limit(), Some(Limit::ForestBytes(_))),
            None => false,
        };
        let turn = is_large.then(|| self.turn.lock().unwrap_or_else(PoisonError::into_inner));
        (turn, outcome(self.parses(&self.parser, text)))
    }

    /// The best repair, and if `lists_all` those that are as good.
    pub fn repairs(
        &self,
        rejection: &Rejection,
        lists_all: bool,
    ) -> Result<Vec<Repair>, Rejection> {
        if lists_all {
            self.parser.repairs_of(rejection)
        } else {
            Ok(vec![self.parser.repair_of(rejection)?])
        }
    }

    fn parses<'i>(
        &self,
        parser: &EngineParser,
        text: &'i str,
    ) -> Result<Box<dyn Parses<'i> + 'i>, Rejection> {
        Ok(match (self.is_best_only, self.algebra) {
            (false, _) => Box::new(parser.parse(text)?),
            (true, Algebra::Sum) => Box::new(Best::from(parser.parse(text)?)),
            (true, _) => Box::new(Best::from(parser.parse_best(text)?)),
        })
    }
}

pub fn outcome<'i>(parsed: Result<Box<dyn Parses<'i> + 'i>, Rejection>) -> Outcome<'i> {
    match parsed {
        Ok(parses) => Outcome::Accepted(parses),
        Err(rejection) => match rejection.limit() {
            None => Outcome::Rejected(rejection),
            Some(limit) => Outcome::OverLimit(explain(limit)),
        },
    }
}

/// Names `limit` and the flag that raises it.
pub fn explain(limit: Limit) -> String {
    match limit {
        Limit::InputBytes(most) => format!(
            "the input is longer than the limit of {most} bytes; parse it in pieces, or raise \
             --max-input-bytes"
        ),
        Limit::ForestBytes(most) => format!(
            "the forest outgrew the limit of {most} bytes; parse shorter pieces, set \
             --min-degree, or raise --max-forest-bytes"
        ),
        Limit::RepairSteps(most) => format!(
            "no repair was found within the limit of {most} steps; repair shorter pieces, or \
             raise --max-repair-steps"
        ),
        Limit::PermutationWords(most) => format!(
            "there are more words to permute than the limit of {most}; permute fewer, or raise \
             --max-permutation-words"
        ),
        Limit::PatternSteps(most) => format!(
            "matching patterns took more than the limit of {most} steps; look for an opener with \
             no closer or a repeat within a repeat, or raise --max-pattern-steps"
        ),
        Limit::CrowdedEdits(most) => format!(
            "more errors run into one another than the limit of {most}; see whether the input is \
             in the right language, or raise --max-crowded-edits"
        ),
        _ => limit.to_string(),
    }
}
