//! What patterns match.

mod backtracking;
mod differential;
mod lazy;
mod nested;
mod normalisation;
mod push;
mod tools;

use flalr_gen::Grammar;
use flalr_tests::parser;

/// The texts of the tokens of the best tree, separated by `|`; or where the text is rejected.
#[track_caller]
fn pieces(grammar: &str, text: &str) -> Result<String, usize> {
    let tree = parser(grammar).parse_best(text).map_err(|rejection| rejection.span().start)?;
    Ok(tree.root().children().map(|token| token.text()).collect::<Vec<_>>().join("|"))
}

/// Whether all of `text` is one match of `pattern`.
#[track_caller]
fn is_match(pattern: &str, text: &str) -> bool {
    parser(&format!("%skip; S -> r#\"{pattern}\"#;")).parse(text).is_ok()
}

/// The error in `grammar`.
#[track_caller]
fn fault(grammar: &str) -> String {
    Grammar::from_text(grammar).and_then(|grammar| grammar.parser()).unwrap_err().to_string()
}
