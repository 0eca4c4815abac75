//! The input as tokens and what lies between them, with no byte left out.

use core::ops::Range;

use super::{Label, Node, Tree};
use crate::{
    source::Source,
    tables::Grammar,
    tokens::{Lexeme, blank_end},
};

/// A token, or one match of a skip such as a comment or a run of blanks.
///
/// ```
/// let rules = r##"%skip r"\s+" | r"#.*"; %token Name = r"[a-z]+"; S -> Name*;"##;
/// let parser = flalr_gen::Grammar::from_text(rules)?.parser()?;
/// let tree = parser.parse_best("a # why\nb")?;
/// assert!(tree.pieces().map(|piece| piece.text()).eq(["a", " ", "# why", "\n", "b"]));
/// let b = tree.root().children().last().unwrap();
/// assert_eq!(b.skipped_before().nth(1).unwrap().span(), 2..7);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Piece<'a> {
    symbol: Option<&'a str>,
    is_skipped: bool,
    span: Range<usize>,
    text: &'a str,
    degree: f64,
}

impl<'a> Piece<'a> {
    /// The name of its token, as [`Node::symbol`] gives it. Skipped and unknown text have none.
    pub fn symbol(&self) -> Option<&'a str> {
        self.symbol
    }

    /// Whether a `%skip` matched it.
    pub fn is_skipped(&self) -> bool {
        self.is_skipped
    }

    /// Its bytes in the input.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The input in its [`span`](Self::span).
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The degree of its match; 0 for unknown text.
    pub fn degree(&self) -> f64 {
        self.degree
    }
}

/// The pieces of the text of `source`, given its `lexemes`. They borrow only `grammar` and the text.
pub(crate) fn pieces<'a>(
    grammar: &'a Grammar,
    source: &Source<'a>,
    lexemes: impl Iterator<Item = Lexeme>,
) -> impl Iterator<Item = Piece<'a>> {
    let mut end = 0;
    lexemes.map(Some).chain([None]).flat_map(move |lexeme| {
        let span =
            lexeme.map_or(source.text.len()..usize::MAX, |it| it.start as usize..it.end as usize);
        let gap = end..span.start;
        end = end.max(span.end);
        let token = lexeme.map(|lexeme| {
            let reading = lexeme
                .readings
                .indices()
                .map(|number| source.reading(number))
                .min_by_key(|it| it.cost);
            Piece {
                symbol: reading.map(|reading| grammar.name(reading.token)),
                is_skipped: false,
                text: source.text.get(span.clone()).unwrap_or_default(),
                span,
                degree: reading.map_or(0.0, |reading| reading.degree),
            }
        });
        skipped(source, gap).chain(token)
    })
}

/// The skips that fill `gap`. A tree does not keep those of degree 1, so they are matched again.
fn skipped<'a>(source: &Source<'a>, mut gap: Range<usize>) -> impl Iterator<Item = Piece<'a>> {
    core::iter::from_fn(move || {
        let start = gap.start;
        source.text.get(gap.clone()).filter(|rest| !rest.is_empty())?;
        let later =
            &source.skipped[source.skipped.partition_point(|it| (it.start as usize) < start)..];
        let (end, degree) = match later.first() {
            Some(graded) if graded.start as usize == start => {
                (graded.end as usize, graded.degree(source))
            }
            next => {
                let most = next.map_or(gap.end, |graded| graded.start as usize);
                // After a line break that is a token, the rest of its blanks may match nothing.
                let blanks = || {
                    source.text[start..].find(|it: char| !it.is_whitespace()).filter(|&len| len > 0)
                };
                let end = blank_end(source, start).or_else(|| Some(start + blanks()?));
                (end.unwrap_or(most).min(most), 1.0)
            }
        };
        gap.start = end.min(gap.end);
        let span = start..gap.start;
        Some(Piece {
            symbol: None,
            is_skipped: true,
            text: &source.text[span.clone()],
            span,
            degree,
        })
    })
}

impl Tree<'_> {
    /// Every token and everything skipped, in order. Their texts together are the input.
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        pieces(self.source.grammar(), &self.source, self.lexemes())
    }

    /// The tokens in order.
    pub(crate) fn lexemes(&self) -> impl Iterator<Item = Lexeme> {
        self.nodes().iter().filter_map(|node| {
            let Label::Token(reading) = node.label() else { return None };
            let token = self.source.reading(reading).token;
            Some(Lexeme::read_as(token, reading, node.token_span().start as u32, node.end()))
        })
    }
}

impl<'tree, 'input> Node<'tree, 'input> {
    /// What was skipped between the token before it and its own first one. An empty phrase has none.
    pub fn skipped_before(&self) -> impl Iterator<Item = Piece<'input>> + use<'tree, 'input> {
        let before = self.nodes[..self.index as usize + 1 - self.flat().size()].last();
        let span = super::flat::span(self.nodes, self.index as usize);
        skipped(self.source, before.map_or(0, |node| node.end() as usize)..span.start)
    }

    /// What was skipped between its last token and the next, or the end of the input.
    pub fn skipped_after(&self) -> impl Iterator<Item = Piece<'input>> + use<'tree, 'input> {
        let mut later = self.nodes[self.index as usize + 1..].iter();
        let next = later.find(|node| matches!(node.label(), Label::Token(_)));
        let end = next.map_or(self.source.text.len(), |token| token.token_span().start);
        skipped(self.source, self.flat().end() as usize..end)
    }
}
