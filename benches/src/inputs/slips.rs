//! Real Lua files, each with one slip of a kind that people make.

use std::ops::Range;

use fastrand::Rng;
use flalr_runtime::{Parser, Step};

/// A token of a text: its name in the grammar, and its bytes.
pub type Token = (String, Range<usize>);

/// What a slip makes of a token, given the text of the one before it. `None` if it cannot happen there.
type Slip = fn(&Token, &str, &mut Rng) -> Option<String>;

fn lose(token: &Token, names: &[&str]) -> Option<String> {
    names.contains(&&*token.0).then(String::new)
}

fn mistype(token: &Token, meant: &str, typed: &str) -> Option<String> {
    (token.0 == meant).then(|| typed.into())
}

pub const KINDS: [(&str, Slip); 10] = [
    ("= for ==", |token, _, _| mistype(token, "==", "=")),
    ("!= for ~=", |token, _, _| mistype(token, "~=", "!=")),
    ("a misspelt keyword", |token, _, random| misspell(token, random)),
    ("a lost comma", |token, _, _| lose(token, &[","])),
    ("a lost end", |token, _, _| lose(token, &["end"])),
    ("a lost then or do", |token, _, _| lose(token, &["then", "do"])),
    ("a lost closer", |token, _, _| lose(token, &[")", "]", "}"])),
    ("a lost operator", |token, _, _| lose(token, &["=", "..", "and", "or", "==", "+"])),
    ("a lost name after a dot", |token, before, _| {
        lose(token, &["Name"]).filter(|_| before == ".")
    }),
    ("a closer typed twice", |token, _, _| {
        [")", "]", "}"].contains(&&*token.0).then(|| token.0.repeat(2))
    }),
];

/// A keyword with two letters swapped, one dropped or one doubled.
fn misspell((name, _): &Token, random: &mut Rng) -> Option<String> {
    if name.len() < 3 || !name.bytes().all(|letter| letter.is_ascii_lowercase()) {
        return None;
    }
    let (mut letters, at) =
        (name.clone().into_bytes(), random.u32(..name.len() as u32 - 1) as usize);
    match random.u8(..3) {
        0 => letters.swap(at, at + 1),
        1 => drop(letters.remove(at + 1)),
        _ => letters.insert(at, letters[at]),
    }
    String::from_utf8(letters).ok()
}

pub fn tokens(parser: &Parser, text: &str) -> Option<Vec<Token>> {
    let token = |step| match step {
        Step::Enter(node) if node.is_token() => Some((node.symbol().to_owned(), node.span())),
        _ => None,
    };
    Some(parser.parse_best(text).ok()?.walk().filter_map(token).collect())
}

/// A sentence with its tokens.
pub struct File {
    pub text: String,
    pub tokens: Vec<Token>,
}

impl File {
    /// The text with one slip at a random token, if it can happen there and the grammar rejects it.
    pub fn with_slip(&self, slip: Slip, parser: &Parser, random: &mut Rng) -> Option<String> {
        let at = random.u32(1..self.tokens.len().max(2) as u32) as usize;
        let (token, before) = (self.tokens.get(at)?, &self.tokens[at - 1].0);
        let typed = slip(token, before, random)?;
        let (before, after) = (&self.text[..token.1.start], &self.text[token.1.end..]);
        let is_in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        let would_join =
            typed.is_empty() && before.ends_with(is_in_word) && after.starts_with(is_in_word);
        // A blank that only set the lost token apart goes with it.
        let is_spare = typed.is_empty() && before.ends_with(' ') && after.starts_with([' ', '\n']);
        let before = if is_spare { &before[..before.len() - 1] } else { before };
        let text = [before, if would_join { " " } else { &typed }, after].concat();
        parser.parse_best(&text).is_err().then_some(text)
    }

    /// Whether `text` has the same kinds of token. The text of a name that is lost cannot be known.
    pub fn is_restored_by(&self, text: &str, parser: &Parser) -> bool {
        tokens(parser, text).is_some_and(|tokens| {
            tokens.iter().map(|it| &it.0).eq(self.tokens.iter().map(|it| &it.0))
        })
    }
}
