//! Strict JSON from a text and its mistakes.
//!
//! Each mistake is one edit, and all else is copied. So nothing can change without being listed.

use flalr_runtime::Mistake;

use crate::{numbers, strings};

pub const BLANKS: [char; 4] = [' ', '\t', '\n', '\r'];

/// `text` with each of `mistakes` put right.
pub fn apply(text: &str, mistakes: &[Mistake]) -> String {
    if mistakes.is_empty() {
        return text.into();
    }
    let mut json = Output { text: String::with_capacity(text.len() + 16), is_joining: false };
    let mut copied = 0;
    for mistake in mistakes {
        let span = mistake.span();
        // A mistake inside a string or inside prose is put right with the whole.
        if span.start >= copied {
            json.push(&text[copied..span.start]);
            json.put_right(mistake.symbol(), &text[span.clone()]);
        }
        copied = copied.max(span.end);
    }
    json.push(&text[copied..]);
    let mut json = json.text;
    json.truncate(json.trim_end_matches(BLANKS).len());
    json.drain(..json.len() - json.trim_start_matches(BLANKS).len());
    if joins_values(mistakes) { ["[", &json, "]"].concat() } else { json }
}

/// Whether the text has several values, which become one array.
pub fn joins_values(mistakes: &[Mistake]) -> bool {
    mistakes.iter().any(|mistake| matches!(mistake.symbol(), "Next" | "Another"))
}

struct Output {
    text: String,
    /// Whether the last string has been opened again, to take in the next.
    is_joining: bool,
}

impl Output {
    fn push(&mut self, mut piece: &str) {
        if self.is_joining {
            let Some(body) = piece.trim_start_matches(BLANKS).strip_prefix('"') else { return };
            (piece, self.is_joining) = (body, false);
        }
        self.text += piece;
    }

    /// Writes what JSON has in place of `wrong`, which the grammar calls `symbol`.
    fn put_right(&mut self, symbol: &str, wrong: &str) {
        match symbol {
            "%skip" if wrong.ends_with("\r\n") => self.push("\r\n"),
            "%skip" if wrong.ends_with('\n') => self.push("\n"),
            "%skip" | "Prose" | "Words" | "Mark" | "Aside" | "List" | "TrailingComma"
            | "ExtraComma" | "Ellipsis" | "StrayCloser" | "StrayStop" | "Constructor"
            | "CallEnd" | "DoubledBrace" | "DoubledEnd" => {}
            "MissingComma" | "OddComma" | "Next" | "Another" => self.push(","),
            "MissingColon" | "OddColon" => self.push(":"),
            "MissingOpeningBrace" => self.push("{"),
            "MissingBrace" | "WrongBrace" => self.push("}"),
            "TupleStart" => self.push("["),
            "MissingBracket" | "WrongBracket" | "TupleEnd" => self.push("]"),
            "LoneColon" | "CutKey" => self.push(": null"),
            "Cut" => self.close_brackets(),
            "Plus" => {
                self.text.truncate(self.text.trim_end_matches(BLANKS).len() - 1);
                self.is_joining = true;
            }
            "True" | "False" | "Null" | "CutWord" => self.push(constant(wrong)),
            "LooseNumber" | "CutNumber" => self.push(&numbers::decimal(wrong)),
            "Radix" => self.push(&numbers::from_radix(wrong)),
            "Name" | "CutName" | "Bare" | "BareText" => self.push(&strings::verbatim(wrong)),
            "String" | "Quoted" | "Spliced" => self.push(&strings::mend(inner(wrong, 1, 1))),
            "Doubled" => self.push(&strings::mend(inner(wrong, 2, 2))),
            "TripleQuoted" => self.push(&strings::mend(inner(wrong, 3, 3))),
            "Unopened" => self.push(&strings::mend(inner(wrong, 0, 1))),
            "Unclosed" | "UnclosedKey" => self.push(&strings::mend(inner(wrong, 1, 0))),
            "Escaped" => self.push(&strings::mend_escaped(inner(wrong, 2, 2))),
            "CutString" | "CutQuotedName" => self.push(&strings::mend_cut(inner(wrong, 1, 0))),
            _ => unreachable!("the grammar has a mistake, {symbol}, that has no edit"),
        }
    }

    fn close_brackets(&mut self) {
        let mut closers = Vec::new();
        for (_, byte) in outside_strings(&self.text) {
            match byte {
                b'{' => closers.push('}'),
                b'[' => closers.push(']'),
                b'}' | b']' => drop(closers.pop()),
                _ => {}
            }
        }
        self.text.extend(closers.iter().rev());
    }
}

fn constant(word: &str) -> &'static str {
    match word.as_bytes()[0] {
        b't' | b'T' => "true",
        b'f' | b'F' => "false",
        _ => "null",
    }
}

/// `text` without its `first` and `last` characters.
fn inner(text: &str, first: usize, last: usize) -> &str {
    let mut characters = text.chars();
    characters.by_ref().take(first).for_each(drop);
    characters.by_ref().rev().take(last).for_each(drop);
    characters.as_str()
}

/// The bytes of strict JSON that are part of no string, with their offsets.
fn outside_strings(json: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut bytes = json.bytes().enumerate();
    std::iter::from_fn(move || {
        loop {
            let next = bytes.next()?;
            if next.1 != b'"' {
                return Some(next);
            }
            while bytes.find(|(_, byte)| matches!(byte, b'"' | b'\\'))?.1 == b'\\' {
                bytes.next();
            }
        }
    })
}

/// Strict JSON without the blanks between its tokens.
pub fn without_blanks(json: &str) -> String {
    let (mut compact, mut copied) = (String::new(), 0);
    for (at, _) in outside_strings(json).filter(|(_, byte)| byte.is_ascii_whitespace()) {
        compact += &json[std::mem::replace(&mut copied, at + 1)..at];
    }
    compact + &json[copied..]
}

/// The elements of an array of strict JSON that has some.
#[cfg(feature = "serde")]
pub fn elements(array: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut start) = (0usize, 1);
    outside_strings(array).filter_map(move |(at, byte)| {
        depth += usize::from(matches!(byte, b'{' | b'['));
        let ends_element = depth == 1 && matches!(byte, b',' | b']');
        depth -= usize::from(matches!(byte, b'}' | b']'));
        ends_element.then(|| &array[std::mem::replace(&mut start, at + 1)..at])
    })
}
