//! A parser for `name = value;` settings that takes its tokens from logos.
//!
//! `cargo run -p logos-lexer -- "width = 80; tabs = [4, 8]"`

#![forbid(unsafe_code)]

use std::{env, ops::Range, process::ExitCode};

use logos::Logos;

#[derive(Logos, Clone, Debug)]
#[logos(skip r"[ \t\r\n]+")]
enum Token<'input> {
    #[regex("[a-z_]+")]
    Name(&'input str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(u32),
    #[token("=")]
    #[token(":")]
    Equals,
    #[regex(r"[\[\],;]", |lexer| lexer.slice().chars().next())]
    Sign(char),
    /// What logos could not read. The grammar does not list it, so the input is rejected there.
    Error,
}

mod settings {
    use super::Token;

    flalr_macros::grammar! {
        %extern Token<'input> {
            Name: &'input str = Token::Name(name) => { name };
            Number: u32 = Token::Number(number) => { number };
            "=" = Token::Equals;
            "[" = Token::Sign('[');
            "]" = Token::Sign(']');
            "," = Token::Sign(',');
            ";" = Token::Sign(';');
        }

        Settings: Vec<(&'input str, Vec<u32>)> -> Setting*;
        Setting: (&'input str, Vec<u32>)
            -> name:Name "=" value:Value (";" | [0.9, "`;` is missing"]) => { (name, value) };
        Value: Vec<u32>
            -> number:Number => { vec![number] }
             | "[" first:Number rest:("," Number)* "]" => {
                   [first].into_iter().chain(rest.into_iter().map(|(_, number)| number)).collect()
               };
    }
}

/// Each token with its span and degree. Without degrees, logos's `(token, span)` will do.
fn tokens(text: &str) -> impl Iterator<Item = (Token<'_>, Range<usize>, f64)> {
    Token::lexer(text).spanned().map(|(token, span)| {
        let degree = if &text[span.clone()] == ":" { 0.7 } else { 1.0 };
        (token.unwrap_or(Token::Error), span, degree)
    })
}

fn main() -> ExitCode {
    let text = env::args().skip(1).collect::<Vec<_>>().join(" ");
    match settings::parse_value(&text, tokens(&text)) {
        Ok(graded) => {
            println!("{:?} ({})", graded.value, graded.grade);
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{settings, tokens};

    #[test]
    fn tokens_bring_their_values_and_degrees() {
        let text = "width: 80; tabs = [4, 8]";
        let graded = settings::parse_value(text, tokens(text)).unwrap();
        assert_eq!(graded.value, [("width", vec![80]), ("tabs", vec![4, 8])]);
        assert_eq!((graded.degree, graded.mistakes[0].span()), (0.7, 5..6));
    }

    #[test]
    fn what_the_lexer_cannot_read_is_rejected() {
        let text = "width = 99999999999;";
        assert_eq!(settings::parse_best(text, tokens(text)).unwrap_err().span(), 8..19);
    }
}
