//! All that can be read after a token: the ways through the gap, and the tokens where each stops.

use alloc::{collections::BinaryHeap, vec::Vec};
use core::cmp::Reverse;

use super::{
    layout::{Blocks, Change, Depth, line_breaks},
    matches::Matches,
    phase::{LineStart, Phase},
};
use crate::{
    base::Limit,
    source::{Skip, Source},
    tables::{DynamicLexer, NONE},
    tokens::{GapStep, Lexeme, Offer, Place},
};

/// Where the skips of degree 1 run out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stop {
    pub position: usize,
    /// The first line break that they passed, and the depth of the line after the last.
    line_break: Option<usize>,
    depth: Option<Depth>,
}

/// A graded skip that waits for the turn of the stop after it, with the number of the one before.
type Pending = Reverse<(Stop, u32, [u32; 3])>;

/// Looks at the text after one place at a time.
pub struct Explorer<'a> {
    source: &'a Source<'a>,
    tables: &'a DynamicLexer,
    pub matches: Matches<'a>,
    pub blocks: Blocks,
    has_graded_skips: bool,
    pending: BinaryHeap<Pending>,
    /// The last run of blanks: where its second skip starts, and where it stops.
    known_blanks: (usize, usize),
    /// The tokens, each with the phase after it. Their places have no phase yet.
    pub offers: Vec<(Offer, Phase)>,
    /// The graded skips between the stops, which are numbered in order.
    pub steps: Vec<GapStep>,
    /// The position and number of each stop at which a token of the text may start.
    pub stops: Vec<(usize, u32)>,
    /// The number of each stop at the end of the text, and whether a line break before it is a token.
    pub last_stops: Vec<(u32, bool)>,
    /// What stands at the first stop in place of a token of the text.
    pub layout: Option<Lexeme>,
}

impl<'a> Explorer<'a> {
    pub fn new(source: &'a Source<'a>, cutoff: f64) -> Self {
        let lexer = &source.tables().lexer;
        let is_on = |skip: crate::tables::Spelling| {
            (cutoff..1.0).contains(&lexer.readings.get(skip.reading).degree)
        };
        let skips =
            lexer.dynamic.spellings.iter().rev().take_while(|it| it.token == crate::tables::END);
        let (blocks, pending, offers, steps, stops, last_stops) = Default::default();
        Self {
            source,
            tables: &lexer.dynamic,
            matches: Matches::new(source, cutoff),
            blocks,
            has_graded_skips: { skips }.any(is_on),
            pending,
            known_blanks: (0, 0),
            offers,
            steps,
            stops,
            last_stops,
            layout: None,
        }
    }

    /// The phase before any text.
    pub fn first_phase(&self) -> Phase {
        let depth = Depth::of(self.source.text.as_bytes());
        let line = LineStart { position: 0, depth, is_settled: false };
        Phase { line: (!self.tables.layout_tokens.is_empty()).then_some(line), ..Phase::default() }
    }

    /// Finds what follows a token that ends at `offset`. Unless the parser `takes_gap`, only tight
    /// tokens are wanted.
    pub fn explore(
        &mut self,
        offset: usize,
        phase: Phase,
        takes_gap: bool,
        wanted: impl Fn(u32) -> bool,
    ) -> Result<(), Limit> {
        self.offers.clear();
        self.steps.clear();
        self.stops.clear();
        self.last_stops.clear();
        self.pending.clear();
        self.layout = None;
        if phase.is_cut || !takes_gap && phase.line.is_none() {
            return self.add_tokens(offset, 0, phase, [false, true], &wanted);
        }
        let start = phase.line.map_or(offset, |line| line.position as usize);
        let mut stop = self.pass_blanks(start, phase, phase.line.map(|line| line.depth))?;
        if stop.position > offset && phase.line.is_none() {
            self.add_tokens(offset, 0, phase, [false, true], &wanted)?;
        }
        for number in 0.. {
            let is_layout = self.add_layout(offset, stop, number, phase);
            if stop.position == self.source.text.len() {
                self.last_stops.push((number, stop.line_break.is_some()));
            }
            if !is_layout {
                self.stops.push((stop.position, number));
                self.add_tokens(
                    stop.position,
                    number,
                    phase,
                    [true, stop.position == offset],
                    &wanted,
                )?;
            }
            // What is skipped after a line break belongs to the next line.
            if self.has_graded_skips && phase.line.map_or(!is_layout, |line| !line.is_settled) {
                self.add_skips(stop, number, phase)?;
            }
            let Some(&Reverse((next, ..))) = self.pending.peek() else { break };
            while let Some(&Reverse((_, from, [reading, start, end]))) =
                self.pending.peek().filter(|it| it.0.0 == next)
            {
                self.steps.push(GapStep {
                    from,
                    to: number + 1,
                    skip: Skip { reading, start, end },
                });
                self.pending.pop();
            }
            stop = next;
        }
        Ok(())
    }

    /// Whether the line that starts in `phase` needs no indent or dedent.
    #[inline]
    pub fn is_aligned(&self, phase: Phase, line: LineStart) -> bool {
        self.blocks.depth(phase.block) == line.depth
    }

    /// Takes skips of degree 1 from `position`. `depth` is that of the line, if it has no token yet.
    pub fn pass_blanks(
        &mut self,
        position: usize,
        phase: Phase,
        depth: Option<Depth>,
    ) -> Result<Stop, Limit> {
        let mut stop = Stop { position, line_break: None, depth };
        let counts_lines = !self.tables.layout_tokens.is_empty() && phase.brackets == 0;
        let mut second = None;
        while let Some(end) = self.matches.blank_end(stop.position)? {
            let (start, text) = (core::mem::replace(&mut stop.position, end), self.source.text);
            if counts_lines {
                if let Some((first, depth)) = line_breaks(text, start..end) {
                    stop.line_break = stop.line_break.or(phase.line.is_none().then_some(first));
                    stop.depth = Some(depth);
                }
            } else if second.is_none() && start == self.known_blanks.0 {
                // Where tight tokens take blanks one by one, each would pass all the rest again.
                stop.position = self.known_blanks.1.max(end);
            }
            second.get_or_insert(end);
        }
        if let Some(second) = second.filter(|_| !counts_lines) {
            self.known_blanks = (second, stop.position);
        }
        Ok(stop)
    }

