//! The general gear: every stack at once, for any context-free grammar, in cubic time at worst.
//!
//! The stacks share one graph-structured stack (`gss`), and the parses one shared packed parse
//! forest ([`Sppf`]).
//!
//! This is binarised right-nulled GLR (Scott, Johnstone and Economopoulos), with two departures:
//!
//! - The tables are not right-nulled. The empty tails that a state can finish are found when its
//!   node is made (`tops`), so precedence and thresholds apply to empty rules like any other.
//! - Reductions move sets of nodes, 64 to a word, rather than one node at a time (`reduce`).
//!
//! As there, a reduction always starts on an edge to an earlier level. So it only walks finished
//! levels, and never has to be done again when a node gains an edge.

mod buckets;
mod crossing;
mod gap;
pub mod gss;
mod path;
mod reduce;
mod staging;
mod tops;

use alloc::vec::Vec;

pub(super) use self::reduce::GoalKey;
use self::{
    buckets::NewPackings,
    crossing::Crossings,
    gss::{Edge, Gss, Head, LevelId, NodeId},
    reduce::Reductions,
    staging::Staging,
    tops::Tops,
};
use crate::tables::Actions;
use crate::{
    forest::sppf::{Packing, Sppf, VertexId},
    tables::END,
    tokens::Offer,
    tree::FlatNode,
};

/// A phrase that ends at the level last built.
#[derive(Clone, Copy, Debug)]
pub struct Phrase {
    /// Its nonterminal or token.
    pub symbol: u32,
    /// The position at which it starts.
    pub from: u32,
    /// Its vertex.
    pub vertex: VertexId,
}

/// A forest and a graph-structured stack, which grow a level at a time.
#[derive(Clone, Default)]
pub struct Glr {
    /// The forest so far.
    pub graph: Sppf,
    /// The stacks so far.
    pub gss: Gss,
    /// If present, each non-empty phrase is added to it when found.
    pub phrases: Option<Vec<Phrase>>,
    /// The tokens that may come next.
    lookahead: Vec<u32>,
    /// The position of the level being built.
    position: u32,
    /// For each stop in the gap before the lookahead but the first, the ways to get there.
    gap: Vec<VertexId>,
    tops: Tops,
    reductions: Reductions,
    crossings: Crossings,
    /// The level's packings and edges until they are laid out.
    new_packings: NewPackings,
    new_edges: Staging<NodeId, Edge>,
}

/// A point to which a [`Glr`] can go back: the length of each of its vectors.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    flat: usize,
    vertices: usize,
    packings: usize,
    nodes: usize,
    edges: usize,
    levels: usize,
}

impl Glr {
    /// Makes the reductions that `heads` allow before any of `offers`, and shifts those.
    ///
    /// `shifted` gets each new head with the index of its offer. Levels are given `position`.
    pub fn step(
        &mut self,
        actions: Actions<'_>,
        heads: &[Head],
        position: u32,
        offers: &[Offer],
        mut shifted: impl FnMut(usize, Head),
    ) {
        // With precedence, a reduction made for one token may be forbidden before another.
        let is_pruned = actions.tables.automaton.is_pruned;
        let mut first = 0;
        for offers in offers.chunk_by(|a, b| !is_pruned || a.token == b.token) {
            self.build_level(actions, heads, position, offers.iter().map(|offer| offer.token));
            for (index, &offer) in offers.iter().enumerate() {
                self.shift(actions, offer, |head| shifted(first + index, head));
            }
            first += offers.len();
        }
    }

    /// The vertex of the start symbol, if the input can end after `heads`.
    pub fn accept(
        &mut self,
        actions: Actions<'_>,
        heads: &[Head],
        position: u32,
    ) -> Option<VertexId> {
        self.build_level(actions, heads, position, [END]);
        // Only the state after the start symbol shifts the end marker.
        let edges = self.gss.edges_of(self.gss.first_of(self.tops.shifters().next()?.1));
        if let [only] = edges {
            return Some(only.label);
        }
        // Under precedence each reading of the first lexeme has a level, and so a root, of its own.
        let packings = edges.iter().flat_map(|edge| self.graph.packings_of(edge.label));
        let packings: Vec<_> = packings.copied().collect();
        Some(self.graph.add_packed(packings, position))
    }

