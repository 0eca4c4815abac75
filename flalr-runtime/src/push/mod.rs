//! Input that arrives a token at a time.

mod in_order;
mod pieces;
mod splits;

use alloc::vec::Vec;
use core::{cmp::Reverse, fmt};

use self::{in_order::Pushes, splits::SplitPushes};
use crate::{
    base::{Algebra, TokenKind, real::Real},
    forest::Forest,
    rejection::{Expected, Rejection},
    source::Setup,
    tables::END,
};

/// A parse that takes its input in pieces, and says at any point what can come next.
///
/// What it holds is always the start of a sentence: a piece that no sentence has next is refused and
/// changes nothing. As for [`Rejection::tokens_parsed`], contexts count only in the finished parse.
/// A pattern's look-ahead that reaches the end of the text is taken to hold until more is pushed.
///
/// ```
/// let rules = r#"S -> "play" ("songs" | "albums" [0.7]);"#;
/// let parser = flalr_gen::Grammar::from_text(rules)?.parser()?;
/// let mut input = parser.push_parser();
/// input.push("play")?;
/// let prospects = input.prospects();
/// let next = prospects.iter().map(|next| (next.expected().name(), next.degree()));
/// assert!(next.eq([("songs", 1.0), ("albums", 0.7)]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct PushParser(ByLexer);

#[derive(Clone)]
enum ByLexer {
    Longest(Pushes),
    Dynamic(SplitPushes),
}

/// A token that can come next, from [`PushParser::prospects`].
#[derive(Clone, Copy, Debug)]
pub struct Prospect<'a> {
    expected: Expected<'a>,
    sample: &'a str,
    degree: f64,
}

impl<'a> Prospect<'a> {
    /// The token, or the end of the input.
    pub fn expected(&self) -> Expected<'a> {
        self.expected
    }

    /// Some text that is this token at its best degree, unless it has no spelling or is the end.
    pub fn spelling(&self) -> Option<&'a str> {
        (!self.sample.is_empty()).then_some(self.sample)
    }

    /// The degree of the best tree of any sentence that goes on with this token. Precedence and
    /// contexts may yet rule that tree out.
    pub fn degree(&self) -> f64 {
        self.degree
    }
}

impl PushParser {
    pub(crate) fn new(setup: &Setup) -> Self {
        Self(match setup.tables().lexer.is_dynamic() {
            true => ByLexer::Dynamic(SplitPushes::new(setup)),
            false => ByLexer::Longest(Pushes::new(setup)),
        })
    }

    /// Adds the tokens of `text`, all or none. No token runs on from one piece into the next.
    pub fn push(&mut self, text: &str) -> Result<(), Rejection> {
        self.add_piece(text, None)
    }

    /// Adds a token of `kind`, whatever the lexer would make of `text`, which may be empty. Its
    /// degree is that of the kind's best spelling, or 1 if it has none.
    pub fn push_token(&mut self, kind: TokenKind, text: &str) -> Result<(), Rejection> {
        self.add_piece(text, Some(kind))
    }

    /// Takes back the last push that was not refused, and says whether there was one.
    pub fn undo(&mut self) -> bool {
        match &mut self.0 {
            ByLexer::Longest(pushes) => pushes.undo(),
            ByLexer::Dynamic(pushes) => pushes.undo(),
        }
    }

    /// Exactly the tokens that can come next, and the end if the input can end here. The highest
    /// degree is first, and ties keep the grammar's order.
    pub fn prospects(&mut self) -> Vec<Prospect<'_>> {
        let (mut prospects, setup) = match &mut self.0 {
            ByLexer::Longest(pushes) => (pushes.prospects(), &pushes.input.setup),
            ByLexer::Dynamic(pushes) => (pushes.prospects(), &pushes.setup),
        };
        prospects.retain(|&(token, _)| !setup.tables().hints.is_error(token));
        if setup.settings.algebra != Algebra::Min {
            prospects.iter_mut().for_each(|(_, degree)| *degree = degree.tidy());
        }
        let tables = setup.tables();
        prospects.sort_by_key(|&(token, degree)| (Reverse(degree), token == END));
        let prospect = |(token, degree): (u32, Real)| Prospect {
            expected: Expected::new(&tables.grammar, token),
            sample: if token == END { "" } else { tables.sample(token) },
            degree: degree.to_f64(),
        };
        prospects.into_iter().map(prospect).collect()
    }

    /// The pieces so far, with a blank between those that had none, unless only a token with `~`
    /// fits there. Spans refer to this.
    pub fn text(&self) -> &str {
        match &self.0 {
            ByLexer::Longest(pushes) => &pushes.text,
            ByLexer::Dynamic(pushes) => &pushes.text,
        }
    }

    /// Parses the input so far as a whole, anew. More can be pushed afterwards.
    pub fn parse(&self) -> Result<Forest<'_>, Rejection> {
        match &self.0 {
            ByLexer::Longest(pushes) => pushes.parse(),
            ByLexer::Dynamic(pushes) => pushes.parse(),
        }
    }

    fn add_piece(&mut self, text: &str, kind: Option<TokenKind>) -> Result<(), Rejection> {
        match &mut self.0 {
            ByLexer::Longest(pushes) => pushes.push(text, kind),
            ByLexer::Dynamic(pushes) => pushes.push(text, kind),
        }
    }
}

impl fmt::Debug for PushParser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PushParser").field("text", &self.text()).finish_non_exhaustive()
    }
}
