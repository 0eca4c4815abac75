//! What a generated evaluator reads from a tree.
//!
//! The evaluator visits the rules in postorder and keeps their values on one stack for each type.
//! Tokens never reach a stack: a rule that wants the text of a child finds it in the tree.

use alloc::vec::Vec;
use core::{cell::OnceCell, marker::PhantomData, ops::Range};

use super::ValueError;
use crate::{
    base::{Algebra, real::Real},
    tables::Tables,
    tree::{FlatNode, Label, Tree, flat},
};

/// A tree that is known to be of the evaluator's grammar. A node is its position in postorder.
pub struct Walk<'tree, 'input, E> {
    tree: &'tree Tree<'input>,
    nodes: &'tree [FlatNode],
    text: &'input str,
    is_thin: bool,
    /// Where the text of a token that an edit added comes from, if the tree has edits.
    placeholders: Option<&'static Tables>,
    /// The degree of each subtree, once an action has asked for one.
    degrees: OnceCell<Vec<Real>>,
    error: PhantomData<E>,
}

impl<'tree, 'input, E> Walk<'tree, 'input, E> {
    /// Checks that `tree` is a phrase of the start symbol that is at `start` in `tables`.
    pub fn new(
        tree: &'tree Tree<'input>,
        tables: &'static Tables,
        start: u32,
    ) -> Result<Self, ValueError<E>> {
        let (source, nodes) = (tree.source(), tree.nodes());
        if is_of_start(tree, tables, start) {
            Ok(Self {
                tree,
                nodes,
                text: source.text,
                is_thin: tree.is_thin,
                placeholders: (!source.mends.is_empty()).then_some(tables),
                degrees: OnceCell::new(),
                error: PhantomData,
            })
        } else {
            Err(ValueError::ForeignTree)
        }
    }

    /// Each phrase with its rule, children first.
    #[inline(always)]
    pub fn rules(&self) -> impl Iterator<Item = (usize, u32)> + use<'tree, E> {
        self.nodes.iter().enumerate().filter_map(|(node, flat)| match flat.label() {
            Label::Rule(rule) => Some((node, rule)),
            _ => None,
        })
    }

    /// The child of `node` that has `later` children after it, of which a thin tree has `needed`.
    #[inline(always)]
    pub fn child(&self, node: usize, later: usize, needed: usize) -> usize {
        let skip = |count| (0..count).fold(node - 1, |child, _| child - self.nodes[child].size());
        if self.is_thin || later == needed { skip(needed) } else { skip(later) }
    }

    /// The text of a token.
    #[inline(always)]
    pub fn token(&self, node: usize) -> &'input str {
        if self.placeholders.is_some() {
            return self.edited_token(node);
        }
        self.text.get(self.nodes[node].token_span()).unwrap_or_default()
    }

    #[cold]
    #[inline(never)]
    fn edited_token(&self, node: usize) -> &'input str {
        self.text(node)
    }

    /// The text that stands for the subtree at `node`, if its one token is one that an edit added.
    #[cold]
    fn placeholder(&self, node: usize, tables: &'static Tables) -> Option<&'static str> {
        // From the end, since a long list has its first token far below its last.
        let mut readings =
            flat::subtree(self.nodes, node).iter().rev().filter_map(|it| match it.label() {
                Label::Token(reading) => Some(reading),
                _ => None,
            });
        let source = self.tree.source();
        let reading = readings.next().filter(|&it| source.mend(it).is_some())?;
        let token = source.reading(reading).token;
        (readings.next().is_none() && !tables.hints.is_error(token))
            .then(|| tables.placeholder(token))
    }

    /// The bytes of a phrase or a token.
    #[inline]
    pub fn span(&self, node: usize) -> Range<usize> {
        flat::span(self.nodes, node)
    }

    /// The text of a phrase or a token.
    #[inline]
    pub fn text(&self, node: usize) -> &'input str {
        let placeholder = self.placeholders.and_then(|tables| self.placeholder(node, tables));
        placeholder.or(self.text.get(self.span(node))).unwrap_or_default()
    }

    /// The degree of the whole subtree of `node`.
    pub fn degree(&self, node: usize) -> f64 {
        if self.tree.degree() == 1.0 {
            return 1.0;
        }
        let degree = self.degrees.get_or_init(|| self.all_degrees())[node];
        let is_product = self.tree.source().settings().algebra != Algebra::Min;
        if is_product { degree.tidy() } else { degree }.to_f64()
    }

    fn all_degrees(&self) -> Vec<Real> {
        let source = self.tree.source();
        let algebra = source.settings().algebra;
        let mut degrees = Vec::with_capacity(self.nodes.len());
        for (node, flat) in self.nodes.iter().enumerate() {
            let below = flat::children_backwards(self.nodes, node).map(|child| degrees[child]);
            let own = Real::new(flat.degree(source));
            let degree = below.fold(own, |all, degree| algebra.join(all, degree));
            degrees.push(degree);
        }
        degrees
    }

    /// The position of a token among those that the user's lexer gave.
    #[inline]
    pub(super) fn own_position(&self, node: usize) -> Option<usize> {
        let Label::Token(reading) = self.nodes[node].label() else { return None };
        Some(reading.checked_sub(self.tree.source().tables().lexer.readings.len())? as usize)
    }

    /// The failure of the action of `node`.
    #[cold]
    pub fn failure(&self, node: usize, error: E) -> ValueError<E> {
        ValueError::Action { error, span: self.span(node) }
    }
}

/// It is not generic, so that no generated parser has to compile it.
fn is_of_start(tree: &Tree<'_>, tables: &Tables, start: u32) -> bool {
    let (ours, theirs) = (&tables.grammar, tree.source().grammar());
    let root = tree.nodes().last().map(|root| root.symbol(tree.source()));
    (core::ptr::eq(ours, theirs) || ours == theirs)
        && (tree.is_thin || root == Some(ours.starts.get(start)))
}

/// A list of one turn, with room for a few more.
#[inline]
pub fn list_of<T>(first: T) -> Vec<T> {
    let mut list = Vec::with_capacity(4);
    list.push(first);
    list
}

/// Takes the value of the last phrase.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    // `expect` would be one more function to compile for each type.
    let Some(value) = stack.pop() else { unbalanced() };
    value
}

/// The value of the last phrase, to be changed in place.
#[inline(always)]
pub fn last<T>(stack: &mut [T]) -> &mut T {
    let [.., value] = stack else { unbalanced() };
    value
}

#[cold]
fn unbalanced() -> ! {
    unreachable!("each phrase has left its value on the stack")
}