    /// The tokens that the table can shift after `heads`, in order.
    pub fn expected(&mut self, actions: Actions<'_>, heads: &[Head], position: u32) -> Vec<u32> {
        let tokens = 0..actions.tables.grammar.token_count;
        let is_pruned = actions.tables.automaton.is_pruned;
        if !is_pruned {
            // A reduction on the wrong lookahead cannot lead to a shift that no sentence has.
            self.build_level(actions, heads, position, tokens.clone());
        }
        let checkpoint = self.checkpoint();
        let expected = tokens.filter(|&token| {
            if is_pruned {
                // A log refers to the vertices, so they have to stay.
                if self.phrases.is_none() {
                    self.go_back(checkpoint);
                }
                self.build_level(actions, heads, position, [token]);
            }
            self.tops.shifters().any(|(state, _)| actions.shift(state, token).is_some())
        });
        expected.collect()
    }

    /// The present point.
    pub fn checkpoint(&self) -> Checkpoint {
        let Sppf { flat, vertices, packings, .. } = &self.graph;
        let Gss { nodes, edges, levels } = &self.gss;
        Checkpoint {
            flat: flat.len(),
            vertices: vertices.len(),
            packings: packings.len(),
            nodes: nodes.len(),
            edges: edges.len(),
            levels: levels.len(),
        }
    }

    /// Drops everything built since `checkpoint`.
    pub fn go_back(&mut self, checkpoint: Checkpoint) {
        let Checkpoint { flat, vertices, packings, nodes, edges, levels } = checkpoint;
        debug_assert!(levels <= self.gss.levels.len(), "going back is a truncation");
        self.graph.flat.truncate(flat);
        self.graph.vertices.truncate(vertices);
        self.graph.packings.truncate(packings);
        self.gss.nodes.truncate(nodes);
        self.gss.edges.truncate(edges);
        self.gss.levels.truncate(levels);
    }

    /// The memory that grows with the input.
    pub fn bytes(&self) -> usize {
        self.graph.bytes() + self.gss.bytes() + self.reductions.bytes() + self.crossings.bytes()
    }

    fn build_level(
        &mut self,
        actions: Actions<'_>,
        heads: &[Head],
        position: u32,
        lookahead: impl IntoIterator<Item = u32>,
    ) {
        self.position = position;
        self.lookahead.clear();
        self.lookahead.extend(lookahead);
        if !self.gap.is_empty() {
            self.lookahead.sort_unstable();
            self.lookahead.dedup();
        }
        self.tops.clear(actions.tables.automaton.states.len());
        self.reductions.clear();
        self.crossings.clear(self.gss.levels.len());
        let (first_vertex, first_node) = (self.graph.vertices.next_id(), self.gss.nodes.next_id());
        if !actions.tables.automaton.is_pruned {
            self.gss.open_level(position);
        }
        for head in heads {
            let top = self.top(actions, head.state);
            if !head.edge.below.is_empty() {
                self.connect(actions, top, head.edge);
            }
        }
        self.reduce(actions);

        self.new_packings.lay_out(&mut self.graph, first_vertex);
        let Gss { nodes, edges, .. } = &mut self.gss;
        self.new_edges.lay_out(edges, nodes, first_node, |node| &mut node.edges);
    }

    fn shift(&mut self, actions: Actions<'_>, offer: Offer, mut shifted: impl FnMut(Head)) {
        let (mut label, mut label_level) = (VertexId::NONE, LevelId::NONE);
        for (state, below) in self.tops.shifters() {
            let Some(state) = actions.shift(state, offer.token) else { continue };
            // A vertex starts at one level, which is how reductions recognise it.
            if below.level != label_level {
                self.graph.flat.push(FlatNode::token(offer.reading, offer.start, offer.end));
                label = self.graph.wrap(self.graph.flat.len() as u32 - 1, offer.to.offset);
                label = gap::before(&mut self.graph, &self.gap, offer.gap, label);
                label_level = below.level;
            }
            shifted(Head { state, edge: Edge { label, below } });
        }
    }

    #[inline]
    fn new_vertex(&mut self) -> VertexId {
        self.graph.add_vertex(NewPackings::EMPTY, self.position)
    }

    #[inline]
    fn add_packing(&mut self, vertex: VertexId, packing: Packing) {
        self.new_packings.add(&mut self.graph, vertex, packing);
    }

    #[inline]
    fn add_edge(&mut self, node: NodeId, edge: Edge) {
        self.gss.nodes[node].edges.len += 1;
        self.new_edges.push(node, edge);
    }
}
