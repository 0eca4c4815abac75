//! `%lexer dynamic`.

mod indentation;
mod look_ahead;
mod misuse;
mod other_inputs;
mod push;
mod rejections;
mod splits;

use flalr_runtime::{Parser, Step, Tree};

/// The parser of `rules` under the dynamic lexer, with `Name` for its identifiers.
#[track_caller]
fn parser(rules: &str) -> Parser {
    let names = r#"%lexer dynamic; %keywords Name; %token Name = r"[A-Za-z_][A-Za-z0-9_]*";"#;
    flalr_tests::parser(&format!("{names} {rules}"))
}

/// The texts of the tokens, separated by `|`. An empty token shows its name.
fn pieces(tree: &Tree<'_>) -> String {
    let tokens = tree.walk().filter_map(|step| match step {
        Step::Enter(node) if node.is_token() && node.text().is_empty() => Some(node.symbol()),
        Step::Enter(node) if node.is_token() => Some(node.text()),
        _ => None,
    });
    tokens.collect::<Vec<_>>().join("|")
}

/// The split of every parse, best first; none if `text` is rejected.
#[track_caller]
fn splits(parser: &Parser, text: &str) -> Vec<String> {
    let forest = parser.parse(text).ok();
    assert_eq!(parser.parse_best(text).ok(), forest.as_ref().map(|forest| forest.best()));
    forest.iter().flat_map(|forest| forest.trees()).map(|tree| pieces(&tree)).collect()
}

const REJECTED: [&str; 0] = [];
