//! The scanner's hot loop.

use super::{Lexeme, QuickScanner};
use crate::tables::{ByteRanges, Dfa, DfaStart, DfaStep, Keywords, Lexer, Tables};

/// A DFA on a text. It finds the matches that end where it stops, and keeps no note of earlier ones.
#[derive(Clone, Copy)]
pub struct QuickDfa<'a> {
    pub bytes: &'a [u8],
    classes: &'a [u8; 256],
    rows: &'a [[u8; 4]],
    loops: &'a [[u8; ByteRanges::SIZE]],
    keywords: Keywords<'a>,
}

impl<'a> QuickDfa<'a> {
    #[inline(always)]
    pub fn new(dfa: &'a Dfa, bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            classes: dfa.classes.bytes().first_chunk().unwrap_or(&[0; 256]),
            rows: dfa.rows.bytes().as_chunks().0,
            loops: dfa.loops.bytes().as_chunks().0,
            keywords: Keywords(dfa.keywords.bytes()),
        }
    }

    /// The meaning and the end of the match at `start`, unless the text ends first.
    #[inline(always)]
    pub fn scan(&self, from: DfaStart<'_>, start: usize) -> Option<(u32, usize)> {
        let (mut step, mut position) = (from.step(*self.bytes.get(start)?), start + 1);
        if step.is_word() {
            let after = self.keywords.after_word(from, step.number(), self.bytes, start);
            let (state, end) = after.unwrap_or((from.state(), start));
            // Nearly every word ends its token. Here that has a branch of its own to predict it.
            step = self.step(state, end)?;
            if step.is_dead() {
                return Some((step.number(), end));
            }
            position = end + 1;
        }
        while !step.ends_match() {
            if step.is_looping() {
                position =
                    ByteRanges(self.loops.get(step.loop_index())?).skip(self.bytes, position);
            }
            step = self.step(step.number(), position)?;
            if step.is_dead() {
                break;
            }
            position += 1;
        }
        Some((step.number(), position))
    }

    #[inline(always)]
    fn step(&self, state: u32, position: usize) -> Option<DfaStep> {
        let class = self.classes[usize::from(*self.bytes.get(position)?)];
        Some(DfaStep(u32::from_le_bytes(*self.rows.get(state as usize + usize::from(class))?)))
    }
}

/// The longest matches that are easy to find.
pub struct QuickText<'a> {
    pub dfa: QuickDfa<'a>,
    start: DfaStart<'a>,
    token_count: u32,
    pub position: usize,
}

impl<'a> QuickText<'a> {
    #[inline(always)]
    pub fn new(tables: &'a Tables, bytes: &'a [u8], position: usize) -> Self {
        let dfa = &tables.lexer.dfa;
        Self {
            dfa: QuickDfa::new(dfa, bytes),
            start: DfaStart(dfa.starts.bytes().as_chunks().0.first_chunk().expect("a start")),
            token_count: tables.grammar.token_count,
            position,
        }
    }

    /// The meaning and the end of the match at `start`, unless the text ends first.
    #[inline(always)]
    pub fn scan(&self, start: usize) -> Option<(u32, usize)> {
        self.dfa.scan(self.start, start)
    }
}

impl QuickScanner for QuickText<'_> {
    #[inline(always)]
    fn next(&mut self) -> Option<Lexeme> {
        let mut start = self.start.after_space(self.dfa.bytes, self.position);
        loop {
            let (meaning, end) = self.scan(start)?;
            if meaning < self.token_count {
                self.position = end;
                return Some(Lexeme::plain(meaning, start as u32, end as u32));
            }
            if meaning != self.token_count + Lexer::BLANK {
                return None;
            }
            (self.position, start) = (end, end);
        }
    }
}
