//! The hot loop of the dynamic lexer.

use crate::{
    tables::{DynamicLexer, Lexer, Modes, Record, Tables},
    tokens::{Lexeme, QuickScanner, quick::QuickDfa},
};

/// Finds a token where the generator has proved that it has no rival, from the mode of a state.
#[derive(Clone, Copy)]
pub struct QuickModes<'a> {
    pub dfa: QuickDfa<'a>,
    first_steps: &'a [[[u8; 4]; 256]],
    /// The records of [`Modes`], from the pair of fields that applies.
    modes: &'a [u8],
    /// The first steps of the mode that serves every state, if one does.
    pub common_start: Option<&'a [[u8; 4]; 256]>,
    brackets: &'a [u8],
    token_count: u32,
    /// The end of the last token.
    pub position: usize,
    /// How many brackets are open.
    pub depth: u32,
    /// How far the last scan that failed had looked.
    pub looked: usize,
}

impl<'a> QuickModes<'a> {
    /// A scanner for `bytes`, unless the grammar has no DFA for one.
    pub fn new(tables: &'a Tables, bytes: &'a [u8], is_strict: bool) -> Self {
        let Lexer { dfa, dynamic, .. } = &tables.lexer;
        let first_steps = dfa.first_steps.bytes().as_chunks().0.as_chunks().0;
        let common_mode = dynamic.common_modes.bytes().get(usize::from(!is_strict));
        Self {
            dfa: QuickDfa::new(dfa, bytes),
            first_steps,
            common_start: common_mode.and_then(|&mode| first_steps.get(usize::from(mode))),
            modes: &dynamic.modes.bytes()[if is_strict { 0 } else { 2 }..],
            brackets: dynamic.brackets.bytes(),
            token_count: tables.grammar.token_count,
            position: 0,
            depth: 0,
            looked: 0,
        }
    }

    /// The next token, if `state` has one for sure. It is a tight one only if `may_be_tight`.
    #[inline(always)]
    pub fn scan(&mut self, state: u32, may_be_tight: bool) -> Option<Lexeme> {
        let &[at_once, after_gap] =
            self.modes.get(state as usize * Modes::SIZE..)?.first_chunk()?;
        let (mut mode, mut start) = (if may_be_tight { at_once } else { after_gap }, self.position);
        loop {
            let found = self.dfa.scan(self.first_steps.get(usize::from(mode))?, start);
            let (meaning, end) = found.unwrap_or((u32::MAX, self.dfa.bytes.len()));
            if meaning < self.token_count {
                if let Some(&change) = self.brackets.get(meaning as usize) {
                    self.depth = self.depth.checked_add_signed(change.cast_signed().into())?;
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
            (mode, start) = (after_gap, end);
        }
    }

    /// The end of the longest skip of degree 1 at `start`, if there is one for sure.
    #[inline]
    pub fn blank_end(&mut self, start: usize) -> Option<usize> {
        // To read the same text again and again would take quadratic time.
        if start < self.looked {
            return None;
        }
        let found = self.dfa.scan(self.first_steps.get(usize::from(Modes::SKIPS))?, start);
        self.looked = found.map_or(self.dfa.bytes.len(), |(_, end)| end);
        found.filter(|it| it.0 != self.token_count + Lexer::UNKNOWN).map(|(_, end)| end)
    }
}

impl QuickScanner for QuickModes<'_> {
    #[inline(always)]
    fn next(&mut self) -> Option<Lexeme> {
        let (first_steps, mut start) = (self.common_start?, self.position);
        loop {
            let found = self.dfa.scan(first_steps, start);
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
        self.scan(state, true)
    }
}
