//! Sets of small numbers, each held in one word however large it is.

use alloc::{collections::BTreeMap, vec, vec::Vec};

use crate::base::key_map::KeyMap;

/// How many members a word has room for. The bit above them marks a set that is listed.
const WIDTH: u32 = 31;
const LISTED: u32 = 1 << WIDTH;

/// The members as bits if they all fit, and otherwise an index into [`Sets`]. Equal sets have equal
/// words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Set(pub u32);

impl Set {
    pub const EMPTY: Self = Self(0);
}

/// The sets that do not fit in a word.
#[derive(Default)]
pub struct Sets {
    /// Each as words of [`WIDTH`] bits, the last of which is not 0.
    listed: Vec<Vec<u32>>,
    indices: BTreeMap<Vec<u32>, u32>,
    unions: Memo,
    intersections: Memo,
    listed_bytes: usize,
}

impl Sets {
    pub fn only(&mut self, member: u32) -> Set {
        if member < WIDTH {
            return Set(1 << member);
        }
        let mut words = vec![0; (member / WIDTH) as usize];
        words.push(1 << (member % WIDTH));
        self.intern(words)
    }

    #[inline]
    pub fn contains(&self, set: Set, member: u32) -> bool {
        let word = self.words(&set).get((member / WIDTH) as usize);
        word.is_some_and(|word| word >> (member % WIDTH) & 1 == 1)
    }

    #[inline]
    pub fn union(&mut self, one: Set, other: Set) -> Set {
        if (one.0 | other.0) & LISTED == 0 || one == other || one.0.min(other.0) == 0 {
            return Set(one.0 | other.0);
        }
        self.combine(one, other, |sets| &mut sets.unions, |one, other| one | other)
    }

    #[inline]
    pub fn intersection(&mut self, one: Set, other: Set) -> Set {
        if (one.0 | other.0) & LISTED == 0 || one == other || one.0.min(other.0) == 0 {
            return Set(one.0 & other.0);
        }
        self.combine(one, other, |sets| &mut sets.intersections, |one, other| one & other)
    }

    pub fn bytes(&self) -> usize {
        self.listed_bytes + self.unions.bytes() + self.intersections.bytes()
    }

    #[cold]
    fn combine(
        &mut self,
        one: Set,
        other: Set,
        memo: fn(&mut Self) -> &mut Memo,
        operation: fn(u32, u32) -> u32,
    ) -> Set {
        Set(memo(self).get((one.0, other.0)).unwrap_or_else(|slot| {
            let (one, other) = (self.words(&one), self.words(&other));
            let word = |words: &[u32], index: usize| words.get(index).copied().unwrap_or(0);
            let indices = 0..one.len().max(other.len());
            let words = indices.map(|index| operation(word(one, index), word(other, index)));
            let set = self.intern(words.collect());
            memo(self).fill(slot, set.0)
        }))
    }

    #[inline]
    fn words<'a>(&'a self, set: &'a Set) -> &'a [u32] {
        match set.0.checked_sub(LISTED) {
            None => core::slice::from_ref(&set.0),
            Some(index) => &self.listed[index as usize],
        }
    }

    fn intern(&mut self, mut words: Vec<u32>) -> Set {
        while words.pop_if(|last| *last == 0).is_some() {}
        if words.len() <= 1 {
            return Set(words.first().copied().unwrap_or(0));
        }
        let index = *self.indices.entry(words).or_insert_with_key(|words| {
            self.listed_bytes += 2 * (size_of_val(words) + size_of_val(&**words));
            self.listed.push(words.clone());
            self.listed.len() as u32 - 1
        });
        Set(LISTED | index)
    }
}

/// The results so far of a function of two numbers.
#[derive(Default)]
pub struct Memo {
    slots: KeyMap,
    results: Vec<u32>,
}

/// Where a [`Memo`] waits for a result.
pub struct Slot(usize);

impl Memo {
    /// The result for `key`, or else the slot that must now be filled with it.
    #[inline]
    pub fn get(&mut self, key: (u32, u32)) -> Result<u32, Slot> {
        let fresh = self.results.len();
        let known = self.slots.get_or_insert(key, fresh as u32);
        known.map(|slot| self.results[slot as usize]).ok_or_else(|| {
            self.results.push(0);
            Slot(fresh)
        })
    }

    pub fn fill(&mut self, slot: Slot, result: u32) -> u32 {
        self.results[slot.0] = result;
        result
    }

    /// About how much memory it holds: the map is between an eighth and a half full.
    pub fn bytes(&self) -> usize {
        self.results.len() * 64
    }
}

#[cfg(test)]
mod tests {
    use super::{Set, Sets};

    #[test]
    fn equal_sets_have_equal_words() {
        let mut sets = Sets::default();
        let [low, edge, high] = [30, 31, 500].map(|member| sets.only(member));
        let (low_high, high_low) = (sets.union(low, high), sets.union(high, low));
        let all = sets.union(low_high, edge);
        assert_eq!(low_high, high_low);
        assert_eq!(sets.intersection(all, low), low);
        assert_eq!(sets.intersection(all, high), high);
        assert_eq!(sets.intersection(low_high, edge), Set::EMPTY);
        assert!((0..600).filter(|&member| sets.contains(all, member)).eq([30, 31, 500]));
    }
}
