//! Sets of bytes.

use std::ops::BitOr;

use flalr_runtime::tables::DynamicLexer;

/// A bit for each byte, as in [`DynamicLexer::byte_sets`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ByteSet([u8; 32]);

impl ByteSet {
    pub const EMPTY: Self = Self([0; 32]);
    pub const ALL: Self = Self([u8::MAX; 32]);

    /// The bytes that pass `test`.
    pub fn of(test: impl Fn(u8) -> bool) -> Self {
        (0..=u8::MAX).filter(|&byte| test(byte)).collect()
    }

    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 8)] >> (byte % 8) & 1 != 0
    }

    /// Adds it to `tables` unless they have it, and returns its name there.
    pub fn store(self, tables: &mut DynamicLexer) -> u32 {
        let known = tables.byte_sets.bytes().as_chunks().0.iter().position(|set| *set == self.0);
        known.map_or_else(|| tables.byte_sets.append(self.0).start, |index| 32 * index as u32)
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = Self::EMPTY;
        bytes.into_iter().for_each(|byte| set.0[usize::from(byte / 8)] |= 1 << (byte % 8));
        set
    }
}

impl BitOr for ByteSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|index| self.0[index] | other.0[index]))
    }
}
