//! Input with rival tokens of different lengths, as a recogniser gives it.

use alloc::{collections::BTreeSet, string::String, vec, vec::Vec};
use core::ops::Range;

use super::{Input, Lexeme, Offers, Place, TokenSource, matchers::Extent};
use crate::{
    base::{Limit, TokenKind, cost::cost, real::Real},
    source::Source,
    tables::{END, NONE, Reading, Run},
};

/// What a recogniser may have seen or heard between two positions.
#[derive(Clone, Debug, PartialEq)]
pub struct Hypothesis {
    positions: Range<usize>,
    text: String,
    kind: Option<TokenKind>,
    degree: f64,
}

impl Hypothesis {
    /// One word or token, of degree 1, for the grammar's lexer to look up. Positions may be in any
    /// unit, such as frames or pixels.
    pub fn new(positions: Range<usize>, text: impl Into<String>) -> Self {
        Self { positions, text: text.into(), kind: None, degree: 1.0 }
    }

    /// Sets how sure the recogniser is, which the algebra combines with the lexer's own degree. A
    /// degree above 1 counts as 1, and no parse uses one that is not above 0.
    #[must_use]
    pub fn with_degree(self, degree: f64) -> Self {
        Self { degree: if degree > 0.0 { degree.min(1.0) } else { 0.0 }, ..self }
    }

    /// Says which token it is, in place of the lexer.
    #[must_use]
    pub fn with_token_kind(self, kind: TokenKind) -> Self {
        Self { kind: Some(kind), ..self }
    }
}

/// Rival [`Hypothesis`] values, collected from an iterator, for [`Parser::parse_lattice`](crate::Parser::parse_lattice).
///
/// One hypothesis can follow another if it starts where the other ends. A *path* runs from the first
/// position of any hypothesis to the last. One whose range is empty is left out.
///
/// ```
/// use flalr_runtime::{Hypothesis, Lattice};
///
/// let lattice = Lattice::from_iter([
///     Hypothesis::new(0..2, "I").with_degree(0.6),
///     Hypothesis::new(2..7, "scream").with_degree(0.7),
///     Hypothesis::new(0..3, "ice").with_degree(0.8),
///     Hypothesis::new(3..7, "cream").with_degree(0.9),
/// ]);
/// assert_eq!(lattice.text(), "I ice scream cream");
/// assert_eq!(lattice.positions(2..18), Some(0..7));
///
/// let rules = r#"%words; S -> "I" "scream" | "ice" "cream";"#;
/// let parser = flalr_gen::Grammar::from_text(rules)?.parser()?;
/// assert_eq!(parser.parse_lattice(&lattice)?.best().to_string(), "(S ice cream)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Lattice {
    text: String,
    /// By their first position, each with its bytes in `text`.
    hypotheses: Vec<(Hypothesis, Range<usize>)>,
}

impl FromIterator<Hypothesis> for Lattice {
    fn from_iter<I: IntoIterator<Item = Hypothesis>>(hypotheses: I) -> Self {
        let mut all: Vec<_> = hypotheses.into_iter().filter(|h| !h.positions.is_empty()).collect();
        all.sort_by_key(|hypothesis| hypothesis.positions.start);
        let mut lattice = Self::default();
        for hypothesis in all {
            lattice.text.push_str(if lattice.hypotheses.is_empty() { "" } else { " " });
            let start = lattice.text.len();
            lattice.text.push_str(&hypothesis.text);
            lattice.hypotheses.push((hypothesis, start..lattice.text.len()));
        }
        lattice
    }
}

impl Lattice {
    /// What the spans of trees refer to: the text of every hypothesis, by first position. So a
    /// token's text is its own, but a phrase's takes in the rivals that lie between its tokens.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The positions that a token or a non-empty phrase covers, given its span.
    pub fn positions(&self, span: Range<usize>) -> Option<Range<usize>> {
        let first = self.hypotheses.binary_search_by_key(&span.start, |(_, bytes)| bytes.start);
        let last = self.hypotheses.binary_search_by_key(&span.end, |(_, bytes)| bytes.end);
        let positions = |index: usize| &self.hypotheses[index].0.positions;
        Some(positions(first.ok()?).start..positions(last.ok()?).end)
    }
}

/// A hypothesis on some path, with positions numbered from 0.
struct Link {
    from: u32,
    to: u32,
    degree: f64,
    lexeme: Lexeme,
}

/// The hypotheses of a lattice that lie on a path, in order.
pub(crate) struct Links {
    links: Vec<Link>,
    /// The last position.
    pub end: u32,
}

