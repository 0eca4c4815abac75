//! The places at which the DFA is known to find no further match.

use alloc::vec::Vec;

use crate::{base::key_map::KeyMap, tables::NONE};

/// Pairs of a position and a state. Only every sixteenth position is kept, so a scan may follow an
/// earlier one that far before it notices.
#[derive(Default)]
pub struct DeadEnds {
    /// The position that `firsts` starts at, in sixteens.
    base: usize,
    /// For each kept position, the state of its first visit.
    firsts: Vec<u32>,
    /// The visits in other states, by index in `firsts` and state.
    others: KeyMap,
    /// When scans start here, all this is forgotten.
    expiry: usize,
}

const SPACING: usize = 16;

impl DeadEnds {
    /// Readies for a scan at `start`, when earlier ones have looked as far as `frontier`.
    ///
    /// Forgetting keeps the memory to what overlapping scans need. It happens again only past
    /// `frontier`, so a position is forgotten at most twice and the time stays linear.
    pub fn begin(&mut self, start: usize, frontier: usize) {
        if start >= self.expiry {
            (self.base, self.expiry) = (start / SPACING, frontier);
            self.firsts.clear();
            self.others.clear();
        }
    }

    /// Notes that a scan is in `state` at `position`, and says whether an earlier one was.
    ///
    /// That one's match ended before this scan began, so it found nothing from here on.
    pub fn was_visited(&mut self, position: usize, state: u32) -> bool {
        if !position.is_multiple_of(SPACING) {
            return false;
        }
        let index = position / SPACING - self.base;
        if index >= self.firsts.len() {
            self.firsts.resize(index + 1, NONE);
        }
        match self.firsts[index] {
            NONE => {
                self.firsts[index] = state;
                false
            }
            first => first == state || !self.others.insert((index as u32, state)),
        }
    }
}
