//! A list of lexemes as a token source that can go to any place, backwards too.

use crate::{
    base::Limit,
    source::Source,
    tokens::{Lexeme, ListScanner, Offers, Place, Scanner, TokenSource, TokenStream},
};

/// The lexemes of a text, none of which is empty.
pub struct Listed<'a> {
    source: &'a Source<'a>,
    lexemes: &'a [Lexeme],
    cutoff: f64,
    scanner: ListScanner<'a>,
}

impl<'a> Listed<'a> {
    /// Offers the readings of at least `cutoff`.
    pub fn new(source: &'a Source<'a>, lexemes: &'a [Lexeme], cutoff: f64) -> Self {
        let scanner = ListScanner::new(lexemes, source.text.len() as u32);
        Self { source, lexemes, cutoff, scanner }
    }

    fn after(&self, place: Place) -> &'a [Lexeme] {
        &self.lexemes[self.lexemes.partition_point(|lexeme| lexeme.end <= place.offset)..]
    }
}

impl TokenSource for Listed<'_> {
    fn read(
        &mut self,
        place: Place,
        _: impl Iterator<Item = u32>,
        offers: &mut Offers,
    ) -> Result<(), Limit> {
        match self.after(place).first() {
            Some(next) => {
                offers.tokens.extend(next.offers(self.source, self.cutoff, Place::at(next.end)))
            }
            None => offers.ends.push(0),
        }
        Ok(())
    }
}

impl<'a> TokenStream for Listed<'a> {
    type Quick = ListScanner<'a>;

    fn next(&mut self, _: u32) -> Lexeme {
        Scanner::next(&mut self.scanner)
    }

    fn quick(&self) -> Self::Quick {
        self.scanner
    }

    fn resume(&mut self, quick: &Self::Quick) {
        self.scanner = *quick;
    }

    fn unread(&mut self, _: Lexeme, last_end: u32) -> Place {
        Place::at(last_end)
    }

    fn seek(&mut self, place: Place) -> bool {
        self.scanner = ListScanner::new(self.after(place), self.source.text.len() as u32);
        true
    }
}
