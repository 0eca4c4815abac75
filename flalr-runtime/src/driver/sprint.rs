//! The hot loop: scanning and parsing on the fast cells, with no call and no allocation.

use alloc::vec::Vec;

use super::lr::{Cursor, Exit, Frame, Keep, Row};
use crate::{
    tables::{Actions, Cell, NONE},
    tokens::{Lexeme, QuickScanner, TokenStream},
    tree::FlatNode,
};

/// In place of a token that the quick scanner could not find. Like [`NONE`], it is in no row.
const NOT_SCANNED: u32 = NONE - 1;

/// Why a sprint ended.
pub enum Pause {
    /// The fast cells have no action here.
    NoCell,
    /// The lookahead needed the full scanner. The next sprint can go on from it.
    Scanned,
    Exit(Exit),
}

/// Takes actions for as long as the fast cells and the quick scanner suffice.
#[inline(never)]
pub fn sprint<const NEEDS_STATE: bool>(
    actions: Actions<'_>,
    keep: impl Keep,
    tokens: &mut impl TokenStream,
    cursor: &mut Cursor,
    frames: &mut Vec<Frame>,
    flat: &mut Vec<FlatNode>,
) -> Pause {
    let cells = actions.tables.fast.cells.bytes().as_chunks().0;
    let cell_at = |row: Row, symbol: u32| {
        let cell =
            usize::try_from(u64::from(row.0) + u64::from(symbol)).ok().and_then(|at| cells.get(at));
        cell.map_or(Cell(0), |cell| Cell(u32::from_le_bytes(*cell)))
    };
    let unusable = match actions.cutoff {
        0.0 => Cell::RIVALLED,
        1.0 => Cell::WEAK,
        _ => Cell::RIVALLED | Cell::WEAK,
    };
    let (mut quick, not_scanned) = (tokens.quick(), Lexeme::plain(NOT_SCANNED, 0, 0));
    let Cursor { mut lookahead, mut last_end, mut shifted } = *cursor;
    // The top frame is kept here rather than on the stack.
    let Some(mut top) = frames.pop() else { return Pause::NoCell };
    // A sprint that ended amid fused reductions left a state that has no row.
    let fused = top.row.fused_reduction(actions.tables);
    let mut cell = fused.unwrap_or_else(|| cell_at(top.row, lookahead.token));
    let exit = 'run: loop {
        let flags = cell.0 & (unusable | Cell::SHIFT | Cell::REDUCE);
        if flags != Cell::REDUCE || cell.rhs_len() == 0 {
            let is_usable = flags & unusable == 0 && flags != 0;
            if !is_usable || flat.len() == flat.capacity() || frames.len() == frames.capacity() {
                cell = Cell(0);
                break is_usable.then_some(Exit::Full);
            }
            frames.push(top);
            top.first = flat.len() as u32;
            if cell.has(Cell::SHIFT) {
                if keep.token(lookahead.token) {
                    flat.push(FlatNode::token(
                        lookahead.readings.start,
                        lookahead.start,
                        lookahead.end,
                    ));
                }
                (last_end, shifted) = (lookahead.end, shifted + 1);
                if !NEEDS_STATE {
                    lookahead = quick.next().unwrap_or(not_scanned);
                } else {
                    lookahead.token = NOT_SCANNED;
                }
            } else {
                flat.push(FlatNode::empty(cell.rule(), last_end, lookahead.start));
                cell = cell_at(top.row, cell.lhs());
            }
        }
        while cell.has(Cell::REDUCE) {
            let Some(below) = frames.len().checked_sub(cell.rhs_len()) else {
                break 'run Some(Exit::Stuck);
            };
            if keep.rule(cell.rule()) {
                if flat.len() == flat.capacity() {
                    break 'run Some(Exit::Full);
                }
                if let Some(first_child) = frames.get(below + 1) {
                    top.first = first_child.first;
                    frames.truncate(below + 1);
                }
                let size = flat.len() as u32 + 1 - top.first;
                flat.push(FlatNode::phrase(cell.rule(), size, last_end));
            }
            cell = cell_at(frames[below].row, cell.lhs());
        }
        top.row = Row(cell.row());
        if NEEDS_STATE && lookahead.token == NOT_SCANNED {
            // The number of a state stands before its row.
            lookahead = quick.next_in(cell_at(Row(top.row.0 - 1), 0).0).unwrap_or(not_scanned);
        }
        cell = cell_at(top.row, lookahead.token);
    };
    // Before a fused reduction, the state on top was never looked up.
    if let (Some(below), true) = (frames.last(), cell.has(Cell::REDUCE))
        && let Some(symbol) = actions.tables.grammar.rhs(cell.rule()).next_back()
    {
        top.row = below.row.after(actions.tables, symbol);
    }
    frames.push(top);
    tokens.resume(&quick);
    let pause = if lookahead.token == NOT_SCANNED {
        lookahead = tokens.next(top.row.state(actions.tables));
        Pause::Scanned
    } else {
        Pause::NoCell
    };
    *cursor = Cursor { lookahead, last_end, shifted };
    exit.map_or(pause, Pause::Exit)
}
