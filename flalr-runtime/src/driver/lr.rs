//! The fast gear: a plain LR loop, for as long as there is one stack and one action.

use alloc::{vec, vec::Vec};

use super::actions::Actions;
use crate::{
    lex::{Lexeme, Scanner},
    source::Source,
    tables::{END, FastCells, NONE, Tables},
    tree::{FlatNode, Label, flat::children_backwards},
};

/// An entry of the stack.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub state: u32,
    /// Where its subtree starts in the flat nodes. It runs up to the next frame's.
    pub first: u32,
}

/// How far the input has been read.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    /// The next lexeme.
    pub lookahead: Lexeme,
    /// The byte at which the one before it ends.
    pub last_end: u32,
    /// How many have been shifted.
    pub shifted: usize,
}

/// Why the loop returned.
pub enum Exit {
    Accepted,
    /// The flat nodes have reached the length that was asked for.
    Paused,
    /// There is no action or more than one, or a reduction reaches under the bottom frame.
    Stuck,
}

#[derive(Clone, Copy)]
enum Action {
    Shift { state: u32, reading: u32 },
    Reduce(u32),
    Accept,
    Stuck,
}

/// A stack whose bottom frame has a state but no subtree.
pub struct Stack {
    pub frames: Vec<Frame>,
}

impl Stack {
    pub fn new(state: u32) -> Self {
        Self { frames: vec![Frame { state, first: 0 }] }
    }

    pub fn run(
        &mut self,
        actions: Actions<'_>,
        source: &Source<'_>,
        scanner: &mut impl Scanner,
        cursor: &mut Cursor,
        flat: &mut Vec<FlatNode>,
        pause_at: usize,
    ) -> Exit {
        let Tables { grammar, automaton, fast, .. } = actions.tables;
        let unusable = match actions.cutoff {
            0.0 => FastCells::RIVALLED,
            1.0 => FastCells::WEAK,
            _ => FastCells::RIVALLED | FastCells::WEAK,
        };
        let has_fast_cells = !fast.cells.is_empty() && actions.cutoff <= 1.0;
        let frames = &mut self.frames;
        let Cursor { mut lookahead, mut last_end, mut shifted } = *cursor;
        let mut state = frames[frames.len() - 1].state;
        let exit = loop {
            let cell = if has_fast_cells && lookahead.token != NONE {
                fast.cells.get(state * fast.width + lookahead.token)
            } else {
                0
            };
            let number = cell >> FastCells::FLAG_BITS;
            let action = match cell & (FastCells::SHIFT | FastCells::REDUCE | unusable) {
                FastCells::SHIFT => {
                    Action::Shift { state: number, reading: lookahead.readings.start }
                }
                FastCells::REDUCE => Action::Reduce(number),
                _ => only_action(actions, source, state, lookahead),
            };
            let index = flat.len() as u32;
            match action {
                Action::Shift { state: next, reading } => {
                    state = next;
                    frames.push(Frame { state, first: index });
                    flat.push(FlatNode::token(reading, lookahead.start, lookahead.end));
                    (last_end, shifted) = (lookahead.end, shifted + 1);
                    lookahead = scanner.next();
                }
                Action::Reduce(number) => {
                    let rule = grammar.rules.get(number);
                    let Some(below) = (frames.len() - 1).checked_sub(rule.rhs.len as usize) else {
                        break Exit::Stuck;
                    };
                    state = if has_fast_cells {
                        fast.cells.get(frames[below].state * fast.width + rule.lhs)
                    } else {
                        automaton.goto(frames[below].state, rule.lhs)
                    };
                    if let Some(frame) = frames.get_mut(below + 1) {
                        frame.state = state;
                        flat.push(FlatNode::phrase(number, index + 1 - frame.first, last_end));
                        frames.truncate(below + 2);
                    } else {
                        frames.push(Frame { state, first: index });
                        flat.push(FlatNode::empty(number, last_end, lookahead.start));
                    }
                }
                Action::Accept => break Exit::Accepted,
                Action::Stuck => break Exit::Stuck,
            }
            if index as usize >= pause_at {
                break Exit::Paused;
            }
        };
        *cursor = Cursor { lookahead, last_end, shifted };
        exit
    }

    /// Undoes the reductions since the last shift.
    ///
    /// The other gear then sees every phrase that ends here, so the forest does not depend on
    /// where gears changed, and the expected tokens do not depend on merged lookaheads.
    pub fn rewind(&mut self, tables: &Tables, flat: &mut Vec<FlatNode>) {
        while self.frames.len() > 1
            && let Some(Label::Rule(rule)) = flat.last().map(|node| node.label())
        {
            self.frames.pop();
            let base = self.frames.len();
            let firsts = children_backwards(flat, flat.len() - 1)
                .map(|child| (child + 1 - flat[child].size()) as u32);
            self.frames.extend(firsts.map(|first| Frame { state: NONE, first }));
            self.frames[base..].reverse();
            flat.pop();
            let mut state = self.frames[base - 1].state;
            for (frame, symbol) in self.frames[base..].iter_mut().zip(tables.grammar.rhs(rule)) {
                state = if symbol < tables.grammar.token_count {
                    tables.automaton.shift(state, symbol).expect("it was shifted before")
                } else {
                    tables.automaton.goto(state, symbol)
                };
                frame.state = state;
            }
        }
    }
}

/// The action of `state` on `lookahead`, if the full tables have exactly one.
#[inline(never)]
fn only_action(actions: Actions<'_>, source: &Source<'_>, state: u32, lookahead: Lexeme) -> Action {
    let offers = actions.offers(source, lookahead, 0);
    // With precedence, a reduction made for one reading may be forbidden before another.
    if actions.tables.automaton.is_pruned && offers.clone().nth(1).is_some() {
        return Action::Stuck;
    }
    let shifts = offers.clone().filter_map(|offer| {
        let state = actions.shift(state, offer.token)?;
        let reading = offer.reading;
        Some(if offer.token == END { Action::Accept } else { Action::Shift { state, reading } })
    });
    let reductions = actions
        .reductions(state, offers.map(|offer| offer.token))
        .map(|(number, rule)| if rule.may_loop { Action::Stuck } else { Action::Reduce(number) });
    let mut all = shifts.chain(reductions);
    match (all.next(), all.next()) {
        (Some(action), None) => action,
        _ => Action::Stuck,
    }
}
