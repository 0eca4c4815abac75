//! The scanner's hot loop.

use super::{Lexeme, QuickScanner};
use crate::tables::{ByteRanges, DfaStep, Lexer, Tables};

/// Finds the matches that end where the DFA stops, and so keeps no note of earlier ones.
pub struct QuickText<'a> {
    bytes: &'a [u8],
    position: usize,
    token_count: u32,
    first_steps: &'a [[u8; 4]; 256],
    classes: &'a [u8; 256],
    rows: &'a [[u8; 4]],
    loops: &'a [[u8; ByteRanges::SIZE]],
}

impl<'a> QuickText<'a> {
    #[inline(always)]
    pub fn new(tables: &'a Tables, bytes: &'a [u8], position: usize) -> Self {
        let dfa = &tables.lexer.dfa;
        Self {
            bytes,
            position,
            token_count: tables.grammar.token_count,
            first_steps: dfa.first_steps.bytes().as_chunks().0.first_chunk().expect("256 steps"),
            classes: dfa.classes.bytes().first_chunk().expect("256 classes"),
            rows: dfa.rows.bytes().as_chunks().0,
            loops: dfa.loops.bytes().as_chunks().0,
        }
    }

    /// The meaning and the end of the match at `start`, unless the text ends first.
    #[inline(always)]
    pub fn scan(&self, start: usize) -> Option<(u32, usize)> {
        let step = self.first_steps[usize::from(*self.bytes.get(start)?)];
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

impl QuickScanner for QuickText<'_> {
    #[inline(always)]
    fn next(&mut self) -> Option<Lexeme> {
        loop {
            let start = self.position;
            let (meaning, end) = self.scan(start)?;
            if meaning < self.token_count {
                self.position = end;
                return Some(Lexeme::plain(meaning, start as u32, end as u32));
            }
            if meaning != self.token_count + Lexer::BLANK {
                return None;
            }
            self.position = end;
        }
    }

    fn position(&self) -> usize {
        self.position
    }
}
