//! The lexer's automaton over bytes.

use core::ops::RangeInclusive;

use super::{NONE, array::Array};

/// A DFA. A state is the index of its row.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Dfa {
    /// The start state's [`DfaStep`] for each byte, which saves a look-up on every token.
    pub first_steps: Array<u32>,
    /// The class of each byte.
    pub classes: Array<u8>,
    /// For each state its meaning or [`NONE`], and then its row: a [`DfaStep`] for each class.
    pub rows: Array<u32>,
    /// The [`ByteRanges`] that steps name.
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
    /// How many loops steps can name.
    pub const MAX_LOOPS: usize = 32;
    /// States and meanings must be below this.
    pub const MAX_NUMBER: usize = 1 << 24;

    /// Takes the byte and goes to `state`.
    pub fn to(state: u32) -> Self {
        Self(state << 8)
    }

    /// Takes the byte and stays in `state`, which also stays for the bytes of loop `index`.
    pub fn looping(state: u32, index: u32) -> Self {
        Self(state << 8 | index << 3 | Self::LOOPS)
    }

    /// Takes the byte, which ends a match that nothing can extend.
    pub fn last(meaning: u32) -> Self {
        Self(meaning << 8 | Self::FINAL)
    }

    /// Refuses the byte. What was taken before it has `meaning`, which may be the unknown one.
    pub fn dead(meaning: u32) -> Self {
        Self(meaning << 8 | Self::DEAD)
    }

    /// Whether it was made by [`to`](Self::to).
    #[inline(always)]
    pub fn is_plain(self) -> bool {
        self.0 as u8 == 0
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

const LANES: usize = 16;

/// Four ranges of bytes, laid out to test sixteen bytes at once.
///
/// A byte is outside a range if, shifted so that the range starts at -128, it is above the range's
/// end. The shift and the end are each stored sixteen times, so that the compiler turns the test
/// into a few vector instructions on any target, with no `unsafe`.
#[derive(Clone, Copy)]
pub struct ByteRanges<'a>(pub &'a [u8; ByteRanges::SIZE]);

impl ByteRanges<'_> {
    /// The number of ranges.
    pub const COUNT: usize = 4;
    /// The length of the encoding in bytes.
    pub const SIZE: usize = Self::COUNT * 2 * LANES;

    /// Encodes one to four ranges.
    pub fn encode(ranges: &[RangeInclusive<u8>]) -> impl Iterator<Item = u8> {
        ranges.iter().cycle().take(Self::COUNT).flat_map(|range| {
            let shift = 0x80u8.wrapping_sub(*range.start());
            [[shift; LANES], [range.end().wrapping_add(shift); LANES]].into_iter().flatten()
        })
    }

    /// Passes over the bytes in the ranges. It may stop early in the last sixteen bytes.
    #[inline(always)]
    pub fn skip(self, bytes: &[u8], mut position: usize) -> usize {
        while let Some(chunk) = bytes.get(position..).and_then(<[u8]>::first_chunk::<LANES>) {
            let mut stops = [0; LANES];
            for (lane, stop) in stops.iter_mut().enumerate() {
                let is_outside = |range: usize| {
                    let (shift, end) =
                        (self.0[2 * range * LANES + lane], self.0[(2 * range + 1) * LANES + lane]);
                    chunk[lane].wrapping_add(shift) as i8 > end as i8
                };
                let is_stop = is_outside(0) & is_outside(1) & is_outside(2) & is_outside(3);
                *stop = if is_stop { u8::MAX } else { 0 };
            }
            match u128::from_le_bytes(stops) {
                0 => position += LANES,
                stops => return position + stops.trailing_zeros() as usize / 8,
            }
        }
        position
    }
}
