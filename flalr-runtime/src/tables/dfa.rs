//! The lexer's automaton over bytes.

use super::{NONE, array::Array};

/// A DFA. A state is the index of its row.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Dfa {
    /// A [`DfaStart`](super::DfaStart) for each state that a scan can start in.
    pub starts: Array<u32>,
    /// The [`Keywords`](super::Keywords), if any start has a [`DfaStep::word`].
    pub keywords: Array<u8>,
    /// The class of each byte.
    pub classes: Array<u8>,
    /// For each state its meaning or [`NONE`], and then its row: a [`DfaStep`] for each class.
    pub rows: Array<u32>,
    /// The [`ByteRanges`](super::ByteRanges) that steps name.
    pub loops: Array<u8>,
}

impl Dfa {
    /// The first state. No step leads back to it.
    pub const START: u32 = 1;

    /// The step from `state` on `byte`.
    #[inline]
    pub fn step(&self, state: u32, byte: u8) -> DfaStep {
        DfaStep(self.rows.get(state + u32::from(self.classes.get(byte.into()))))
    }

    /// The meaning of a match that ends in `state`, or [`NONE`].
    #[inline]
    pub fn meaning(&self, state: u32) -> u32 {
        self.rows.get(state - 1)
    }

    /// The meaning of the whole of `word`, or [`NONE`].
    pub fn match_whole(&self, word: &str) -> u32 {
        let mut state = Self::START;
        for (index, byte) in word.bytes().enumerate() {
            match self.step(state, byte) {
                step if step.is_final() && index + 1 == word.len() => return step.number(),
                step if step.is_final() || step.is_dead() => return NONE,
                step => state = step.number(),
            }
        }
        self.meaning(state)
    }
}

/// What a state does with a byte: three flags, five bits for a loop, and then a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DfaStep(pub u32);

impl DfaStep {
    const DEAD: u32 = 1;
    const FINAL: u32 = 2;
    const LOOPS: u32 = 4;
    /// The lowest bit of a loop, in a step that has none.
    const WORD: u32 = 8;
    /// How many loops steps can name.
    pub const MAX_LOOPS: usize = 32;
    /// States and meanings must be below this.
    pub const MAX_NUMBER: usize = 1 << 24;

    /// Takes the byte and goes to `state`.
    pub fn to(state: u32) -> Self {
        Self(state << 8)
    }

    /// Takes the byte and goes to `state`, which stays for the bytes of loop `index`.
    pub fn looping(state: u32, index: u32) -> Self {
        Self(state << 8 | index << 3 | Self::LOOPS)
    }

    /// As a first step, takes a whole word. If that is no keyword, it leads to `state`.
    pub fn word(state: u32) -> Self {
        Self(state << 8 | Self::WORD)
    }

    /// Takes the byte, which ends a match that nothing can extend.
    pub fn last(meaning: u32) -> Self {
        Self(meaning << 8 | Self::FINAL)
    }

    /// Refuses the byte. What was taken before it has `meaning`, which may be the unknown one.
    pub fn dead(meaning: u32) -> Self {
        Self(meaning << 8 | Self::DEAD)
    }

    /// Whether it was made by [`looping`](Self::looping).
    #[inline(always)]
    pub fn is_looping(self) -> bool {
        self.0 & Self::LOOPS != 0
    }

    /// Whether it was made by [`word`](Self::word).
    #[inline(always)]
    pub fn is_word(self) -> bool {
        self.0 as u8 == Self::WORD as u8
    }

    /// Whether it is final or dead.
    #[inline(always)]
    pub fn ends_match(self) -> bool {
        self.0 & (Self::FINAL | Self::DEAD) != 0
    }

    /// Whether it was made by [`last`](Self::last).
    #[inline(always)]
    pub fn is_final(self) -> bool {
        self.0 & Self::FINAL != 0
    }

    /// Whether it was made by [`dead`](Self::dead).
    #[inline(always)]
    pub fn is_dead(self) -> bool {
        self.0 & Self::DEAD != 0
    }

    /// The loop of a step made by [`looping`](Self::looping).
    #[inline(always)]
    pub fn loop_index(self) -> usize {
        usize::from(self.0 as u8 >> 3)
    }

    /// Its state or meaning.
    #[inline(always)]
    pub fn number(self) -> u32 {
        self.0 >> 8
    }
}
