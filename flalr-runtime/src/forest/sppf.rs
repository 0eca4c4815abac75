//! The shared packed parse forest (SPPF).
//!
//! Scott and Johnstone's *symbol nodes* and *intermediate nodes* are both a [`Vertex`] here, and
//! their *packed node* is a [`Packing`]. The word "node" is kept for trees and stacks.

use alloc::vec::Vec;

pub use crate::tree::flat::VertexId;
use crate::{
    base::{Id, IdVec},
    tables::{Grammar, NONE, Run},
    tree::{FlatNode, Label, flat::subtree},
};

/// Every parse of an input, with each part stored once.
///
/// What the plain LR loop parsed lies in `flat`, in postorder. What needed the graph-structured
/// stack is vertices, each with its packings. Either may refer to the other. Parts that no parse
/// uses may remain, so algorithms start from a root.
#[derive(Clone, Debug, Default)]
pub struct Sppf {
    /// Flat subtrees, tokens among them.
    pub flat: Vec<FlatNode>,
    /// Flat subtrees that were taken out of `flat`, to leave a vertex in their place.
    pub aside: Vec<FlatNode>,
    /// The vertices.
    pub vertices: IdVec<VertexId, Vertex>,
    /// The packings, those of one vertex together.
    pub packings: Vec<Packing>,
    /// Whether so many empty phrases are joined at one place that a tree may be far larger than
    /// the graph.
    pub may_multiply: bool,
    /// Whether each flat subtree of more than one node is in every tree, and has only degree 1 after
    /// the vertices that it starts with. It then has no say in which tree is best.
    pub has_settled_flats: bool,
    /// If the best tree takes the first packing of each vertex, about how many nodes it has.
    pub ranked_size: Option<usize>,
}

/// Added to the index of a node in [`Sppf::aside`]. The limits keep every index below it.
const ASIDE: u32 = 1 << 31;

/// The parses of one stretch of input as a symbol, or as the tail of a rule.
#[derive(Clone, Copy, Debug)]
pub struct Vertex {
    /// Its packings. With none, it is the flat subtree whose root is at `packings.start`.
    pub packings: Run,
    /// Where the stretch ends, in any measure that is the same throughout the graph.
    pub end: u32,
}

/// One way to split a vertex. Rules are split from the left: `A -> X Y Z` packs `X` with a vertex
/// for the tail `Y Z`, which packs `Y` with `Z`. That bounds the forest by the cube of the length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Packing {
    /// The rule, or [`NONE`] if the vertex is a tail.
    pub rule: u32,
    /// The vertex of the first symbol; none for an empty rule.
    pub first: VertexId,
    /// The vertex of the other symbols, if there are any.
    pub rest: VertexId,
}

impl Packing {
    /// A packing that completes no rule.
    #[inline]
    pub const fn tail(first: VertexId, rest: VertexId) -> Self {
        Self { rule: NONE, first, rest }
    }

    /// The rule that it completes. A tail's packing has none.
    #[inline]
    pub fn rule(self) -> Option<u32> {
        (self.rule != NONE).then_some(self.rule)
    }

    /// The degree of its own rule, whatever lies below it.
    #[inline]
    pub fn degree(self, grammar: &Grammar) -> f64 {
        self.rule().map_or(1.0, |rule| grammar.rules.get(rule).degree)
    }

    /// The vertices that it joins.
    #[inline]
    pub fn children(self) -> impl DoubleEndedIterator<Item = VertexId> {
        [self.first, self.rest].into_iter().filter(|child| child.is_some())
    }
}

