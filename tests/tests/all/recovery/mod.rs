//! What is said about wrong input, against brute force and known answers.

mod fragments;
mod guesses;
mod lattices;
mod long_repairs;
mod messages;
mod models;
mod permutations;
mod push;
mod repairs;
mod resumption;
mod trees;
mod typos;

use flalr_runtime::{Limits, Parser, Step, Tree};
use flalr_tests::{
    agreement::Case,
    oracle::{Algebra, Degree, Grammar, random::Rng},
};

const LUA: &str = include_str!("../../../../examples/languages/lua.flalr");
const PYTHON: &str = include_str!("../../../../examples/languages/python.flalr");
const STRICT_JSON: &str = include_str!("../../../../flalr-cli/grammars/strict-json.flalr");

/// A case with a random algebra, and one time in three a threshold.
fn random_case<'a>(rng: &mut Rng, grammar: &'a Grammar, words: &'a [&'a str]) -> Case<'a> {
    let algebra = if rng.bool() { Algebra::Min } else { Algebra::Product };
    let threshold = Degree(if rng.u8(..3) == 0 { rng.u8(1..=8) } else { 0 });
    Case { grammar, words, algebra, threshold }
}

fn limited(parser: Parser, change: impl FnOnce(&mut Limits)) -> Parser {
    let mut limits = Limits::default();
    change(&mut limits);
    parser.limits(limits)
}

fn tokens<'i>(tree: &Tree<'i>) -> Vec<&'i str> {
    let token = |step| match step {
        Step::Enter(node) if node.is_token() => Some(node.text()),
        _ => None,
    };
    tree.walk().filter_map(token).collect()
}
