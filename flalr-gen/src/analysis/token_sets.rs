//! Interned sets of tokens.
//!
//! An automaton has millions of lookaheads but only thousands of different ones. So a set is a
//! number, equal sets have equal numbers, and a union is computed once.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::ir::TokenId;

/// Roughly what an entry of a hash table takes, beside the slice that it points to.
const ENTRY_BYTES: usize = 64;

/// A set in a [`TokenSets`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SetId(u32);

impl SetId {
    /// The set of no tokens.
    pub const EMPTY: Self = Self(0);
}

/// Every token set made so far.
#[derive(Clone, Debug)]
pub struct TokenSets {
    /// Each set as the index of its first non-zero word, then the words up to its last. A small
    /// set stays small however many tokens the grammar has.
    sets: IndexSet<Box<[u64]>, FxBuildHasher>,
    unions: FxHashMap<Box<[SetId]>, SetId>,
    /// The distinct parts of the union under way, and which sets are among them.
    parts: Vec<SetId>,
    is_part: Vec<bool>,
    /// The set under way, laid out as in `sets`.
    draft: Vec<u64>,
    bytes: usize,
}

impl Default for TokenSets {
    fn default() -> Self {
        Self {
            sets: [Box::from([0])].into_iter().collect(),
            unions: FxHashMap::default(),
            parts: Vec::new(),
            // The empty set adds nothing to a union, so it always counts as seen.
            is_part: vec![true],
            draft: Vec::new(),
            bytes: 0,
        }
    }
}

impl TokenSets {
    /// The set of `tokens`.
    pub fn of(&mut self, tokens: impl IntoIterator<Item = TokenId, IntoIter: Clone>) -> SetId {
        let tokens = tokens.into_iter();
        let words = tokens.clone().map(|token| token.0 as usize / 64);
        let (Some(first), Some(last)) = (words.clone().min(), words.max()) else {
            return SetId::EMPTY;
        };
        self.start_draft(first, last + 1);
        tokens
            .for_each(|token| self.draft[1 + token.0 as usize / 64 - first] |= 1 << (token.0 % 64));
        self.intern_draft()
    }

    /// The union of `sets`.
    pub fn union(&mut self, sets: impl IntoIterator<Item = SetId>) -> SetId {
        self.parts.clear();
        sets.into_iter().for_each(|set| {
            if !std::mem::replace(&mut self.is_part[set.0 as usize], true) {
                self.parts.push(set);
            }
        });
        self.parts.iter().for_each(|set| self.is_part[set.0 as usize] = false);
        match self.parts[..] {
            [] => SetId::EMPTY,
            [only] => only,
            _ => self.union_of_parts(),
        }
    }

    fn union_of_parts(&mut self) -> SetId {
        self.parts.sort_unstable();
        if let Some(&union) = self.unions.get(&self.parts[..]) {
            return union;
        }
        let (first, end) = self.parts.iter().fold((usize::MAX, 0), |(first, end), &set| {
            let (offset, words) = self.words(set);
            (first.min(offset), end.max(offset + words.len()))
        });
        self.start_draft(first, end);
        for set in &self.parts {
            let set = &self.sets[set.0 as usize];
            let draft = &mut self.draft[1 + set[0] as usize - first..];
            draft.iter_mut().zip(&set[1..]).for_each(|(word, part)| *word |= part);
        }
        let union = self.intern_draft();
        self.bytes += ENTRY_BYTES + size_of_val(&self.parts[..]);
        self.unions.insert(self.parts[..].into(), union);
        union
    }

    /// The tokens of `set` that are not in `removed`.
    pub fn difference(&mut self, set: SetId, removed: SetId) -> SetId {
        if removed == SetId::EMPTY {
            return set;
        }
        let kept: Vec<_> = self.iter(set).filter(|&token| !self.contains(removed, token)).collect();
        self.of(kept.iter().copied())
    }

    /// The tokens that are in both `a` and `b`.
    pub fn intersection(&mut self, a: SetId, b: SetId) -> SetId {
        if a == b {
            return a;
        }
        let common: Vec<_> = self.common(a, b).collect();
        self.of(common.iter().copied())
    }

    /// Whether `token` is in `set`.
    #[inline]
    pub fn contains(&self, set: SetId, token: TokenId) -> bool {
        self.word(set, token.0 as usize / 64) >> (token.0 % 64) & 1 != 0
    }

    /// The number of tokens in `set`.
    pub fn len(&self, set: SetId) -> usize {
        self.words(set).1.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The tokens of `set`, in order.
    pub fn iter(&self, set: SetId) -> impl Iterator<Item = TokenId> + Clone {
        let (offset, words) = self.words(set);
        words.iter().zip(offset..).flat_map(|(&word, index)| tokens_in(word, index))
    }

    /// The tokens that are in both `a` and `b`, in order.
    pub fn common(&self, a: SetId, b: SetId) -> impl Iterator<Item = TokenId> {
        let (offset, words) = self.words(a);
        let words = words.iter().zip(offset..);
        words.flat_map(move |(&word, index)| tokens_in(word & self.word(b, index), index))
    }

    /// Roughly the memory that all the sets take.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    /// The index of the first non-zero word of `set`, and the words from there to its last.
    #[inline]
    pub(crate) fn words(&self, set: SetId) -> (usize, &[u64]) {
        let set = &self.sets[set.0 as usize];
        (set[0] as usize, &set[1..])
    }

    #[inline]
    pub(crate) fn word(&self, set: SetId, index: usize) -> u64 {
        let (offset, words) = self.words(set);
        words.get(index.wrapping_sub(offset)).copied().unwrap_or(0)
    }

    fn start_draft(&mut self, first: usize, end: usize) {
        self.draft.clear();
        self.draft.resize(1 + end - first, 0);
        self.draft[0] = first as u64;
    }

    fn intern_draft(&mut self) -> SetId {
        let index = self.sets.get_index_of(&self.draft[..]).unwrap_or_else(|| {
            self.bytes += ENTRY_BYTES + size_of_val(&self.draft[..]);
            self.is_part.push(false);
            self.sets.insert_full(self.draft[..].into()).0
        });
        SetId(index as u32)
    }
}

fn tokens_in(mut word: u64, index: usize) -> impl Iterator<Item = TokenId> + Clone {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros())?;
        word &= word - 1;
        Some(TokenId(index as u32 * 64 + bit))
    })
}
