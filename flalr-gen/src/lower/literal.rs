//! When two literals are one token.

use std::hash::{Hash, Hasher};

use flalr_runtime::tables::fold_case;

/// A literal as it was written. Under `%ignore_case` it equals its other cases.
#[derive(Clone, Copy)]
pub struct Literal<'a> {
    pub text: &'a str,
    pub ignores_case: bool,
}

impl Literal<'_> {
    /// The form that equal literals share.
    pub fn key(self) -> String {
        let mut key = self.text.to_owned();
        if self.ignores_case {
            fold_case(self.text, &mut key);
        }
        key
    }
}

impl PartialEq for Literal<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text || self.ignores_case && self.key() == other.key()
    }
}

impl Eq for Literal<'_> {}

impl Hash for Literal<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}
