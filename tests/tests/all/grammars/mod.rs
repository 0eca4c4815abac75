//! Reading, checking and writing grammars.

mod faults;
pub mod files;
mod formats;
mod generation;
mod imports;
mod language;
mod lexicons;
mod precedence;
mod saved;

use flalr_gen::{Error, Format, Grammar, Options};

fn read(text: &str, format: Format) -> Result<Grammar, Error> {
    Grammar::from_text_with("test", text, format, &Options::new())
}

/// Each rule with its degree.
fn rules(grammar: &Grammar) -> Vec<String> {
    let cfg = grammar.cfg();
    cfg.rules.iter().map(|rule| format!("{} [{}]", cfg.show(rule), rule.degree)).collect()
}

fn warnings(grammar: &Grammar) -> Vec<&str> {
    grammar.warnings().iter().map(|warning| warning.message()).collect()
}
