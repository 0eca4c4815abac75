//! Trees as arrays in postorder.

use alloc::vec::Vec;
use core::ops::Range;

use crate::{base::ids, source::Source, tables::END};

ids! {
    /// A [vertex](crate::forest::sppf::Vertex) of a forest.
    VertexId,
}

/// A node of a tree that is stored children first. Its subtree is the stretch of the array that
/// ends with it, so a subtree can be moved or scanned without following a link.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FlatNode {
    /// A number, above the two bits of its [`Kind`].
    label: u32,
    /// For a node with children, the size of its subtree. For a leaf, the byte at which the first
    /// token at or after it starts: so any phrase finds its start in its first leaf.
    link: u32,
    /// The byte at which the last token in or before it ends.
    end: u32,
}

/// What a [`FlatNode`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    /// A token, by the number of its reading.
    Token(u32),
    /// A phrase, by its rule.
    Rule(u32),
    /// Any tree of a vertex of the forest. A finished tree has none of these.
    Vertex(VertexId),
}

/// What a node's number counts, and so what its link means.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Token,
    Vertex,
    EmptyRule,
    Rule,
}

impl FlatNode {
    #[inline(always)]
    fn new(kind: Kind, number: u32, link: u32, end: u32) -> Self {
        debug_assert!(number < 1 << 30, "the limits keep numbers below that");
        Self { label: number << 2 | kind as u32, link, end }
    }

    #[inline(always)]
    fn kind(self) -> Kind {
        match self.label & 3 {
            0 => Kind::Token,
            1 => Kind::Vertex,
            2 => Kind::EmptyRule,
            _ => Kind::Rule,
        }
    }

    #[inline(always)]
    fn number(self) -> u32 {
        self.label >> 2
    }

    /// A token.
    #[inline(always)]
    pub fn token(reading: u32, start: u32, end: u32) -> Self {
        Self::new(Kind::Token, reading, start, end)
    }

    /// A use of an empty rule, between a token that ends at `end` and one that starts at `next`.
    #[inline(always)]
    pub fn empty(rule: u32, end: u32, next: u32) -> Self {
        Self::new(Kind::EmptyRule, rule, next, end)
    }

    /// A use of a rule with children; `size` counts the node and all below it.
    #[inline(always)]
    pub fn phrase(rule: u32, size: u32, end: u32) -> Self {
        Self::new(Kind::Rule, rule, size, end)
    }

    /// A leaf that stands for a vertex of the forest.
    pub fn vertex(vertex: VertexId) -> Self {
        Self::new(Kind::Vertex, vertex.0, 0, 0)
    }

    /// What the node stands for.
    #[inline(always)]
    pub fn label(self) -> Label {
        match self.kind() {
            Kind::Token => Label::Token(self.number()),
            Kind::Vertex => Label::Vertex(VertexId(self.number())),
            Kind::EmptyRule | Kind::Rule => Label::Rule(self.number()),
        }
    }

    /// The rule of a phrase.
    #[inline]
    pub fn rule(self) -> Option<u32> {
        matches!(self.kind(), Kind::EmptyRule | Kind::Rule).then_some(self.number())
    }

    /// The same phrase by another rule with the same sides.
    #[inline]
    pub fn with_rule(self, rule: u32) -> Self {
        debug_assert!(self.rule().is_some());
        Self::new(self.kind(), rule, self.link, self.end)
    }

    /// The number of nodes in its subtree.
    #[inline(always)]
    pub fn size(self) -> usize {
        if self.kind() == Kind::Rule { self.link as usize } else { 1 }
    }

    /// The byte at which the last token in or before it ends.
    #[inline(always)]
    pub fn end(self) -> u32 {
        self.end
    }

    /// The bytes of a token.
    #[inline(always)]
    pub fn token_span(self) -> Range<usize> {
        self.link as usize..self.end as usize
    }

    /// The token or nonterminal of a node that is not a vertex.
    #[inline]
    pub fn symbol(self, source: &Source<'_>) -> u32 {
        match self.label() {
            Label::Token(reading) => source.reading(reading).token,
            Label::Rule(rule) => source.grammar().rules.get(rule).lhs,
            Label::Vertex(_) => unreachable!("a vertex has its symbol in its packings"),
        }
    }

