//! The graph-structured stack.

use alloc::vec::Vec;

use crate::tables::{NONE, Run};

/// All the stacks of a parse, with common parts stored once.
///
/// Nodes lie in *levels*. A phrase is shared by all the nodes of the level at which it starts, so
/// a level is normally every node at one position of the input. Under precedence a phrase's parses
/// depend on the state beneath it, and each node is a level of its own.
///
/// A finished level never changes, so going back to an earlier position is a truncation.
#[derive(Clone, Debug, Default)]
pub struct Stack {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub levels: Vec<Level>,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub state: u32,
    pub edges: Run,
}

#[derive(Clone, Copy, Debug)]
pub struct Level {
    pub first_node: u32,
    /// How many groups of 64 its nodes fill.
    pub words: u32,
    /// Where in the input it stands.
    pub position: u32,
    /// While a later level is being built: the first of the phrases, and of the tails, that have
    /// been traced back to here and wait their turn.
    pub waiting: [u32; 2],
    /// The trace last looked up here, which may since have been replaced. It saves hashing.
    pub last_trace: u32,
}

/// Up to 64 nodes of one level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Group {
    pub level: u32,
    /// Which 64 of the level's nodes the bits stand for.
    pub word: u32,
    pub bits: u64,
}

/// The links from a node down to a group, all over the same symbol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    /// The vertex of the forest for that symbol.
    pub label: u32,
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

impl Stack {
    /// Starts a level, to which nodes are then added.
    pub fn open_level(&mut self, position: u32) {
        let first_node = self.nodes.len() as u32;
        self.levels.push(Level {
            first_node,
            words: 0,
            position,
            waiting: [NONE; 2],
            last_trace: NONE,
        });
    }

    /// Adds a node to the last level.
    #[inline]
    pub fn add_node(&mut self, state: u32, edges: Run) -> Group {
        let level = self.levels.len() - 1;
        let place = self.nodes.len() as u32 - self.levels[level].first_node;
        self.levels[level].words = place / 64 + 1;
        self.nodes.push(Node { state, edges });
        Group { level: level as u32, word: place / 64, bits: 1 << (place % 64) }
    }

    /// Adds a level that is one node with at most one edge.
    pub fn add_lone_node(&mut self, state: u32, edge: Option<Edge>) -> Group {
        let edges = Run { start: self.edges.len() as u32, len: edge.is_some().into() };
        self.edges.extend(edge);
        self.open_level(NONE);
        self.add_node(state, edges)
    }

    /// The index of the node that bit 0 of `group` stands for.
    #[inline]
    pub fn base(&self, group: Group) -> u32 {
        self.levels[group.level as usize].first_node + group.word * 64
    }

    /// The first node of `group`.
    pub fn first_node(&self, group: Group) -> Node {
        self.nodes[(self.base(group) + group.bits.trailing_zeros()) as usize]
    }

    /// The edge of `node`, if it has just one, and that to a single node.
    pub fn only_edge(&self, node: Node) -> Option<Edge> {
        let edge = (node.edges.len == 1).then(|| self.edges[node.edges.start as usize])?;
        edge.below.bits.is_power_of_two().then_some(edge)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.nodes) + size_of_val(&*self.edges) + size_of_val(&*self.levels)
    }
}
