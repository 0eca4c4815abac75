//! Lexemes to a forest, in two gears.
//!
//! While there is one stack and one action, a plain LR loop (`lr`) appends to a flat tree. At a
//! conflict the stack becomes a graph (`glr`), and once that has a single head again the plain
//! loop takes over (`gears`).

pub mod actions;
mod gears;
pub mod glr;
mod lr;
pub mod outlook;
pub mod prefix;
mod sprint;
pub mod thin;

use alloc::sync::Arc;

use self::{
    actions::Actions,
    gears::{Gears, Outcome},
    prefix::Prefix,
};
use crate::{
    Forest, Limit, Reason, Rejection,
    contexts::{Refusal, Rooted, Terms},
    forest::graph::Graph,
    lex::{Lexeme, ListScanner, TextScanner},
    rejection::Stop,
    source::Source,
};

/// Which parses the caller wants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// All of them.
    Every,
    /// A forest that holds the best, and perhaps not the others.
    Best,
}

/// Parses `source`.
pub fn parse(mut source: Source<'_>, goal: Goal) -> Result<Forest<'_>, Rejection> {
    let min_degree = source.parser.settings.min_degree;
    let least_degree = source.least_degree();
    let may_be_perfect = source.grammar().best_reach >= 1.0;
    if goal == Goal::Best && may_be_perfect && least_degree < 1.0 && min_degree < 1.0 {
        // If rules and tokens of degree 1 suffice, no other parse can be better.
        source = match pass(source, 1.0, false)? {
            Ok(forest) => return check_min_degree(forest),
            Err((source, _)) => source,
        };
    }
    let is_any_off = min_degree > least_degree;
    match pass(source, if is_any_off { min_degree } else { 0.0 }, !is_any_off)? {
        Ok(forest) => check_min_degree(forest),
        Err((source, Failure::Refused(refusal))) => Err(refuse(source, refusal)),
        Err((source, _)) if is_any_off => Err(reject_exactly(source, None)),
        Err((source, Failure::Stopped(stop))) => Err(Rejection::at(source, stop)),
    }
}

/// The result of parsing `source`, given the trees under `root` that the tables found for it.
/// Whatever builds a forest ends here, since the tables alone do not decide what is accepted.
pub fn finish(source: Source<'_>, graph: Graph, root: u32) -> Result<Forest<'_>, Rejection> {
    let terms = Terms { cutoff: source.parser.settings.min_degree, explains: true };
    match admit(&source, graph, root, terms) {
        Ok(admitted) => check_min_degree(forest_of(source, admitted)?),
        Err(refusal) => Err(refuse(source, refusal)),
    }
}

/// A forest, or the source back with why the pass found none.
type Attempt<'input> = Result<Forest<'input>, (Source<'input>, Failure)>;

enum Failure {
    Stopped(Stop),
    Refused(Refusal),
}

/// Parses with everything under `cutoff` switched off. It fails only at a limit.
fn pass(mut source: Source<'_>, cutoff: f64, explains: bool) -> Result<Attempt<'_>, Rejection> {
    let actions = Actions { tables: source.tables(), cutoff };
    let outcome = if let Some(lexemes) = &source.lexemes {
        Gears::new(actions, &source, &mut ListScanner::new(lexemes, source.end())).run(explains)
    } else {
        let min_degree = source.parser.settings.min_degree;
        let mut scanner = TextScanner::new(actions.tables, source.text, min_degree);
        let outcome = Gears::new(actions, &source, &mut scanner).run(explains);
        source.skipped = scanner.into_skipped();
        outcome
    };
    let terms = Terms { cutoff, explains: cutoff <= source.parser.settings.min_degree };
    Ok(match outcome.map_err(|limit| Rejection::over(&source.parser, limit))? {
        Outcome::Single(mut nodes) => {
            if let Some(enforcer) = source.grammar().contexts.enforcer
                && let Err(refusal) = (enforcer.admit_tree)(&source, &mut nodes, terms)
            {
                return Ok(Err((source, Failure::Refused(refusal))));
            }
            let is_graded = cutoff < 1.0 && source.least_degree() < 1.0;
            Ok(Forest::single(Arc::new(source), nodes, is_graded))
        }
        Outcome::Packed { graph, root, gear_changes } => match admit(&source, graph, root, terms) {
            Ok(admitted) => Ok(forest_of(source, admitted)?.with_gear_changes(gear_changes)),
            Err(refusal) => Err((source, Failure::Refused(refusal))),
        },
        Outcome::Rejected(stop) => Err((source, Failure::Stopped(stop))),
    })
}

/// The trees under `root` that the grammar's contexts allow.
fn admit(source: &Source<'_>, graph: Graph, root: u32, terms: Terms) -> Result<Rooted, Refusal> {
    let Some(enforcer) = source.grammar().contexts.enforcer else { return Ok((graph, root)) };
    let may_multiply = graph.may_multiply;
    let (graph, root) = (enforcer.admit_forest)(source, graph, root, terms)?;
    Ok((Graph { may_multiply, ..graph }, root))
}

fn forest_of(source: Source<'_>, (graph, root): Rooted) -> Result<Forest<'_>, Rejection> {
    if !graph.may_multiply {
        return Ok(Forest::from_graph(Arc::new(source), graph, root));
    }
    let source = Arc::new(source);
    let forest = Forest::from_graph(source.clone(), graph, root).within_limit();
    forest.map_err(|limit| Rejection::over(&source.parser, limit))
}

fn refuse(source: Source<'_>, refusal: Refusal) -> Rejection {
    match refusal {
        Refusal::Limit(limit) => Rejection::over(&source.parser, limit),
        Refusal::Unmet(unmet) => reject_exactly(source, Some(Reason::UnmetContext)).blaming(unmet),
    }
}

/// A product can fall under the minimum degree though none of its factors does.
fn check_min_degree(forest: Forest<'_>) -> Result<Forest<'_>, Rejection> {
    if forest.source().parser.settings.min_degree == 0.0 {
        return Ok(forest);
    }
    let best = forest.best();
    if best.reaches_min_degree() {
        return Ok(forest);
    }
    let reason = Reason::BelowMinDegree(best.degree());
    Err(reject_exactly(Source::clone(forest.source()), Some(reason)))
}

/// With rules switched off, the table may shift a token that no sentence has. This finds where the
/// input really stops being the start of one.
fn reject_exactly(mut source: Source<'_>, reason: Option<Reason>) -> Rejection {
    source.find_lexemes();
    match (find_stop(&source), reason) {
        (Ok(stop), Some(reason)) => Rejection::new(source, stop, reason),
        (Ok(stop), None) => Rejection::at(source, stop),
        (Err(limit), _) => Rejection::over(&source.parser, limit),
    }
}

fn find_stop(source: &Source<'_>) -> Result<Stop, Limit> {
    let lexemes = source.lexemes.as_deref().unwrap_or_default();
    let mut prefix = Prefix::new(source, source.has_own_tokens);
    let mut tokens_parsed = 0;
    while lexemes.get(tokens_parsed).is_some_and(|&lexeme| prefix.push(source, lexeme)) {
        source.parser.settings.check(prefix.bytes())?;
        tokens_parsed += 1;
    }
    let found = lexemes.get(tokens_parsed).copied().unwrap_or(Lexeme::end_of(source.end()));
    let expected = prefix.prospects(source).into_iter().map(|(token, _)| token).collect();
    Ok(Stop { tokens_parsed, found, expected })
}
