//! Ties for first place that splitting a forest has made.
//!
//! Packings are ranked by weight, rule and first child's length, which tells any two apart until
//! children are split into variants. Two that differ only in variants are compared further down, so
//! the best tree does not depend on how the forest happened to be split.

use alloc::{vec, vec::Vec};
use core::cmp::Ordering;

use super::sets::{Memo, Slot};
use crate::{
    base::IdVec,
    forest::{
        Ranking,
        sppf::{Content, Packing, Sppf, VertexId},
    },
    source::Source,
};

const ORDERINGS: [Ordering; 3] = [Ordering::Equal, Ordering::Less, Ordering::Greater];

/// Makes the choices under `root` those of the tree that comes first.
pub fn settle(source: &Source<'_>, graph: &Sppf, root: VertexId, ranking: &mut Ranking) {
    let mut compared = Memo::default();
    let mut is_seen = IdVec::filled(false, graph.vertices.len());
    // Each turn of a cycle adds weight, so lightest packings never lead back to their vertex.
    let mut pending = vec![(root, false)];
    let mut tied: Vec<(u32, Packing)> = Vec::new();
    while let Some((vertex, are_children_settled)) = pending.pop() {
        let Content::Packed(packings) = graph.content(vertex) else { continue };
        if !are_children_settled && core::mem::replace(&mut is_seen[vertex], true) {
            continue;
        }
        let rank = |packing| ranking.rank(source, graph, packing);
        let best = rank(packings[ranking.choices[vertex] as usize]);
        tied.clear();
        tied.extend((0..).zip(packings.iter().copied()).filter(|&(_, other)| rank(other) == best));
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
    Note(Slot),
}

/// Which of two packings of equal rank comes first, by their children from left to right.
fn compare(
    source: &Source<'_>,
    graph: &Sppf,
    ranking: &Ranking,
    compared: &mut Memo,
    packings: (Packing, Packing),
) -> Ordering {
    let chosen = |vertex: VertexId| match graph.content(vertex) {
        Content::Packed(packings) => Some(packings[ranking.choices[vertex] as usize]),
        Content::Flat(_) => None,
    };
    let children = |(one, other): (Packing, Packing)| {
        one.children()
            .rev()
            .zip(other.children().rev())
            .map(|(one, other)| Step::Compare(one, other))
    };
    let (mut steps, mut order): (Vec<_>, _) = (children(packings).collect(), Ordering::Equal);
    while let Some(step) = steps.pop() {
        match step {
            Step::Note(slot) => {
                let number = ORDERINGS.iter().take_while(|&&other| other != order).count();
                compared.fill(slot, number as u32);
            }
            Step::Compare(one, other) if one == other || order.is_ne() => {}
            Step::Compare(one, other) => match compared.get((one.0, other.0)) {
                Ok(known) => order = ORDERINGS[known as usize],
                Err(slot) => {
                    steps.push(Step::Note(slot));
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
