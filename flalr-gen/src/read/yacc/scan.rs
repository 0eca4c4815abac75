//! Splits a yacc file into lexemes, passing over the code in it.

use super::dialects;
use crate::{
    diagnostics::Diagnostic,
    ir::Place,
    read::{curly_closing_quote, curly_quote},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// `'c'`
    Character,
    /// `"text"`
    String,
    Number,
    /// `%name`
    Directive,
    /// `<type>`
    Tag,
    /// `[name]`
    Reference,
    /// `{ code }` or `%?{ predicate }`
    Code,
    /// `%{ code %}`
    Prologue,
    /// `%%`
    Separator,
    Colon,
    Bar,
    Semicolon,
    Equals,
    /// The second `%%`, or the end of the file.
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lexeme<'a> {
    pub(super) kind: Kind,
    /// As written, with any quotes.
    pub(super) text: &'a str,
    pub(super) place: Place,
}

/// The lexemes up to the epilogue. The last is [`Kind::End`].
pub(super) fn scan(text: &str, source: u32) -> Result<Vec<Lexeme<'_>>, Diagnostic> {
    let mut scanner = Scanner { text, source, at: 0, is_grmtools: false };
    let mut lexemes: Vec<Lexeme> = Vec::new();
    let mut is_in_rules = false;
    loop {
        scanner.skip_blanks()?;
        if let Some(&last) = lexemes.last() {
            scanner.skip_rust_after(last, is_in_rules)?;
        }
        // A translatable alias, `_("text")`, is read as its string.
        let is_translatable = scanner.rest().starts_with(b"_(\"") && scanner.eat("_(");
        let start = scanner.at;
        let mut kind = scanner.lexeme()?;
        if kind == Kind::Separator && std::mem::replace(&mut is_in_rules, true) {
            kind = Kind::End;
        }
        lexemes.push(Lexeme { kind, text: &text[start..scanner.at], place: scanner.since(start) });
        if is_translatable {
            scanner.eat(")");
        }
        if kind == Kind::End {
            if scanner.is_grmtools {
                dialects::unify_quotes(&mut lexemes);
            }
            return Ok(lexemes);
        }
    }
}

struct Scanner<'a> {
    text: &'a str,
    source: u32,
    at: usize,
    /// Whether the file has shown that it is for grmtools, so that its code is Rust.
    is_grmtools: bool,
}

fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_.-".contains(&byte)
}

