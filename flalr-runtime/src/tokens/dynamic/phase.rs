//! What the next token depends on, beside the offset at which the last one ends.

use alloc::{collections::BTreeMap, vec::Vec};

use super::layout::{Block, Depth};

/// The state of the lexer between two tokens. Without `%indentation` only `is_cut` varies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Phase {
    /// Whether the last token ends inside a name, so that only a tight one can follow.
    pub is_cut: bool,
    /// How many brackets are open.
    pub brackets: u32,
    /// The open blocks.
    pub block: Block,
    /// Where the line starts, until its first token is read.
    pub line: Option<LineStart>,
}

/// A line whose blanks are already passed, although tokens for its layout may yet be due.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LineStart {
    /// The byte at which to go on.
    pub position: u32,
    pub depth: Depth,
    /// Whether a token with no text has fixed the line, so that no more may be skipped.
    pub is_settled: bool,
}

/// Numbers phases for [`Place::phase`](crate::tokens::Place::phase).
#[derive(Clone, Default)]
pub struct Phases {
    /// From number 2 on. The first two are the default phase, and that after a cut.
    list: Vec<Phase>,
    numbers: BTreeMap<Phase, u32>,
}

impl Phases {
    pub fn get(&self, number: u32) -> Phase {
        match number.checked_sub(2) {
            None => Phase { is_cut: number == 1, ..Phase::default() },
            Some(index) => self.list[index as usize],
        }
    }

    /// The start of a line always gets a new number. An empty token leads there, and so must lead
    /// to a later place than any that is known.
    pub fn number(&mut self, phase: Phase) -> u32 {
        if (Phase { is_cut: false, ..phase }) == Phase::default() {
            return phase.is_cut.into();
        }
        let mut add = || {
            self.list.push(phase);
            self.list.len() as u32 + 1
        };
        if phase.line.is_some() { add() } else { *self.numbers.entry(phase).or_insert_with(add) }
    }
}
