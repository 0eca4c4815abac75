//! What the tests in `tests/all` share.

pub mod agreement;
pub mod files;
pub mod oracle;
pub mod property;

use flalr_runtime::Parser;

/// The parser of a grammar that must be good.
#[track_caller]
pub fn parser(grammar: &str) -> Parser {
    flalr_gen::Grammar::from_text(grammar).and_then(|grammar| grammar.parser()).unwrap()
}

/// Asserts that two degrees, or their logarithms, are equal but for rounding.
#[track_caller]
pub fn assert_close(found: f64, wanted: f64) {
    let is_close = found == wanted || (found - wanted).abs() <= 1e-8 * wanted.abs();
    assert!(is_close, "found {found}, wanted {wanted}");
}
