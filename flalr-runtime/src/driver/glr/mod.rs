//! The general gear: every stack at once, for any context-free grammar, in cubic time at worst.
//!
//! This is binarised right-nulled GLR (Scott, Johnstone and Economopoulos), with two departures:
//!
//! - The tables are not right-nulled. The empty tails that a state can finish are found when its
//!   node is made (`tops`), so precedence and thresholds apply to empty rules like any other.
//! - Reductions move sets of nodes, 64 to a word, rather than one node at a time (`reduce`).
//!
//! As there, a reduction always starts on an edge to an earlier level. So it only walks finished
//! levels, and never has to be done again when a node gains an edge.

mod crossing;
mod path;
mod reduce;
pub mod stack;
mod staging;
mod tops;

use alloc::vec::Vec;

use self::{
    crossing::Crossings,
    reduce::Reductions,
    stack::{Edge, Head, Stack},
    staging::Staging,
    tops::Tops,
};
use super::actions::Actions;
use crate::{
    forest::graph::{Graph, Packing},
    tables::{END, NONE, Run},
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
    pub vertex: u32,
}

/// A forest and a graph-structured stack, which grow a level at a time.
#[derive(Clone, Default)]
pub struct Glr {
    /// The forest so far.
    pub graph: Graph,
    /// The stacks so far.
    pub stack: Stack,
    /// If present, each non-empty phrase is added to it when found.
    pub phrases: Option<Vec<Phrase>>,
    /// The tokens that may come next.
    lookahead: Vec<u32>,
    /// The position of the level being built.
    position: u32,
    tops: Tops,
    reductions: Reductions,
    crossings: Crossings,
    /// The level's packings and edges until they are laid out.
    new_packings: Staging<Packing>,
    new_edges: Staging<Edge>,
}

/// A point to which a [`Glr`] can go back.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint([usize; 6]);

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
        let together = if actions.tables.automaton.is_pruned { 1 } else { offers.len().max(1) };
        for (chunk, offers) in offers.chunks(together).enumerate() {
            self.build_level(actions, heads, position, offers.iter().map(|offer| offer.token));
            for (index, &offer) in offers.iter().enumerate() {
                self.shift(actions, offer, |head| shifted(chunk * together + index, head));
            }
        }
    }

    /// The vertex of the start symbol, if the input can end after `heads`.
    pub fn accept(&mut self, actions: Actions<'_>, heads: &[Head], position: u32) -> Option<u32> {
        self.build_level(actions, heads, position, [END]);
        // Only the state after the start symbol shifts the end marker.
        let node = self.stack.first_node(self.tops.shifters().next()?.1);
        let edges = &self.stack.edges[node.edges.start as usize..][..node.edges.len as usize];
        if let [only] = edges {
            return Some(only.label);
        }
        // Under precedence each reading of the first lexeme has a level, and so a root, of its own.
        let runs = edges.iter().map(|edge| self.graph.vertices[edge.label as usize].packings);
        let packings = runs.flat_map(Run::indices).map(|index| self.graph.packings[index as usize]);
        let packings: Vec<_> = packings.collect();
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
        let Graph { flat, vertices, packings, .. } = &self.graph;
        let Stack { nodes, edges, levels } = &self.stack;
        Checkpoint([
            flat.len(),
            vertices.len(),
            packings.len(),
            nodes.len(),
            edges.len(),
            levels.len(),
        ])
    }

    /// Drops everything built since `checkpoint`.
    pub fn go_back(&mut self, checkpoint: Checkpoint) {
        let Checkpoint([flat, vertices, packings, nodes, edges, levels]) = checkpoint;
        self.graph.flat.truncate(flat);
        self.graph.vertices.truncate(vertices);
        self.graph.packings.truncate(packings);
        self.stack.nodes.truncate(nodes);
        self.stack.edges.truncate(edges);
        self.stack.levels.truncate(levels);
    }

    /// The memory that grows with the input.
    pub fn bytes(&self) -> usize {
        self.graph.bytes() + self.stack.bytes() + self.reductions.bytes() + self.crossings.bytes()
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
        self.tops.clear(actions.tables.automaton.states.len());
        self.reductions.clear();
        self.crossings.clear(self.stack.levels.len());
        let (first_vertex, first_node) = (self.graph.vertices.len(), self.stack.nodes.len());
        if !actions.tables.automaton.is_pruned {
            self.stack.open_level(position);
        }
        for head in heads {
            let top = self.top(actions, head.state);
            if head.edge.below.bits != 0 {
                self.connect(actions, top, head.edge);
            }
        }
        self.reduce(actions);

        let Graph { vertices, packings, .. } = &mut self.graph;
        self.new_packings.lay_out(packings, vertices, first_vertex, |vertex| &mut vertex.packings);
        let Stack { nodes, edges, .. } = &mut self.stack;
        self.new_edges.lay_out(edges, nodes, first_node, |node| &mut node.edges);
    }

    fn shift(&mut self, actions: Actions<'_>, offer: Offer, mut shifted: impl FnMut(Head)) {
        let (mut label, mut label_level) = (NONE, NONE);
        for (state, below) in self.tops.shifters() {
            let Some(state) = actions.shift(state, offer.token) else { continue };
            // A vertex starts at one level, which is how reductions recognise it.
            if below.level != label_level {
                self.graph.flat.push(FlatNode::token(offer.reading, offer.start, offer.end));
                label = self.graph.wrap(self.graph.flat.len() as u32 - 1, offer.to.offset);
                label_level = below.level;
            }
            shifted(Head { state, edge: Edge { label, below } });
        }
    }

    #[inline]
    fn new_vertex(&mut self) -> u32 {
        self.graph.add_vertex(Run::default(), self.position)
    }

    #[inline]
    fn add_packing(&mut self, vertex: u32, packing: Packing) {
        self.graph.vertices[vertex as usize].packings.len += 1;
        self.new_packings.push(vertex, packing);
    }

    #[inline]
    fn add_edge(&mut self, node: u32, edge: Edge) {
        self.stack.nodes[node as usize].edges.len += 1;
        self.new_edges.push(node, edge);
    }
}
