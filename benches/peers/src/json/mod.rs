//! Strict JSON, by each peer.

pub mod lalrpop;
pub mod lrpar;
pub mod rustemo;
pub mod rusty_lr;
pub mod serde_json;
pub mod tree_sitter;

use std::ops::Range;

use logos::Logos;

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'i> {
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    Text(&'i str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'i str),
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
}

/// The number of tokens, by logos alone.
pub fn count_tokens(text: &str) -> Option<usize> {
    Token::lexer(text).try_fold(0, |count, token| token.ok().map(|_| count + 1))
}

/// Where each token is.
pub fn token_spans(text: &str) -> Option<Vec<Range<usize>>> {
    Token::lexer(text).spanned().map(|(token, span)| token.ok().map(|_| span)).collect()
}
