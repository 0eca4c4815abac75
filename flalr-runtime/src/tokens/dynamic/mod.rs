//! Text under `%lexer dynamic`: every split into tokens that the parser can take.
//!
//! `matches` finds what each spelling matches at a position, and `explore` what can be read after a
//! token, skips and layout included. The GLR gear gets all of that. The plain loop gets a token only
//! where no other can lead to a parse, and `quick` finds most of those with a single DFA.

mod arrival;
mod editable;
mod explore;
mod layout;
mod matches;
mod phase;
mod quick;
mod runs;

use core::cmp::Reverse;

pub(crate) use self::editable::{Editable, Next};
pub(super) use self::matches::Matches;
pub use self::{arrival::Memory, runs::Runs};
use self::{
    explore::Explorer,
    phase::{Phase, Phases},
    quick::QuickModes,
};
use super::{Lexeme, Offer, Offers, Place, TokenSource, TokenStream};
use crate::{
    base::Limit,
    source::Source,
    tables::{Actions, DynamicLexer},
};

/// With up to so many tokens, it pays to gather those that the stacks can take before looking.
const MOST_TOKENS_AS_BITS: u32 = 256;

/// A text as a token source.
pub struct Splits<'a> {
    source: &'a Source<'a>,
    actions: Actions<'a>,
    tables: &'a DynamicLexer,
    explorer: Explorer<'a>,
    phases: Phases,
    /// Holds the offset after the plain loop's lookahead, and the brackets open there.
    quick: QuickModes<'a>,
    /// The rest of the phase there.
    phase: Phase,
    /// The last lookahead that was found with care, and the phase before it.
    careful: Option<(Lexeme, Phase)>,
    /// Where the quick scanner goes on in the line of `phase`, if no more layout is due there.
    line_start: Option<usize>,
    /// The end of the last token for layout that the quick scanner went on from, and the phase there.
    passed_line: Option<(u32, Phase)>,
    /// The furthest that the gap after any place that was read reaches.
    gap_end: usize,
    /// The last place that was read and does not follow a cut token.
    pub furthest: Place,
}

impl<'a> Splits<'a> {
    /// Offers the tokens and skips that `actions` leave on.
    pub fn new(source: &'a Source<'a>, actions: Actions<'a>) -> Self {
        let explorer = Explorer::new(source, actions.cutoff);
        let bytes = if explorer.matches.allows_typos() || !source.pushed.is_empty() {
            &[]
        } else {
            source.text.as_bytes()
        };
        Self {
            source,
            actions,
            tables: &actions.tables.lexer.dynamic,
            phases: Phases::default(),
            quick: QuickModes::new(actions.tables, bytes, actions.cutoff >= 1.0),
            phase: explorer.first_phase(),
            explorer,
            careful: None,
            line_start: None,
            passed_line: None,
            gap_end: 0,
            furthest: Place::default(),
        }
    }

    /// The place before any text.
    pub fn first_place(&mut self) -> Place {
        Place { offset: 0, phase: self.phases.number(self.explorer.first_phase()) }
    }

    /// Whether two places differ at most in the numbers that their phases were given.
    pub fn are_alike(&self, one: Place, other: Place) -> bool {
        one.offset == other.offset && self.phases.get(one.phase) == self.phases.get(other.phase)
    }

    /// Which tokens a rejection at `found` lists for the stacks at `place`, which was just read:
    /// those without `~`, and those with it.
    pub fn forms_at(&self, place: Place, found: Lexeme) -> [bool; 2] {
        let is_there = |&(position, _): &(usize, u32)| position == found.start as usize;
        let is_text = !self.tables.layout_tokens.iter().any(|token| token == found.token);
        [
            is_text && self.explorer.stops.iter().any(is_there),
            is_text && place.offset == found.start,
        ]
    }

