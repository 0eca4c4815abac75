//! Longest-match scanning, in linear time.

use alloc::vec::Vec;

use super::{Lexeme, QuickScanner, Scanner, Sorter, dead_ends::DeadEnds, quick::QuickText};
use crate::{
    source::Skip,
    tables::{Dfa, Lexer, NONE, Tables},
};

/// Scans text with the grammar's DFA.
///
/// Most matches end where the DFA stops, and a `QuickText` finds those. When
/// that fails, a careful scan backs up, and records the states that led nowhere so that no later
/// scan follows them again (Reps, "Maximal-munch tokenization in linear time").
pub struct TextScanner<'a> {
    text: &'a str,
    position: usize,
    sorter: Sorter<'a>,
    dead_ends: DeadEnds,
    /// The furthest that a careful scan has looked.
    frontier: usize,
}

impl<'a> TextScanner<'a> {
    /// Scans `text`. What would be skipped at a degree under `min_degree` is unknown text.
    pub fn new(tables: &'a Tables, text: &'a str, min_degree: f64) -> Self {
        Self {
            text,
            position: 0,
            sorter: Sorter::new(tables, min_degree),
            dead_ends: DeadEnds::default(),
            frontier: 0,
        }
    }

    /// What was skipped at a degree below 1.
    pub fn into_skipped(self) -> Vec<Skip> {
        self.sorter.skipped
    }

    #[inline(always)]
    fn quick_text(&self) -> QuickText<'a> {
        // Up to the frontier, only a careful scan knows the dead ends.
        let bytes = if self.position < self.frontier { &[] } else { self.text.as_bytes() };
        QuickText::new(self.sorter.tables, bytes, self.position)
    }

    /// The meaning and the end of the longest match at `start`, or of one unknown character.
    /// `start` is not before the end of the last one.
    #[inline]
    pub(super) fn longest_at(&mut self, start: usize) -> (u32, usize) {
        self.position = start;
        let unknown = self.sorter.tables.grammar.token_count + Lexer::UNKNOWN;
        let quick = self.quick_text().scan(start).filter(|&(meaning, _)| meaning != unknown);
        quick.unwrap_or_else(|| self.scan_carefully(start))
    }

    /// The longest match at `start`, or one unknown character.
    fn scan_carefully(&mut self, start: usize) -> (u32, usize) {
        self.dead_ends.begin(start, self.frontier);
        let unknown = self.text[start..].chars().next().map_or(0, char::len_utf8);
        let mut longest = (NONE, start + unknown);
        let dfa = &self.sorter.tables.lexer.dfa;
        let (mut state, mut position) = (Dfa::START, start);
        for &byte in &self.text.as_bytes()[start..] {
            let step = dfa.step(state, byte);
            if step.is_dead() {
                break;
            }
            position += 1;
            if step.is_final() {
                return (step.number(), position);
            }
            state = step.number();
            let meaning = dfa.meaning(state);
            if meaning != NONE {
                longest = (meaning, position);
            } else if self.dead_ends.was_visited(position, state) {
                break;
            }
        }
        self.frontier = self.frontier.max(position);
        longest
    }
}

impl<'a> Scanner for TextScanner<'a> {
    type Quick = QuickText<'a>;

    fn next(&mut self) -> Lexeme {
        loop {
            let mut quick = self.quick_text();
            let lexeme = quick.next();
            self.position = quick.position;
            let start = self.position;
            if let Some(lexeme) = lexeme {
                return lexeme;
            } else if start >= self.text.len() {
                return Lexeme::end_of(start as u32);
            }
            let (meaning, end) = self.scan_carefully(start);
            self.position = end;
            if let Some(lexeme) = self.sorter.sort(meaning, start as u32, end as u32) {
                return lexeme;
            }
        }
    }

    #[inline(always)]
    fn quick(&self) -> QuickText<'a> {
        self.quick_text()
    }

    fn resume(&mut self, quick: &QuickText<'a>) {
        self.position = quick.position;
    }
}
