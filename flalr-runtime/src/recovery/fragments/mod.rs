//! Rejected input as the fewest well-formed pieces.

mod chart;
mod rules;
mod search;

use alloc::vec::Vec;
use core::{fmt, ops::Range};

use self::{chart::Cover, search::Search};
use crate::{
    base::{Algebra, real::Real},
    rejection::Rejection,
    tables::NONE,
};

/// A cover of rejected input, from [`Rejection::fragments`].
#[derive(Clone, Debug)]
pub struct Fragments<'a> {
    pieces: Vec<Fragment<'a>>,
    partial_degree: f64,
    is_exact: bool,
    cut_at: Option<usize>,
}

/// A non-empty phrase of any nonterminal, or one bare token.
///
/// `Display` writes its symbol and its text, as `NP "the dog"`.
#[derive(Clone, Debug, PartialEq)]
pub struct Fragment<'a> {
    symbol: Option<&'a str>,
    is_bare: bool,
    text: &'a str,
    span: Range<usize>,
    tokens: Range<usize>,
    degree: f64,
}

impl Rejection {
    /// Covers the input with the fewest pieces; among such covers it takes the fewest bare tokens,
    /// then the highest degree. Phrases are made of the rules that are switched on, whatever
    /// precedence and contexts say.
    ///
    /// Each call does the work anew, within [`Limits::fragment_steps`](crate::Limits). On long
    /// input that may [cut the cover short](Fragments::cut_at).
    ///
    /// ```
    /// let rules = r#"S -> NP "barks"; NP -> "the" "dog";"#;
    /// let parser = flalr_gen::Grammar::from_text(rules)?.parser()?;
    /// let rejection = parser.parse("barks the dog").unwrap_err();
    /// assert!(rejection.fragments().iter().map(|piece| piece.text()).eq(["barks", "the dog"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn fragments(&self) -> Fragments<'_> {
        let source = self.input();
        let Search { lexemes, covers, is_exact, cut_at } = Search::new(&source, usize::MAX);
        let grammar = &self.setup().tables().grammar;
        let mut pieces = Vec::new();
        let mut end = lexemes.len();
        while end > 0 {
            let Cover { last, .. } = covers[end];
            let start = last.start as usize;
            let span = lexemes[start].start as usize..lexemes[end - 1].end as usize;
            pieces.push(Fragment {
                symbol: (last.symbol != NONE).then(|| grammar.name(last.symbol)),
                is_bare: last.symbol == NONE || last.symbol < grammar.token_count,
                text: source.text.get(span.clone()).unwrap_or_default(),
                span,
                tokens: start..end,
                degree: self.shown(last.degree),
            });
            end = start;
        }
        pieces.reverse();
        Fragments { pieces, partial_degree: self.partial_degree_in(&covers), is_exact, cut_at }
    }

    /// The degree of such a cover of the first [`tokens_parsed`](Self::tokens_parsed) tokens, and
    /// 0 if there are none. If the cover is cut short before their end, it is that of what is covered.
    pub fn partial_degree(&self) -> f64 {
        self.partial_degree_in(&Search::new(&self.input(), self.tokens_parsed()).covers)
    }

    fn partial_degree_in(&self, covers: &[Cover]) -> f64 {
        let cover =
            covers.get(self.tokens_parsed()).or(covers.last()).filter(|cover| cover.pieces > 0);
        cover.map_or(0.0, |cover| self.shown(cover.degree))
    }

    fn shown(&self, degree: Real) -> f64 {
        let is_min = self.setup().settings.algebra == Algebra::Min;
        if is_min { degree } else { degree.tidy() }.to_f64()
    }
}

impl<'a> Fragments<'a> {
    /// The pieces in reading order.
    pub fn iter(&self) -> core::slice::Iter<'_, Fragment<'a>> {
        self.pieces.iter()
    }

    /// The number of pieces.
    pub fn len(&self) -> usize {
        self.pieces.len()
    }

    /// Whether the input has no tokens.
    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// The same as [`Rejection::partial_degree`], at no further cost.
    pub fn partial_degree(&self) -> f64 {
        self.partial_degree
    }

    /// Whether the search saw every phrase. If not, each piece is still a true phrase or token, but
    /// there may be a better cover, and the partial degree may differ.
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// The byte at which the pieces stop, if the input is too long to cover within
    /// [`Limits::fragment_steps`](crate::Limits). They are then not [exact](Self::is_exact).
    pub fn cut_at(&self) -> Option<usize> {
        self.cut_at
    }
}

impl<'a> IntoIterator for Fragments<'a> {
    type Item = Fragment<'a>;
    type IntoIter = alloc::vec::IntoIter<Fragment<'a>>;

    fn into_iter(self) -> Self::IntoIter {
        self.pieces.into_iter()
    }
}

impl<'s, 'a> IntoIterator for &'s Fragments<'a> {
    type Item = &'s Fragment<'a>;
    type IntoIter = core::slice::Iter<'s, Fragment<'a>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a> Fragment<'a> {
    /// The name of its nonterminal or token; `None` for an unknown word.
    pub fn symbol(&self) -> Option<&'a str> {
        self.symbol
    }

    /// Whether it is a bare token or an unknown word, rather than a phrase.
    pub fn is_bare(&self) -> bool {
        self.is_bare
    }

    /// The input in its [`span`](Self::span).
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// Its bytes in the input.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Which of the input's tokens it covers, counted from 0.
    pub fn token_range(&self) -> Range<usize> {
        self.tokens.clone()
    }

    /// The degree of its best tree or reading; 0 for an unknown word.
    pub fn degree(&self) -> f64 {
        self.degree
    }
}

impl fmt::Display for Fragment<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.symbol {
            Some(symbol) if !self.is_bare || symbol != self.text => write!(f, "{symbol} ")?,
            Some(_) => {}
            None => f.write_str("unknown ")?,
        }
        write!(f, "{:?}", self.text)
    }
}
