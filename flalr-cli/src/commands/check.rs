//! `flalr check`.

use std::io::Write;

use flalr_gen::{Error, Grammar, Warning, compile};
use flalr_report::{
    Conflicts, Limits, Tables,
    model::{Cause, Choice, Conflict, Example},
};
use flalr_runtime::Algebra;
use flalr_toolkit::{Engine, EngineParser};
use serde_json::{Value, json};

use super::{probability, tables_json};
use crate::{
    grammar::GrammarArgs,
    output::{self, OutputArgs},
    status::{Failure, Status},
};

/// Show a grammar's warnings and total probability, and explain each conflict with an example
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

    /// How many conflicts to explain; the rest are only counted
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().conflicts)]
    max_conflicts: usize,

    /// How many steps the search for examples may take for each conflict
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().conflict_steps)]
    max_conflict_steps: u64,
}

const EXAMPLES: &str = "\
Examples:
  flalr check builtin:english
  flalr check gram.y --method lr1 --format json

Conflicts and warnings are legal. The exit status is 2 if the grammar does not compile, or has
another number of conflicts than its %expect says.";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The conflicts and the counts; warnings go to standard error
    Text,
    /// One object with the counts, the warnings and the conflicts
    Json,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let grammar = args.grammar.load()?;
    let located = |fault| Error::new(fault, grammar.sources());
    // The table of a treebank grammar takes long to build, and is all conflicts that nobody meets.
    if grammar.cfg().algebra != Algebra::Min && EngineParser::needs_no_table(&grammar) {
        EngineParser::with_options(&grammar, &Engine::Cyk.into())?;
        return without_tables(&args, &grammar, None);
    }
    let tables = match Tables::new(&grammar) {
        Ok(tables) => tables,
        Err(too_large) => return without_tables(&args, &grammar, Some(too_large)),
    };
    // Some faults of a token show only when the lexer is built.
    let packed =
        compile::without_automaton(&tables.cfg, &tables.analysis, &grammar.options().limits)
            .map_err(located)?;
    let late = compile::warnings(&tables.cfg, &tables.automaton, &packed);
    let late = late.into_iter().map(|warning| Warning::new(warning, grammar.sources()));
    let warnings: Vec<_> = grammar.warnings().iter().cloned().chain(late).collect();
    let mut limits = Limits::default();
    (limits.conflicts, limits.conflict_steps) = (args.max_conflicts, args.max_conflict_steps);
    let conflicts = tables.conflicts(limits);

    let mut out = args.output.open()?;
    match args.format {
        Format::Text => {
            warnings.chunks(1).for_each(output::warn);
            let plural = if warnings.len() == 1 { "" } else { "s" };
            write!(out, "{conflicts}")?;
            probability::write(&grammar, &mut out)?;
            writeln!(out, "{}; {} warning{plural}", tables.summary(), warnings.len())?;
        }
        Format::Json => {
            output::json::write_line(&mut out, &report(&grammar, &tables, &warnings, &conflicts))?
        }
    }
    out.finish()?;
    compile::check_expected_conflicts(&tables.cfg, &tables.automaton).map_err(located)?;
    Ok(Status::Success)
}

/// Says what can be said of a grammar whose LR table is not needed, or is `too_large`.
fn without_tables(
    args: &Args,
    grammar: &Grammar,
    too_large: Option<Error>,
) -> Result<Status, Failure> {
    let mut out = args.output.open()?;
    match args.format {
        Format::Text => {
            grammar.warnings().chunks(1).for_each(output::warn);
            probability::write(grammar, &mut out)?;
            if too_large.is_none() {
                writeln!(
                    out,
                    "no LR table: the grammar is dense, so CYK parses it; --method builds one"
                )?;
            }
        }
        Format::Json => {
            let mut report = Value::from_iter(probability::fields(grammar));
            report["warnings"] = grammar.warnings().iter().map(output::json::warning).collect();
            if let Some(error) = &too_large {
                report["error"] = error.message().into();
            }
            output::json::write_line(&mut out, &report)?;
        }
    }
    out.finish()?;
    too_large.map_or(Ok(Status::Success), |error| Err(error.into()))
}

fn report(
    grammar: &Grammar,
    tables: &Tables,
    warnings: &[Warning],
    conflicts: &Conflicts,
) -> Value {
    let mut report = Value::from_iter(
        tables_json::counts(tables).into_iter().chain(probability::fields(grammar)),
    );
    report["warnings"] = warnings.iter().map(output::json::warning).collect();
    report["conflicts"] = conflicts.explained.iter().map(|it| conflict(tables, it)).collect();
    report["unexplained"] = conflicts.unexplained.into();
    report
}

fn conflict(tables: &Tables, conflict: &Conflict) -> Value {
    json!({
        "kind": conflict.kind(),
        "state": conflict.state,
        "tokens": conflict.tokens,
        "cause": match conflict.cause {
            Cause::Grammar => "grammar",
            Cause::Merging => "merging",
            Cause::FollowSets => "follow_sets",
            Cause::Duplicates => "duplicates",
            Cause::Unknown => "unknown",
        },
        "prefix": conflict.input,
        "stack": conflict.stack,
        "choices": conflict.choices.iter().map(|it| choice(tables, it)).collect::<Value>(),
        "example": conflict.example.as_ref().map(example),
        "remedies": conflict.remedies,
    })
}

fn choice(tables: &Tables, choice: &Choice) -> Value {
    let items = choice.items.iter().map(|item| {
        let rule = &tables.cfg.rules[item.rule];
        let location = tables.sources.locate(rule.place);
        json!({
            "rule_index": item.rule.0,
            "text": item.text,
            "degree": rule.degree,
            "file": location.map(|location| location.file),
            "line": location.map(|location| location.line),
            "column": location.map(|location| location.column),
        })
    });
    json!({
        "action": choice.action,
        "items": items.collect::<Value>(),
        "prefix": choice.own_input,
        "derivation": choice.derivation,
    })
}

fn example(example: &Example) -> Value {
    let trees =
        example.trees.iter().map(|it| json!({ "choice": it.choice, "brackets": it.brackets }));
    json!({
        "sentence": example.sentence,
        "position": example.position,
        "trees": trees.collect::<Value>(),
    })
}
