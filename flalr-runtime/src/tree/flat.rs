//! Trees as arrays in postorder.

use alloc::vec::Vec;
use core::ops::Range;

use crate::source::Source;

/// A node of a tree that is stored children first. Its subtree is the stretch of the array that
/// ends with it, so a subtree can be moved or scanned without following a link.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FlatNode {
    /// A number, above two bits that say what it numbers.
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
    Vertex(u32),
}

const TOKEN: u32 = 0;
const VERTEX: u32 = 1;
const EMPTY_RULE: u32 = 2;
const RULE: u32 = 3;

impl FlatNode {
    /// A token.
    #[inline(always)]
    pub fn token(reading: u32, start: u32, end: u32) -> Self {
        Self { label: reading << 2 | TOKEN, link: start, end }
    }

    /// A use of an empty rule, between a token that ends at `end` and one that starts at `next`.
    #[inline(always)]
    pub fn empty(rule: u32, end: u32, next: u32) -> Self {
        Self { label: rule << 2 | EMPTY_RULE, link: next, end }
    }

    /// A use of a rule with children; `size` counts the node and all below it.
    #[inline(always)]
    pub fn phrase(rule: u32, size: u32, end: u32) -> Self {
        Self { label: rule << 2 | RULE, link: size, end }
    }

    /// A leaf that stands for a vertex of the forest.
    pub fn vertex(vertex: u32) -> Self {
        Self { label: vertex << 2 | VERTEX, link: 0, end: 0 }
    }

    /// What the node stands for.
    #[inline(always)]
    pub fn label(self) -> Label {
        match self.label & 3 {
            TOKEN => Label::Token(self.label >> 2),
            VERTEX => Label::Vertex(self.label >> 2),
            _ => Label::Rule(self.label >> 2),
        }
    }

    /// The rule of a phrase.
    #[inline]
    pub fn rule(self) -> Option<u32> {
        (self.label & 3 >= EMPTY_RULE).then_some(self.label >> 2)
    }

    /// The same phrase by another rule with the same sides.
    #[inline]
    pub fn with_rule(self, rule: u32) -> Self {
        Self { label: rule << 2 | self.label & 3, ..self }
    }

    /// The number of nodes in its subtree.
    #[inline(always)]
    pub fn size(self) -> usize {
        if self.label & 3 == RULE { self.link as usize } else { 1 }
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
    /// The number of nodes so far.
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Adds a token.
    pub fn token(&mut self, token: FlatNode) {
        for node in &mut self.nodes[self.after_token..] {
            if node.label & 3 == EMPTY_RULE {
                node.link = token.link;
            }
        }
        self.firsts.push(self.nodes.len() as u32);
        self.nodes.push(token);
        (self.after_token, self.end) = (self.nodes.len(), token.end);
    }

    /// Makes the last `len` subtrees the children of a use of `rule`.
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
