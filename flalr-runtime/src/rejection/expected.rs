//! The tokens that could have come next.

use core::fmt;

use crate::{
    base::{TokenKind, quoted::Quoted},
    tables::{END, Grammar},
};

/// A token that can come next.
#[derive(Clone, Copy)]
pub struct Expected<'a> {
    grammar: &'a Grammar,
    token: u32,
}

/// How the grammar writes an [`Expected`] token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ExpectedKind {
    /// As its text, in quotes.
    Literal,
    /// By a name.
    Named,
    /// Not at all: it is the end of the input.
    End,
}

impl<'a> Expected<'a> {
    pub(crate) fn new(grammar: &'a Grammar, token: u32) -> Self {
        Self { grammar, token }
    }

    /// A literal's text, a token's name, or `<end>`.
    pub fn name(&self) -> &'a str {
        self.grammar.name(self.token)
    }

    /// Which of those three [`name`](Self::name) is.
    pub fn kind(&self) -> ExpectedKind {
        match self.token {
            END => ExpectedKind::End,
            token if self.grammar.symbols.get(token).is_literal => ExpectedKind::Literal,
            _ => ExpectedKind::Named,
        }
    }

    /// The token, unless it is the end of the input.
    pub fn token_kind(&self) -> Option<TokenKind> {
        (self.token != END).then_some(TokenKind(self.token))
    }
}

impl fmt::Display for Expected<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            ExpectedKind::Literal => write!(f, "{}", Quoted(self.name())),
            ExpectedKind::Named => f.write_str(self.name()),
            ExpectedKind::End => f.write_str("the end of the input"),
        }
    }
}

impl fmt::Debug for Expected<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
