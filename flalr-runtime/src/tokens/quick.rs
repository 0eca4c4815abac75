//! The scanner's hot loop.

use super::{Lexeme, QuickScanner};
use crate::tables::{ByteRanges, Dfa, DfaStep, Lexer, Tables};

/// A DFA on a text. It finds the matches that end where it stops, and keeps no note of earlier ones.
#[derive(Clone, Copy)]
pub struct QuickDfa<'a> {
    pub bytes: &'a [u8],
    classes: &'a [u8; 256],
    rows: &'a [[u8; 4]],
    loops: &'a [[u8; ByteRanges::SIZE]],
}

impl<'a> QuickDfa<'a> {
    #[inline(always)]
    pub fn new(dfa: &'a Dfa, bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            classes: dfa.classes.bytes().first_chunk().unwrap_or(&[0; 256]),
            rows: dfa.rows.bytes().as_chunks().0,
            loops: dfa.loops.bytes().as_chunks().0,
        }
    }

    /// The meaning and the end of the match at `start`, unless the text ends first.
    #[inline(always)]
    pub fn scan(&self, first_steps: &[[u8; 4]; 256], start: usize) -> Option<(u32, usize)> {
        let step = first_steps[usize::from(*self.bytes.get(start)?)];
        let mut step = DfaStep(u32::from_le_bytes(step));
        let mut position = start + 1;
        if !step.is_plain() {
            return Some((step.number(), position));
        }
        loop {
            let class = self.classes[usize::from(*self.bytes.get(position)?)];
            step = DfaStep(u32::from_le_bytes(
                *self.rows.get(step.number() as usize + usize::from(class))?,
            ));
            if step.is_dead() {
                return Some((step.number(), position));
            }
            position += 1;
            if step.is_final() {
                return Some((step.number(), position));
            }
            if !step.is_plain() {
                position =
                    ByteRanges(self.loops.get(step.loop_index())?).skip(self.bytes, position);
            }
        }
    }
}

/// The longest matches that are easy to find.
pub struct QuickText<'a> {
    dfa: QuickDfa<'a>,
    first_steps: &'a [[u8; 4]; 256],
    token_count: u32,
    pub position: usize,
}

impl<'a> QuickText<'a> {
    #[inline(always)]
    pub fn new(tables: &'a Tables, bytes: &'a [u8], position: usize) -> Self {
        let dfa = &tables.lexer.dfa;
        Self {
            dfa: QuickDfa::new(dfa, bytes),
            first_steps: dfa.first_steps.bytes().as_chunks().0.first_chunk().expect("256 steps"),
            token_count: tables.grammar.token_count,
            position,
        }
    }

    /// The meaning and the end of the match at `start`, unless the text ends first.
    #[inline(always)]
    pub fn scan(&self, start: usize) -> Option<(u32, usize)> {
        self.dfa.scan(self.first_steps, start)
    }

    /// The next lexeme, where `scan` does the work of [`Self::scan`].
    #[inline(always)]
    pub fn next_by(
        &mut self,
        token_count: u32,
        scan: impl Fn(&[u8], usize) -> Option<(u32, usize)>,
    ) -> Option<Lexeme> {
        loop {
            let start = self.position;
            let (meaning, end) = scan(self.dfa.bytes, start)?;
            if meaning < token_count {
                self.position = end;
                return Some(Lexeme::plain(meaning, start as u32, end as u32));
            }
            if meaning != token_count + Lexer::BLANK {
                return None;
            }
            self.position = end;
        }
    }
}

impl QuickScanner for QuickText<'_> {
    #[inline(always)]
    fn next(&mut self) -> Option<Lexeme> {
        let Self { dfa, first_steps, token_count, .. } = *self;
        self.next_by(
            token_count,
            #[inline(always)]
            |_, start| dfa.scan(first_steps, start),
        )
    }
}
