//! The choice between the `plain` driver and the general one.

use super::{Goal, lattice, plain};
use crate::{
    base::Limit, forest::Forest, rejection::Rejection, source::Setup, tables::Link, tokens::Input,
    tree::Tree,
};

/// What a parser holds in [`Setup::general`] if the plain LR loop may not be enough for it.
pub const LINK: Link = Link(&General {
    read: |setup, text| Input::from_text(setup, text),
    every: |input| parse(input, Goal::Every),
    best: |input| parse(input, Goal::Best).map(Forest::into_best),
});

/// The driver with both gears, for every grammar and every setting.
struct General {
    read: for<'input> fn(&Setup, &'input str) -> Result<Input<'input>, Limit>,
    every: fn(Input<'_>) -> Result<Forest<'_>, Rejection>,
    best: fn(Input<'_>) -> Result<Tree<'_>, Rejection>,
}

fn parse(input: Input<'_>, goal: Goal) -> Result<Forest<'_>, Rejection> {
    if input.rivals.is_empty() { super::parse(input, goal) } else { lattice::parse_rivals(input) }
}

fn general(setup: &Setup) -> Option<&'static General> {
    setup.general.map(Link::get)
}

fn read<'input>(
    general: &General,
    setup: &Setup,
    text: &'input str,
) -> Result<Input<'input>, Rejection> {
    (general.read)(setup, text).map_err(|limit| Rejection::over(setup, limit))
}

/// Every parse of `text`.
pub fn every<'input>(setup: &Setup, text: &'input str) -> Result<Forest<'input>, Rejection> {
    match general(setup) {
        Some(general) => (general.every)(read(general, setup, text)?),
        None => plain::parse_text(setup, text, Goal::Every).map(Forest::of_tree),
    }
}

/// The best tree of `text`.
pub fn best<'input>(setup: &Setup, text: &'input str) -> Result<Tree<'input>, Rejection> {
    match general(setup) {
        Some(general) => (general.best)(read(general, setup, text)?),
        None => plain::parse_text(setup, text, Goal::Best),
    }
}

/// Every parse of the user's own tokens.
pub fn every_of_tokens(input: Input<'_>) -> Result<Forest<'_>, Rejection> {
    match general(&input.setup) {
        Some(general) => (general.every)(input),
        None => plain::parse_tokens(input, Goal::Every).map(Forest::of_tree),
    }
}

/// The best tree of the user's own tokens.
pub fn best_of_tokens(input: Input<'_>) -> Result<Tree<'_>, Rejection> {
    match general(&input.setup) {
        Some(general) => (general.best)(input),
        None => plain::parse_tokens(input, Goal::Best),
    }
}
