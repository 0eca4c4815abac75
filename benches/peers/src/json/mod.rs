//! Strict JSON, by each peer.

pub mod lalrpop;
pub mod lrpar;
pub mod rustemo;
pub mod rusty_lr;
pub mod serde_json;
mod token;
pub mod tree_sitter;

use std::ops::Range;

use logos::Logos;

pub use token::Token;

/// The number of tokens, by logos alone.
pub fn count_tokens(text: &str) -> Option<usize> {
    Token::lexer(text).try_fold(0, |count, token| token.ok().map(|_| count + 1))
}

/// Where each token is.
pub fn token_spans(text: &str) -> Option<Vec<Range<usize>>> {
    Token::lexer(text).spanned().map(|(token, span)| token.ok().map(|_| span)).collect()
}

/// `text` as jsonrepair-rs repairs it.
pub fn jsonrepair(text: &str) -> Option<String> {
    jsonrepair_rs::jsonrepair(text).ok()
}
