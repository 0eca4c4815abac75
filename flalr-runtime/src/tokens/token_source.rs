//! What the driver asks of its input: "what can be read here, of these kinds?"

use alloc::vec::Vec;

use super::{Lexeme, QuickScanner};
use crate::{base::Limit, source::Source, tables::Reading};

/// A point between two tokens. Every token leads to a later place than the one that it starts at.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// The byte at which the token before it ends; in a lattice, the number of a position.
    pub offset: u32,
    /// Tells apart the places at one offset from which different tokens can be read.
    pub phase: u32,
}

impl Place {
    /// The ordinary place at `offset`.
    pub fn at(offset: u32) -> Self {
        Self { offset, phase: 0 }
    }
}

/// One reading of a stretch of input, offered to the parser.
#[derive(Clone, Copy, Debug)]
pub struct Offer {
    /// The token.
    pub token: u32,
    /// The number of the reading.
    pub reading: u32,
    /// The first byte.
    pub start: u32,
    /// Just past the last.
    pub end: u32,
    /// The place after it.
    pub to: Place,
}

/// All that can be read at one place.
#[derive(Clone, Debug, Default)]
pub struct Offers {
    /// The tokens.
    pub tokens: Vec<Offer>,
    /// Whether the input ends here.
    pub is_end: bool,
}

impl Offers {
    /// Empties it for the next place.
    pub fn clear(&mut self) {
        self.tokens.clear();
        self.is_end = false;
    }
}

impl Lexeme {
    /// Its readings of at least `cutoff`, each leading to `to`.
    #[inline]
    pub fn offers(
        self,
        source: &Source<'_>,
        cutoff: f64,
        to: Place,
    ) -> impl Iterator<Item = Offer> + Clone {
        let Self { start, end, .. } = self;
        self.readings.indices().filter_map(move |number| {
            let reading = source.reading(number);
            let offer = Offer { token: reading.token, reading: number, start, end, to };
            (reading.degree >= cutoff).then_some(offer)
        })
    }
}

/// Tokens of any length, in a graph of places. This is all that the GLR gear needs.
///
/// `wanted` says whether some stack may take a token. A source may use it to save work, and may
/// offer other tokens all the same.
pub trait TokenSource {
    /// Adds to `offers` what can be read at `place`. Places are read in order, each at most once.
    fn read(
        &mut self,
        place: Place,
        wanted: impl Fn(u32) -> bool,
        offers: &mut Offers,
    ) -> Result<(), Limit>;

    /// What a rejection at `place` quotes. No later place has been read.
    fn found(&mut self, place: Place) -> Lexeme;

    /// The reading numbered `number`.
    fn reading(&self, number: u32) -> Reading;
}

/// A token source that can also feed the plain LR loop, a lexeme at a time.
pub trait TokenStream: TokenSource {
    /// The lexeme after the last one. If there is a choice of lexemes it gives one with no
    /// readings, at which the plain loop stops.
    fn next(&mut self, wanted: impl Fn(u32) -> bool) -> Lexeme;

    /// The part of the stream that a hot loop can keep in registers.
    fn quick(&self) -> impl QuickScanner;

    /// Goes on from where a [`QuickScanner`] got to.
    fn resume(&mut self, position: usize);

    /// Takes back `lookahead`, which follows a token that ends at `last_end`, and returns the place
    /// between the two.
    fn unread(&mut self, lookahead: Lexeme, last_end: u32) -> Place;

    /// Makes [`next`](Self::next) go on from `place`, unless only [`read`](TokenSource::read) can.
    fn seek(&mut self, place: Place) -> bool;
}
