//! Tests of mending, in one program.

mod cases;
mod extremes;
mod random;
#[cfg(feature = "serde")]
mod typed;

use serde_json::Value;

fn value(json: &str) -> Value {
    serde_json::from_str(json).unwrap_or_else(|error| panic!("{error}: {json}"))
}
