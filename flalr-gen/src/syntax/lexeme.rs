//! The words of the grammar language, which are Rust's tokens.

use crate::ir::Place;

/// A Rust token. Brackets are lexemes of their own, and always balanced.
#[derive(Clone, Debug)]
pub struct Lexeme {
    pub kind: Kind,
    /// As written. Empty for the invisible brackets that `macro_rules!` puts round a fragment.
    pub text: String,
    pub gap: Gap,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Identifier,
    Literal,
    /// One character.
    Punctuation,
    Open,
    Close,
    /// A type of the standard library that the generator named, whatever the user has in scope.
    Standard,
}

/// What separates a lexeme from the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    None,
    Space,
    Line,
}

/// A Rust type, pattern or block.
pub type Code = Vec<Lexeme>;

impl Lexeme {
    /// A lexeme that is written nowhere.
    pub fn made_up(kind: Kind, text: &str) -> Self {
        Self { kind, text: text.into(), gap: Gap::None, place: Place::default() }
    }

    pub fn is_word(&self) -> bool {
        matches!(self.kind, Kind::Identifier | Kind::Literal | Kind::Standard)
    }

    /// The value of a string literal and whether it is raw, or `None` for any other lexeme.
    pub fn string(&self) -> Option<Result<(String, bool), BadString>> {
        let is_raw = self.text.starts_with('r');
        if self.kind != Kind::Literal || !(is_raw || self.text.starts_with('"')) {
            return None;
        }
        let quoted = self.text[usize::from(is_raw)..].trim_matches('#');
        let inner = quoted.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        Some(match inner {
            None => Err(BadString::Suffix),
            Some(inner) if is_raw || !inner.contains('\\') => Ok((inner.into(), is_raw)),
            Some(inner) => unescape(inner).map(|text| (text, false)),
        })
    }
}

fn unescape(written: &str) -> Result<String, BadString> {
    let (mut text, mut is_bad) = (String::new(), false);
    rustc_literal_escaper::unescape_str(written, |_, character| match character {
        Ok(character) => text.push(character),
        Err(error) => is_bad |= error.is_fatal(),
    });
    if is_bad { Err(BadString::Escape) } else { Ok(text) }
}

pub enum BadString {
    Escape,
    Suffix,
}
