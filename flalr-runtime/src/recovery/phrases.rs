//! The described phrases that could have come where an input is rejected.

use alloc::{collections::BTreeSet, vec, vec::Vec};

use super::{
    problem::{Aim, Problem},
    search::{Search, items::Items},
};
use crate::{
    rejection::Describer,
    tables::{Link, Tables},
    tokens::Input,
};

/// What the tables of a grammar with a described phrase keep.
pub const LINK: Link = Link(&Describer(|rejection, tokens| describe(rejection.input(), tokens)));

/// `expected`, with each described phrase in place of the tokens that only start it.
fn describe(input: Input<'_>, expected: &[u32]) -> Option<Vec<u32>> {
    let problem = Problem::new(input, Aim::Text).ok()?;
    let mut search = Search::new(&problem, problem.growing_budget());
    let mut pending = search.stacks_at_error().ok()?;
    let mut items = Items::new(&problem.source);
    let costs = items.cheapest(|_| 1);
    let is_nullable = |symbol: u32| costs[symbol as usize].0 == 0;

    let (mut next, mut seen) = (Vec::new(), BTreeSet::new());
    while let Some(stack) = pending.pop() {
        if !seen.insert(stack) {
            continue;
        }
        for item in items.kernel(&mut search.stacks, stack) {
            if add_first(items.rest(item), is_nullable, &mut next) {
                pending.extend(items.finish(&mut search.stacks, stack, item));
            }
        }
    }
    let tables = problem.source.tables();
    let is_described = |symbol| tables.hints.description(symbol).is_some();
    let shown = starters(tables, &items, is_nullable, next, is_described);
    let (mut phrases, mut covered) = (Vec::new(), BTreeSet::new());
    for &phrase in shown.range(tables.grammar.token_count..) {
        let tokens = starters(tables, &items, is_nullable, vec![phrase], |_| false);
        if expected.iter().any(|token| tokens.contains(token)) {
            phrases.push(phrase);
            covered.extend(tokens);
        }
    }
    let stays = |token: &&u32| shown.contains(token) || !covered.contains(token);
    phrases.extend(expected.iter().filter(stays));
    Some(phrases)
}

/// Adds those of `symbols` that can be the first with any text, and says whether all can be empty.
fn add_first(
    mut symbols: impl Iterator<Item = u32>,
    is_nullable: impl Fn(u32) -> bool,
    found: &mut Vec<u32>,
) -> bool {
    symbols.all(|symbol| {
        found.push(symbol);
        is_nullable(symbol)
    })
}

/// The tokens that `pending` can start with, and the phrases on the way that are `kept` whole.
fn starters(
    tables: &Tables,
    items: &Items<'_>,
    is_nullable: impl Fn(u32) -> bool,
    mut pending: Vec<u32>,
    kept: impl Fn(u32) -> bool,
) -> BTreeSet<u32> {
    let (mut found, mut seen) = (BTreeSet::new(), BTreeSet::new());
    while let Some(symbol) = pending.pop() {
        if symbol < tables.grammar.token_count {
            found.insert(tables.lexer.dynamic.loose(symbol));
        } else if kept(symbol) {
            found.insert(symbol);
        } else if seen.insert(symbol) {
            for &rule in items.rules.get(symbol) {
                add_first(tables.grammar.rhs(rule), &is_nullable, &mut pending);
            }
        }
    }
    found
}
