//! Tokens of the user's own type, for a grammar with `%extern`.

use alloc::vec::Vec;
use core::ops::Range;

use super::{ValueError, Walk};
use crate::base::{Token, TokenKind};

/// A token of your own type `T` with its bytes in the input, as a grammar with `%extern` takes it.
///
/// It is implemented for `(token, span)`, which logos's `spanned()` gives, for
/// `(token, span, degree)`, and for lalrpop's `(start, token, end)`.
pub trait SpannedToken<T> {
    /// The token, its span and its degree.
    fn into_parts(self) -> (T, Range<usize>, f64);
}

impl<T> SpannedToken<T> for (T, Range<usize>) {
    fn into_parts(self) -> (T, Range<usize>, f64) {
        (self.0, self.1, 1.0)
    }
}

impl<T> SpannedToken<T> for (T, Range<usize>, f64) {
    fn into_parts(self) -> (T, Range<usize>, f64) {
        self
    }
}

impl<T> SpannedToken<T> for (usize, T, usize) {
    fn into_parts(self) -> (T, Range<usize>, f64) {
        (self.1, self.0..self.2, 1.0)
    }
}

/// What the parser sees of a token whose number `kind_of` knows, and the token itself.
#[inline]
pub fn to_token<T>(
    spanned: impl SpannedToken<T>,
    kind_of: impl Fn(&T) -> Option<u32>,
) -> (Token, T) {
    let (own, span, degree) = spanned.into_parts();
    let token = match kind_of(&own) {
        Some(kind) => Token::new(TokenKind::from_index(kind), span).with_degree(degree),
        None => Token::unknown(span),
    };
    (token, own)
}

/// The user's tokens in order, each kept until an action takes it.
pub struct OwnTokens<T>(Vec<Option<T>>);

impl<T> Default for OwnTokens<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> OwnTokens<T> {
    /// Keeps all of `tokens`.
    pub fn new(tokens: impl IntoIterator<Item = impl SpannedToken<T>>) -> Self {
        Self(tokens.into_iter().map(|spanned| Some(spanned.into_parts().0)).collect())
    }

    /// Keeps the user's token, and passes on the parser's.
    #[inline]
    pub fn keep(&mut self, (token, own): (Token, T)) -> Token {
        self.0.push(Some(own));
        token
    }

    /// The value of the token at `node`.
    #[inline]
    pub fn take<V, E>(
        &mut self,
        walk: &Walk<'_, '_, E>,
        node: usize,
        value_of: impl FnOnce(T) -> Option<V>,
    ) -> Result<V, ValueError<E>> {
        let own = walk.own_position(node).and_then(|position| self.0.get_mut(position)?.take());
        own.and_then(value_of).ok_or_else(|| ValueError::MissingToken { span: walk.span(node) })
    }
}
