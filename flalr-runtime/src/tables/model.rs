//! A model of what is usual, in the form that the search reads.

use super::array::{Array, record};

/// The surprise of tokens, of the gaps between them, and of slips. It is empty without a model.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    /// A hash table on [`ModelEntry::home`], probed to the right, with a free slot.
    pub entries: Array<ModelEntry>,
    /// The runs of tokens after which something was seen. The first is the empty run.
    pub histories: Array<History>,
    /// The history before any token.
    pub start: u32,
}

record! {
    /// One figure of a model.
    pub struct ModelEntry {
        /// What it is about, or [`ModelEntry::FREE`].
        pub key: u64,
        /// The figure.
        pub value: i32,
        /// For a token, the history after it.
        pub next: u32,
    }
}

impl ModelEntry {
    /// The key of a free slot.
    pub const FREE: u64 = u64::MAX;

    /// Where the search for `key` starts in a table of `len` slots.
    #[inline]
    pub fn home(key: u64, len: u32) -> u32 {
        let mixed = (key ^ key >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (((mixed >> 32) * u64::from(len)) >> 32) as u32
    }
}

record! {
    /// The last few tokens.
    pub struct History {
        /// The same without the earliest.
        pub shorter: u32,
        /// The surprise at a token that was never seen after it, beyond that after the shorter one.
        pub novelty: i32,
    }
}

impl Model {
    /// Whether there is no model.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The entry for `key`.
    #[inline]
    pub fn get(&self, key: u64) -> Option<ModelEntry> {
        let len = self.entries.len();
        let mut slot = ModelEntry::home(key, len);
        loop {
            match self.entries.get(slot) {
                entry if entry.key == key => return Some(entry),
                entry if entry.key == ModelEntry::FREE => return None,
                _ => slot = if slot + 1 == len { 0 } else { slot + 1 },
            }
        }
    }
}
