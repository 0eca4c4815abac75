//! The graph-structured stack (GSS).

use alloc::vec::Vec;

use super::reduce::Queues;
use crate::{
    base::{Id, IdVec, ids},
    forest::sppf::VertexId,
    tables::{NONE, Run},
};

ids! {
    /// A [`Node`] of the GSS.
    NodeId,
    /// A [`Level`] of the GSS.
    LevelId,
}

/// All the stacks of a parse, with common parts stored once.
///
/// Nodes lie in *levels*. A phrase is shared by all the nodes of the level at which it starts, so
/// a level is normally every node at one position of the input. Under precedence a phrase's parses
/// depend on the state beneath it, and each node is a level of its own.
///
/// A finished level never changes, so going back to an earlier position is a truncation.
#[derive(Clone, Debug, Default)]
pub struct Gss {
    pub nodes: IdVec<NodeId, Node>,
    pub edges: Vec<Edge>,
    pub levels: IdVec<LevelId, Level>,
}

/// An LR state on one or more stacks. Its edges lead to the states beneath it.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub state: u32,
    pub edges: Run,
}

/// The nodes that share the phrases that start there.
#[derive(Clone, Copy, Debug)]
pub struct Level {
    pub first_node: NodeId,
    /// How many groups of 64 its nodes fill.
    pub words: u32,
    /// Where in the input it stands.
    pub position: u32,
    /// The reductions that have come back to here from the level being built.
    pub queues: Queues,
}

/// Up to 64 nodes of one level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Group {
    pub level: LevelId,
    /// Which 64 of the level's nodes the bits stand for.
    pub word: u32,
    pub bits: u64,
}

impl Group {
    /// Whether it has no node.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.bits == 0
    }

    /// Whether it has exactly one node.
    #[inline]
    pub fn is_one_node(self) -> bool {
        self.bits.is_power_of_two()
    }
}

/// The links from a node down to a group, all over the same symbol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    /// The vertex of the forest for that symbol.
    pub label: VertexId,
    pub below: Group,
}

/// The top of a stack just after a shift. It becomes a node once the next token is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Head {
    /// The state after the shift.
    pub state: u32,
    /// The token and what it was shifted onto; at the start of the input, an empty group.
    pub edge: Edge,
}

impl Head {
    /// The stack before any input.
    pub fn entry(state: u32) -> Self {
        Self { state, edge: Edge::default() }
    }

    /// Takes in `other` if the two differ only in which nodes of a group they rest on.
    #[inline]
    pub fn absorb(&mut self, other: Self) -> bool {
        let key = |head: &Self| (head.state, head.edge.label, head.edge.below.word);
        let is_same = key(self) == key(&other);
        if is_same {
            self.edge.below.bits |= other.edge.below.bits;
        }
        is_same
    }
}

/// The places of the bits that are set, lowest first.
#[inline]
pub fn ones(mut bits: u64) -> impl Iterator<Item = u32> {
    core::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros())?;
        bits &= bits - 1;
        Some(place)
    })
}

impl Gss {
    /// Starts a level, to which nodes are then added.
    pub fn open_level(&mut self, position: u32) {
        let (first_node, queues) = (self.nodes.next_id(), Queues::EMPTY);
        self.levels.push(Level { first_node, words: 0, position, queues });
    }

    /// Adds a node to the last level.
    #[inline]
    pub fn add_node(&mut self, state: u32, edges: Run) -> Group {
        let level = LevelId::new(self.levels.len() - 1);
        let place = self.nodes.push(Node { state, edges }).0 - self.levels[level].first_node.0;
        self.levels[level].words = place / 64 + 1;
        Group { level, word: place / 64, bits: 1 << (place % 64) }
    }

    /// Adds a level that is one node with at most one edge.
    pub fn add_lone_node(&mut self, state: u32, edge: Option<Edge>) -> Group {
        let edges = Run { start: self.edges.len() as u32, len: edge.is_some().into() };
        self.edges.extend(edge);
        self.open_level(NONE);
        self.add_node(state, edges)
    }

    /// The nodes of `group`, in order.
    #[inline]
    pub fn nodes_of(&self, group: Group) -> impl Iterator<Item = NodeId> + use<> {
        let first = self.levels[group.level].first_node.0 + group.word * 64;
        ones(group.bits).map(move |bit| NodeId(first + bit))
    }

    /// The first node of `group`.
    #[inline]
    pub fn first_of(&self, group: Group) -> NodeId {
        self.nodes_of(group).next().expect("only the first head rests on an empty group")
    }

    /// The edges of a node of a finished level.
    #[inline]
    pub fn edges_of(&self, node: NodeId) -> &[Edge] {
        let Run { start, len } = self.nodes[node].edges;
        &self.edges[start as usize..][..len as usize]
    }

    /// The edge of `node`, if it has just one, and that to a single node.
    pub fn only_edge(&self, node: NodeId) -> Option<Edge> {
        let &[edge] = self.edges_of(node) else { return None };
        edge.below.is_one_node().then_some(edge)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.nodes) + size_of_val(&*self.edges) + size_of_val(&*self.levels)
    }
}
