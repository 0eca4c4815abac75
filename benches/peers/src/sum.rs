//! The forest of `E -> E "+" E | "n"`, by rustemo's GLR parser.

use rustemo::Parser;

#[allow(warnings, clippy::all)]
mod grammar {
    include!(concat!(env!("OUT_DIR"), "/sum_forest.rs"));
}

pub fn rustemo(
    text: &str,
) -> Option<rustemo::Forest<'_, str, grammar::ProdKind, grammar::TokenKind>> {
    grammar::SumForestParser::new().parse(text).ok()
}
