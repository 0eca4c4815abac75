//! The plainest value of each part of a grammar, for readers to start from.

use std::ops::Range;

use super::{Cfg, NonterminalId, Place, Rule, Spelling, SpellingKind, Symbol, Token};

impl Cfg {
    /// A grammar that has only its end marker.
    pub fn empty() -> Self {
        let end = Token { name: "<end>".into(), ..Token::default() };
        Self { tokens: vec![end].into(), ..Self::default() }
    }
}

impl Token {
    /// The token of a quoted literal.
    pub fn literal(text: &str, place: Place) -> Self {
        let spellings = vec![Spelling::new(text, SpellingKind::Exact, place)];
        Self { name: text.into(), is_literal: true, spellings, place, ..Self::default() }
    }
}

impl Spelling {
    /// A spelling of degree 1.
    pub fn new(text: &str, kind: SpellingKind, place: Place) -> Self {
        Self { text: text.into(), kind, degree: 1.0, message: None, place }
    }

    /// What text input skips unless `%skip` says otherwise.
    pub fn white_space() -> Self {
        Self::new(r"\s+", SpellingKind::Pattern, Place::default())
    }

    /// What `%indentation` skips, whatever `%skip` says.
    pub fn line_break() -> Self {
        Self::new(r"\r?\n[ \t]*", SpellingKind::Pattern, Place::default())
    }
}

impl Rule {
    /// A rule of degree 1.
    pub fn new(lhs: NonterminalId, rhs: Vec<Symbol>, place: Place) -> Self {
        let (message, precedence, context, twin) = (None, None, None, None);
        Self { lhs, rhs, degree: 1.0, preference: 0, message, precedence, context, twin, place }
    }
}

impl Place {
    /// A range of the source numbered `source`.
    pub fn new(source: u32, range: Range<usize>) -> Self {
        Self { source, start: range.start as u32, end: range.end as u32 }
    }

    /// Where `part`, which is a slice of the source's `text`, lies.
    pub fn of(source: u32, text: &str, part: &str) -> Self {
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        Self::new(source, start..start + part.len())
    }
}