    fn add_skips(&mut self, stop: Stop, number: u32, phase: Phase) -> Result<(), Limit> {
        self.matches.find_skips(stop.position)?;
        for skip in core::mem::take(&mut self.matches.found) {
            let next = self.pass_blanks(skip.end, phase, stop.depth)?;
            let skip = [skip.spelling.reading, stop.position as u32, skip.end as u32];
            self.pending.push(Reverse((next, number, skip)));
        }
        Ok(())
    }

    /// Offers the tokens at `start`: those without `~`, those with it, or both.
    fn add_tokens(
        &mut self,
        start: usize,
        gap: u32,
        phase: Phase,
        [allows_loose, allows_tight]: [bool; 2],
        wanted: impl Fn(u32) -> bool,
    ) -> Result<(), Limit> {
        let tables = self.tables;
        let forms = |loose: u32| {
            let tight = tables.tokens.get(loose).tight;
            [
                (allows_loose && wanted(loose)).then_some(loose),
                (allows_tight && tight != NONE && wanted(tight)).then_some(tight),
            ]
        };
        if !allows_loose && !tables.has_tight_tokens {
            return Ok(());
        }
        self.matches.find_tokens(start, |token| forms(token) != [None; 2])?;
        for found in &self.matches.found {
            let readings = [found.spelling.reading, found.spelling.tight_reading];
            for (token, reading) in forms(found.spelling.token).into_iter().zip(readings) {
                let Some(token) =
                    token.filter(|&it| !found.is_cut || tables.tokens.get(it).precedes_tight)
                else {
                    continue;
                };
                let (start, end) = (start as u32, found.end as u32);
                let brackets = phase.brackets.saturating_add_signed(tables.bracket_change(token));
                let after = Phase { is_cut: found.is_cut, brackets, line: None, ..phase };
                self.offers
                    .push((Offer { token, reading, start, end, gap, to: Place::at(end) }, after));
            }
        }
        Ok(())
    }

    /// Offers the token for layout that is due at `stop`, and says whether the text has to wait.
    fn add_layout(&mut self, offset: usize, stop: Stop, gap: u32, phase: Phase) -> bool {
        let Some((lexeme, after)) = self.layout_at(offset, stop, phase) else { return false };
        if gap == 0 {
            // A rejection points at the line, not at the end of the one before.
            let is_dedent = lexeme.token == self.tables.layout_tokens.get(2);
            let at = |byte| if is_dedent { stop.position as u32 } else { byte };
            self.layout = Some(Lexeme { start: at(lexeme.start), end: at(lexeme.end), ..lexeme });
        }
        if lexeme.readings.len > 0 {
            let Lexeme { token, start, end, .. } = lexeme;
            let offer = Offer { token, reading: token, start, end, gap, to: Place::at(end) };
            self.offers.push((offer, after));
        }
        true
    }

    /// The token for layout that is due at `stop`, and the phase after it.
    #[inline(always)]
    fn layout_at(&mut self, offset: usize, stop: Stop, phase: Phase) -> Option<(Lexeme, Phase)> {
        let (tokens, text) = (&self.tables.layout_tokens, self.source.text.as_bytes());
        let is_end = stop.position == text.len();
        if tokens.is_empty() || phase.brackets > 0 || stop.depth.is_none() && !is_end {
            return None;
        }
        let depth = stop.depth.filter(|_| !is_end).unwrap_or_default();
        let (position, offset) = (stop.position as u32, offset as u32);
        let [newline, indent, dedent] = [0, 1, 2];
        let plain = |index, start, end| Lexeme::plain(tokens.get(index), start, end);
        let (lexeme, block) = match (phase.line, stop.line_break) {
            (None, None) => (plain(newline, position, position), phase.block),
            (None, Some(at)) => {
                let start = (at - usize::from(text[..at].ends_with(b"\r"))) as u32;
                (plain(newline, start.max(offset), at as u32 + 1), phase.block)
            }
            (Some(_), _) => match self.blocks.change(phase.block, depth)? {
                Change::Indent(block) => (plain(indent, position, position), block),
                Change::Dedent(block) => (plain(dedent, offset, offset), block),
                Change::Misaligned => {
                    (Lexeme::misaligned(tokens.get(dedent), position), phase.block)
                }
            },
        };
        let line = Some(LineStart { position, depth, is_settled: stop.line_break.is_none() });
        Some((lexeme, Phase { block, line, ..phase }))
    }

    /// The token for layout after `offset`, if nothing else can be read there but tight tokens.
    #[inline(always)]
    pub fn only_layout(&mut self, offset: usize, phase: Phase) -> Option<(Lexeme, Phase)> {
        if self.tables.layout_tokens.is_empty() || self.has_graded_skips {
            return None;
        }
        let stop = match phase.line {
            None => self.pass_blanks(offset, phase, None).ok()?,
            Some(LineStart { position: 0, .. }) => return None,
            Some(LineStart { position, depth, .. }) => {
                Stop { position: position as usize, line_break: None, depth: Some(depth) }
            }
        };
        self.layout_at(offset, stop, phase).filter(|(lexeme, _)| lexeme.readings.len > 0)
    }
}
