//! Tokens to a forest, in two gears.
//!
//! While there is one stack and one action, a plain LR loop (`lr`) appends to a flat tree. At a
//! conflict the stack becomes a graph (`glr`), which the `scheduler` takes from place to place. Once
//! it has a single head again, the plain loop takes over (`gears`). A `stretch` from a conflict back
//! to one stack is settled where it ends, and a short one does without the graph.
//!
//! Tables that never leave a choice need only the first gear, and have a driver without the second
//! (`plain`). Parsers come in by `entry`, which picks one of the two.

pub mod entry;
mod gears;
pub mod glr;
pub(crate) mod lattice;
pub mod likely;
pub(crate) mod lr;
pub mod outlook;
mod plain;
pub mod prefix;
pub mod scheduler;
pub mod splits;
mod sprint;
pub(crate) mod stem;
mod stop;
mod stretch;
pub mod watch;

use alloc::{sync::Arc, vec::Vec};

use self::{
    gears::{Gears, Outcome},
    stem::Stem,
    stop::StackEntry,
};
use crate::{
    base::Limit,
    forest::{
        Forest,
        admission::{Enforcer, Refusal, Rooted, Terms},
        sppf::{Sppf, VertexId},
    },
    rejection::{Reason, Rejection, Stop},
    source::Source,
    tables::Actions,
    tokens::{InOrder, Input, ListScanner, TextScanner},
    tree::FlatNode,
};

/// Which parses the caller wants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// All of them.
    Every,
    /// A forest that holds the best, and perhaps not the others.
    Best,
}

/// Parses `input`.
pub fn parse(input: Input<'_>, goal: Goal) -> Result<Forest<'_>, Rejection> {
    parse_after(None, input, goal)
}

/// The same for the tokens of `stem`, followed by `input`. If the table rejects them, `stem` is left
/// as long as the driver made it. The rejection describes only what an empty stem was given.
pub(crate) fn parse_after<'input>(
    stem: Option<&mut Stem>,
    mut input: Input<'input>,
    goal: Goal,
) -> Result<Forest<'input>, Rejection> {
    let min_degree = input.settings().min_degree;
    let least_degree = input.least_degree();
    let may_be_perfect = input.grammar().best_reach >= 1.0;
    if goal == Goal::Best
        && may_be_perfect
        && least_degree < 1.0
        && min_degree < 1.0
        && stem.as_ref().is_none_or(|stem| stem.is_perfect(&input))
    {
        // If rules and tokens of degree 1 suffice, no other parse can be better.
        match pass(stem.as_deref().cloned().as_mut(), &mut input, goal, 1.0, false) {
            Ok(trees) => return forest_of(input, trees),
            Err(Failure::Refused(Refusal::Limit(limit))) => {
                return Err(Rejection::over(&input.setup, limit));
            }
            Err(_) => {}
        }
    }
    let is_any_off = min_degree > least_degree;
    let is_exact = !is_any_off || dynamic_driver(&input).is_some();
    match pass(stem, &mut input, goal, if is_any_off { min_degree } else { 0.0 }, is_exact) {
        Ok(trees) => forest_of(input, trees),
        Err(Failure::Refused(refusal)) => Err(refuse(input, refusal)),
        Err(Failure::Stopped(stop, stack)) if !is_exact => {
            Err(match stop::confirm(&input, stop, stack) {
                Ok(stop) => Rejection::at(input, stop),
                Err(limit) => Rejection::over(&input.setup, limit),
            })
        }
        Err(Failure::Stopped(stop, _)) => Err(Rejection::at(input, stop)),
    }
}

