//! The plain LR loop, with actions in place of a tree.

use alloc::vec::Vec;

use super::{
    Job, Phrases, Reduction,
    phrases::Store,
    shortcuts::{Shortcuts, is_link},
    stack::{Frame, grow},
};
use crate::{
    driver::lr::{Action, Row, only_action},
    source::Source,
    tables::{Actions, Cell, NONE, Tables},
    tokens::{Lexeme, QuickScanner, TokenStream},
};

/// In place of a token that is yet to be found. Like [`NONE`], it is in no row.
const NOT_SCANNED: u32 = NONE - 1;

/// The fast cell of `row` for `symbol`, or an empty one.
#[inline(always)]
pub fn cell_at(tables: &Tables, row: Row, symbol: u32) -> Cell {
    let cells = tables.fast.cells.bytes().as_chunks().0;
    let index = usize::try_from(u64::from(row.0) + u64::from(symbol)).ok();
    Cell(index.and_then(|index| cells.get(index)).map_or(0, |cell| u32::from_le_bytes(*cell)))
}

/// Parses `tokens`, calls `reduce` for each phrase in postorder, and gives the text of the last.
///
/// It is one function so that the stack, the scanner and the values stay in registers.
#[inline(always)]
pub fn run<'input>(
    job: Job<'input>,
    source: &Source<'_>,
    tokens: &mut impl TokenStream,
    mut reduce: impl FnMut(Phrases<'_, 'input>, Reduction) -> Reduction,
) -> Option<&'input str> {
    let Job { tables, text, .. } = job;
    let (mut storage, mut shortcuts) = (Vec::new(), Shortcuts::new(job));
    // The bottom frame is an empty phrase at the start.
    let (mut frames, mut depth) = (grow(&mut storage, source)?, 1);
    let (mut quick, needs_state) = (tokens.quick(), tokens.needs_state());
    let (mut row, mut cell) = (Row::of(tables, source.setup.entry()), Cell(0));
    let not_scanned = Lexeme::plain(NOT_SCANNED, 0, 0);
    // Only the full scanner finds a lexeme with other readings, so the loop need not carry those.
    let (mut lookahead, mut careful) = (not_scanned, not_scanned);
    macro_rules! push {
        ($end:expr) => {{
            if depth >= frames.len() {
                frames = grow(&mut storage, source)?;
            }
            frames[depth] = Frame { below: row, start: lookahead.start, end: $end };
            depth += 1;
        }};
    }
    'actions: loop {
        'reductions: {
            let mut reduction;
            if cell.0 & (Cell::WEAK | Cell::SHIFT) == Cell::SHIFT {
                push!(lookahead.end);
                lookahead = if needs_state { None } else { quick.next() }.unwrap_or(not_scanned);
                if !cell.has(Cell::REDUCE) {
                    row = Row(cell.row());
                    break 'reductions;
                }
                reduction = Reduction::of(cell);
            } else {
                if is_link(job, cell) {
                    (row, cell) =
                        shortcuts.follow(job, frames[depth - 1].below, cell, lookahead.token);
                    if cell.0 & (Cell::WEAK | Cell::SHIFT) == Cell::SHIFT {
                        continue 'actions;
                    }
                }
                if cell.0 & (Cell::WEAK | Cell::REDUCE) == Cell::REDUCE {
                    reduction = Reduction::of(cell);
                } else if lookahead.token == NOT_SCANNED {
                    tokens.resume(&quick);
                    careful = tokens.next(row.state(tables));
                    (lookahead, quick) = (careful, tokens.quick());
                    break 'reductions;
                } else {
                    let Lexeme { token, start, end, .. } = lookahead;
                    let lexeme =
                        if token == NONE { careful } else { Lexeme::plain(token, start, end) };
                    let actions = Actions { tables, cutoff: 1.0 };
                    match only_action(actions, source, row.state(tables), lexeme) {
                        Action::Shift { state, .. } => {
                            push!(lookahead.end);
                            (row, cell, lookahead) = (Row::of(tables, state), Cell(0), not_scanned);
                            break 'reductions;
                        }
                        Action::Reduce(rule) => {
                            let full = tables.grammar.rules.get(rule);
                            reduction =
                                Reduction { rule, lhs: full.lhs, frames: full.rhs.len as usize };
                        }
                        Action::Accept => {
                            let phrases = Phrases(Store::Stack(&frames[..depth], text));
                            return Some(phrases.text(phrases.top(1)));
                        }
                        Action::Stuck => return None,
                    }
                }
                if reduction.frames == 0 {
                    push!(frames[depth - 1].end);
                    reduction.frames = 1;
                }
            }
            loop {
                let stack = &frames[..depth];
                let end = stack[depth - 1].end;
                reduction = reduce(Phrases(Store::Stack(stack, text)), reduction);
                depth -= reduction.frames - 1;
                let phrase = &mut frames[depth - 1];
                phrase.end = end;
                if tables.fast.cells.is_empty() {
                    row = phrase.below.after(tables, reduction.lhs);
                    break;
                }
                cell = cell_at(tables, phrase.below, reduction.lhs);
                if !cell.has(Cell::REDUCE) {
                    row = Row(cell.row());
                    break;
                }
                reduction = Reduction::of(cell);
            }
        }
        if needs_state && lookahead.token == NOT_SCANNED {
            lookahead = quick.next_after(cell, row.state(tables)).unwrap_or(not_scanned);
        }
        cell = cell_at(tables, row, lookahead.token);
    }
}
