//! Longest-match scanning, in linear time.

use alloc::{collections::BTreeSet, vec::Vec};

use super::{Lexeme, Scanner, Sorter};
use crate::{
    tables::{Lexer, NONE, Tables},
    tree::FlatNode,
};

/// Dead ends are recorded at every position that is a multiple of this.
const DEAD_END_SPACING: usize = 16;

/// Scans text with the grammar's DFA.
///
/// Most matches end where the DFA stops, so the usual loop keeps no note of earlier matches. When
/// that fails, a careful scan backs up, and records the states that led nowhere so that no later
/// scan follows them again (Reps, "Maximal-munch tokenization in linear time").
pub struct TextScanner<'a> {
    lexer: &'a Lexer,
    token_count: u32,
    text: &'a str,
    position: usize,
    sorter: Sorter<'a>,
    /// Positions and states from which no match can be reached.
    dead_ends: BTreeSet<(usize, u32)>,
    /// The furthest that a careful scan has looked.
    frontier: usize,
}

impl<'a> TextScanner<'a> {
    /// Scans `text`. What would be skipped at a degree under `min_degree` is unknown text.
    pub fn new(tables: &'a Tables, text: &'a str, min_degree: f64) -> Self {
        Self {
            lexer: &tables.lexer,
            token_count: tables.grammar.token_count,
            text,
            position: 0,
            sorter: Sorter { tables, min_degree, skipped: Vec::new() },
            dead_ends: BTreeSet::new(),
            frontier: 0,
        }
    }

    /// What was skipped at a degree below 1.
    pub fn into_skipped(self) -> Vec<FlatNode> {
        self.sorter.skipped
    }

    /// Runs the DFA until it stops, and gives the meaning and the position there.
    #[inline(always)]
    fn scan(&self, mut position: usize) -> (u32, usize) {
        let (lexer, bytes) = (self.lexer, self.text.as_bytes());
        let mut state = 0;
        while let Some(&byte) = bytes.get(position) {
            let step = lexer.step(state, byte);
            if step == Lexer::DEAD {
                break;
            }
            position += 1;
            if step & Lexer::FINAL != 0 {
                return (step & !Lexer::FINAL, position);
            }
            state = step & !Lexer::LOOPS;
            if step & Lexer::LOOPS != 0 {
                let set = lexer.rows.get(state + Lexer::LOOP_COLUMN) as usize;
                let stays = &lexer.loops.bytes()[set..set + 256];
                while bytes.get(position).is_some_and(|&byte| stays[usize::from(byte)] != 0) {
                    position += 1;
                }
            }
        }
        (lexer.rows.get(state + Lexer::MEANING_COLUMN), position)
    }

    /// The longest match at `start`, or one unknown character.
    #[cold]
    fn scan_carefully(&mut self, start: usize) -> (u32, usize) {
        if start >= self.frontier {
            self.dead_ends.clear();
        }
        let unknown = self.text[start..].chars().next().map_or(0, char::len_utf8);
        let mut longest = (NONE, start + unknown);
        let mut since_match = Vec::new();
        let (mut state, mut position) = (0, start);
        for &byte in &self.text.as_bytes()[start..] {
            let step = self.lexer.step(state, byte);
            if step == Lexer::DEAD {
                break;
            }
            position += 1;
            if step & Lexer::FINAL != 0 {
                return (step & !Lexer::FINAL, position);
            }
            state = step & !Lexer::LOOPS;
            let meaning = self.lexer.rows.get(state + Lexer::MEANING_COLUMN);
            if meaning != NONE {
                longest = (meaning, position);
                since_match.clear();
            } else if position.is_multiple_of(DEAD_END_SPACING) {
                if self.dead_ends.contains(&(position, state)) {
                    break;
                }
                since_match.push((position, state));
            }
        }
        self.dead_ends.extend(since_match);
        self.frontier = self.frontier.max(position);
        longest
    }
}

impl Scanner for TextScanner<'_> {
    #[inline(always)]
    fn next(&mut self) -> Lexeme {
        loop {
            let start = self.position;
            if start >= self.text.len() {
                return Lexeme::end_of(start as u32);
            }
            let mut found = if start < self.frontier { (NONE, start) } else { self.scan(start) };
            if found.0 == NONE {
                found = self.scan_carefully(start);
            }
            let (meaning, end) = found;
            self.position = end;
            if meaning < self.token_count {
                return Lexeme::plain(meaning, start as u32, end as u32);
            }
            if meaning != self.token_count + Lexer::BLANK
                && let Some(lexeme) = self.sorter.sort(meaning, start as u32, end as u32)
            {
                return lexeme;
            }
        }
    }
}