/// The result of parsing `input`, given the trees under `root` that the tables found for it.
fn finish(input: Input<'_>, graph: Sppf, root: VertexId) -> Result<Forest<'_>, Rejection> {
    let terms = Terms { cutoff: input.settings().min_degree, explains: true };
    match admit(&input, graph, root, terms) {
        Ok(rooted) => forest_of(input, Admitted::Packed { rooted, gear_changes: 0 }),
        Err(refusal) => Err(refuse(input, refusal)),
    }
}

/// The trees that the tables found and the contexts allow.
enum Admitted {
    Single { nodes: Vec<FlatNode>, is_graded: bool, gear_changes: usize },
    Packed { rooted: Rooted, gear_changes: usize },
}

enum Failure {
    Stopped(Stop, Option<Vec<StackEntry>>),
    Refused(Refusal),
}

/// Parses with everything under `cutoff` switched off.
fn pass(
    stem: Option<&mut Stem>,
    input: &mut Input<'_>,
    goal: Goal,
    cutoff: f64,
    explains: bool,
) -> Result<Admitted, Failure> {
    let outcome = run_gears(stem, input, goal, cutoff, explains);
    let terms = Terms { cutoff, explains: cutoff <= input.settings().min_degree };
    match outcome.map_err(|limit| Failure::Refused(Refusal::Limit(limit)))? {
        Outcome::Single { mut nodes, gear_changes } => {
            if let Some(enforcer) = Enforcer::of(input) {
                (enforcer.admit_tree)(input, &mut nodes, terms).map_err(Failure::Refused)?;
            }
            let is_graded = cutoff < 1.0 && input.least_degree() < 1.0;
            Ok(Admitted::Single { nodes, is_graded, gear_changes })
        }
        Outcome::Packed { graph, root, gear_changes } => {
            let rooted = admit(input, graph, root, terms).map_err(Failure::Refused)?;
            Ok(Admitted::Packed { rooted, gear_changes })
        }
        Outcome::Rejected(stop, stack) => Err(Failure::Stopped(stop, stack)),
    }
}

/// What parses `input`, if it is text that a dynamic lexer has yet to split.
fn dynamic_driver(input: &Input<'_>) -> Option<&'static splits::Driver> {
    splits::Driver::of(input).filter(|_| input.lexemes.is_none())
}

/// Takes the driver through the token source that `input` calls for.
fn run_gears(
    stem: Option<&mut Stem>,
    input: &mut Input<'_>,
    goal: Goal,
    cutoff: f64,
    explains: bool,
) -> Result<Outcome, Limit> {
    if let Some(driver) = dynamic_driver(input) {
        return (driver.run)(stem, input, goal, cutoff, explains);
    }
    let (source, end) = (&input.source, input.end());
    let gears =
        Gears::new(Actions { tables: source.tables(), cutoff }, source, goal, end).after(stem);
    if let Some(lexemes) = &input.lexemes {
        return gears
            .run(&mut InOrder::new(ListScanner::new(lexemes, end), source, cutoff), explains);
    }
    let scanner = TextScanner::new(source.tables(), source.text, source.settings().min_degree);
    let mut tokens = InOrder::new(scanner, source, cutoff);
    let outcome = gears.run(&mut tokens, explains);
    input.skipped = tokens.scanner.into_skipped();
    outcome
}

/// The trees under `root` that the grammar's contexts allow.
fn admit(
    source: &Source<'_>,
    graph: Sppf,
    root: VertexId,
    terms: Terms,
) -> Result<Rooted, Refusal> {
    let Some(enforcer) = Enforcer::of(source) else { return Ok((graph, root)) };
    let may_multiply = graph.may_multiply;
    let (graph, root) = (enforcer.admit_forest)(source, graph, root, terms)?;
    Ok((Sppf { may_multiply, ..graph }, root))
}

/// The forest of `trees`, unless it is too large or its best tree is under the minimum degree. A
/// product can be, though none of its factors is.
fn forest_of(input: Input<'_>, trees: Admitted) -> Result<Forest<'_>, Rejection> {
    let Input { source, lexemes, rivals, has_own_tokens } = input;
    let source = Arc::new(source);
    let forest = match trees {
        Admitted::Single { nodes, is_graded, gear_changes } => {
            Forest::single(source, nodes, is_graded).with_gear_changes(gear_changes)
        }
        Admitted::Packed { rooted: (graph, root), gear_changes } => {
            let may_multiply = graph.may_multiply;
            let forest = Forest::from_graph(source.clone(), graph, root);
            let forest = if may_multiply { forest.within_limit() } else { Ok(forest) };
            let over = |limit| Rejection::over(&source.setup, limit);
            forest.map_err(over)?.with_gear_changes(gear_changes)
        }
    };
    let best = (forest.source().settings().min_degree > 0.0).then(|| forest.best());
    let Some(best) = best.filter(|best| !best.reaches_min_degree()) else { return Ok(forest) };
    let input = Input { source: Source::clone(forest.source()), lexemes, rivals, has_own_tokens };
    let reason = Reason::BelowMinDegree(best.degree());
    drop((best, forest));
    Err(reject_sentence(input, reason))
}

fn refuse(input: Input<'_>, refusal: Refusal) -> Rejection {
    match refusal {
        Refusal::Limit(limit) => Rejection::over(&input.setup, limit),
        Refusal::Unmet(unmet) => reject_sentence(input, Reason::UnmetContext).blaming(unmet),
    }
}

/// Rejects an input that the table accepts.
fn reject_sentence(input: Input<'_>, reason: Reason) -> Rejection {
    match stop::of_sentence(&input) {
        Ok(stop) => Rejection::new(input, stop, reason),
        Err(limit) => Rejection::over(&input.setup, limit),
    }
}