    /// The lexeme at `place` that a reader would see with no grammar in mind, and the place after it.
    pub fn plainest(&mut self, place: Place) -> Result<(Lexeme, Place), Limit> {
        let (offset, phase) = (place.offset as usize, self.phases.get(place.phase));
        let phase = Phase { is_cut: false, ..phase };
        let tables = self.tables;
        self.explorer
            .explore(offset, phase, true, |token| tables.tokens.get(token).loose == token)?;
        let Explorer { offers, stops, layout, .. } = &self.explorer;
        let offers = offers.iter().filter(|(offer, after)| offer.gap == 0 && !after.is_cut);
        let plainest = offers.min_by_key(|(offer, _)| {
            let traits = tables.tokens.get(offer.token);
            (
                traits.is_catch_all,
                Reverse(offer.end),
                offer.reading != offer.token,
                offer.token == tables.name,
            )
        });
        let (lexeme, end, after) = match (plainest, *layout) {
            (Some(&(offer, after)), layout) => (layout.unwrap_or(offer.lexeme()), offer.end, after),
            (None, Some(misaligned)) => (misaligned, misaligned.end, Phase { line: None, ..phase }),
            (None, None) => {
                let start = stops[0].0;
                let lexeme = match self.source.text[start..].chars().next() {
                    Some(first) => Lexeme::unknown(start as u32, (start + first.len_utf8()) as u32),
                    None => Lexeme::end_of(start as u32),
                };
                (lexeme, lexeme.end, Phase { line: None, ..phase })
            }
        };
        Ok((lexeme, Place { offset: end, phase: self.phases.number(after) }))
    }

    /// The same as [`Self::only_lexeme`] in less time, if that is a token for layout.
    #[inline(always)]
    fn only_layout(&mut self, state: u32, phase: Phase) -> Option<(Lexeme, Phase)> {
        if phase.line.is_none() && self.tables.modes.get(state).takes_tight {
            return None;
        }
        self.explorer.only_layout(self.quick.position, phase)
    }

    /// The one thing that can be read in `state`, and the phase after it.
    #[inline(never)]
    fn only_lexeme(&mut self, state: u32, phase: Phase) -> Option<(Lexeme, Phase)> {
        let (actions, tables, text) = (self.actions, self.tables, self.source.text);
        let (offset, takes_gap) = (self.quick.position, tables.modes.get(state).takes_gap);
        self.explorer
            .explore(offset, phase, takes_gap, |token| actions.takes(state, token))
            .ok()?;
        let Explorer { offers, steps, stops, matches, layout, .. } = &self.explorer;
        if !steps.is_empty() {
            return None;
        }
        let Some(&(longest, after)) = offers.iter().max_by_key(|(offer, _)| offer.end) else {
            let is_end = stops.first().is_some_and(|&(position, _)| position == text.len());
            return is_end.then_some((Lexeme::end_of(text.len() as u32), phase));
        };
        // A tight token may overlap the gap, which a rejection must then take into account.
        let start = stops.first().map_or(offset, |&(position, _)| position);
        let is_dead = |(offer, _): &&(Offer, Phase)| {
            let next_bytes = tables.tokens.get(offer.token).next_bytes;
            offer.end < longest.end
                && !matches.allows_typos()
                && !tables.has_byte(next_bytes, text.as_bytes()[offer.end as usize])
        };
        let is_alone = match layout {
            Some(_) => offers.len() == 1 && tables.tokens.get(longest.token).loose == longest.token,
            None => {
                offers.iter().all(|(offer, _)| offer.start as usize == start)
                    && offers.iter().filter(is_dead).count() + 1 == offers.len()
            }
        };
        (is_alone && !after.is_cut).then(|| (longest.lexeme(), after))
    }

    /// Goes on after a token that ends at `offset`.
    #[inline(always)]
    fn move_to(&mut self, offset: u32, phase: Phase) {
        (self.quick.position, self.quick.depth, self.phase) =
            (offset as usize, phase.brackets, phase);
        let line = phase.line.filter(|line| line.position > 0);
        let line = line.filter(|&line| self.explorer.is_aligned(phase, line));
        self.line_start = line.map(|line| line.position as usize);
    }
}

