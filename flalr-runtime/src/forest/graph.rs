//! The shared packed forest.

use alloc::vec::Vec;

use crate::{
    tables::{NONE, Run},
    tree::{FlatNode, Label, flat::subtree},
};

/// Every parse of an input, with each part stored once.
///
/// What the plain LR loop parsed lies in `flat`, in postorder. What needed the graph-structured
/// stack is vertices, each with its packings. Either may refer to the other. Parts that no parse
/// uses may remain, so algorithms start from a root.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    /// Flat subtrees, tokens among them.
    pub flat: Vec<FlatNode>,
    /// The vertices.
    pub vertices: Vec<Vertex>,
    /// The packings, those of one vertex together.
    pub packings: Vec<Packing>,
    /// Whether so many empty phrases are joined at one place that a tree may be far larger than
    /// the graph.
    pub may_multiply: bool,
}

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
    /// The vertex of the first symbol, or [`NONE`] for an empty rule.
    pub first: u32,
    /// The vertex of the other symbols, or [`NONE`] if there are none.
    pub rest: u32,
}

impl Packing {
    /// The vertices that it joins.
    #[inline]
    pub fn children(self) -> impl DoubleEndedIterator<Item = u32> {
        [self.first, self.rest].into_iter().filter(|&child| child != NONE)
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

impl Graph {
    /// What `vertex` holds.
    #[inline]
    pub fn content(&self, vertex: u32) -> Content<'_> {
        let Run { start, len } = self.vertices[vertex as usize].packings;
        match len {
            0 => Content::Flat(subtree(&self.flat, start as usize)),
            _ => Content::Packed(&self.packings[start as usize..][..len as usize]),
        }
    }

    /// Calls `visit` for each reference from `vertex` to a vertex.
    #[inline]
    pub fn for_each_child(&self, vertex: u32, mut visit: impl FnMut(u32)) {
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

    /// Adds a vertex and returns its number.
    #[inline]
    pub fn add_vertex(&mut self, packings: Run, end: u32) -> u32 {
        self.vertices.push(Vertex { packings, end });
        self.vertices.len() as u32 - 1
    }

    /// The packing of `rule` over `children`, after adding the vertices of its tails.
    pub fn pack(
        &mut self,
        rule: u32,
        children: impl DoubleEndedIterator<Item = u32>,
        end: u32,
    ) -> Packing {
        let mut packing = Packing { rule: NONE, first: NONE, rest: NONE };
        for child in children.rev() {
            let rest = match packing.rest {
                NONE => packing.first,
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
        children: impl DoubleEndedIterator<Item = u32>,
        end: u32,
    ) -> u32 {
        let packing = self.pack(rule, children, end);
        self.add_packed([packing], end)
    }

    /// Adds a vertex with `packings`, of which there must be at least one.
    pub fn add_packed(&mut self, packings: impl IntoIterator<Item = Packing>, end: u32) -> u32 {
        let start = self.packings.len() as u32;
        self.packings.extend(packings);
        self.add_vertex(Run { start, len: self.packings.len() as u32 - start }, end)
    }

    /// A vertex for the flat subtree whose root is at `root`.
    pub fn wrap(&mut self, root: u32, end: u32) -> u32 {
        match self.flat[root as usize].label() {
            Label::Vertex(vertex) => vertex,
            _ => self.add_vertex(Run { start: root, len: 0 }, end),
        }
    }

    /// The memory in use.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.flat) + size_of_val(&*self.vertices) + size_of_val(&*self.packings)
    }
}
