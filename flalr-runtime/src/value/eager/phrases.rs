//! What the actions of an eager parser read their tokens and spans from.
//!
//! The same generated code serves the stack and a finished tree, so rustc checks it once. Where it is
//! inlined, the variant is a constant. A debug build does not inline it, and so compiles it once too.

use core::ops::Range;

use super::stack::Frame;
use crate::value::{ValueError, Walk};

/// What a fallible action returned, and the bytes of its phrase.
pub struct Failure<E> {
    error: E,
    span: Range<usize>,
}

impl<E> Failure<E> {
    pub(super) fn into_error(self) -> ValueError<E> {
        ValueError::Action { error: self.error, span: self.span }
    }
}

/// The phrases at a reduction, with the methods of a [`Walk`].
#[derive(Clone, Copy)]
pub struct Phrases<'a, 'input>(pub(super) Store<'a, 'input>);

#[derive(Clone, Copy)]
pub(super) enum Store<'a, 'input> {
    Stack(&'a [Frame], &'input str),
    /// A tree, and the node of the reduction.
    Tree(&'a Walk<'a, 'input, ()>, usize),
}

/// On the stack, its first and its last frame. In a tree, its position twice.
type Node = (usize, usize);

impl<'input> Phrases<'_, 'input> {
    /// The phrase of the reduction, which covers `frames` frames.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn top(self, frames: usize) -> Node {
        match self.0 {
            Store::Stack(all, _) => (all.len() - frames, all.len() - 1),
            Store::Tree(_, node) => (node, node),
        }
    }

    /// The child of `node` that has `later` children after it, of which a thin tree has `needed`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn child(self, (_, last): Node, later: usize, needed: usize) -> Node {
        let child = match self.0 {
            Store::Stack(..) => last - later,
            Store::Tree(walk, _) => walk.child(last, later, needed),
        };
        (child, child)
    }

    /// The text of a token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token(self, (only, _): Node) -> &'input str {
        match self.0 {
            Store::Stack(frames, text) => {
                let Frame { start, end, .. } = frames[only];
                text.get(start as usize..end as usize).unwrap_or_default()
            }
            Store::Tree(walk, _) => walk.token(only),
        }
    }

    /// The bytes of a phrase or a token. An empty phrase stands at the end of the token before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn span(self, (first, last): Node) -> Range<usize> {
        match self.0 {
            Store::Stack(frames, _) => {
                let end = frames[last].end as usize;
                (frames[first].start as usize).min(end)..end
            }
            Store::Tree(walk, _) => walk.span(last),
        }
    }

    /// The text of a phrase or a token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(self, node: Node) -> &'input str {
        match self.0 {
            Store::Stack(_, text) => text.get(self.span(node)).unwrap_or_default(),
            Store::Tree(walk, _) => walk.text(node.1),
        }
    }

    /// The degree of a phrase. The loop takes no action of a degree below 1.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn degree(self, (_, last): Node) -> f64 {
        match self.0 {
            Store::Stack(..) => 1.0,
            Store::Tree(walk, _) => walk.degree(last),
        }
    }

    /// The failure of the action of `node`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn failure<E>(self, node: Node, error: E) -> Failure<E> {
        Failure { error, span: self.span(node) }
    }
}
