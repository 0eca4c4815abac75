//! A good parse of wrong input, in time that does not grow with how ambiguous the mistake rules are.
//!
//! `windows` switches those rules on only near the places where the rules of degree 1 fail, and
//! `beam` drops the stacks there that cost far more than the cheapest. That may miss the best tree.
//! So short input is parsed again with every rule on, and with only those stacks dropped that already
//! cost more than the tree in hand. That is branch and bound, and proves its result best.

mod beam;
mod listed;
mod windows;

use self::{listed::Listed, windows::Plan};
use super::{
    Admitted, Failure, Goal, admit, dynamic_driver, forest_of,
    gears::{Gears, Outcome},
    pass,
};
use crate::{
    base::{Algebra, Limit, cost::cost},
    forest::{
        Forest,
        admission::{Enforcer, Refusal, Terms},
    },
    rejection::Rejection,
    tables::Actions,
    tokens::{Input, Place, dynamic::Splits},
    tree::Tree,
};

/// A proof is tried for input up to this long.
const PROOF_INPUT_BYTES: usize = 16 << 10;
/// It is given up when its forest outgrows this.
const PROOF_FOREST_BYTES: usize = 4 << 20;

/// Input that the first search fails on seldom has a tree. So each later one gets only one part in
/// this many of the limit on memory, and with it of the time.
const LAST_RESORT_SHARE: usize = 16;

/// What [`Parser::parse_likely`](crate::Parser::parse_likely) found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Likely<'input> {
    /// A tree of the input.
    pub tree: Tree<'input>,
    /// Whether it is proved that no tree has a higher degree.
    pub optimal: bool,
}

/// A tree of `input`. It is rejected only if it has none, or past a limit.
pub fn parse(mut input: Input<'_>) -> Result<Likely<'_>, Rejection> {
    let (min_degree, least_degree) = (input.settings().min_degree, input.least_degree());
    if least_degree < 1.0 && min_degree < 1.0 {
        match pass(None, &mut input, Goal::Best, 1.0, false) {
            Ok(trees) => return forest_of(input, trees).map(proved),
            Err(Failure::Refused(Refusal::Limit(limit))) => {
                return Err(Rejection::over(&input.setup, limit));
            }
            Err(_) => {}
        }
        let cutoff = if min_degree > least_degree { min_degree } else { 0.0 };
        let found = search(&mut input, cutoff);
        if let Some(likely) = found.map_err(|limit| Rejection::over(&input.setup, limit))? {
            return Ok(likely);
        }
        return last_resort(input);
    }
    super::parse(input, Goal::Best).map(proved)
}

fn last_resort(mut input: Input<'_>) -> Result<Likely<'_>, Rejection> {
    let setup = input.setup.clone();
    input.source.setup.settings.limits.forest_bytes /= LAST_RESORT_SHARE;
    super::parse(input, Goal::Best).map(proved).map_err(|rejection| match rejection.limit() {
        Some(Limit::ForestBytes(_)) => {
            Rejection::over(&setup, Limit::ForestBytes(setup.settings.limits.forest_bytes))
        }
        _ => rejection,
    })
}

fn proved(forest: Forest<'_>) -> Likely<'_> {
    Likely { tree: forest.into_best(), optimal: true }
}

fn search<'input>(input: &mut Input<'input>, cutoff: f64) -> Result<Option<Likely<'input>>, Limit> {
    if dynamic_driver(input).is_none() {
        input.find_lexemes_within_limit()?;
    }
    let is_product = input.settings().algebra != Algebra::Min;
    for plan in
        [Plan::narrow(), Plan::wide(input.settings().limits.forest_bytes / LAST_RESORT_SHARE)]
    {
        let Some(tree) = best_tree(input, cutoff, plan)? else { continue };
        return Ok(Some(match prove(input, cutoff, &tree)? {
            // Among equals, mistakes are likeliest to be where the windows found them.
            Some(best) if is_product && best.real_degree() <= tree.real_degree() => {
                Likely { tree, optimal: true }
            }
            Some(best) => Likely { tree: best, optimal: true },
            None => Likely { tree, optimal: false },
        }));
    }
    Ok(None)
}

/// The best tree of all, which is at least as good as `known`, unless that is too much work.
fn prove<'input>(
    input: &Input<'input>,
    cutoff: f64,
    known: &Tree<'input>,
) -> Result<Option<Tree<'input>>, Limit> {
    if input.text.len() > PROOF_INPUT_BYTES {
        return Ok(None);
    }
    // No part of a tree as good has a lower degree than the whole, rounding aside.
    let least = known.degree() * (1.0 - 1e-6);
    let is_product = input.settings().algebra != Algebra::Min;
    let bound = if is_product && least > 1e-300 { cost(least) } else { u64::MAX };
    let cutoff = if least > input.least_degree() { cutoff.max(least) } else { cutoff };
    match best_tree(input, cutoff, Plan::exact(bound, PROOF_FOREST_BYTES)) {
        Err(Limit::Cancelled) => Err(Limit::Cancelled),
        found => Ok(found.ok().flatten()),
    }
}

/// The best of the trees that `plan` finds with everything under `cutoff` switched off.
fn best_tree<'input>(
    input: &Input<'input>,
    cutoff: f64,
    mut plan: Plan,
) -> Result<Option<Tree<'input>>, Limit> {
    let [strong, weak] = [1.0, cutoff].map(|cutoff| Actions { tables: input.tables(), cutoff });
    let gears = Gears::new(strong, input, Goal::Best, input.end());
    let outcome = if let Some(lexemes) = &input.lexemes {
        let sources = [strong, weak].map(|it| Listed::new(input, lexemes, it.cutoff));
        gears.run_in_windows(sources, weak, Place::default(), plan)
    } else {
        let mut sources = [strong, weak].map(|actions| Splits::new(input, actions));
        let [_, first] = sources.each_mut().map(Splits::first_place);
        // Where indentation counts, an offset does not say all about a place.
        plan.has_windows &= input.tables().lexer.dynamic.layout_tokens.is_empty();
        gears.run_in_windows(sources, weak, first, plan)
    };
    let Some(Outcome::Packed { mut graph, root, gear_changes }) = outcome? else { return Ok(None) };
    // Contexts make a graph of their own, of which that need not be true.
    graph.has_settled_flats = Enforcer::of(input).is_none();
    let rooted = match admit(input, graph, root, Terms { cutoff, explains: false }) {
        Ok(rooted) => rooted,
        Err(Refusal::Limit(limit)) => return Err(limit),
        Err(Refusal::Unmet(_)) => return Ok(None),
    };
    match forest_of(input.clone(), Admitted::Packed { rooted, gear_changes }) {
        Ok(forest) => Ok(Some(forest.into_best())),
        Err(rejection) => rejection.limit().map_or(Ok(None), Err),
    }
}
