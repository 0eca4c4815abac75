//! What a grammar for commands needs.

mod any_order;
mod drafts;
mod spoken;
mod word_phrases;

use flalr_runtime::{Parser, Step};

/// The texts of the best tree's tokens, separated by `|`, and its degree.
#[track_caller]
fn best(parser: &Parser, text: &str) -> Option<(String, f64)> {
    let tree = parser.parse_best(text).ok();
    assert_eq!(tree, parser.parse(text).ok().map(|forest| forest.best()), "{text}");
    let tree = tree?;
    let tokens = tree.walk().filter_map(|step| match step {
        Step::Enter(node) if node.is_token() => Some(node.text()),
        _ => None,
    });
    Some((tokens.collect::<Vec<_>>().join("|"), tree.degree()))
}

/// The same for input that is correct or else rejected.
#[track_caller]
fn split(parser: &Parser, text: &str) -> Option<String> {
    best(parser, text).map(|(tokens, degree)| {
        assert_eq!(degree, 1.0, "{text}");
        tokens
    })
}

fn count(parser: &Parser, text: &str) -> u64 {
    parser.parse(text).map_or(0, |forest| forest.count().to_u64().unwrap())
}
