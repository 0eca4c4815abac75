//! `flalr transform`.

use std::io::Write;

use flalr_gen::{
    Grammar, Warning,
    diagnostics::Diagnostic,
    ir::{Place, Rule},
    write,
};

use crate::{
    grammar::GrammarArgs,
    output::{self, OutputArgs},
    status::{Failure, Status},
};

/// Write a grammar in another form or another language
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// What to write
    #[arg(long, value_enum)]
    to: Target,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    grammar: GrammarArgs,
}

const EXAMPLES: &str = "\
Examples:
  flalr transform gram.y --to flalr -o gram.flalr
  flalr transform builtin:english --to yacc";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    /// flalr's own language, with groups, repeats and imports expanded, and without actions
    Flalr,
    /// The rules and precedences as a file for Bison
    Yacc,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let grammar = args.grammar.load()?;
    output::warn(grammar.warnings());
    let text = match args.to {
        Target::Flalr => write::flalr(grammar.cfg()),
        Target::Yacc => {
            output::warn(&lost_in_yacc(&grammar));
            write::yacc(grammar.cfg())
        }
    };
    let mut out = args.output.open()?;
    out.write_all(text.as_bytes())?;
    out.finish()?;
    Ok(Status::Success)
}

/// A warning for each thing that the rules have and yacc has not.
fn lost_in_yacc(grammar: &Grammar) -> Vec<Warning> {
    let loss = |what: &str, has: fn(&Rule) -> bool| {
        let message = format!("yacc has no {what}, so they are written as comments");
        let is_lost = grammar.cfg().rules.iter().any(has);
        is_lost.then(|| Warning::new(Diagnostic::new(Place::default(), message), grammar.sources()))
    };
    let losses = [
        loss("degrees", |rule| rule.degree < 1.0),
        loss("contexts", |rule| rule.context.is_some()),
    ];
    losses.into_iter().flatten().collect()
}
