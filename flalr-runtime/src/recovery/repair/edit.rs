//! The edits that a repair is made of.

use alloc::string::String;
use core::{fmt, ops::Range};

use crate::base::{EditKind, TokenKind, quoted::Quoted};

/// One change to the input. `Display` says it in words, as `replace ")" with "]"`.
#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    pub(super) kind: EditKind,
    pub(super) span: Range<usize>,
    pub(super) old_text: String,
    pub(super) new_text: String,
    pub(super) token: Option<TokenKind>,
    pub(super) is_placeholder: bool,
    pub(super) degree: f64,
}

impl Edit {
    /// What it does.
    pub fn kind(&self) -> EditKind {
        self.kind
    }

    /// The bytes of the original input that it changes: both words of a swap, and for an insertion
    /// the empty range at the end of the token before.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The original input in that span.
    pub fn old_text(&self) -> &str {
        &self.old_text
    }

    /// What takes its place, without any blanks that keep it apart from its neighbours.
    pub fn new_text(&self) -> &str {
        &self.new_text
    }

    /// The kind of token that an insertion or a replacement adds.
    pub fn token_kind(&self) -> Option<TokenKind> {
        self.token
    }

    /// Whether it adds a named token, whose text had to be made up: `0` for a number, say.
    pub fn is_placeholder(&self) -> bool {
        self.is_placeholder
    }

    /// Its degree.
    pub fn degree(&self) -> f64 {
        self.degree
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, old_text, new_text) =
            (self.kind, Quoted(&self.old_text), Quoted(&self.new_text));
        match kind {
            EditKind::Insert => write!(f, "{kind} {new_text}"),
            EditKind::Delete => write!(f, "{kind} {old_text}"),
            EditKind::Replace => write!(f, "{kind} {old_text} with {new_text}"),
            EditKind::Swap => write!(f, "{kind} {old_text} to {new_text}"),
        }
    }
}
