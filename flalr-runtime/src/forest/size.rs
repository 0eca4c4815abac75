//! Refuses a small forest that stands for too much.
//!
//! An empty phrase may be used twice in one tree. So with `A0 -> A1 A1; A1 -> A2 A2; …` a tree is
//! exponential in the size of the forest, and so is the number of digits in the count.

use super::{
    Packed, Ranking,
    sppf::{Content, VertexId},
};
use crate::{
    base::{IdVec, Limit},
    source::Source,
    tree::{FlatNode, Label},
};

/// What the limit on the forest charges for a count of empty phrases that takes so many bytes.
/// Multiplying and printing it are quadratic.
pub fn charge_for_count(bytes: usize) -> usize {
    bytes.saturating_mul(bytes)
}

/// Whether the best tree and the count are within the limit.
pub(super) fn check(source: &Source<'_>, forest: &Packed) -> Result<(), Limit> {
    let limits = source.settings().limits;
    limits.check_forest(charge_for_count(empty_count_bytes(forest)))?;
    let nodes = best_size(forest, forest.ranking(source));
    limits.check_forest(nodes.saturating_mul(size_of::<FlatNode>()))
}

/// The nodes in the best tree, helpers included.
fn best_size(forest: &Packed, ranking: &Ranking) -> usize {
    let mut sizes = IdVec::filled(0usize, forest.graph.vertices.len());
    forest.order().relax(|vertex| {
        let of = |vertex: VertexId| sizes[vertex];
        let size = match forest.graph.content(vertex) {
            // Only such a vertex can have choices that go round a cycle.
            _ if ranking.weights[vertex].is_saturated() => usize::MAX,
            Content::Flat(nodes) => nodes.iter().fold(0, |size, node| match node.label() {
                Label::Vertex(child) => of(child).saturating_add(size),
                _ => size.saturating_add(1),
            }),
            Content::Packed(packings) => {
                let packing = packings[ranking.choices[vertex] as usize];
                let own = usize::from(packing.rule().is_some());
                packing.children().map(of).fold(own, usize::saturating_add)
            }
        };
        core::mem::replace(&mut sizes[vertex], size) != size
    });
    sizes[forest.root]
}

/// About the bytes in the largest count of an empty phrase; 0 if the trees are never counted.
fn empty_count_bytes(forest: &Packed) -> usize {
    let (graph, order) = (&forest.graph, forest.order());
    if !order.cycles.is_empty() {
        return 0;
    }
    // For each empty vertex, a bound on the binary logarithm of its count.
    let mut bits = IdVec::filled(None, graph.vertices.len());
    for &vertex in &order.vertices {
        let times = |total: usize, child: VertexId| Some(total.saturating_add(bits[child]?));
        bits[vertex] = match graph.content(vertex) {
            Content::Flat(nodes) => nodes.iter().try_fold(0, |total, node| match node.label() {
                Label::Token(_) => None,
                Label::Rule(_) => Some(total),
                Label::Vertex(child) => times(total, child),
            }),
            Content::Packed(packings) => {
                let each = packings.iter().filter_map(|way| way.children().try_fold(0, times));
                let choice = packings.len().next_power_of_two().ilog2() as usize;
                each.max().map(|most| most.saturating_add(choice))
            }
        };
    }
    bits.into_iter().flatten().max().unwrap_or(0) / 8
}
