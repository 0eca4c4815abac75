//! Under `%lexer dynamic`, a tie goes to the tree whose list of token ends is the greater.
//!
//! All the trees of a vertex but the root end with the same byte, so none of their lists is the
//! start of another, and the best list is made of the best of the children. A vertex gets its list
//! only when a tie asks for it.

use alloc::{vec, vec::Vec};
use core::cmp::Ordering;

use super::{
    Packed,
    end_sets::{EndSets, Set},
    ranking::{Arbiter, Choices, Ranking},
    sppf::{Content, Packing, Sppf, VertexId},
    ties,
};
use crate::{
    base::IdVec,
    source::Source,
    tables::Link,
    tree::{FlatNode, Label},
};

/// What the tables of a dynamic grammar keep to rank trees with.
pub const RANKER: Link = Link(&Ranker(rank));

pub(super) struct Ranker(pub fn(&Source<'_>, &Packed, f64) -> Ranking);

fn rank(source: &Source<'_>, forest: &Packed, floor: f64) -> Ranking {
    let (graph, order) = (&forest.graph, forest.order());
    let (sets, known) = Default::default();
    let is_cyclic = !order.cycles.is_empty();
    let mut ends = TokenEnds { source, graph, sets, known, is_cyclic, has_left_a_tie: false };
    if is_cyclic {
        ends.known = IdVec::filled(Some(Set::EMPTY), graph.vertices.len());
    }
    let mut ranking = Ranking::new(source, graph, order, floor, &mut ends);
    if ends.has_left_a_tie {
        ties::settle(source, graph, forest.root, &mut ranking, &mut ends);
    }
    ranking
}

struct TokenEnds<'a> {
    source: &'a Source<'a>,
    graph: &'a Sppf,
    sets: EndSets,
    /// The ends in the chosen tree of each vertex. It is empty until the first tie.
    known: IdVec<VertexId, Option<Set>>,
    /// On a cycle a choice may change, or lead back to its vertex. Then `known` is always complete.
    is_cyclic: bool,
    has_left_a_tie: bool,
}

impl Arbiter for TokenEnds<'_> {
    fn compare(&mut self, choices: &Choices, one: Packing, other: Packing) -> Ordering {
        let [one, other] =
            [one, other].map(|it| [it.first, it.rest].map(|child| self.ends(choices, child)));
        let order = self.sets.compare(other, one);
        self.has_left_a_tie |= order.is_eq();
        order
    }

    #[inline]
    fn note_choice(&mut self, choices: &Choices, vertex: VertexId) -> bool {
        self.is_cyclic && {
            let (old, new) = (self.of(vertex), self.join_children(choices, vertex));
            self.known[vertex] = Some(new);
            self.sets.fingerprint_of(old) != self.sets.fingerprint_of(new)
        }
    }
}

impl TokenEnds<'_> {
    /// The ends in the chosen tree of `vertex`, if there is such a vertex.
    fn ends(&mut self, choices: &Choices, vertex: VertexId) -> Set {
        if self.known.is_empty() {
            self.known = IdVec::filled(None, self.graph.vertices.len());
        }
        let is_unknown = self.known.get(vertex).is_some_and(Option::is_none);
        let mut pending = if is_unknown { vec![(vertex, false)] } else { Vec::new() };
        while let Some((vertex, are_children_known)) = pending.pop() {
            if are_children_known {
                self.known[vertex] = Some(self.join_children(choices, vertex));
            } else if self.known[vertex].is_none() {
                pending.push((vertex, true));
                let mut visit = |child| pending.push((child, false));
                match self.graph.packings_of(vertex).get(choices[vertex] as usize) {
                    Some(packing) => packing.children().for_each(&mut visit),
                    None => self.graph.for_each_child(vertex, visit),
                }
            }
        }
        self.of(vertex)
    }

    fn of(&self, vertex: VertexId) -> Set {
        self.known.get(vertex).map_or(Set::EMPTY, |known| known.expect("children come first"))
    }

    fn join_children(&mut self, choices: &Choices, vertex: VertexId) -> Set {
        let nodes = match self.graph.deciding_content(vertex) {
            Content::Flat(nodes) => nodes,
            Content::Packed(packings) => {
                let Packing { first, rest, .. } = packings[choices[vertex] as usize];
                return self.sets.join(self.of(first), self.of(rest));
            }
        };
        let source = self.source;
        let is_token =
            |node: &&FlatNode| matches!(node.label(), Label::Token(_)) && !node.is_skip(source);
        // An empty token, as for an indent, has an end of its own after that of the token before.
        let key =
            |token: &FlatNode| u64::from(token.end()) * 2 + token.token_span().is_empty() as u64;
        let own = self.sets.of(nodes.iter().filter(is_token).map(key));
        nodes.iter().fold(own, |set, node| match node.label() {
            Label::Vertex(child) => self.sets.join(set, self.of(child)),
            _ => set,
        })
    }
}
