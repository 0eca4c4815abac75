//! Runs the DFA of one pattern, in time that stays linear however many runs overlap.

use alloc::vec::Vec;

use crate::{
    base::key_map::KeyMap,
    tables::{ByteRanges, Dfa, DfaStep, NONE, Pattern},
};

/// Runs are compared at every so many bytes.
const SPACING: usize = 64;

/// What earlier runs found. A run that comes to the same byte in the same state has the same future.
#[derive(Default)]
pub struct Runs {
    /// The furthest that a long run has looked.
    frontier: usize,
    /// By position and state, the end of the last match from there on, or [`NONE`].
    futures: KeyMap,
    /// The keys that the present run has passed.
    passed: Vec<(u32, u32)>,
}

impl Runs {
    /// The end of the match of `pattern` at `start`.
    #[inline]
    pub fn end_of(
        &mut self,
        dfas: &Dfa,
        pattern: Pattern,
        bytes: &[u8],
        start: usize,
    ) -> Option<usize> {
        let overlaps = start + SPACING < self.frontier;
        if start >= self.frontier {
            self.futures.clear();
        }
        let (mut state, mut position, mut end) = (Dfa::START, start, None);
        while let Some(&byte) = bytes.get(position) {
            let class = dfas.classes.get(pattern.classes + u32::from(byte));
            let step = DfaStep(dfas.rows.get(pattern.rows + state + u32::from(class)));
            if step.is_dead() {
                break;
            }
            position += 1;
            if step.is_final() {
                end = Some(position);
                break;
            }
            state = step.number();
            if step.is_looping() && !overlaps {
                let ranges =
                    &dfas.loops.bytes().as_chunks().0[pattern.loops as usize + step.loop_index()];
                position = ByteRanges(ranges).skip(bytes, position);
            }
            if dfas.meaning(pattern.rows + state) != NONE {
                end = Some(position);
            }
            if overlaps && position.is_multiple_of(SPACING) {
                let key = (position as u32, pattern.rows + state);
                if let Some(future) = self.futures.get(key) {
                    end = (future != NONE).then_some(future as usize).or(end);
                    break;
                }
                self.passed.push(key);
            }
        }
        for key in self.passed.drain(..) {
            let future = end.map(|end| end as u32).filter(|&end| end >= key.0);
            self.futures.get_or_insert(key, future.unwrap_or(NONE));
        }
        self.frontier = self.frontier.max(position);
        end
    }
}
