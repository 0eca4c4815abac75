//! Typed values: what a grammar's actions make of a tree.

pub mod eager;
mod own_tokens;
mod thin;
mod walk;

use core::{convert::Infallible, fmt, ops::Range};

// Generated code names these here, so that it needs neither `std` nor `extern crate alloc`.
pub use alloc::vec::Vec;

pub use own_tokens::{OwnTokens, SpannedToken, to_token};
pub(crate) use thin::{thin_tree, thin_tree_by};
pub use walk::{Walk, last, list_of, pop};

pub use crate::driver::lr::Needs;
use crate::{
    base::Grade,
    rejection::Rejection,
    tree::{Mistake, Tree},
};

/// The error of fallible actions in a grammar that has no `%error`.
pub type AnyError = alloc::boxed::Box<dyn core::error::Error + Send + Sync>;

/// A value that the actions made, with how right its input was and why.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Graded<T> {
    /// The value of the start symbol.
    pub value: T,
    /// The degree of the tree that gave it.
    pub degree: f64,
    /// The natural logarithm of the degree, which never underflows.
    pub log_degree: f64,
    /// The degree in words.
    pub grade: Grade,
    /// Each use of a rule or token whose degree is below 1, in the order of their spans.
    pub mistakes: Vec<Mistake>,
}

impl<T> Graded<T> {
    #[doc(hidden)]
    pub fn new(value: T, tree: &Tree<'_>) -> Self {
        let (degree, log_degree) = (tree.degree(), tree.log_degree());
        Self { value, degree, log_degree, grade: tree.grade(), mistakes: tree.mistakes() }
    }
}

/// Why there is no value. `E` is the error type of the grammar's fallible actions.
///
/// `E` need not be an error itself, so `source` gives none: match on `Action` to get it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ValueError<E = Infallible> {
    /// The input has no parse.
    Rejected(Rejection),
    /// A fallible action failed. No action ran after it.
    #[non_exhaustive]
    Action {
        /// What the action returned.
        error: E,
        /// The bytes of its phrase.
        span: Range<usize>,
    },
    /// An action needs the value of a token that your lexer did not give, such as one that a
    /// repair or recovery made up.
    #[non_exhaustive]
    MissingToken {
        /// The bytes of the token.
        span: Range<usize>,
    },
    /// The tree is of another grammar or another start symbol.
    ForeignTree,
}

impl<E> ValueError<E> {
    /// The bytes of the input that are at fault.
    pub fn span(&self) -> Option<Range<usize>> {
        match self {
            Self::Rejected(rejection) => Some(rejection.span()),
            Self::Action { span, .. } | Self::MissingToken { span } => Some(span.clone()),
            Self::ForeignTree => None,
        }
    }
}

impl<E> From<Rejection> for ValueError<E> {
    fn from(rejection: Rejection) -> Self {
        Self::Rejected(rejection)
    }
}

impl<E: fmt::Display> fmt::Display for ValueError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rejected(rejection) => rejection.fmt(f),
            Self::Action { error, span } => write!(f, "{error} (at bytes {span:?})"),
            Self::MissingToken { span } => write!(f, "the token at bytes {span:?} has no value"),
            Self::ForeignTree => f.write_str("the tree is of another grammar or start symbol"),
        }
    }
}

// `E` need not be an error itself, so that a `String` or a boxed error will do.
impl<E: fmt::Debug + fmt::Display> core::error::Error for ValueError<E> {}
