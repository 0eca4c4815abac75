//! Token sources: text, words, a user's own tokens and lattices, as the driver reads them.

mod alone;
mod coded;
mod dead_ends;
pub mod dynamic;
mod in_order;
mod input;
pub mod lattice;
pub mod matchers;
mod phrases;
mod quick;
mod text;
mod token_source;
pub(crate) mod typos;
mod words;

use alloc::vec::Vec;

pub use alone::blank_end;
pub use coded::{Coded, Scan};
pub use in_order::{InOrder, ListScanner, Scanner};
pub use input::{Input, Splitter};
pub(crate) use quick::QuickText;
pub use text::TextScanner;
pub use token_source::{GapStep, Offer, Offers, Place, TokenSource, TokenStream};
use typos::read_typos;
use words::split_words;

use crate::{
    base::Limits,
    source::Skip,
    tables::{Cell, END, Lexer, Meaning, NONE, Run, Tables},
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

    /// `token` by one reading, which has the token's own number if its degree is 1.
    pub fn read_as(token: u32, reading: u32, start: u32, end: u32) -> Self {
        let token = if reading == token { token } else { NONE };
        Self { token, readings: Run { start: reading, len: 1 }, start, end }
    }

    /// Text that is no token.
    pub fn unknown(start: u32, end: u32) -> Self {
        Self { token: NONE, readings: Run::default(), start, end }
    }

    /// The start of a line that is as deep as no open block: a dedent that cannot be read.
    pub fn misaligned(dedent: u32, position: u32) -> Self {
        Self { token: dedent, ..Self::unknown(position, position) }
    }

    /// The end marker.
    #[inline(always)]
    pub fn end_of(text_len: u32) -> Self {
        Self::plain(END, text_len, text_len)
    }
}

/// How many lexemes it takes to outgrow the limit on memory. No list needs to be longer.
fn too_many_lexemes(limits: &Limits) -> usize {
    limits.forest_bytes / size_of::<Lexeme>() + 1
}

/// A scanner for the easy lexemes. It never allocates or calls.
pub trait QuickScanner {
    /// The next lexeme, if it is one token at degree 1 and easy to find. Otherwise the scanner
    /// stays before it.
    fn next(&mut self) -> Option<Lexeme>;

    /// The same in a state of the parser, for a stream that [needs it](TokenStream::needs_state).
    #[inline(always)]
    fn next_in(&mut self, _state: u32) -> Option<Lexeme> {
        self.next()
    }

    /// The same in less time, given the fast cell that led to the state, or an empty one.
    #[inline(always)]
    fn next_after(&mut self, _entry: Cell, state: u32) -> Option<Lexeme> {
        self.next_in(state)
    }
}

/// Turns matches into lexemes, and keeps the skipped ones whose degree is below 1.
struct Sorter<'t> {
    tables: &'t Tables,
    min_degree: f64,
    skipped: Vec<Skip>,
    /// Meanings that the tables do not have, numbered after those that they do.
    own_meanings: Vec<Meaning>,
}

impl<'t> Sorter<'t> {
    fn new(tables: &'t Tables, min_degree: f64) -> Self {
        Self { tables, min_degree, skipped: Vec::new(), own_meanings: Vec::new() }
    }

    /// The meaning numbered `number`. [`NONE`] is unknown text.
    fn meaning(&self, number: u32) -> Meaning {
        let Tables { grammar, lexer, .. } = self.tables;
        match number.checked_sub(grammar.token_count) {
            None => Meaning { readings: Run { start: number, len: 1 }, ..Meaning::default() },
            Some(_) if number == NONE => lexer.meanings.get(Lexer::UNKNOWN),
            Some(index) => match index.checked_sub(lexer.meanings.len()) {
                None => lexer.meanings.get(index),
                Some(own) => self.own_meanings[own as usize],
            },
        }
    }

    /// Gives `readings` the next number.
    fn add_meaning(&mut self, readings: Run) -> u32 {
        let listed = self.tables.grammar.token_count + self.tables.lexer.meanings.len();
        self.own_meanings.push(Meaning { readings, ..Meaning::default() });
        listed + self.own_meanings.len() as u32 - 1
    }

    /// The lexeme for a match, unless it is skipped.
    fn sort(&mut self, meaning: u32, start: u32, end: u32) -> Option<Lexeme> {
        let Tables { grammar, lexer, .. } = self.tables;
        let meaning = self.meaning(meaning);
        if meaning.readings.len == 1 && meaning.readings.start < grammar.token_count {
            return Some(Lexeme::plain(meaning.readings.start, start, end));
        }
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
