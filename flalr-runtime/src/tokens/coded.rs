//! Longest-match scanning in which generated code takes the place of the DFA's table.

use super::{Lexeme, QuickScanner, QuickText, Scanner, TextScanner};

/// Finds the next token of a text from a position on, past any blanks, as [`QuickScanner::next`] does.
pub trait Scan: Fn(&[u8], usize) -> Option<Lexeme> + Copy {}

impl<F: Fn(&[u8], usize) -> Option<Lexeme> + Copy> Scan for F {}

/// A [`TextScanner`], or its quick part, that leaves the easy lexemes to `scan`.
pub struct Coded<S, F> {
    /// What finds the others.
    pub by_table: S,
    /// A [`Scan`].
    pub scan: F,
}

impl<'a, F: Scan> Scanner for Coded<TextScanner<'a>, F> {
    type Quick = Coded<QuickText<'a>, F>;

    #[inline]
    fn next(&mut self) -> Lexeme {
        self.by_table.next()
    }

    #[inline(always)]
    fn quick(&self) -> Self::Quick {
        Coded { by_table: self.by_table.quick(), scan: self.scan }
    }

    #[inline(always)]
    fn resume(&mut self, quick: &Self::Quick) {
        self.by_table.resume(&quick.by_table);
    }
}

impl<F: Scan> QuickScanner for Coded<QuickText<'_>, F> {
    #[inline(always)]
    fn next(&mut self) -> Option<Lexeme> {
        let lexeme = (self.scan)(self.by_table.dfa.bytes, self.by_table.position)?;
        self.by_table.position = lexeme.end as usize;
        Some(lexeme)
    }
}
