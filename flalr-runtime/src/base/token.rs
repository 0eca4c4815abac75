//! Tokens from the user's own lexer.

use core::ops::Range;

/// A kind of token in one grammar, from [`Parser::token_kind`](crate::Parser::token_kind).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenKind(pub(crate) u32);

impl TokenKind {
    /// The kind that the tables number `index`.
    #[doc(hidden)]
    pub const fn from_index(index: u32) -> Self {
        Self(index)
    }
}

/// A token for [`Parser::parse_tokens`](crate::Parser::parse_tokens).
#[derive(Clone, Debug, PartialEq)]
pub struct Token {
    pub(crate) kind: Option<TokenKind>,
    pub(crate) span: Range<usize>,
    pub(crate) degree: f64,
}

impl Token {
    /// A token of degree 1 that covers the bytes of `span`.
    pub fn new(kind: TokenKind, span: Range<usize>) -> Self {
        Self { kind: Some(kind), span, degree: 1.0 }
    }

    /// Text that the lexer could not read. The input is rejected there.
    pub fn unknown(span: Range<usize>) -> Self {
        Self { kind: None, span, degree: 0.0 }
    }

    /// Sets how sure the lexer is. A degree above 1 counts as 1, and no parse uses a token whose
    /// degree is not above 0.
    #[must_use]
    pub fn with_degree(self, degree: f64) -> Self {
        Self { degree: if degree > 0.0 { degree.min(1.0) } else { 0.0 }, ..self }
    }
}
