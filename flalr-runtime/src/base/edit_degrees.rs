//! The kinds of edit in a repair, and their degrees.

use core::fmt;

/// What an [`Edit`](crate::Edit) does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum EditKind {
    /// Adds a token.
    Insert,
    /// Drops a token.
    Delete,
    /// Puts another token in the place of one.
    Replace,
    /// Exchanges a word with the next. Any words inserted between the two are part of it, and of its
    /// degree.
    Swap,
}

impl fmt::Display for EditKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Insert => "insert",
            Self::Delete => "delete",
            Self::Replace => "replace",
            Self::Swap => "swap",
        })
    }
}

/// The degree of each kind of edit. One of 0 switches that kind off.
///
/// ```
/// let mut degrees = flalr_runtime::EditDegrees::default();
/// degrees.swap = 0.8;
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct EditDegrees {
    /// The default is 0.5.
    pub insert: f64,
    /// The default is 0.5.
    pub delete: f64,
    /// The default is 0.5.
    pub replace: f64,
    /// The default is 0. It applies to word input only.
    pub swap: f64,
}

impl EditDegrees {
    pub(crate) const DEFAULT: Self = Self { insert: 0.5, delete: 0.5, replace: 0.5, swap: 0.0 };

    /// The degree of `kind`, brought within 0 and 1.
    pub(crate) fn of(&self, kind: EditKind) -> f64 {
        let degree = match kind {
            EditKind::Insert => self.insert,
            EditKind::Delete => self.delete,
            EditKind::Replace => self.replace,
            EditKind::Swap => self.swap,
        };
        if degree > 0.0 { degree.min(1.0) } else { 0.0 }
    }
}

impl Default for EditDegrees {
    fn default() -> Self {
        Self::DEFAULT
    }
}
