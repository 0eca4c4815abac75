//! The text as the search for a fix reads it: from any place, in any order, and past edits.

use alloc::{collections::BTreeMap, vec, vec::Vec};

use super::{
    Splits,
    phase::{LineStart, Phase},
};
use crate::{
    base::Limit,
    source::{Skip, Source},
    tables::{Actions, END, NONE, Run},
    tokens::{Lexeme, Place, QuickScanner},
};

/// A lexeme that can be read, and the place after it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Next {
    pub lexeme: Lexeme,
    pub to: Place,
    /// The graded skips before it, in [`Editable::skips`].
    pub skips: Run,
}

/// Here equal phases always have one number, so that parses with different edits can meet.
pub struct Editable<'a> {
    splits: Splits<'a>,
    phases: Vec<Phase>,
    numbers: BTreeMap<Phase, u32>,
    pub skips: Vec<Skip>,
}

impl<'a> Editable<'a> {
    pub fn new(source: &'a Source<'a>, actions: Actions<'a>) -> Self {
        let (numbers, skips) = Default::default();
        Self {
            splits: Splits::new(source, actions),
            phases: vec![Phase::default()],
            numbers,
            skips,
        }
    }

    pub fn first_place(&mut self) -> Place {
        self.place(0, self.splits.explorer.first_phase())
    }

    fn place(&mut self, offset: u32, phase: Phase) -> Place {
        if phase == Phase::default() {
            return Place::at(offset);
        }
        let number = self.numbers.entry(phase).or_insert_with(|| {
            self.phases.push(phase);
            self.phases.len() as u32 - 1
        });
        Place { offset, phase: *number }
    }

    /// Whether `place` lies inside a name, where nothing is edited.
    #[inline]
    pub fn is_cut(&self, place: Place) -> bool {
        self.phases[place.phase as usize].is_cut
    }

    /// The one token that `state` can take at `place`, if it is easy to find.
    #[inline]
    pub fn quick(&mut self, place: Place, state: u32) -> Option<Next> {
        let (phase, mut quick) = (self.phases[place.phase as usize], self.splits.quick);
        // A scan that has failed from just before could fail as late from here.
        let is_in_vain = (quick.position + 1..quick.looked).contains(&(place.offset as usize));
        if phase.is_cut || phase.line.is_some() || is_in_vain {
            return None;
        }
        (quick.position, quick.depth, quick.looked) = (place.offset as usize, phase.brackets, 0);
        let Some(lexeme) = quick.next_in(state) else {
            self.splits.quick = quick;
            return None;
        };
        let to = match quick.depth == phase.brackets {
            true => Place { offset: lexeme.end, ..place },
            false => self.place(lexeme.end, Phase { brackets: quick.depth, ..phase }),
        };
        Some(Next { lexeme, to, skips: Run::default() })
    }

    /// Adds the tokens that are `wanted` at `place` to `found`, and the end marker if it is there.
    pub fn read(
        &mut self,
        place: Place,
        wanted: impl Fn(u32) -> bool,
        found: &mut Vec<Next>,
    ) -> Result<(), Limit> {
        let phase = self.phases[place.phase as usize];
        self.splits.explorer.explore(place.offset as usize, phase, true, wanted)?;
        for index in 0..self.splits.explorer.offers.len() {
            let (offer, after) = self.splits.explorer.offers[index];
            let (to, skips) = (self.place(offer.end, after), self.skips_to(offer.gap));
            found.push(Next { lexeme: offer.lexeme(), to, skips });
        }
        let end = self.splits.source.text.len();
        if let Some(&(_, stop)) = self.splits.explorer.stops.iter().find(|it| it.0 == end) {
            let (lexeme, skips) = (Lexeme::end_of(end as u32), self.skips_to(stop));
            found.push(Next { lexeme, to: place, skips });
        }
        Ok(())
    }

    /// Some way through the gap to its stop numbered `stop`.
    fn skips_to(&mut self, mut stop: u32) -> Run {
        let start = self.skips.len();
        for step in self.splits.explorer.steps.iter().rev() {
            if step.to == stop {
                self.skips.push(step.skip);
                stop = step.from;
            }
        }
        self.skips[start..].reverse();
        Run { start: start as u32, len: (self.skips.len() - start) as u32 }
    }

    /// The lexeme that a reader sees at `place`, with each place that dropping it may lead to.
    pub fn droppable(&mut self, place: Place) -> Result<(Lexeme, [Option<Place>; 2]), Limit> {
        let before = self.phases[place.phase as usize];
        let (mut lexeme, mut offset, after) = self.plainest(place.offset, before)?;
        while lexeme.token == NONE && lexeme.readings.len == 0 {
            let (more, ..) = self.plainest(offset, after)?;
            if more.token != NONE || more.readings.len > 0 || more.start != offset {
                break;
            }
            (lexeme.end, offset) = (more.end, more.end);
        }
        let kept = Phase { line: None, is_cut: false, ..before };
        let layout = self.splits.tables.layout_tokens.iter().position(|it| it == lexeme.token);
        let next_line = after.line.map_or(offset, |line| line.position);
        let is_last = next_line as usize == self.splits.source.text.len();
        let ways = match layout {
            _ if lexeme.token == END => [None; 2],
            // The next line is joined to this one.
            Some(0) => [(!is_last).then_some((next_line, kept)), None],
            // One line is too deep, or a whole block is.
            Some(1) => [Some((offset, kept)), Some((offset, after))],
            Some(_) => {
                (lexeme.start, lexeme.end) = (offset, offset);
                [Some((offset, after)), None]
            }
            // A line that has no token yet still has none.
            None => {
                let line = before.line.map(|line| LineStart { position: offset, ..line });
                [Some((offset, Phase { line, ..kept })), None]
            }
        };
        Ok((lexeme, ways.map(|way| way.map(|(offset, phase)| self.place(offset, phase)))))
    }

    fn plainest(&mut self, offset: u32, phase: Phase) -> Result<(Lexeme, u32, Phase), Limit> {
        let place = Place { offset, phase: self.splits.phases.number(phase) };
        let (lexeme, after) = self.splits.plainest(place)?;
        Ok((lexeme, after.offset, self.splits.phases.get(after.phase)))
    }

    /// The place after `token` is inserted at `place`, unless no text could have it there.
    pub fn after_insertion(&mut self, place: Place, token: u32) -> Option<Place> {
        let (phase, tables) = (self.phases[place.phase as usize], self.splits.tables);
        if tables.layout_tokens.is_empty() {
            return Some(place);
        }
        let explorer = &mut self.splits.explorer;
        let block = match (tables.layout_tokens.iter().position(|it| it == token), phase.line) {
            (Some(0), None) if phase.brackets == 0 => phase.block,
            (Some(1), Some(_)) => explorer.blocks.opened(phase.block),
            (Some(2), Some(_)) => explorer.blocks.closed(phase.block)?,
            (None, line) if line.is_none_or(|line| explorer.is_aligned(phase, line)) => phase.block,
            _ => return None,
        };
        let brackets = phase.brackets.saturating_add_signed(tables.bracket_change(token));
        let offset = phase.line.map_or(place.offset, |line| line.position);
        Some(self.place(offset, Phase { block, brackets, line: None, ..phase }))
    }

    /// The memory that grows with the input.
    pub fn bytes(&self) -> usize {
        4 * size_of_val(&*self.phases) + size_of_val(&*self.skips)
    }
}
