//! The packings or edges of the level being built, which are found in no useful order.

use alloc::vec::Vec;

use crate::{base::Id, tables::Run};

/// Entries with their owners, until they are laid out by owner.
#[derive(Clone, Debug, Default)]
pub struct Staging<I, T> {
    /// The entries, and then spare slots. These stay from level to level, so that a loop can write
    /// into them without asking for room each time.
    slots: Vec<(I, T)>,
    len: usize,
}

impl<I: Id + Default, T: Copy + Default> Staging<I, T> {
    #[inline]
    pub fn push(&mut self, owner: I, entry: T) {
        self.room(1)[0] = (owner, entry);
        self.keep(1);
    }

    /// The next `count` spare slots.
    #[inline]
    pub fn room(&mut self, count: usize) -> &mut [(I, T)] {
        if self.slots.len() < self.len + count {
            self.grow(count);
        }
        &mut self.slots[self.len..self.len + count]
    }

    #[cold]
    fn grow(&mut self, count: usize) {
        self.slots.resize(self.len + self.len / 4 + count + 16, Default::default());
    }

    /// Makes entries of the next `count` spare slots.
    #[inline]
    pub fn keep(&mut self, count: usize) {
        self.len += count;
    }

    /// Moves the entries to the end of `all`, with each owner's together and in order. The owners
    /// from `first_owner` on already have their runs' lengths.
    pub fn lay_out<Owner>(
        &mut self,
        all: &mut Vec<T>,
        owners: &mut [Owner],
        first_owner: I,
        run_of: impl Fn(&mut Owner) -> &mut Run,
    ) {
        let first_owner = first_owner.index();
        let mut end = all.len() as u32;
        for run in owners[first_owner..].iter_mut().map(&run_of) {
            end += run.len;
            run.start = end;
        }
        all.resize(end as usize, T::default());
        let all = &mut all[..];
        for &(owner, entry) in self.slots[..core::mem::take(&mut self.len)].iter().rev() {
            debug_assert!(owner.index() >= first_owner, "a finished level never changes");
            let run = run_of(&mut owners[owner.index()]);
            run.start -= 1;
            all[run.start as usize] = entry;
        }
    }
}
