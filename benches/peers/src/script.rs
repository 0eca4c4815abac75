//! The scripting language, by lalrpop with logos.

use logos::Logos;
use values::script::Item;

lalrpop_util::lalrpop_mod!(by_tables, "/script.rs");
lalrpop_util::lalrpop_mod!(script_ascent);

pub fn lalrpop_logos(text: &str) -> Option<Vec<Item<'_>>> {
    by_tables::ProgramParser::new().parse(crate::spanned_tokens(text)).ok()
}

pub fn by_recursive_ascent(text: &str) -> Option<Vec<Item<'_>>> {
    script_ascent::ProgramParser::new().parse(crate::spanned_tokens(text)).ok()
}

#[derive(Clone, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
pub enum Token<'i> {
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'i str),
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    Number(&'i str),
    #[regex(r#""([^"\\\n]|\\.)*""#)]
    Text(&'i str),
    #[token("import")]
    Import,
    #[token("const")]
    Const,
    #[token("record")]
    Record,
    #[token("fn")]
    Fn,
    #[token("let")]
    Let,
    #[token("var")]
    Var,
    #[token("while")]
    While,
    #[token("for")]
    For,
    #[token("in")]
    In,
    #[token("return")]
    Return,
    #[token("break")]
    Break,
    #[token("continue")]
    Continue,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("or")]
    Or,
    #[token("and")]
    And,
    #[token("not")]
    Not,
    #[token("as")]
    As,
    #[token("nil")]
    Nil,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token("=")]
    Assign,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token(".")]
    Dot,
    #[token("->")]
    Arrow,
    #[token(",")]
    Comma,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("==")]
    Equal,
    #[token("!=")]
    Unequal,
    #[token("<")]
    Less,
    #[token("<=")]
    AtMost,
    #[token(">")]
    Greater,
    #[token(">=")]
    AtLeast,
    #[token("|")]
    Bar,
    #[token("^")]
    Caret,
    #[token("&")]
    Ampersand,
    #[token("<<")]
    ShiftLeft,
    #[token(">>")]
    ShiftRight,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("~")]
    Tilde,
}
