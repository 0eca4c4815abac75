//! Splits a file into lexemes.
//!
//! proc-macro2 cannot do this job: inside a macro it keeps no positions for the text of an
//! imported file, and it cannot say why a text fails.

use super::{Gap, Kind, Lexeme};
use crate::{
    diagnostics::Diagnostic,
    ir::Place,
    read::{curly_closing_quote, curly_quote},
};

/// The lexemes of `text`, which is the source numbered `source`.
pub fn scan(text: &str, source: u32) -> Result<Vec<Lexeme>, Diagnostic> {
    let mut lexemes = Vec::new();
    match scan_into(&mut lexemes, Scanner { text, source, offset: 0 }) {
        Ok(()) => Ok(lexemes),
        Err(fault) => {
            Err(cut_pattern(&lexemes).unwrap_or_else(|| blame_curly_quote(text, &lexemes, fault)))
        }
    }
}

/// A backslash does not keep a quote from ending a pattern, and the fault shows only in its rest.
fn cut_pattern(lexemes: &[Lexeme]) -> Option<Diagnostic> {
    let mut on_last_line = lexemes.rsplit(|it| it.gap == Gap::Line).next()?.iter();
    let cut = on_last_line.find(|lexeme| {
        let body = lexeme.text.strip_prefix("r\"").and_then(|rest| rest.strip_suffix('"'));
        body.is_some_and(|body| (body.len() - body.trim_end_matches('\\').len()) % 2 == 1)
    })?;
    let fault = Diagnostic::new(cut.place, "this quote ends the pattern, despite the backslash");
    Some(fault.help(r##"write a pattern that has quotes as `r#"…"#`, as in `r#""[^"]*""#`"##))
}

/// A string that is closed by a curly quote runs on, and the fault shows only at a later string.
fn blame_curly_quote(text: &str, lexemes: &[Lexeme], fault: Diagnostic) -> Diagnostic {
    let starts = lexemes.iter().map(|lexeme| lexeme.place.start).chain([fault.place.start]);
    let strings = starts.filter_map(|start| text[start as usize..].strip_prefix('"'));
    let mut run_ons = strings.filter(|rest| {
        let mut content =
            rest.split(['"', '\n']).next().unwrap_or_default().split(['”', '“']).skip(1);
        content.any(|after| after.contains([';', '|']))
    });
    run_ons.find_map(|rest| curly_closing_quote(fault.place.source, text, rest)).unwrap_or(fault)
}

fn scan_into(lexemes: &mut Vec<Lexeme>, mut scanner: Scanner<'_>) -> Result<(), Diagnostic> {
    let text = scanner.text;
    let mut open = Vec::new();
    loop {
        let gap = scanner.gap()?;
        let start = scanner.offset;
        let Some(kind) = scanner.lexeme()? else { break };
        let place = scanner.since(start);
        let lexeme = Lexeme { kind, text: text[start..scanner.offset].into(), gap, place };
        match kind {
            Kind::Open => open.push(lexemes.len()),
            Kind::Close => check_pair(open.pop().map(|index| &lexemes[index]), &lexeme)?,
            _ => {}
        }
        lexemes.push(lexeme);
    }
    match open.pop().map(|index| &lexemes[index]) {
        None => Ok(()),
        Some(Lexeme { text, place, .. }) => {
            Err(Diagnostic::new(*place, format!("this `{text}` is never closed"))
                .help(format!("close it, or write \"{text}\" for the literal")))
        }
    }
}

/// Whether `text` can be written as a name with no `@` and quotes.
pub fn is_identifier(text: &str) -> bool {
    text.starts_with(starts_identifier) && text.chars().all(unicode_ident::is_xid_continue)
}

fn starts_identifier(character: char) -> bool {
    character == '_' || unicode_ident::is_xid_start(character)
}

fn check_pair(open: Option<&Lexeme>, close: &Lexeme) -> Result<(), Diagnostic> {
    let text = &close.text;
    if let Some(("(", ")") | ("[", "]") | ("{", "}")) = open.map(|open| (&*open.text, &**text)) {
        return Ok(());
    }
    let fault = Diagnostic::new(close.place, format!("this `{text}` has no partner"))
        .help(format!("balance the brackets, or write \"{text}\" for the literal"));
    Err(match open {
        Some(open) => fault.label(open.place, "this one is still open"),
        None => fault,
    })
}

struct Scanner<'a> {
    text: &'a str,
    source: u32,
    offset: usize,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn since(&self, start: usize) -> Place {
        Place::new(self.source, start..self.offset)
    }

    fn skip_while(&mut self, wanted: impl Fn(char) -> bool) {
        self.offset = self.text.len() - self.rest().trim_start_matches(wanted).len();
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let is_there = self.rest().starts_with(prefix);
        self.offset += if is_there { prefix.len() } else { 0 };
        is_there
    }

    fn next(&mut self) -> Option<char> {
        let character = self.rest().chars().next()?;
        self.offset += character.len_utf8();
        Some(character)
    }

    fn unclosed(&self, start: usize, what: &str, end: &str) -> Diagnostic {
        let place = Place::new(self.source, start..start + 1);
        Diagnostic::new(place, format!("this {what} is never closed"))
            .help(format!("end it with `{end}`"))
    }

    /// Skips white space and comments.
    fn gap(&mut self) -> Result<Gap, Diagnostic> {
        let start = self.offset;
        loop {
            self.skip_while(char::is_whitespace);
            if self.eat("//") {
                self.skip_while(|character| character != '\n');
            } else if self.eat("/*") {
                self.block_comment()?;
            } else {
                return Ok(match &self.text[start..self.offset] {
                    "" => Gap::None,
                    gap if gap.contains('\n') => Gap::Line,
                    _ => Gap::Space,
                });
            }
        }
    }

    fn block_comment(&mut self) -> Result<(), Diagnostic> {
        let (start, mut depth) = (self.offset - 2, 1usize);
        while depth > 0 {
            if self.eat("/*") {
                depth += 1;
            } else if self.eat("*/") {
                depth -= 1;
            } else if self.next().is_none() {
                return Err(self.unclosed(start, "comment", "*/"));
            }
        }
        Ok(())
    }

    fn lexeme(&mut self) -> Result<Option<Kind>, Diagnostic> {
        let start = self.offset;
        let Some(first) = self.next() else { return Ok(None) };
        Ok(Some(match first {
            '(' | '[' | '{' => Kind::Open,
            ')' | ']' | '}' => Kind::Close,
            '"' => self.string(start)?,
            '\'' => self.character_or_tick(),
            '0'..='9' => self.number(),
            _ if starts_identifier(first) => self.word(start)?,
            _ if first.is_ascii_punctuation() && !matches!(first, '\\' | '`') => Kind::Punctuation,
            _ => return Err(stray(first, self.since(start))),
        }))
    }

    /// An identifier, or a literal that starts with letters.
    fn word(&mut self, start: usize) -> Result<Kind, Diagnostic> {
        self.skip_while(unicode_ident::is_xid_continue);
        let (word, rest) = (&self.text[start..self.offset], self.rest());
        match word {
            "r" | "br" | "cr" if rest.trim_start_matches('#').starts_with('"') => {
                let hashes = &rest[..rest.len() - rest.trim_start_matches('#').len()];
                let end = format!("\"{hashes}");
                let length = rest[end.len()..].find(&end);
                let length = length.ok_or_else(|| self.unclosed(start, "pattern", &end))?;
                self.offset += length + 2 * end.len();
                Ok(Kind::Literal)
            }
            "r" if rest.strip_prefix('#').is_some_and(|n| n.starts_with(starts_identifier)) => {
                self.offset += 1;
                self.skip_while(unicode_ident::is_xid_continue);
                Ok(Kind::Identifier)
            }
            "b" | "c" if self.eat("\"") => self.string(start),
            "b" if rest.strip_prefix('\'').and_then(character_length).is_some() => {
                self.offset += 1;
                Ok(self.character_or_tick())
            }
            _ => Ok(Kind::Identifier),
        }
    }

    fn string(&mut self, start: usize) -> Result<Kind, Diagnostic> {
        loop {
            match self.next() {
                None => return Err(self.unclosed(start, "string", "\"")),
                Some('"') => return Ok(Kind::Literal),
                Some('\\') => _ = self.next(),
                Some(_) => {}
            }
        }
    }

    /// After a `'`: the rest of a character literal, or nothing if it is the tick of a lifetime.
    fn character_or_tick(&mut self) -> Kind {
        let Some(length) = character_length(self.rest()) else { return Kind::Punctuation };
        self.offset += length;
        Kind::Literal
    }

    fn number(&mut self) -> Kind {
        let start = self.offset - 1;
        let is_part = |character: char| character.is_ascii_alphanumeric() || character == '_';
        self.skip_while(is_part);
        // In `1..2` and `1.max(2)` the dot is not the number's.
        let is_apart = |after: &str| after.starts_with(|c| c == '.' || starts_identifier(c));
        if self.rest().strip_prefix('.').is_some_and(|after| !is_apart(after)) {
            self.offset += 1;
            self.skip_while(is_part);
        }
        let digits = &self.text[start..self.offset];
        let awaits_exponent = digits.ends_with(['e', 'E']) && !digits.contains(['x', 's']);
        if awaits_exponent && (self.eat("-") || self.eat("+")) {
            self.skip_while(is_part);
        }
        Kind::Literal
    }
}

/// The bytes up to and including the closing quote, if `rest` goes on a character literal.
fn character_length(rest: &str) -> Option<usize> {
    const LONGEST: usize = r"\u{10FFFF}'".len();
    let first = rest.chars().next()?;
    if first == '\\' {
        let mut characters = rest.char_indices().take(LONGEST).skip(2);
        return characters.find(|&(_, character)| character == '\'').map(|(end, _)| end + 1);
    }
    rest[first.len_utf8()..].starts_with('\'').then_some(first.len_utf8() + 1)
}

fn stray(character: char, place: Place) -> Diagnostic {
    if let Some(fault) = curly_quote(character, place) {
        return fault;
    }
    let fault = Diagnostic::new(place, format!("unexpected character {character:?}"));
    fault.help(match character {
        '→' | '⟶' => "write the arrow as `->`",
        '\\' => "write a pattern as `r\"…\"`, or a backslash as the literal `\"\\\\\"`",
        '\0' => "if this is UTF-16, save it with a byte-order mark, or as UTF-8",
        _ => "put it in double quotes for a literal, or in `@\"…\"` for a name",
    })
}
