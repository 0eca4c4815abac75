//! The engines behind `EngineParser`.

mod choice;
mod cyk;
mod random;

use flalr_gen::Grammar;
use flalr_toolkit::{EngineOptions, EngineParser};

#[track_caller]
fn parser(grammar: &str, options: impl Into<EngineOptions>) -> EngineParser {
    EngineParser::with_options(&Grammar::from_text(grammar).unwrap(), &options.into()).unwrap()
}
