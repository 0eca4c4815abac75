//! The hot loop of the dynamic lexer.

use crate::{
    tables::{Cell, DfaStart, DynamicLexer, Lexer, Modes, Record, Tables},
    tokens::{Lexeme, QuickScanner, quick::QuickDfa},
};

/// Finds a token where the generator has proved that it has no rival, from the mode of a state.
#[derive(Clone, Copy)]
pub struct QuickModes<'a> {
    pub dfa: QuickDfa<'a>,
    starts: &'a [[[u8; 4]; DfaStart::LEN]],
    modes: &'a [[u8; Modes::SIZE]],
    /// Whether the second pair of fields of [`Modes`] applies.
    is_lenient: bool,
    /// The start of the mode that serves every state, if one does.
    pub common_start: Option<DfaStart<'a>>,
    brackets: &'a [u8],
    token_count: u32,
    /// The end of the last token.
    pub position: usize,
    /// A position that is not the end of a token, but that of the gap after one.
    pub gap_end: Option<usize>,
    /// How many brackets are open.
    pub depth: u32,
    /// How far the last scan that failed had looked.
    pub looked: usize,
}

impl<'a> QuickModes<'a> {
    /// A scanner for `bytes`, unless the grammar has no DFA for one.
    pub fn new(tables: &'a Tables, bytes: &'a [u8], is_strict: bool) -> Self {
        let Lexer { dfa, dynamic, .. } = &tables.lexer;
        let starts = dfa.starts.bytes().as_chunks().0.as_chunks().0;
        let common_mode = dynamic.common_modes.bytes().get(usize::from(!is_strict));
        Self {
            dfa: QuickDfa::new(dfa, bytes),
            starts,
            common_start: common_mode.and_then(|&mode| starts.get(usize::from(mode))).map(DfaStart),
            modes: dynamic.modes.bytes().as_chunks().0,
            is_lenient: !is_strict,
            brackets: dynamic.brackets.bytes(),
            token_count: tables.grammar.token_count,
            position: 0,
            gap_end: None,
            depth: 0,
            looked: 0,
        }
    }

    /// The next token, if `state` has one for sure.
    #[inline(always)]
    fn scan(&mut self, entry: Cell, state: u32) -> Option<Lexeme> {
        let [at_once, after_gap] = match entry.mode(self.is_lenient) {
            0 => self.modes.get(state as usize)?.as_chunks().0[usize::from(self.is_lenient)],
            mode => [mode; 2],
        };
        let (mut from, mut start) = (self.start_of(after_gap)?, self.position);
        if at_once != after_gap && Some(start) != self.gap_end {
            from = self.start_of(at_once)?;
        } else {
            start = from.after_space(self.dfa.bytes, start);
        }
        loop {
            let found = self.dfa.scan(from, start);
            let (meaning, end) = found.unwrap_or((u32::MAX, self.dfa.bytes.len()));
            if meaning < self.token_count {
                if let Some(&change) = self.brackets.get(meaning as usize) {
                    let depth = self.depth.wrapping_add_signed(change.cast_signed().into());
                    self.depth = (depth != u32::MAX).then_some(depth)?;
                }
                self.position = end;
                return Some(Lexeme::plain(meaning, start as u32, end as u32));
            }
            if meaning != self.token_count + Lexer::BLANK {
                if meaning != self.token_count + DynamicLexer::LINE_BREAK {
                    self.looked = end;
                    return None;
                }
                if self.depth == 0 {
                    return None;
                }
            }
            (from, start) = (self.start_of(after_gap)?, end);
        }
    }

    #[inline(always)]
    fn start_of(&self, mode: u8) -> Option<DfaStart<'a>> {
        self.starts.get(usize::from(mode)).map(DfaStart)
    }

    /// The end of the longest skip of degree 1 at `start`, if there is one for sure.
    #[inline]
    pub fn blank_end(&mut self, start: usize) -> Option<usize> {
        // To read the same text again and again would take quadratic time.
        if start < self.looked {
            return None;
        }
        let found = self.dfa.scan(self.start_of(Modes::SKIPS)?, start);
        self.looked = found.map_or(self.dfa.bytes.len(), |(_, end)| end);
        found.filter(|it| it.0 != self.token_count + Lexer::UNKNOWN).map(|(_, end)| end)
    }
}

impl QuickScanner for QuickModes<'_> {
    #[inline(always)]
    fn next(&mut self) -> Option<Lexeme> {
        let from = self.common_start?;
        let mut start = from.after_space(self.dfa.bytes, self.position);
        loop {
            let found = self.dfa.scan(from, start);
            let (meaning, end) = found.unwrap_or((u32::MAX, self.dfa.bytes.len()));
            if meaning < self.token_count {
                self.position = end;
                return Some(Lexeme::plain(meaning, start as u32, end as u32));
            }
            if meaning != self.token_count + Lexer::BLANK {
                self.looked = end;
                return None;
            }
            start = end;
        }
    }

    #[inline(always)]
    fn next_in(&mut self, state: u32) -> Option<Lexeme> {
        self.scan(Cell(0), state)
    }

    #[inline(always)]
    fn next_after(&mut self, entry: Cell, state: u32) -> Option<Lexeme> {
        self.scan(entry, state)
    }
}
