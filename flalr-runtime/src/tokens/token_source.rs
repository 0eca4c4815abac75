//! What the driver asks of its input: "what can be read here, of these kinds?"

use alloc::vec::Vec;

use super::{Lexeme, QuickScanner};
use crate::{
    base::Limit,
    source::{Skip, Source},
};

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
    /// The stop in the gap at which it starts: see [`Offers::gap`].
    pub gap: u32,
    /// The place after it.
    pub to: Place,
}

/// A skip of a degree below 1, which a parse may take or not.
#[derive(Clone, Copy, Debug)]
pub struct GapStep {
    /// The stop before it.
    pub from: u32,
    /// The stop after it.
    pub to: u32,
    /// The text, and its reading.
    pub skip: Skip,
}

/// All that can be read at one place.
#[derive(Clone, Debug, Default)]
pub struct Offers {
    /// The tokens.
    pub tokens: Vec<Offer>,
    /// The ways through the gap before them, in the order of the stops that they lead to. Stop 0
    /// is where no such skip is taken; it is the only one unless the lexer is dynamic.
    pub gap: Vec<GapStep>,
    /// The stops at which the input ends.
    pub ends: Vec<u32>,
}

impl Offers {
    /// Empties it for the next place.
    pub fn clear(&mut self) {
        self.tokens.clear();
        self.gap.clear();
        self.ends.clear();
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
            let offer = Offer { token: reading.token, reading: number, start, end, gap: 0, to };
            (reading.degree >= cutoff).then_some(offer)
        })
    }
}

/// Tokens of any length, in a graph of places. This is all that the GLR gear needs.
pub trait TokenSource {
    /// Adds to `offers` what can be read at `place`, which stacks in `states` have reached. A source
    /// may leave out what none of them can take. Places are read in order.
    fn read(
        &mut self,
        place: Place,
        states: impl Iterator<Item = u32> + Clone,
        offers: &mut Offers,
    ) -> Result<(), Limit>;
}

/// A token source that can also feed the plain LR loop, a lexeme at a time.
pub trait TokenStream: TokenSource {
    /// The part of the stream that a hot loop can keep in registers.
    type Quick: QuickScanner;

    /// The lexeme after the last one, which led to `state`. If there is a choice of lexemes it gives
    /// one with no readings, at which the plain loop stops.
    fn next(&mut self, state: u32) -> Lexeme;

    /// Whether that part looks at the state of the parser. If not, it scans while the reductions
    /// after a shift are still under way, which is much faster.
    #[inline(always)]
    fn needs_state(&self) -> bool {
        false
    }

    /// That part, where the stream is.
    fn quick(&self) -> Self::Quick;

    /// Goes on from where `quick` got to.
    fn resume(&mut self, quick: &Self::Quick);

    /// Takes back `lookahead`, which follows a token that ends at `last_end`, and returns the place
    /// between the two.
    fn unread(&mut self, lookahead: Lexeme, last_end: u32) -> Place;

    /// Makes [`next`](Self::next) go on from `place`, unless only [`read`](TokenSource::read) can.
    fn seek(&mut self, place: Place) -> bool;
}
