//! The typed values that flalr and its peers must both produce. Their actions share this code, so that the parsers
//! are all that differs.

pub mod json;
pub mod script;

/// The action of a left-recursive list.
#[inline]
pub fn pushed<T>(mut list: Vec<T>, last: T) -> Vec<T> {
    list.push(last);
    list
}