impl TokenSource for Splits<'_> {
    fn read(
        &mut self,
        place: Place,
        states: impl Iterator<Item = u32> + Clone,
        offers: &mut Offers,
    ) -> Result<(), Limit> {
        let (actions, phase) = (self.actions, self.phases.get(place.phase));
        let takes_gap = states.clone().any(|state| self.tables.modes.get(state).takes_gap);
        let token_count = actions.tables.grammar.token_count;
        let has_bits = token_count <= MOST_TOKENS_AS_BITS;
        let mut bits = [if has_bits { 0 } else { u8::MAX }; MOST_TOKENS_AS_BITS as usize / 8];
        if let Some(bits) = bits.get_mut(..token_count.div_ceil(8) as usize) {
            states.clone().for_each(|state| actions.add_tokens(state, bits));
        }
        let wanted = |token: u32| {
            bits[token as usize / 8 % bits.len()] >> (token % 8) & 1 != 0
                && (has_bits && actions.cutoff == 0.0
                    || states.clone().any(|state| actions.takes(state, token)))
        };
        self.explorer.explore(place.offset as usize, phase, takes_gap, wanted)?;
        offers.tokens.extend(self.explorer.offers.iter().map(|&(offer, after)| Offer {
            to: Place { phase: self.phases.number(after), ..offer.to },
            ..offer
        }));
        offers.gap.extend(&self.explorer.steps);
        for &(position, number) in &self.explorer.stops {
            self.gap_end = self.gap_end.max(position);
            offers.ends.extend((position == self.source.text.len()).then_some(number));
        }
        if !phase.is_cut {
            self.furthest = place;
        }
        Ok(())
    }
}

impl<'a> TokenStream for Splits<'a> {
    type Quick = QuickModes<'a>;

    fn next(&mut self, state: u32) -> Lexeme {
        let before = Phase { brackets: self.quick.depth, ..self.phase };
        let found = match self.line_start {
            None => self.only_layout(state, before),
            Some(_) => None,
        };
        let offset = self.quick.position as u32;
        let lexeme = match found.or_else(|| self.only_lexeme(state, before)) {
            Some((lexeme, after)) => {
                self.move_to(lexeme.end, after);
                lexeme
            }
            None => Lexeme::unknown(offset, offset),
        };
        self.careful = Some((lexeme, before));
        lexeme
    }

    #[inline(always)]
    fn needs_state(&self) -> bool {
        self.quick.common_start.is_none()
    }

    #[inline(always)]
    fn quick(&self) -> QuickModes<'a> {
        let mut quick = self.quick;
        quick.gap_end = self.line_start.filter(|&start| start > quick.position);
        quick.position = self.line_start.unwrap_or(quick.position);
        let waits_for_layout = self.phase.line.is_some() && self.line_start.is_none();
        // Up to where a scan failed, the next could fail as late, which would take quadratic time.
        if waits_for_layout || quick.position + 1 < quick.looked {
            quick.dfa.bytes = &[];
        }
        quick
    }

    #[inline(always)]
    fn resume(&mut self, quick: &QuickModes<'a>) {
        self.quick.looked = self.quick.looked.max(quick.looked);
        if let Some(line_start) = self.line_start {
            if quick.position == line_start {
                return;
            }
            self.passed_line = Some((self.quick.position as u32, self.phase));
            (self.line_start, self.phase.line) = (None, None);
        } else if let Some((offset, phase)) = self.passed_line
            && phase.line.is_some_and(|line| line.position as usize == quick.position)
        {
            // A scanner from before the line's first token takes the stream back there.
            return self.move_to(offset, phase);
        }
        (self.quick.position, self.quick.depth) = (quick.position, quick.depth);
    }

    fn unread(&mut self, lookahead: Lexeme, last_end: u32) -> Place {
        let phase = match (self.careful, self.passed_line) {
            (Some((lexeme, before)), _) if lexeme == lookahead => before,
            (_, Some((offset, before))) if offset == last_end => before,
            _ => {
                let change = self.tables.bracket_change(lookahead.token);
                Phase { brackets: self.quick.depth.wrapping_add_signed(-change), ..self.phase }
            }
        };
        Place { offset: last_end, phase: self.phases.number(phase) }
    }

    fn seek(&mut self, place: Place) -> bool {
        self.move_to(place.offset, self.phases.get(place.phase));
        self.passed_line = None;
        // A rejection looks again at every place whose gap could reach it.
        !self.phase.is_cut && place.offset as usize > self.gap_end
    }
}

impl Offer {
    fn lexeme(self) -> Lexeme {
        Lexeme::read_as(self.token, self.reading, self.start, self.end)
    }
}
