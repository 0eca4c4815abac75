//! `flalr parse`: an [`Input`] goes through the [`Engine`], and a [`Printer`] shows the outcome.

mod batch;
mod engine;
mod hint;
mod input;
mod outcome;
mod print;
mod recover;

use std::io::{self, Write};

use self::{
    engine::{Engine, EngineArgs},
    hint::DynamicHint,
    outcome::Outcome,
    print::{PrintArgs, Printer},
    recover::RecoverArgs,
};
pub(super) use self::{
    engine::{degree, explain},
    input::{Input, InputArgs, Reader, Whole},
    print::{MistakeObject, summary},
    recover::TYPO_DEGREE,
};
use crate::{
    grammar::GrammarArgs,
    output::{self, OutputArgs},
    status::{Failure, Status},
};

/// Parse text, and show every parse with its degree, best first
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    input: InputArgs,

    /// How many threads parse the lines of --lines [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,

    #[command(flatten)]
    print: PrintArgs,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    engine: EngineArgs,

    #[command(flatten)]
    recover: RecoverArgs,
}

const EXAMPLES: &str = "\
Examples:
  flalr parse builtin:english 'I saw the man with the telescope.'
  flalr parse builtin:english --algebra product --trees 1 'Time flies like an arrow.'
  flalr parse builtin:json --file reply.json --best
  flalr parse builtin:english --format svg --forest -o forest.svg 'Time flies like an arrow.'
  flalr parse builtin:strict-json --repair '{\"a\": [1 2}'
  flalr parse atis.cfg --lines sentences.txt --format json --trees 0";

pub fn run(args: Args) -> Result<Status, Failure> {
    let grammar = args.recover.load(&args.grammar)?;
    let engine = Engine::new(&grammar, &args.engine, &args.recover, args.print.glr_flag())?;
    let reader = Reader::new(&args.grammar, grammar.cfg(), args.engine.max_input_bytes);
    let sources = args.input.sources()?;
    let are_several = sources.are_several();
    let mut out = args.output.open()?;
    let grading = args.grammar.grading(&grammar, args.recover.typos);
    let printer = Printer::new(&args.print, &engine, grading, &sources, &out)?;
    if args.recover.is_asked() && printer.draws() {
        let message = "--repair and --permutations need --format text or --format json";
        return Err(Failure::Message(message.into()));
    }
    let hint = DynamicHint::new(&args.grammar, &grammar, &engine);
    let job = Job { engine, hint, recover: args.recover, printer };

    let mut status = Status::Success;
    for source in sources.wholes {
        // A file that cannot be read ends the run, so that results stay matched with inputs.
        let verdict = job.answer(&reader.whole(source)?, &mut out)?;
        out.flush()?;
        status = status.max(verdict.report());
    }
    if let Some(source) = sources.lines {
        let lines = reader.lines(&source)?;
        status = status.max(batch::run(job, lines, args.jobs.map(usize::from), &mut out)?);
    }
    // One input that fails has no result to put in the place of a file.
    if status != Status::Failed || are_several {
        out.finish()?;
    }
    Ok(status)
}

/// What is done with each input.
struct Job {
    engine: Engine,
    hint: Option<DynamicHint>,
    recover: RecoverArgs,
    printer: Printer,
}

/// What is left to say about some inputs once their results are written.
#[derive(Default)]
struct Verdict {
    status: Status,
    errors: Vec<String>,
    hint: Option<String>,
}

impl Job {
    fn answer(&self, input: &Input, out: &mut impl Write) -> io::Result<Verdict> {
        let (_turn, outcome) = self.engine.parse(input);
        let recovery =
            self.recover.answer(&self.engine, input, &outcome, self.printer.lists_errors(input));
        let hint = self.hint.as_ref().filter(|_| matches!(outcome, Outcome::Rejected(_)));
        let hint = hint.and_then(|hint| hint.for_rejected(input, &self.engine));
        Ok(match self.printer.print(input, &outcome, &recovery, out)?.or(recovery.error) {
            None => Verdict { status: outcome.status(), errors: Vec::new(), hint },
            Some(error) => Verdict {
                status: Status::Failed,
                errors: vec![format!("{}: {error}", input.origin)],
                hint,
            },
        })
    }
}

impl Verdict {
    fn add(&mut self, other: Verdict) {
        self.status = self.status.max(other.status);
        self.errors.extend(other.errors);
        self.hint = self.hint.take().or(other.hint);
    }

    fn report(self) -> Status {
        self.errors.iter().for_each(|error| output::error(error));
        self.hint.iter().for_each(|hint| output::note(hint));
        self.status
    }
}
