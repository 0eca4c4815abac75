//! A hash map from two numbers to one, for work that often starts afresh.

use alloc::{vec, vec::Vec};

/// An open-addressed map that is cleared in constant time.
#[derive(Clone, Debug)]
pub struct KeyMap {
    slots: Vec<Slot>,
    len: usize,
    /// A slot from an earlier generation is free.
    generation: u32,
    /// How many bits of a hash are dropped to make an index.
    shift: u32,
}

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    key: u64,
    value: u32,
    generation: u32,
}

impl Default for KeyMap {
    fn default() -> Self {
        Self { slots: Vec::new(), len: 0, generation: 1, shift: 63 }
    }
}

impl KeyMap {
    /// Removes every entry.
    pub fn clear(&mut self) {
        self.len = 0;
        match self.generation.checked_add(1) {
            Some(next) => self.generation = next,
            None => *self = Self::default(),
        }
    }

    /// The value of `key`; or `None` if it had none, and now has `value`.
    #[inline]
    pub fn get_or_insert(&mut self, key: (u32, u32), value: u32) -> Option<u32> {
        if self.len * 2 >= self.slots.len() {
            self.grow();
        }
        let key = u64::from(key.0) << 32 | u64::from(key.1);
        let index = self.find(key);
        let slot = &mut self.slots[index];
        if slot.generation == self.generation {
            return Some(slot.value);
        }
        *slot = Slot { key, value, generation: self.generation };
        self.len += 1;
        None
    }

    /// The value of `key`, if it has one.
    #[inline]
    pub fn get(&self, key: (u32, u32)) -> Option<u32> {
        let key = u64::from(key.0) << 32 | u64::from(key.1);
        let slot = (self.len > 0).then(|| self.slots[self.find(key)])?;
        (slot.generation == self.generation).then_some(slot.value)
    }

    /// Adds `key`, and says whether it is new.
    #[inline]
    pub fn insert(&mut self, key: (u32, u32)) -> bool {
        self.get_or_insert(key, 0).is_none()
    }

    /// The slot that has `key`, or the free one where it belongs.
    #[inline]
    fn find(&self, key: u64) -> usize {
        let mut index = (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> self.shift) as usize;
        loop {
            let slot = self.slots[index];
            if slot.generation != self.generation || slot.key == key {
                return index;
            }
            index = (index + 1) & (self.slots.len() - 1);
        }
    }

    #[cold]
    fn grow(&mut self) {
        let size = (self.slots.len() * 4).max(32);
        self.shift = 64 - size.trailing_zeros();
        for slot in core::mem::replace(&mut self.slots, vec![Slot::default(); size]) {
            if slot.generation == self.generation {
                let index = self.find(slot.key);
                self.slots[index] = slot;
            }
        }
    }
}