impl Scanner<'_> {
    fn lexeme(&mut self) -> Result<Kind, Diagnostic> {
        let start = self.at;
        let Some(&first) = self.rest().first() else { return Ok(Kind::End) };
        if let b'"' | b'\'' = first {
            let kind = if first == b'"' { Kind::String } else { Kind::Character };
            return self.skip_quoted().then_some(kind).ok_or_else(|| self.unclosed(start, 1));
        }
        self.at += 1;
        Ok(match first {
            b':' => Kind::Colon,
            b'|' => Kind::Bar,
            b';' => Kind::Semicolon,
            b'=' => Kind::Equals,
            b'{' => self.code(start)?,
            b'<' => self.bracketed(start, b'>').map(|()| Kind::Tag)?,
            b'[' => self.bracketed(start, b']').map(|()| Kind::Reference)?,
            b'%' if self.eat("%") => Kind::Separator,
            b'%' if self.eat("{") => self.prologue(start)?,
            b'%' if self.eat("?") => {
                self.skip_blanks()?;
                return self.lexeme_of_predicate(start);
            }
            // The oldest spellings of `%left`, `%right` and `%prec`.
            b'%' if self.eat("<") || self.eat(">") || self.eat("=") => Kind::Directive,
            b'%' if self.skip_while(is_in_name) => Kind::Directive,
            b'0'..=b'9' => {
                self.skip_while(|byte| byte.is_ascii_alphanumeric());
                Kind::Number
            }
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.' => {
                self.skip_while(is_in_name);
                // The hyphen of an arrow is no part of the name.
                self.at -= usize::from(self.text.as_bytes()[self.at - 1..].starts_with(b"->"));
                Kind::Name
            }
            _ => {
                let character = self.text[start..].chars().next().unwrap_or_default();
                self.at = start + character.len_utf8();
                if let Some(fault) = curly_quote(character, self.since(start)) {
                    return Err(fault);
                }
                let message = format!("unexpected `{}`", character.escape_debug());
                return Err(Diagnostic::new(self.since(start), message)
                    .help("a character that is a token is written in single quotes"));
            }
        })
    }

    /// Passes over the types that grmtools has after `last`: `Sum -> u32:`, `%actiontype u32`.
    fn skip_rust_after(&mut self, last: Lexeme, is_in_rules: bool) -> Result<(), Diagnostic> {
        if is_in_rules && last.kind == Kind::Name && self.eat("->") {
            // The type runs to the colon that is no part of a path.
            while self.eat("::") || self.skip_while(|byte| !b":{".contains(&byte)) {}
        } else if matches!(last.text, "%actiontype" | "%parse-generics")
            || last.text == "%parse-param" && !self.rest().starts_with(b"{")
        {
            self.skip_while(|byte| byte != b'\n');
        } else if last.text != "%grmtools" {
            return Ok(());
        }
        self.is_grmtools = true;
        self.skip_blanks()
    }

    fn lexeme_of_predicate(&mut self, start: usize) -> Result<Kind, Diagnostic> {
        if self.eat("{") {
            return self.code(self.at - 1);
        }
        Err(Diagnostic::new(self.since(start), "expected `{` after `%?`")
            .help("a predicate is written `%?{ condition }`"))
    }

    /// Passes over white space, comments, `#line` lines, and commas, which yacc takes for blanks.
    fn skip_blanks(&mut self) -> Result<(), Diagnostic> {
        loop {
            let is_blank = |character: char| character.is_whitespace() || character == ',';
            self.at = self.text.len() - self.text[self.at..].trim_start_matches(is_blank).len();
            if self.eat("#line") || self.eat("//") {
                self.skip_while(|byte| byte != b'\n');
            } else if !self.skip_block_comment()? {
                return Ok(());
            }
        }
    }

    fn skip_block_comment(&mut self) -> Result<bool, Diagnostic> {
        let start = self.at;
        if !self.eat("/*") {
            return Ok(false);
        }
        self.at += self.text[self.at..].find("*/").ok_or_else(|| self.unclosed(start, 2))? + 2;
        Ok(true)
    }

    /// Passes over a string or a character, if it is closed on its line.
    fn skip_quoted(&mut self) -> bool {
        let rest = self.rest();
        let mut length = 1;
        while let Some(&byte) = rest.get(length).filter(|&&byte| byte != b'\n') {
            length += if byte == b'\\' { 2 } else { 1 };
            if byte == rest[0] {
                self.at += length;
                return true;
            }
        }
        false
    }

    /// Passes over one byte of code, or a comment or quotation, in which braces do not count.
    fn step_in_code(&mut self) -> Result<(), Diagnostic> {
        match self.rest() {
            [b'/', b'*', ..] => _ = self.skip_block_comment()?,
            [b'/', b'/', ..] => {
                while self.skip_while(|byte| byte != b'\n') && self.text[..self.at].ends_with('\\')
                {
                    self.eat("\n");
                }
            }
            // A lifetime, which has no closing quote.
            [b'\'', first, second, ..]
                if self.is_grmtools && is_in_name(*first) && *second != b'\'' =>
            {
                self.at += 1
            }
            [b'"' | b'\'', ..] => self.at += usize::from(!self.skip_quoted()),
            _ => self.at += 1,
        }
        Ok(())
    }

    fn code(&mut self, start: usize) -> Result<Kind, Diagnostic> {
        let mut depth = 1_usize;
        while depth > 0 {
            match self.rest() {
                [] => return Err(self.unclosed(start, 1)),
                [b'{', ..] | [b'<', b'%', ..] => depth += 1,
                [b'}', ..] => depth -= 1,
                [b'%', b'>', ..] if depth > 1 => depth -= 1,
                // `<<%` is a shift and a remainder, not a shift and the digraph of a brace.
                [b'<', b'<', ..] => self.at += 1,
                _ => {}
            }
            self.step_in_code()?;
        }
        Ok(Kind::Code)
    }

    fn prologue(&mut self, start: usize) -> Result<Kind, Diagnostic> {
        while !self.eat("%}") {
            if self.rest().is_empty() {
                return Err(self.unclosed(start, 2));
            }
            self.step_in_code()?;
        }
        Ok(Kind::Prologue)
    }

    /// Passes over brackets that nest, such as those of `<std::map<int, a->b>>`.
    fn bracketed(&mut self, start: usize, close: u8) -> Result<(), Diagnostic> {
        let open = self.text.as_bytes()[start];
        let mut depth = 1_usize;
        while depth > 0 {
            if !self.eat("->") {
                let &byte = self.rest().first().ok_or_else(|| self.unclosed(start, 1))?;
                depth = depth + usize::from(byte == open) - usize::from(byte == close);
                self.at += 1;
            }
        }
        Ok(())
    }

    fn rest(&self) -> &[u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let is_next = self.rest().starts_with(prefix.as_bytes());
        self.at += if is_next { prefix.len() } else { 0 };
        is_next
    }

    /// Whether there was anything to pass over.
    fn skip_while(&mut self, is_skipped: impl Fn(u8) -> bool) -> bool {
        let length = self.rest().iter().take_while(|&&byte| is_skipped(byte)).count();
        self.at += length;
        length > 0
    }

    fn since(&self, start: usize) -> Place {
        Place { source: self.source, start: start as u32, end: self.at as u32 }
    }

    fn unclosed(&self, start: usize, length: usize) -> Diagnostic {
        let opening = &self.text[start..start + length];
        if matches!(opening, "'" | "\"")
            && let Some(fault) =
                curly_closing_quote(self.source, self.text, &self.text[start + 1..])
        {
            return fault;
        }
        let closing = match opening {
            "{" => "}",
            "%{" => "%}",
            "/*" => "*/",
            "<" => ">",
            "[" => "]",
            quote => quote,
        };
        let place = Place { end: (start + length) as u32, ..self.since(start) };
        Diagnostic::new(place, format!("this `{opening}` is never closed"))
            .help(format!("add the `{closing}`"))
    }
}

/// The text of a string or a character, without its quotes and with C's escapes resolved.
pub(super) fn unquote(quoted: &str) -> String {
    let mut rest = &quoted[1..quoted.len() - 1];
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        let mut characters = escape.chars();
        let letter = characters.next().unwrap_or('\\');
        let (digits, radix, longest) = match letter {
            '0'..='7' => (escape, 8, 3),
            'x' | 'U' => (characters.as_str(), 16, 8),
            'u' => (characters.as_str(), 16, 4),
            _ => (characters.as_str(), 16, 0),
        };
        let length = digits.chars().take(longest).take_while(|it| it.is_digit(radix)).count();
        let numbered = u32::from_str_radix(&digits[..length], radix).ok().and_then(char::from_u32);
        let named = "abtnvfr".find(letter).map(|position| char::from(7 + position as u8));
        text.push(numbered.or(named).unwrap_or(letter));
        rest = &digits[length..];
    }
    text + rest
}
