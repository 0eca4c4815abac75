//! `flalr transform`.

use std::io::Write;

use flalr_gen::{
    Format, Grammar, Warning,
    diagnostics::Diagnostic,
    ir::{Cfg, Place, Rule},
    write,
};
use flalr_runtime::Algebra;
use flalr_toolkit::{NormalForm, Transform, expand_contexts};

use crate::{
    grammar::{GrammarArgs, algebras},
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

    /// The algebra that the result has, and whose degrees a normal form keeps [default: the
    /// grammar's %algebra, else min]
    #[arg(long, value_parser = algebras())]
    algebra: Option<Algebra>,

    /// First replace the contexts by more rules, with the same degrees, counts and trees
    #[arg(long)]
    expand_contexts: bool,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    grammar: GrammarArgs,
}

const EXAMPLES: &str = "\
Examples:
  flalr transform gram.y --to flalr -o gram.flalr
  flalr transform agreement.flalr --to flalr --expand-contexts
  flalr transform builtin:english --to cnf --algebra product
  flalr transform builtin:english --to yacc";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    /// Chomsky form, in which every input keeps its degree
    Cnf,
    /// Greibach 2-form, in which every input keeps its degree
    Gnf,
    /// flalr's own language, with groups, repeats and imports expanded, and without actions
    Flalr,
    /// The rules and precedences as a file for Bison
    Yacc,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let mut grammar = args.grammar.load()?;
    output::warn(grammar.warnings());
    if args.expand_contexts {
        grammar = expand_contexts(&grammar)?;
    }
    let algebra = args.algebra.unwrap_or(grammar.cfg().algebra);
    let normal = |form| Transform::to(form).algebra(algebra).apply(&grammar);
    let text = match args.to {
        Target::Cnf => normal(NormalForm::Chomsky)?.to_flalr(),
        Target::Gnf => normal(NormalForm::Greibach)?.to_flalr(),
        Target::Flalr => write::flalr(&Cfg { algebra, ..grammar.cfg().clone() }),
        Target::Yacc => {
            output::warn(&lost_in_yacc(&grammar));
            grammar.to_yacc()
        }
    };
    let format = if matches!(args.to, Target::Yacc) { Format::Yacc } else { Format::Flalr };
    let mut out = args.output.open_for(format)?;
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
        loss("preferences", |rule| rule.preference != 0),
        loss("contexts", |rule| rule.context.is_some()),
    ];
    losses.into_iter().flatten().collect()
}
