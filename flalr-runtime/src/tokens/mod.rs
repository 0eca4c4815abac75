//! Token sources: text, words, a user's own tokens and lattices, as the driver reads them.

mod dead_ends;
mod in_order;
mod input;
pub mod lattice;
mod quick;
mod text;
mod token_source;
mod typos;
mod words;

use alloc::vec::Vec;

pub use in_order::{InOrder, ListScanner, Scanner};
pub use input::Input;
pub use text::TextScanner;
pub use token_source::{Offer, Offers, Place, TokenSource, TokenStream};
use typos::read_typos;
use words::split_words;

use crate::{
    source::Skip,
    tables::{END, Lexer, NONE, Run, Tables},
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

/// A scanner for the easy lexemes. It never allocates or calls.
pub trait QuickScanner {
    /// The next lexeme, if it is one token at degree 1 and easy to find. Otherwise the scanner
    /// stays before it.
    fn next(&mut self) -> Option<Lexeme>;

    /// How far it has got.
    fn position(&self) -> usize;
}

/// Turns matches into lexemes, and keeps the skipped ones whose degree is below 1.
struct Sorter<'t> {
    tables: &'t Tables,
    min_degree: f64,
    skipped: Vec<Skip>,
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
                self.skipped.push(Skip { reading: readings.start, start, end });
                return None;
            }
            readings.len = 0;
        }
        Some(Lexeme { token: NONE, readings, start, end })
    }
}
