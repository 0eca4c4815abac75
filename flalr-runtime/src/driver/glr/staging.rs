//! The packings or edges of the level being built, which are found in no useful order.

use alloc::vec::Vec;

use crate::{base::Id, tables::Run};

/// Entries with their owners, until they are laid out by owner.
#[derive(Clone, Debug, Default)]
pub struct Staging<I, T>(Vec<(I, T)>);

impl<I: Id, T: Copy + Default> Staging<I, T> {
    #[inline]
    pub fn push(&mut self, owner: I, entry: T) {
        self.0.push((owner, entry));
    }

    /// Drops the entries that `keeps` does not want.
    pub fn retain(&mut self, mut keeps: impl FnMut(I, T) -> bool) {
        self.0.retain(|&(owner, entry)| keeps(owner, entry));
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
        for (owner, entry) in self.0.drain(..).rev() {
            debug_assert!(owner.index() >= first_owner, "a finished level never changes");
            let run = run_of(&mut owners[owner.index()]);
            run.start -= 1;
            all[run.start as usize] = entry;
        }
    }
}
