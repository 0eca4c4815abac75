//! How the stacks at a place stand to the end of a text that may yet go on.

use alloc::vec;

use super::{Explorer, Splits, layout::Blocks, phase::Phases};
use crate::{
    base::real::Real,
    tables::END,
    tokens::{Place, matchers::Extent},
};

/// What gives meaning to the places of a [`Splits`], kept for the next one over a longer text.
#[derive(Clone, Default)]
pub struct Memory {
    phases: Phases,
    blocks: Blocks,
}

/// The best degrees of the gap from a place to the end of the text, by what would follow there.
pub struct Arrival {
    tight: Real,
    loose: Real,
    end: Real,
}

impl Arrival {
    /// The degree of the gap before `token`; zero if that cannot stand at the end of the text.
    pub fn degree_for(&self, token: u32, is_tight: bool) -> Real {
        match token {
            END => self.end,
            _ if is_tight => self.tight,
            _ => self.loose,
        }
    }
}

impl Splits<'_> {
    /// Goes on where the source that left `memory` stopped, in a text that is `extent` of the input.
    pub fn resuming(mut self, memory: Memory, extent: Extent) -> Self {
        (self.phases, self.explorer.blocks) = (memory.phases, memory.blocks);
        self.explorer.matches.matching.extent = extent;
        self
    }

    /// What the next source needs to know.
    pub fn into_memory(self) -> Memory {
        Memory { phases: self.phases, blocks: self.explorer.blocks }
    }

    /// The gap after `place`, which was just read, unless more text could not change what it offers.
    pub fn arrival(&self, place: Place) -> Option<Arrival> {
        let Explorer { steps, last_stops, matches, .. } = &self.explorer;
        let (algebra, len) = (self.source.settings().algebra, self.source.text.len());
        let is_at_end = place.offset as usize == len;
        if !is_at_end && last_stops.is_empty() && !matches.matching.is_provisional {
            return None;
        }
        let mut degrees = vec![Real::ZERO; steps.len() + 1];
        degrees[0] = Real::ONE;
        for step in steps {
            let degree =
                algebra.join(degrees[step.from as usize], Real::new(step.skip.degree(self.source)));
            degrees[step.to as usize] = degrees[step.to as usize].max(degree);
        }
        let gap = last_stops
            .iter()
            .filter(|(_, ends_line)| !ends_line)
            .map(|&(stop, _)| degrees[stop as usize]);
        let gap = gap.max().unwrap_or(Real::ZERO);
        // Layout that only the end of the text has made would not be there if the text went on.
        let line = self.phases.get(place.phase).line;
        let is_made_by_end =
            line.is_some_and(|line| line.is_settled && line.position as usize == len);
        Some(Arrival {
            tight: if is_at_end && !is_made_by_end { Real::ONE } else { Real::ZERO },
            loose: if is_made_by_end { Real::ZERO } else { gap },
            end: gap,
        })
    }
}
