//! Shortcuts past chains of rules that only pass a value on, as the levels of an expression do.

use alloc::{vec, vec::Vec};

use super::{Job, lr::cell_at};
use crate::{
    driver::lr::{Keep, Row},
    tables::Cell,
};

/// More would cost more in cache misses than they save.
const MOST: usize = 1 << 12;
/// A short text has few chains, and should not pay to clear a large table.
const BYTES_FOR_EACH: usize = 16;

/// Where chains have led before. Of those with the same hash, the latest stays.
pub struct Shortcuts(Vec<Shortcut>);

#[derive(Clone, Copy)]
struct Shortcut {
    /// The state under the chain, its first symbol and the lookahead, which decide all the rest.
    key: u64,
    row: Row,
    cell: Cell,
}

/// Whether `cell` is a sure reduction that leaves the frames and the values as they are.
#[inline(always)]
pub fn is_link(job: Job<'_>, cell: Cell) -> bool {
    cell.0 & (Cell::WEAK | Cell::SHIFT | Cell::REDUCE) == Cell::REDUCE
        && cell.rhs_len() == 1
        && !job.needs.rule(cell.rule())
}

impl Shortcuts {
    #[inline]
    pub fn new(job: Job<'_>) -> Self {
        let count = (job.text.len() / BYTES_FOR_EACH).min(MOST).next_power_of_two();
        let count = if job.needs.rules.contains(&0) { count } else { 0 };
        Self(vec![Shortcut { key: 0, row: Row(0), cell: Cell(0) }; count])
    }

    /// The first action on `token` that is no link, from `link` on, and the state that takes it.
    #[inline(always)]
    pub fn follow(&mut self, job: Job<'_>, below: Row, link: Cell, token: u32) -> (Row, Cell) {
        // A row is never 0, so neither is a key. Rows and symbols have at most 18 bits.
        let key = u64::from(below.0) << 40 | u64::from(link.lhs()) << 20 | u64::from(token);
        let hash = (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 52) as usize;
        let slot = hash & (self.0.len() - 1);
        let shortcut = &mut self.0[slot];
        if shortcut.key != key {
            // A chain that ends in a fused reduction has no state on top, and that needs none.
            let (mut row, mut cell) = (below, link);
            while is_link(job, cell) {
                cell = cell_at(job.tables, below, cell.lhs());
                if !cell.has(Cell::REDUCE) {
                    row = Row(cell.row());
                    cell = cell_at(job.tables, row, token);
                }
            }
            *shortcut = Shortcut { key, row, cell };
        }
        (shortcut.row, shortcut.cell)
    }
}
