//! What saves the scanner steps at the start of a token. The DFA alone finds the same matches.

use super::{ByteRanges, DfaStep};

/// The entries of [`Dfa::starts`](super::Dfa::starts) for one start state.
#[derive(Clone, Copy)]
pub struct DfaStart<'a>(pub &'a [[u8; 4]; DfaStart::LEN]);

impl DfaStart<'_> {
    /// The number of entries: a step for each byte, and then those that the other methods read.
    pub const LEN: usize = 256 + 3;

    /// The entries of a start, from what its methods give back.
    pub fn encode(
        steps: [DfaStep; 256],
        state: u32,
        drops_space: bool,
        keyword_states: u32,
    ) -> impl Iterator<Item = u32> {
        steps.into_iter().map(|step| step.0).chain([state, drops_space.into(), keyword_states])
    }

    #[inline(always)]
    fn entry(self, index: usize) -> u32 {
        u32::from_le_bytes(self.0[index])
    }

    /// The step on `byte`, with one look-up less than a row needs. It may be a [`DfaStep::word`].
    #[inline(always)]
    pub fn step(self, byte: u8) -> DfaStep {
        DfaStep(self.entry(byte.into()))
    }

    /// The state itself.
    #[inline(always)]
    pub fn state(self) -> u32 {
        self.entry(256)
    }

    /// `position`, or the next one if a space stands there and is a blank whatever follows it.
    ///
    /// Whether there is a space between two tokens is hard to predict, and this takes no branch on it.
    #[inline(always)]
    pub fn after_space(self, bytes: &[u8], position: usize) -> usize {
        match bytes.get(position) {
            Some(&byte) if self.entry(257) != 0 => position + usize::from(byte == b' '),
            _ => position,
        }
    }

    /// The first of its states in [`Keywords`].
    #[inline(always)]
    fn keyword_states(self) -> usize {
        self.entry(258) as usize
    }
}

/// Where the DFA is after a *word*: a run of the bytes that names are made of.
///
/// To follow the keywords a byte at a time ends in a mispredicted branch. So the scanner finds the
/// end of the word first, and looks its first eight bytes up in a perfect hash table. A word that
/// is not there leaves the DFA in the state of a plain name, or in one that then does the same.
///
/// The bytes are the [`ByteRanges`] of a word, the factor of the hash, each slot's key, and then
/// for each [`DfaStart`] each slot's state.
#[derive(Clone, Copy)]
pub struct Keywords<'a>(pub &'a [u8]);

impl Keywords<'_> {
    /// The number of slots.
    pub const SLOTS: usize = 512;
    /// How many bytes of a word its key holds. The rest of a shorter word's key is zeros.
    pub const KEY_LEN: usize = 8;

    /// The slot of `key`.
    #[inline(always)]
    pub fn slot(key: u64, factor: u64) -> usize {
        (key.wrapping_mul(factor) >> (u64::BITS - Self::SLOTS.ilog2())) as usize
    }

    /// The state after the word at `position`, or after a part of it, and the position there.
    /// `name` is the state of a plain name. It gives `None` where only the DFA can tell.
    #[inline(always)]
    pub fn after_word(
        self,
        start: DfaStart<'_>,
        name: u32,
        bytes: &[u8],
        position: usize,
    ) -> Option<(u32, usize)> {
        let (ranges, rest) = self.0.split_first_chunk()?;
        let (factor, rest) = rest.split_first_chunk()?;
        let (keys, states) = rest.split_first_chunk::<{ Keywords::SLOTS * Keywords::KEY_LEN }>()?;
        let chunk = ByteRanges::chunk_at(bytes, position)?;
        let len = ByteRanges(ranges).run_in(chunk).unwrap_or(chunk.len());
        let mask = u64::MAX >> (8 * Self::KEY_LEN.saturating_sub(len) % 64);
        let key = u64::from_le_bytes(*chunk.first_chunk()?) & mask;
        let slot = Self::slot(key, u64::from_le_bytes(*factor));
        if u64::from_le_bytes(keys.as_chunks().0[slot]) != key {
            return Some((name, position + len));
        }
        let state = states.as_chunks().0.get(start.keyword_states() + slot)?;
        (len <= Self::KEY_LEN).then_some((u32::from_le_bytes(*state), position + len))
    }
}
