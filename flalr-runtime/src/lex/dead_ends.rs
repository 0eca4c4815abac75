//! The places at which the DFA is known to find no further match.

use alloc::vec::Vec;

use crate::tables::NONE;

/// Pairs of a position and a state. Only every sixteenth position is kept, so a scan may follow an
/// earlier one that far before it notices.
#[derive(Default)]
pub struct DeadEnds {
    /// The position that `lists` starts at, in sixteens.
    base: usize,
    /// For each kept position, its last entry.
    lists: Vec<u32>,
    /// A state, and the entry before it at the same position.
    entries: Vec<(u32, u32)>,
}

const SPACING: usize = 16;

impl DeadEnds {
    /// Forgets everything. No position before `start` is asked about again.
    pub fn restart(&mut self, start: usize) {
        self.base = start / SPACING;
        self.lists.clear();
        self.entries.clear();
    }

    /// Notes that a scan is in `state` at `position`, and says whether an earlier one was.
    ///
    /// That one's match ended before this scan began, so it found nothing from here on.
    pub fn was_visited(&mut self, position: usize, state: u32) -> bool {
        if !position.is_multiple_of(SPACING) {
            return false;
        }
        let index = position / SPACING - self.base;
        if index >= self.lists.len() {
            self.lists.resize(index + 1, NONE);
        }
        let entry = |entry: u32| self.entries.get(entry as usize);
        let mut visits = core::iter::successors(entry(self.lists[index]), |visit| entry(visit.1));
        if visits.any(|visit| visit.0 == state) {
            return true;
        }
        self.entries.push((state, self.lists[index]));
        self.lists[index] = self.entries.len() as u32 - 1;
        false
    }
}
