//! A whole tree over an input that has errors.

use super::{
    partial_tree::PartialTree,
    problem::{Aim, Problem},
    repair,
    resume::resume,
    search::Search,
};
use crate::{
    base::Limit,
    driver::{self, Goal, lattice, stem::Stem},
    rejection::Rejection,
    tokens::Input,
    tree::Tree,
};

/// The best tree of `input`, with edits if it needs them.
pub fn recover(input: Input<'_>) -> Result<Tree<'_>, Rejection> {
    let (text, mut stem) = (input.source.text, Stem::default());
    let parsed = match input.rivals.is_empty() {
        true => driver::parse_after(Some(&mut stem), input, Goal::Best),
        false => lattice::parse_rivals(input),
    };
    let rejection = match parsed {
        Ok(forest) => return Ok(forest.into_best()),
        Err(rejection) => rejection,
    };
    if rejection.limit().is_some() || rejection.setup().tables().automaton.states.is_empty() {
        return Err(rejection);
    }
    match tree_of(rejection.input().with_text(text), stem) {
        Ok(tree) => tree.ok_or(rejection),
        Err(limit) => Err(Rejection::over(rejection.setup(), limit)),
    }
}

fn tree_of(input: Input<'_>, stem: Stem) -> Result<Option<Tree<'_>>, Limit> {
    let problem = Problem::new(input, Aim::Tree)?;
    let tree = match resume(&problem, stem) {
        Ok(None) => search_all(&problem),
        outcome => outcome,
    };
    match tree {
        // The search knows nothing of contexts or of a bound on a product, but the chart tries on.
        Err(limit @ Limit::RepairSteps(_)) => match repair::by_chart(&problem, limit)? {
            Some(fix) => {
                PartialTree::new(&problem, Stem::default()).finish(&fix)?.ok_or(limit).map(Some)
            }
            None => Ok(None),
        },
        outcome => outcome,
    }
}

/// Searches the input as one stretch, so that any edit can be taken back.
fn search_all<'input>(problem: &Problem<'input>) -> Result<Option<Tree<'input>>, Limit> {
    let mut tree = None;
    Search::new(problem, problem.growing_budget()).find(&mut |fix| {
        tree = PartialTree::new(problem, Stem::default()).finish(&fix)?;
        Ok(tree.is_some())
    })?;
    Ok(tree)
}
