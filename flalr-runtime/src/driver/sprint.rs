//! The hot loop: scanning and parsing on the fast cells, with no allocation.

use alloc::vec::Vec;
use core::mem::{ManuallyDrop, take};

use super::lr::{Cursor, Exit, Frame, Keep, Row};
use crate::{
    tables::{Actions, Cell, NONE, Run},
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

/// Adds `item` to a list that is known to have room. With no way to grow, the list is not kept in memory.
#[inline(always)]
fn push_within<T>(list: &mut Vec<T>, item: T) {
    if list.len() != list.capacity() {
        list.push(item);
    }
}

/// Takes actions for as long as the fast cells and the quick scanner suffice.
#[inline(never)]
pub fn sprint<const NEEDS_STATE: bool>(
    actions: Actions<'_>,
    keep: impl Keep,
    tokens: &mut impl TokenStream,
    cursor: &mut Cursor,
    all_frames: &mut Vec<Frame>,
    all_nodes: &mut Vec<FlatNode>,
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
    let Some(&Frame { mut row, .. }) = all_frames.last() else { return Pause::NoCell };
    // As locals that nothing else can reach, their lengths stay in registers.
    let mut frames = ManuallyDrop::new(take(all_frames));
    let mut flat = ManuallyDrop::new(take(all_nodes));
    // A sprint that ended amid fused reductions left a state that has no row.
    let fused = row.fused_reduction(actions.tables);
    let mut cell = fused.unwrap_or_else(|| cell_at(row, lookahead.token));
    // The row of the top frame is kept in `row`, and stored only when another frame covers it.
    let exit = 'run: loop {
        let flags = cell.0 & (unusable | Cell::SHIFT | Cell::REDUCE);
        if flags & !Cell::REDUCE == Cell::SHIFT || flags == Cell::REDUCE && cell.rhs_len() == 0 {
            if flat.len() == flat.capacity() || frames.len() == frames.capacity() {
                cell = Cell(0);
                break Some(Exit::Full);
            }
            if let Some(top) = frames.last_mut() {
                top.row = row;
            }
            push_within(&mut frames, Frame { row, first: flat.len() as u32 });
            if cell.has(Cell::SHIFT) {
                if keep.token(lookahead.token) {
                    let Lexeme { readings, start, end, .. } = lookahead;
                    push_within(&mut flat, FlatNode::token(readings.start, start, end));
                }
                (last_end, shifted) = (lookahead.end, shifted + 1);
                if !NEEDS_STATE {
                    lookahead = quick.next().unwrap_or(not_scanned);
                } else {
                    lookahead.token = NOT_SCANNED;
                }
            } else {
                push_within(&mut flat, FlatNode::empty(cell.rule(), last_end, lookahead.start));
                cell = cell_at(row, cell.lhs());
            }
        } else if flags != Cell::REDUCE {
            cell = Cell(0);
            break None;
        }
        while cell.has(Cell::REDUCE) {
            let first = frames.len().wrapping_sub(cell.rhs_len());
            let Some(&first_child) = frames.get(first) else { break 'run Some(Exit::Stuck) };
            let Some(&below) = frames.get(first.wrapping_sub(1)) else {
                break 'run Some(Exit::Stuck);
            };
            if keep.rule(cell.rule()) {
                if flat.len() == flat.capacity() {
                    break 'run Some(Exit::Full);
                }
                let size = flat.len() as u32 + 1 - first_child.first;
                flat.push(FlatNode::phrase(cell.rule(), size, last_end));
                frames.truncate(first + 1);
            }
            cell = cell_at(below.row, cell.lhs());
        }
        row = Row(cell.row());
        if NEEDS_STATE && lookahead.token == NOT_SCANNED {
            // The number of a state stands before its row.
            let state = cell_at(Row(row.0 - 1), 0).0;
            if let Some(lexeme) = quick.next_after(cell, state) {
                lookahead = lexeme;
            } else {
                // Under `%indentation` this is needed on every line, too often to end the sprint.
                tokens.resume(&quick);
                cursor.lookahead = tokens.next(state);
                // Copied as a whole, `lookahead` would be kept in memory.
                let Lexeme { token, readings: Run { start: first, len }, start, end } =
                    cursor.lookahead;
                lookahead = Lexeme { token, readings: Run { start: first, len }, start, end };
                quick = tokens.quick();
            }
        }
        cell = cell_at(row, lookahead.token);
        // The levels of an expression are a chain of rules of one symbol, which move no frame.
        if cell.is_unit_reduction(unusable)
            && let [.., below, top] = frames[..]
        {
            while cell.is_unit_reduction(unusable) {
                if keep.rule(cell.rule()) {
                    if flat.len() == flat.capacity() {
                        break 'run Some(Exit::Full);
                    }
                    let size = flat.len() as u32 + 1 - top.first;
                    flat.push(FlatNode::phrase(cell.rule(), size, last_end));
                }
                cell = cell_at(below.row, cell.lhs());
                if !cell.has(Cell::REDUCE) {
                    row = Row(cell.row());
                    cell = cell_at(row, lookahead.token);
                }
            }
        }
    };
    (*all_frames, *all_nodes) = (ManuallyDrop::into_inner(frames), ManuallyDrop::into_inner(flat));
    // Before a fused reduction, the state on top was never looked up.
    if let ([.., below, _], true) = (&all_frames[..], cell.has(Cell::REDUCE))
        && let Some(symbol) = actions.tables.grammar.rhs(cell.rule()).next_back()
    {
        row = below.row.after(actions.tables, symbol);
    }
    if let Some(top) = all_frames.last_mut() {
        top.row = row;
    }
    tokens.resume(&quick);
    let pause = if lookahead.token == NOT_SCANNED {
        lookahead = tokens.next(row.state(actions.tables));
        Pause::Scanned
    } else {
        Pause::NoCell
    };
    *cursor = Cursor { lookahead, last_end, shifted };
    exit.map_or(pause, Pause::Exit)
}
