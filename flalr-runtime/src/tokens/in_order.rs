//! Input that has one split into lexemes, whatever the parser can take.

use super::{Lexeme, Offers, Place, QuickScanner, TokenSource, TokenStream};
use crate::{
    base::Limit,
    source::Source,
    tables::{END, NONE},
};

/// Hands out lexemes, and after the last the end marker for ever.
pub trait Scanner {
    /// The part of the scanner that a hot loop can keep in registers.
    type Quick: QuickScanner;

    /// The next lexeme.
    fn next(&mut self) -> Lexeme;

    /// That part, where the scanner is.
    fn quick(&self) -> Self::Quick;

    /// Goes on from where `quick` got to.
    fn resume(&mut self, quick: &Self::Quick);
}

/// A [`Scanner`] as a token source. Only one place is ever ahead, so it need not look at places.
pub struct InOrder<'a, S> {
    /// The scanner.
    pub scanner: S,
    source: &'a Source<'a>,
    cutoff: f64,
    /// The lexeme that was read or taken back last.
    pub last: Lexeme,
    is_unread: bool,
}

impl<'a, S: Scanner> InOrder<'a, S> {
    /// Offers the readings of at least `cutoff`.
    pub fn new(scanner: S, source: &'a Source<'a>, cutoff: f64) -> Self {
        Self { scanner, source, cutoff, last: Lexeme::end_of(0), is_unread: false }
    }
}

impl<S: Scanner> TokenSource for InOrder<'_, S> {
    #[inline]
    fn read(
        &mut self,
        _: Place,
        _: impl Iterator<Item = u32>,
        offers: &mut Offers,
    ) -> Result<(), Limit> {
        if !core::mem::take(&mut self.is_unread) {
            self.last = self.scanner.next();
        }
        match self.last {
            Lexeme { token: END, .. } => offers.ends.push(0),
            last => {
                offers.tokens.extend(last.offers(self.source, self.cutoff, Place::at(last.end)))
            }
        }
        Ok(())
    }
}

impl<S: Scanner> TokenStream for InOrder<'_, S> {
    type Quick = S::Quick;

    #[inline]
    fn next(&mut self, _: u32) -> Lexeme {
        debug_assert!(!self.is_unread, "a lexeme that was taken back goes to the GLR gear");
        self.scanner.next()
    }

    #[inline(always)]
    fn quick(&self) -> S::Quick {
        self.scanner.quick()
    }

    #[inline(always)]
    fn resume(&mut self, quick: &S::Quick) {
        self.scanner.resume(quick);
    }

    fn unread(&mut self, lookahead: Lexeme, last_end: u32) -> Place {
        (self.last, self.is_unread) = (lookahead, true);
        Place::at(last_end)
    }

    fn seek(&mut self, _: Place) -> bool {
        true
    }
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
    type Quick = Self;

    fn next(&mut self) -> Lexeme {
        self.position += 1;
        self.lexemes.get(self.position - 1).copied().unwrap_or(Lexeme::end_of(self.end))
    }

    fn quick(&self) -> Self {
        *self
    }

    fn resume(&mut self, quick: &Self) {
        self.position = quick.position;
    }
}

impl QuickScanner for ListScanner<'_> {
    #[inline(always)]
    fn next(&mut self) -> Option<Lexeme> {
        let lexeme = *self.lexemes.get(self.position).filter(|lexeme| lexeme.token != NONE)?;
        self.position += 1;
        Some(lexeme)
    }
}
