//! Ties for first place between *variants*: vertices with one symbol and one span.
//!
//! Packings are ranked by weight, rule and first child's length, which tells any two apart until
//! contexts, or the ways in which a token can end, split children into variants. Two that differ only
//! in variants are compared further down, so the best tree does not depend on how they were split.

use alloc::{vec, vec::Vec};
use core::cmp::Ordering;

use super::{
    ranking::{Arbiter, Neutral, Ranking},
    sppf::{Content, Packing, Sppf, VertexId},
};
use crate::{
    base::{Id, IdVec, key_map::KeyMap},
    source::Source,
};

const ORDERINGS: [Ordering; 3] = [Ordering::Less, Ordering::Equal, Ordering::Greater];

/// [`settle`] for a text with only one split.
pub fn settle_variants(source: &Source<'_>, graph: &Sppf, root: VertexId, ranking: &mut Ranking) {
    settle(source, graph, root, ranking, &mut Neutral);
}

/// Makes the choices under `root` those of the tree that comes first.
pub(super) fn settle(
    source: &Source<'_>,
    graph: &Sppf,
    root: VertexId,
    ranking: &mut Ranking,
    arbiter: &mut impl Arbiter,
) {
    let mut compared = KeyMap::default();
    let mut is_seen = IdVec::filled(false, graph.vertices.len());
    // Each turn of a cycle adds weight, so lightest packings never lead back to their vertex.
    let mut pending = vec![(root, false)];
    let mut tied: Vec<(u32, Packing)> = Vec::new();
    while let Some((vertex, are_children_settled)) = pending.pop() {
        if !are_children_settled && core::mem::replace(&mut is_seen[vertex], true) {
            continue;
        }
        let Content::Packed(packings) = graph.content(vertex) else {
            graph.for_each_child(vertex, |child| pending.push((child, false)));
            continue;
        };
        let rank = |packing| ranking.rank(source, graph, packing);
        let chosen = packings[ranking.choices[vertex] as usize];
        let best = rank(chosen);
        tied.clear();
        tied.extend((0..).zip(packings.iter().copied()).filter(|&(_, other)| {
            other == chosen
                || rank(other) == best && arbiter.compare(&ranking.choices, other, chosen).is_eq()
        }));
        if !are_children_settled {
            pending.extend((tied.len() > 1).then_some((vertex, true)));
            let children = tied.iter().flat_map(|(_, packing)| packing.children());
            pending.extend(children.map(|child| (child, false)));
        } else if let Some(&(choice, _)) = (tied.iter())
            .min_by(|one, other| compare(source, graph, ranking, &mut compared, (one.1, other.1)))
        {
            ranking.choices[vertex] = choice;
        }
    }
}

enum Step {
    /// Compares the chosen trees of two vertices.
    Compare(VertexId, VertexId),
    /// Notes the result for a pair whose children have been compared.
    Note(VertexId, VertexId),
}

/// Which of two packings of equal rank comes first, by their children from left to right.
fn compare(
    source: &Source<'_>,
    graph: &Sppf,
    ranking: &Ranking,
    compared: &mut KeyMap,
    packings: (Packing, Packing),
) -> Ordering {
    let chosen = |vertex| graph.packings_of(vertex).get(ranking.choices[vertex] as usize).copied();
    let children = |(one, other): (Packing, Packing)| {
        let pairs = [(one.rest, other.rest), (one.first, other.first)].into_iter();
        let pairs = pairs.filter(|(one, other)| one.is_some() && other.is_some());
        pairs.map(|(one, other)| Step::Compare(one, other))
    };
    let (mut steps, mut order): (Vec<_>, _) = (children(packings).collect(), Ordering::Equal);
    while let Some(step) = steps.pop() {
        match step {
            Step::Note(one, other) => {
                compared.get_or_insert((one.0, other.0), (order as i32 + 1) as u32);
            }
            Step::Compare(one, other) if one == other || order.is_ne() => {}
            Step::Compare(one, other) => match compared.get((one.0, other.0)) {
                Some(known) => order = ORDERINGS[known as usize],
                None => {
                    steps.push(Step::Note(one, other));
                    order = ranking.weights[one].cmp(&ranking.weights[other]);
                    let Some(packings) = chosen(one).zip(chosen(other)) else { continue };
                    let rank = |packing| ranking.rank(source, graph, packing);
                    order = rank(packings.0).cmp(&rank(packings.1));
                    steps.extend(children(packings));
                }
            },
        }
    }
    order
}
