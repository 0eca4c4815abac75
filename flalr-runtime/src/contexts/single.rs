//! Contexts in the one tree that the plain LR loop built: a sweep each way, in place.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::{
    Culprit, Refusal, Terms, UnmetContext,
    judge::{Judge, Side},
    sets::Set,
};
use crate::{
    source::Source,
    tree::{FlatNode, flat},
};

/// Gives each node the best rule that it satisfies, if every node has one.
pub fn admit(source: &Source<'_>, nodes: &mut [FlatNode], terms: Terms) -> Result<(), Refusal> {
    let mut judge = Judge::new(source.grammar(), terms.cutoff);
    judge.is_lenient = true;
    let on_the_left = left_states(source, &mut judge, nodes);
    let first_leaf = |nodes: &[FlatNode], index: usize| index + 1 - nodes[index].size();
    let (mut state, mut first_unmet) = (Set::EMPTY, None);
    // The phrases that will add to the state, each with the index after which it does.
    let mut open: Vec<(usize, Set)> = Vec::new();
    for index in (0..nodes.len()).rev() {
        let (node, first) = (nodes[index], first_leaf(nodes, index));
        let extended = judge.extend(Side::Right, state, node.symbol(source));
        if let Some(rule) = node.rule() {
            let sides = [(Side::Left, on_the_left[first]), (Side::Right, state)];
            let narrow = |label, (side, state)| judge.narrow(side, label, state).unwrap_or(label);
            let label = sides.into_iter().fold(rule, narrow);
            if judge.is_unmet(label) {
                let in_preorder = |&index: &usize| (first_leaf(nodes, index), Reverse(index));
                first_unmet = first_unmet.into_iter().chain([index]).min_by_key(in_preorder);
            }
            nodes[index] = node.with_rule(judge.best_rule(label));
            open.extend((extended != Set::EMPTY).then_some((first, extended)));
        } else {
            state = extended;
        }
        while let Some((_, extended)) = open.pop_if(|&mut (first, _)| first == index) {
            state = judge.sets.union(state, extended);
        }
    }
    let Some(index) = first_unmet else { return Ok(()) };
    let explain = || UnmetContext::new(source, &culprit(source, nodes, index), terms.cutoff);
    Err(Refusal::Unmet(terms.explains.then(explain)))
}

/// The state on the left of each leaf, and so of each phrase that starts with it.
fn left_states(source: &Source<'_>, judge: &mut Judge<'_>, nodes: &[FlatNode]) -> Vec<Set> {
    let (mut states, mut state) = (Vec::with_capacity(nodes.len()), Set::EMPTY);
    for (index, node) in nodes.iter().enumerate() {
        states.push(state);
        let before = states[index + 1 - node.size()];
        let extended = judge.extend(Side::Left, before, node.symbol(source));
        state = if node.rule().is_some() { judge.sets.union(state, extended) } else { extended };
    }
    states
}

fn culprit(source: &Source<'_>, nodes: &[FlatNode], index: usize) -> Culprit {
    let is_shown = |node: &FlatNode| !source.grammar().symbols.get(node.symbol(source)).is_hidden;
    let mut around = (1..).zip(&nodes[index..]).filter(|(distance, node)| node.size() >= *distance);
    let shown = around.find(|(_, node)| is_shown(node)).map(|(_, node)| node);
    let shown = shown.unwrap_or(&nodes[nodes.len() - 1]);
    Culprit {
        rule: nodes[index].rule().expect("only a phrase has a context"),
        span: flat::span(nodes, index),
        shown_symbol: shown.symbol(source),
        shown_end: shown.end(),
    }
}