/// What a vertex holds.
#[derive(Clone, Copy, Debug)]
pub enum Content<'a> {
    /// One subtree, whose leaves may be vertices.
    Flat(&'a [FlatNode]),
    /// One or more packings.
    Packed(&'a [Packing]),
}

impl Sppf {
    /// What `vertex` holds.
    #[inline(always)]
    pub fn content(&self, vertex: VertexId) -> Content<'_> {
        let Run { start, len } = self.vertices[vertex].packings;
        match len {
            0 => Content::Flat(self.flat_subtree(start)),
            _ => Content::Packed(&self.packings[start as usize..][..len as usize]),
        }
    }

    /// The nodes of a vertex with no packings, given the start of its run.
    #[inline(always)]
    pub(super) fn flat_subtree(&self, root: u32) -> &[FlatNode] {
        subtree(if root < ASIDE { &self.flat } else { &self.aside }, (root % ASIDE) as usize)
    }

    /// The part of its content that leads to other vertices, or can tell one tree from another.
    #[inline]
    pub fn deciding_content(&self, vertex: VertexId) -> Content<'_> {
        match self.content(vertex) {
            Content::Flat(nodes @ [_, _, ..]) if self.has_settled_flats => {
                let is_vertex = |node: &&FlatNode| matches!(node.label(), Label::Vertex(_));
                Content::Flat(&nodes[..nodes.iter().take_while(is_vertex).count()])
            }
            content => content,
        }
    }

    /// The packings of `vertex`. A flat subtree has none.
    #[inline]
    pub fn packings_of(&self, vertex: VertexId) -> &[Packing] {
        match self.content(vertex) {
            Content::Packed(packings) => packings,
            Content::Flat(_) => &[],
        }
    }

    /// Where the first symbol of `packing` ends; 0 if it has none.
    #[inline]
    pub fn first_end(&self, packing: Packing) -> u32 {
        self.vertices.get(packing.first).map_or(0, |first| first.end)
    }

    /// Calls `visit` for each reference from `vertex` to a vertex.
    #[inline]
    pub fn for_each_child(&self, vertex: VertexId, mut visit: impl FnMut(VertexId)) {
        match self.content(vertex) {
            Content::Packed(packings) => {
                packings.iter().for_each(|packing| packing.children().for_each(&mut visit));
            }
            Content::Flat(nodes) => nodes.iter().for_each(|node| {
                if let Label::Vertex(child) = node.label() {
                    visit(child);
                }
            }),
        }
    }

    /// Adds a vertex.
    #[inline]
    pub fn add_vertex(&mut self, packings: Run, end: u32) -> VertexId {
        self.vertices.push(Vertex { packings, end })
    }

    /// The packing of `rule` over `children`, after adding the vertices of its tails.
    pub fn pack(
        &mut self,
        rule: u32,
        children: impl DoubleEndedIterator<Item = VertexId>,
        end: u32,
    ) -> Packing {
        let mut packing = Packing::tail(VertexId::NONE, VertexId::NONE);
        for child in children.rev() {
            let rest = match packing.rest {
                VertexId::NONE => packing.first,
                _ => self.add_packed([packing], end),
            };
            (packing.first, packing.rest) = (child, rest);
        }
        Packing { rule, ..packing }
    }

    /// Adds a vertex with one way to be: by `rule` over `children`.
    pub fn add_phrase(
        &mut self,
        rule: u32,
        children: impl DoubleEndedIterator<Item = VertexId>,
        end: u32,
    ) -> VertexId {
        let packing = self.pack(rule, children, end);
        self.add_packed([packing], end)
    }

    /// Adds a vertex with `packings`, of which there must be at least one.
    pub fn add_packed(
        &mut self,
        packings: impl IntoIterator<Item = Packing>,
        end: u32,
    ) -> VertexId {
        let start = self.packings.len() as u32;
        self.packings.extend(packings);
        debug_assert!(self.packings.len() > start as usize, "it would be taken for a flat subtree");
        self.add_vertex(Run { start, len: self.packings.len() as u32 - start }, end)
    }

    /// A vertex for the flat subtree whose root is at `root`.
    pub fn wrap(&mut self, root: u32, end: u32) -> VertexId {
        match self.flat[root as usize].label() {
            Label::Vertex(vertex) => vertex,
            _ => self.add_vertex(Run { start: root, len: 0 }, end),
        }
    }

    /// Makes the packing at `index` the first of `vertex`. The others keep their order.
    #[inline]
    pub(super) fn put_first(&mut self, vertex: VertexId, index: usize) {
        let start = self.vertices[vertex].packings.start as usize;
        (start..start + index).rev().for_each(|at| self.packings.swap(at, at + 1));
    }

    /// Sets aside the flat nodes from `first` on. Of the vertices that wrap them, only `earlier` and
    /// those from `first_vertex` on may be part of a parse.
    pub(crate) fn set_aside(&mut self, first: u32, first_vertex: VertexId, earlier: &[VertexId]) {
        let moved_to = ASIDE + self.aside.len() as u32;
        let follow = |Vertex { packings: run, .. }: &mut Vertex| {
            if run.len == 0 && (first..ASIDE).contains(&run.start) {
                run.start = run.start - first + moved_to;
            }
        };
        earlier.iter().for_each(|&vertex| follow(&mut self.vertices[vertex]));
        (*self.vertices)[first_vertex.index()..].iter_mut().for_each(follow);
        self.aside.extend_from_slice(&self.flat[first as usize..]);
        self.flat.truncate(first as usize);
    }

    /// The same graph with all its flat subtrees in `flat`.
    pub(super) fn with_nothing_aside(mut self) -> Self {
        for run in self.vertices.iter_mut().map(|vertex| &mut vertex.packings) {
            if run.len == 0 && run.start >= ASIDE {
                run.start = run.start - ASIDE + self.flat.len() as u32;
            }
        }
        self.flat.append(&mut self.aside);
        self
    }

    /// The memory in use.
    pub fn bytes(&self) -> usize {
        let flat = size_of_val(&*self.flat) + size_of_val(&*self.aside);
        flat + size_of_val(&*self.vertices) + size_of_val(&*self.packings)
    }
}
