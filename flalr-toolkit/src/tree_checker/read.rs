//! Reads a tree as `Tree` displays one.

use std::{borrow::Cow, ops::Range};

use super::{TreeError, TreeErrorKind};

/// A word, or a pair of brackets, in a list that has children before their parents.
pub struct Part<'a> {
    /// The word, or the label.
    pub text: Cow<'a, str>,
    /// Its bytes in the written tree.
    pub span: Range<usize>,
    /// How many children it has, unless it is a word.
    pub children: Option<usize>,
}

/// The parts of the one tree that `text` must be.
pub fn read(text: &str) -> Result<Vec<Part<'_>>, TreeError> {
    let mut reader = Reader { text, rest: text.trim_start() };
    if !reader.rest.starts_with('(') {
        return Err(reader.fault("expected a tree, as in `(S (NP it) (VP rains))`"));
    }
    let (mut parts, mut open) = (Vec::new(), Vec::<Part>::new());
    loop {
        let start = reader.position();
        let part = if reader.eat('(') {
            if reader.rest.is_empty() || reader.rest.starts_with(['(', ')']) {
                return Err(reader.fault("expected a label after `(`"));
            }
            open.push(Part { span: start..start + 1, children: Some(0), ..reader.word()? });
            continue;
        } else if reader.eat(')') {
            let phrase = open.pop().expect("the loop ends with the root");
            Part { span: phrase.span.start..start + 1, ..phrase }
        } else if let Some(unclosed) = open.pop_if(|_| reader.rest.is_empty()) {
            return Err(reader.fault_at(unclosed.span, "this bracket is never closed"));
        } else {
            reader.word()?
        };
        parts.push(part);
        match open.last_mut() {
            Some(parent) => parent.children = parent.children.map(|count| count + 1),
            None if reader.rest.is_empty() => return Ok(parts),
            None if reader.rest.starts_with(')') => {
                return Err(reader.fault("this bracket closes nothing"));
            }
            None => return Err(reader.fault("expected nothing after the tree's last bracket")),
        }
    }
}

struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Reader<'a> {
    fn position(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn eat(&mut self, bracket: char) -> bool {
        self.rest.strip_prefix(bracket).map(|rest| self.rest = rest.trim_start()).is_some()
    }

    /// A bare word, or one quoted as in JSON.
    fn word(&mut self) -> Result<Part<'a>, TreeError> {
        let start = self.position();
        let text = if self.rest.starts_with('"') {
            self.quoted()?.into()
        } else {
            let len = self.rest.find(|c: char| c.is_whitespace() || c == '(' || c == ')');
            let word;
            (word, self.rest) = self.rest.split_at(len.unwrap_or(self.rest.len()));
            word.into()
        };
        let span = start..self.position();
        self.rest = self.rest.trim_start();
        Ok(Part { text, span, children: None })
    }

    fn quoted(&mut self) -> Result<String, TreeError> {
        let (quote, mut word) = (self.position(), String::new());
        self.rest = &self.rest[1..];
        while let Some(len) = self.rest.find(['"', '\\']) {
            let plain;
            (plain, self.rest) = self.rest.split_at(len);
            word += plain;
            if let Some(after) = self.rest.strip_prefix('"') {
                self.rest = after;
                return Ok(word);
            }
            let (escaped, len) =
                escape(self.rest).ok_or_else(|| self.fault("this is no escape of JSON"))?;
            word.push(escaped);
            self.rest = &self.rest[len..];
        }
        Err(self.fault_at(quote..quote + 1, "this quote is never closed"))
    }

    /// A fault in the next character.
    fn fault(&self, message: &str) -> TreeError {
        let len = self.rest.chars().next().map_or(0, char::len_utf8);
        self.fault_at(self.position()..self.position() + len, message)
    }

    fn fault_at(&self, span: Range<usize>, message: &str) -> TreeError {
        TreeError::new(TreeErrorKind::Malformed, self.text, span, message.into())
    }
}

/// The character that the escape at the start of `text` stands for, and the escape's length.
fn escape(text: &str) -> Option<(char, usize)> {
    const SHORT: usize = r"\n".len();
    const UNIT: usize = r"\u0000".len();
    if let Some(index) = "\"\\/bfnrt".find(text[1..].chars().next()?) {
        return Some((b"\"\\/\x08\x0c\n\r\t"[index].into(), SHORT));
    }
    let unit = |start: usize| {
        let digits = text.get(start..start + UNIT)?.strip_prefix(r"\u")?;
        u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
    };
    let character = char::decode_utf16([0, UNIT].into_iter().map_while(unit)).next()?.ok()?;
    Some((character, character.len_utf16() * UNIT))
}
