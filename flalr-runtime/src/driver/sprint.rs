//! The hot loop: scanning and parsing on the fast cells, with no call and no allocation.

use alloc::vec::Vec;

use super::{
    actions::Actions,
    lr::{Cursor, Exit, Frame, Row},
};
use crate::{
    lex::{Lexeme, QuickScanner, Scanner},
    tables::{Cell, NONE},
    tree::FlatNode,
};

/// Takes actions until the fast cells have none (`None`), or the loop must exit.
///
/// An exit may come between fused actions, and then the top frame's row is out of date.
#[inline(never)]
pub fn sprint(
    actions: Actions<'_>,
    scanner: &mut impl Scanner,
    cursor: &mut Cursor,
    frames: &mut Vec<Frame>,
    flat: &mut Vec<FlatNode>,
) -> Option<Exit> {
    let cells = actions.tables.fast.cells.bytes().as_chunks().0;
    let cell_at = |row: Row, symbol: u32| {
        let cell = cells.get(row.0 as usize + symbol as usize);
        cell.map_or(Cell(0), |cell| Cell(u32::from_le_bytes(*cell)))
    };
    let unusable = match actions.cutoff {
        0.0 => Cell::RIVALLED,
        1.0 => Cell::WEAK,
        _ => Cell::RIVALLED | Cell::WEAK,
    };
    let mut quick = scanner.quick();
    let Cursor { mut lookahead, mut last_end, mut shifted } = *cursor;
    let mut needs_lookahead = false;
    // The top frame is kept here rather than on the stack.
    let mut top = frames.pop()?;
    let exit = 'run: loop {
        let mut cell = cell_at(top.row, lookahead.token);
        if cell.has(unusable) || !cell.has(Cell::SHIFT | Cell::REDUCE) {
            break None;
        }
        let index = flat.len() as u32;
        if flat.len() == flat.capacity() || frames.len() == frames.capacity() {
            break Some(Exit::Full);
        }
        if cell.has(Cell::SHIFT) {
            frames.push(top);
            top.first = index;
            flat.push(FlatNode::token(lookahead.readings.start, lookahead.start, lookahead.end));
            (last_end, shifted) = (lookahead.end, shifted + 1);
            lookahead = quick.next().unwrap_or_else(|| {
                needs_lookahead = true;
                Lexeme::plain(NONE, 0, 0)
            });
        } else if cell.rhs_len() == 0 {
            frames.push(top);
            top.first = index;
            flat.push(FlatNode::empty(cell.rule(), last_end, lookahead.start));
            cell = cell_at(top.row, cell.lhs());
        }
        while cell.has(Cell::REDUCE) {
            let Some(below) = frames.len().checked_sub(cell.rhs_len()) else {
                break 'run Some(Exit::Stuck);
            };
            if flat.len() == flat.capacity() {
                break 'run Some(Exit::Full);
            }
            if let Some(first_child) = frames.get(below + 1) {
                top.first = first_child.first;
            }
            let size = flat.len() as u32 + 1 - top.first;
            flat.push(FlatNode::phrase(cell.rule(), size, last_end));
            cell = cell_at(frames[below].row, cell.lhs());
            frames.truncate(below + 1);
        }
        top.row = Row(cell.row());
    };
    frames.push(top);
    let position = quick.position();
    drop(quick);
    scanner.resume(position);
    if needs_lookahead {
        lookahead = scanner.next();
    }
    *cursor = Cursor { lookahead, last_end, shifted };
    exit
}