impl Links {
    /// Adds the readings of the hypotheses to `source`.
    pub fn new(lattice: &Lattice, source: &mut Source<'_>) -> Result<Self, Limit> {
        let ranges = lattice.hypotheses.iter().map(|(hypothesis, _)| &hypothesis.positions);
        let positions: BTreeSet<usize> =
            ranges.flat_map(|range| [range.start, range.end]).collect();
        let positions = Vec::from_iter(positions);
        let number = |position| positions.partition_point(|&other| other < position) as u32;
        let end = positions.len().saturating_sub(1) as u32;

        let mut leads_to_end = vec![false; end as usize + 1];
        leads_to_end[end as usize] = true;
        let mut links = Vec::new();
        for (hypothesis, bytes) in lattice.hypotheses.iter().rev() {
            let (from, to) = (number(hypothesis.positions.start), number(hypothesis.positions.end));
            if leads_to_end[to as usize] {
                leads_to_end[from as usize] = true;
                let readings = add_readings(source, hypothesis)?;
                let (start, end) = (bytes.start as u32, bytes.end as u32);
                let lexeme = Lexeme { token: NONE, readings, start, end };
                links.push(Link { from, to, degree: hypothesis.degree, lexeme });
            }
        }
        links.retain(|_| leads_to_end[0]);
        links.reverse();
        Ok(Self { links, end })
    }

    /// Lexemes of one text, of which some overlap. Each leads to the first that starts after it.
    pub fn of_lexemes(mut lexemes: Vec<Lexeme>) -> Self {
        lexemes.sort_by_key(|lexeme| (lexeme.start, core::cmp::Reverse(lexeme.end)));
        let number = |byte| lexemes.partition_point(|lexeme| lexeme.start < byte) as u32;
        let link = |&lexeme: &Lexeme| Link {
            from: number(lexeme.start),
            to: number(lexeme.end),
            degree: 1.0,
            lexeme,
        };
        Self { links: lexemes.iter().map(link).collect(), end: lexemes.len() as u32 }
    }

    pub fn is_empty(&self) -> bool {
        self.links.is_empty()
    }

    /// The lexeme whose text is the bytes `span`. Of those with one start, the longer come first.
    pub fn lexeme_at(&self, span: Range<usize>) -> Lexeme {
        let (start, end) = (span.start as u32, span.end as u32);
        let is_before = |it: Lexeme| it.start < start || it.start == start && it.end > end;
        self.links[self.links.partition_point(|link| is_before(link.lexeme))].lexeme
    }

    /// The path from `position` to the end that takes the surest hypothesis at each step.
    pub fn surest_path(&self, position: u32) -> impl Iterator<Item = Lexeme> {
        let surest = |at| self.starting_at(at).iter().min_by(|a, b| b.degree.total_cmp(&a.degree));
        core::iter::successors(surest(position), move |link| surest(link.to)).map(|it| it.lexeme)
    }

    fn starting_at(&self, position: u32) -> &[Link] {
        let later = &self.links[self.links.partition_point(|link| link.from < position)..];
        &later[..later.partition_point(|link| link.from == position)]
    }
}

/// A lattice as a token source.
pub(crate) struct LatticeTokens<'a> {
    pub links: &'a Links,
    pub source: &'a Source<'a>,
}

impl TokenSource for LatticeTokens<'_> {
    fn read(
        &mut self,
        place: Place,
        _: impl Iterator<Item = u32>,
        offers: &mut Offers,
    ) -> Result<(), Limit> {
        let cutoff = self.source.settings().min_degree;
        for link in self.links.starting_at(place.offset) {
            offers.tokens.extend(link.lexeme.offers(self.source, cutoff, Place::at(link.to)));
        }
        offers.ends.extend((place.offset == self.links.end).then_some(0));
        Ok(())
    }
}

fn add_readings(source: &mut Source<'_>, hypothesis: &Hypothesis) -> Result<Run, Limit> {
    let mut readings = Vec::new();
    match hypothesis.kind {
        Some(TokenKind(token)) if token == END || token >= source.grammar().token_count => {}
        Some(TokenKind(token)) => {
            let tokens = [token].into_iter().chain(source.tables().lexer.dynamic.tight(token));
            readings.extend(tokens.map(|token| source.reading(token)));
        }
        None => {
            // A recogniser has already weighed the spellings near its own.
            let mut setup = source.setup.clone();
            setup.settings.typo_degree = 0.0;
            let mut word = Input::from_text(&setup, &hypothesis.text)?;
            let numbers = word.readings_as_one_token(Extent::Whole)?;
            readings.extend(numbers.into_iter().map(|number| word.reading(number)));
        }
    }
    readings.retain(|_| hypothesis.degree > 0.0);
    let start = source.reading_count();
    let len = readings.len() as u32;
    for reading in readings {
        let both = [reading.degree, hypothesis.degree].map(Real::new);
        let degree = source.settings().algebra.join(both[0], both[1]).tidy().to_f64();
        source.own_readings.push(Reading { degree, cost: cost(degree), ..reading });
    }
    Ok(Run { start, len })
}
