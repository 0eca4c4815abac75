//! Input to lexemes: stretches of text, each with the tokens that it may be.

mod dead_ends;
mod quick;
mod text;
mod typos;
mod words;

use alloc::vec::Vec;

pub use text::TextScanner;
pub(crate) use typos::read_typos;
pub use words::split_words;

use crate::{
    tables::{END, Lexer, NONE, Run, Tables},
    tree::FlatNode,
};

/// A stretch of input and its readings. Unknown text has none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lexeme {
    /// The token, if there is one reading and its degree is 1; else [`NONE`].
    pub token: u32,
    /// The readings, as [`Source::reading`](crate::source::Source::reading) numbers them.
    pub readings: Run,
    /// The first byte.
    pub start: u32,
    /// Just past the last.
    pub end: u32,
}

impl Lexeme {
    /// `token` at degree 1.
    #[inline(always)]
    pub fn plain(token: u32, start: u32, end: u32) -> Self {
        Self { token, readings: Run { start: token, len: 1 }, start, end }
    }

    /// The end marker.
    #[inline(always)]
    pub fn end_of(text_len: u32) -> Self {
        Self::plain(END, text_len, text_len)
    }
}

/// Hands out lexemes, and after the last the end marker for ever.
pub trait Scanner {
    /// The next lexeme.
    fn next(&mut self) -> Lexeme;

    /// The part of the scanner that a hot loop can keep in registers.
    fn quick(&self) -> impl QuickScanner;

    /// Goes on from where a [`QuickScanner`] got to.
    fn resume(&mut self, position: usize);
}

/// A scanner for the easy lexemes. It never allocates or calls.
pub trait QuickScanner {
    /// The next lexeme, if it is one token at degree 1 and easy to find. Otherwise the scanner
    /// stays before it.
    fn next(&mut self) -> Option<Lexeme>;

    /// How far it has got.
    fn position(&self) -> usize;
}

/// A scanner over lexemes that are already found.
#[derive(Clone, Copy)]
pub struct ListScanner<'a> {
    lexemes: &'a [Lexeme],
    position: usize,
    end: u32,
}

impl<'a> ListScanner<'a> {
    /// Scans `lexemes`, and then the end marker at byte `end`.
    pub fn new(lexemes: &'a [Lexeme], end: u32) -> Self {
        Self { lexemes, position: 0, end }
    }
}

impl Scanner for ListScanner<'_> {
    fn next(&mut self) -> Lexeme {
        self.position += 1;
        self.lexemes.get(self.position - 1).copied().unwrap_or(Lexeme::end_of(self.end))
    }

    fn quick(&self) -> impl QuickScanner {
        *self
    }

    fn resume(&mut self, position: usize) {
        self.position = position;
    }
}

impl QuickScanner for ListScanner<'_> {
    #[inline(always)]
    fn next(&mut self) -> Option<Lexeme> {
        let lexeme = *self.lexemes.get(self.position).filter(|lexeme| lexeme.token != NONE)?;
        self.position += 1;
        Some(lexeme)
    }

    fn position(&self) -> usize {
        self.position
    }
}

/// Turns matches into lexemes, and keeps the skipped ones whose degree is below 1.
struct Sorter<'t> {
    tables: &'t Tables,
    min_degree: f64,
    skipped: Vec<FlatNode>,
}

impl Sorter<'_> {
    /// The lexeme for a match, unless it is skipped. A `meaning` of [`NONE`] is unknown text.
    fn sort(&mut self, meaning: u32, start: u32, end: u32) -> Option<Lexeme> {
        let Tables { grammar, lexer, .. } = self.tables;
        let index = match meaning.checked_sub(grammar.token_count) {
            None => return Some(Lexeme::plain(meaning, start, end)),
            Some(_) if meaning == NONE => Lexer::UNKNOWN,
            Some(index) => index,
        };
        let meaning = lexer.meanings.get(index);
        let mut readings = meaning.readings;
        if meaning.is_skipped {
            if readings.len == 0 {
                return None;
            }
            if lexer.readings.get(readings.start).degree >= self.min_degree {
                self.skipped.push(FlatNode::token(readings.start, start, end));
                return None;
            }
            readings.len = 0;
        }
        Some(Lexeme { token: NONE, readings, start, end })
    }
}