    /// Whether it is a leaf for a graded skip, which only a forest has.
    #[inline]
    pub fn is_skip(self, source: &Source<'_>) -> bool {
        // The end marker's own reading stands for an unknown word in a given tree.
        matches!(self.label(), Label::Token(it) if it != END && source.reading(it).token == END)
    }

    /// The degree of the node's own rule or token.
    #[inline]
    pub fn degree(self, source: &Source<'_>) -> f64 {
        match self.label() {
            Label::Token(reading) => source.reading(reading).degree,
            Label::Rule(rule) => source.grammar().rules.get(rule).degree,
            Label::Vertex(_) => 1.0,
        }
    }
}

/// The index and degree of each node whose own degree is below 1.
#[inline]
pub fn graded<'a>(
    nodes: &'a [FlatNode],
    source: &'a Source<'_>,
) -> impl Iterator<Item = (usize, f64)> {
    let (token_count, rules) = (source.grammar().token_count, &source.grammar().rules);
    nodes.iter().enumerate().filter_map(move |(index, node)| {
        let degree = match node.label() {
            Label::Rule(rule) => rules.get(rule).degree,
            // Each token's own reading, of degree 1, has its number.
            Label::Token(reading) if reading >= token_count => source.reading(reading).degree,
            _ => return None,
        };
        (degree < 1.0).then_some((index, degree))
    })
}

/// The subtree whose root is at `index`.
#[inline]
pub fn subtree(nodes: &[FlatNode], index: usize) -> &[FlatNode] {
    &nodes[index + 1 - nodes[index].size()..=index]
}

/// The bytes from the first token of the subtree at `index` to its last. An empty phrase stands
/// at the end of the token before it.
#[inline]
pub fn span(nodes: &[FlatNode], index: usize) -> Range<usize> {
    let end = nodes[index].end as usize;
    (subtree(nodes, index)[0].link as usize).min(end)..end
}

/// The indices of the children of the node at `index`, from the last to the first.
#[inline]
pub fn children_backwards(nodes: &[FlatNode], index: usize) -> impl Iterator<Item = usize> {
    let first = index + 1 - nodes[index].size();
    let mut after = index;
    core::iter::from_fn(move || {
        let child = (after > first).then(|| after - 1)?;
        after -= nodes[child].size();
        Some(child)
    })
}

/// Builds a flat tree from its tokens and rules, given in postorder.
#[derive(Default)]
pub struct FlatBuilder {
    nodes: Vec<FlatNode>,
    /// The first index of each subtree that has no parent yet.
    firsts: Vec<u32>,
    /// The index after the last token.
    after_token: usize,
    end: u32,
}

impl FlatBuilder {
    /// A builder with room for so many nodes.
    pub(crate) fn with_capacity(nodes: usize) -> Self {
        Self { nodes: Vec::with_capacity(nodes), ..Self::default() }
    }

    /// The number of nodes so far.
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Adds a token.
    #[inline(always)]
    pub fn token(&mut self, token: FlatNode) {
        self.begin_subtree(token.link);
        self.nodes.push(token);
        (self.after_token, self.end) = (self.nodes.len(), token.end);
    }

    /// Adds a finished subtree.
    #[inline]
    pub fn subtree(&mut self, nodes: &[FlatNode]) {
        self.begin_subtree(nodes[0].link);
        self.nodes.extend_from_slice(nodes);
        (self.after_token, self.end) = (self.nodes.len(), nodes[nodes.len() - 1].end);
    }

    /// Prepares for a subtree whose first token starts at the byte `start`.
    #[inline(always)]
    fn begin_subtree(&mut self, start: u32) {
        for node in &mut self.nodes[self.after_token..] {
            if node.kind() == Kind::EmptyRule {
                node.link = start;
            }
        }
        self.firsts.push(self.nodes.len() as u32);
    }

    /// Makes the last `len` subtrees the children of a use of `rule`.
    #[inline(always)]
    pub fn rule(&mut self, rule: u32, len: u32) {
        let index = self.nodes.len() as u32;
        if len == 0 {
            self.firsts.push(index);
            self.nodes.push(FlatNode::empty(rule, self.end, self.end));
        } else {
            let first_child = self.firsts.len() - len as usize;
            self.firsts.truncate(first_child + 1);
            self.nodes.push(FlatNode::phrase(rule, index + 1 - self.firsts[first_child], self.end));
        }
    }

    /// The nodes.
    pub fn finish(self) -> Vec<FlatNode> {
        self.nodes
    }
}
