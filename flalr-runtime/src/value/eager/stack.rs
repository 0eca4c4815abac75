//! The stack of an eager parse.

use alloc::vec::Vec;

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
