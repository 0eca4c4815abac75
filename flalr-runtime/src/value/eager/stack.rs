//! The stack of an eager parse, and what the actions read from it.

use alloc::vec::Vec;
use core::ops::Range;

use crate::{driver::lr::Row, source::Source, tables::Cell};

/// A token or a phrase on the stack.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// The state before it, which a reduction therefore need not change.
    pub below: Row,
    /// The byte at which the first token at or after it starts.
    pub start: u32,
    /// The byte at which the last token in or before it ends.
    pub end: u32,
}

/// Doubles the frames, unless that passes a limit.
#[cold]
pub(super) fn grow<'a>(frames: &'a mut Vec<Frame>, source: &Source<'_>) -> Option<&'a mut [Frame]> {
    const FEWEST: usize = 64;
    source.settings().check(size_of_val(&**frames)).ok()?;
    frames.resize(FEWEST.max(2 * frames.len()), Frame { below: Row(0), start: 0, end: 0 });
    Some(frames)
}

/// A use of a rule.
#[derive(Clone, Copy)]
pub struct Reduction {
    /// The rule.
    pub rule: u32,
    /// Its left side.
    pub lhs: u32,
    /// How many frames it covers. An empty rule has one of its own.
    pub frames: usize,
}

impl Reduction {
    #[inline(always)]
    pub(super) fn of(cell: Cell) -> Self {
        Self { rule: cell.rule(), lhs: cell.lhs(), frames: cell.rhs_len() }
    }
}

/// What a fallible action returned, and the bytes of its phrase.
pub struct Failure<E> {
    pub(super) error: E,
    pub(super) span: Range<usize>,
}

/// The stack at a reduction. It has the methods of a [`Walk`](crate::value::Walk), so the same code
/// runs the actions on either. A node is its first and its last frame.
#[derive(Clone, Copy)]
pub struct Phrases<'stack, 'input> {
    pub(super) frames: &'stack [Frame],
    pub(super) text: &'input str,
}

type Node = (usize, usize);

impl<'input> Phrases<'_, 'input> {
    /// The phrase that covers the top `frames` frames.
    #[inline(always)]
    pub fn top(self, frames: usize) -> Node {
        (self.frames.len() - frames, self.frames.len() - 1)
    }

    /// The child of `node` that has `later` children after it.
    #[inline(always)]
    pub fn child(self, (_, last): Node, later: usize, _needed: usize) -> Node {
        (last - later, last - later)
    }

    /// The text of a token.
    #[inline(always)]
    pub fn token(self, (only, _): Node) -> &'input str {
        let Frame { start, end, .. } = self.frames[only];
        self.text.get(start as usize..end as usize).unwrap_or_default()
    }

    /// The bytes of a phrase or a token. An empty phrase stands at the end of the token before it.
    #[inline]
    pub fn span(self, (first, last): Node) -> Range<usize> {
        let end = self.frames[last].end as usize;
        (self.frames[first].start as usize).min(end)..end
    }

    /// The text of a phrase or a token.
    #[inline]
    pub fn text(self, node: Node) -> &'input str {
        self.text.get(self.span(node)).unwrap_or_default()
    }

    /// The degree of a phrase. The loop takes no weaker action.
    #[inline]
    pub fn degree(self, _: Node) -> f64 {
        1.0
    }

    /// The failure of the action of `node`.
    #[cold]
    pub fn failure<E>(self, node: Node, error: E) -> Failure<E> {
        Failure { error, span: self.span(node) }
    }
}
