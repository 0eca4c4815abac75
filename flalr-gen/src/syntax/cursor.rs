//! A position among lexemes, and the small phrases that directives and rules share.

use super::{Code, Gap, Kind, Lexeme, ast::Word, lexeme::BadString};
use crate::{Options, decode::composed, diagnostics::Diagnostic, ir::Place, read};

pub type Parsed<T> = Result<T, Diagnostic>;

pub const ANY_ORDER: &str =
    "parts in any order have brackets of their own, and so has a choice: `((A | B) & C?)`";

pub struct Cursor<'a> {
    lexemes: &'a [Lexeme],
    pub position: usize,
    pub options: &'a Options,
}

impl<'a> Cursor<'a> {
    pub fn new(lexemes: &'a [Lexeme], options: &'a Options) -> Self {
        Self { lexemes, position: 0, options }
    }

    pub fn peek(&self, ahead: usize) -> Option<&'a Lexeme> {
        self.lexemes.get(self.position + ahead)
    }

    /// The next lexeme, or at the end the last.
    pub fn here(&self) -> Place {
        self.peek(0).or(self.lexemes.last()).map_or_else(Place::default, |lexeme| lexeme.place)
    }

    /// From the lexeme at `start` to the last one read; with none read, the next one.
    pub fn since(&self, start: usize) -> Place {
        match &self.lexemes[start..self.position] {
            [] => self.here(),
            read @ [first, ..] => Place { end: read[read.len() - 1].place.end, ..first.place },
        }
    }

    /// Whether a word, a bracket or an operator such as `->` stands `ahead` lexemes from here.
    pub fn is_at(&self, ahead: usize, text: &str) -> bool {
        let Some(first) = self.peek(ahead) else { return false };
        if first.kind != Kind::Punctuation {
            return first.text == text;
        }
        (0..text.len()).all(|index| {
            self.peek(ahead + index).is_some_and(|lexeme| {
                lexeme.text == text[index..=index] && (index == 0 || lexeme.gap == Gap::None)
            })
        })
    }

    pub fn is(&self, text: &str) -> bool {
        self.is_at(0, text)
    }

    pub fn is_kind(&self, ahead: usize, kind: Kind) -> bool {
        self.peek(ahead).is_some_and(|lexeme| lexeme.kind == kind)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let is_there = self.is(text);
        if is_there {
            self.position += if self.is_kind(0, Kind::Punctuation) { text.len() } else { 1 };
        }
        is_there
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// Says that `wanted` should come next, with advice for the habits of other notations.
    pub fn expected(&self, wanted: &str) -> Diagnostic {
        let Some(found) = self.peek(0) else {
            return Diagnostic::new(
                self.here(),
                format!("expected {wanted}, but the grammar ends"),
            )
            .help("every rule and directive ends with `;`");
        };
        let operator = ["->", "=>", "::"].into_iter().find(|operator| self.is(operator));
        let text = operator.unwrap_or(found.text.lines().next().unwrap_or_default());
        let fault = Diagnostic::new(found.place, format!("expected {wanted}, found `{text}`"));
        let is_in_nested =
            matches!(&self.lexemes[..self.position], [.., name, _, _] if name.text == "nested");
        match text {
            "," if is_in_nested => {
                fault.help(r#"give it a name: `%token Name = nested("(", ")");`"#)
            }
            _ if text.starts_with('\'') => fault.help("a literal takes double quotes: \"text\""),
            "&" => fault.help(ANY_ORDER),
            "#" => fault.help("a comment starts with `//`"),
            "{" => fault.help("an action is written `=> { … }`"),
            "->" | "%" => fault.help("every rule and directive ends with `;`"),
            _ => fault,
        }
    }

    pub fn identifier(&mut self, wanted: &str) -> Parsed<&'a Lexeme> {
        let found = self.peek(0).filter(|lexeme| lexeme.kind == Kind::Identifier);
        let found = found.ok_or_else(|| self.expected(wanted))?;
        self.position += 1;
        Ok(found)
    }

    pub fn is_name(&self) -> bool {
        self.is("@") || self.is_kind(0, Kind::Identifier) && !self.is("_")
    }

    /// `Name` or `@"any text"`.
    pub fn name(&mut self, wanted: &str) -> Parsed<Word> {
        let start = self.position;
        let text = if !self.is_name() {
            return Err(self.expected(wanted));
        } else if self.eat("@") {
            self.string("a name in double quotes")?.0.text
        } else {
            self.identifier(wanted)?.text.trim_start_matches("r#").into()
        };
        let place = self.since(start);
        if text.is_empty() {
            return Err(Diagnostic::new(place, "a name cannot be empty").help("give it a name"));
        }
        Ok(Word { text: composed(&text).into(), place })
    }

    /// A literal or a pattern, and whether it is a pattern.
    pub fn spelling(&mut self, wanted: &str) -> Parsed<(Word, bool)> {
        let (word, is_raw) = self.string(wanted)?;
        Ok((if is_raw { word } else { Word { text: composed(&word.text).into(), ..word } }, is_raw))
    }

    pub fn is_string(&self) -> bool {
        self.is_kind(0, Kind::Literal) && self.lexemes[self.position].text.starts_with(['"', 'r'])
    }

    /// A string, and whether it is raw.
    pub fn string(&mut self, wanted: &str) -> Parsed<(Word, bool)> {
        let place = self.here();
        match self.peek(0).and_then(Lexeme::string) {
            None => Err(self.expected(wanted)),
            Some(Ok((text, is_raw))) => {
                self.position += 1;
                Ok((Word { text, place }, is_raw))
            }
            Some(Err(BadString::Escape)) => {
                Err(Diagnostic::new(place, "this literal has an unknown escape")
                    .help(r#"a pattern is written r"…"; in a literal, a backslash is `\\`"#))
            }
            Some(Err(BadString::Suffix)) => {
                Err(Diagnostic::new(place, "this literal runs into the name after it")
                    .help("put a space between them"))
            }
        }
    }

    pub fn count(&mut self) -> Parsed<usize> {
        let count = self.peek(0).and_then(|lexeme| lexeme.text.replace('_', "").parse().ok());
        let count = count.ok_or_else(|| self.expected("a whole number"))?;
        self.position += 1;
        Ok(count)
    }

    /// An optional `[degree]` or `[degree, "message"]`.
    pub fn grading(&mut self, range: read::Degrees) -> Parsed<(f64, Option<String>)> {
        if !self.eat("[") {
            return Ok((1.0, None));
        }
        let start = self.position;
        self.eat("-");
        self.eat(".");
        if !self.is_kind(0, Kind::Literal) || self.is_string() {
            return Err(self.expected("a degree").help(
                "square brackets hold a degree, as in `[0.5]`; an optional symbol is written `X?`",
            ));
        }
        self.position += 1;
        let lexemes = &self.lexemes[start..self.position];
        let text: String = lexemes.iter().map(|lexeme| lexeme.text.replace('_', "")).collect();
        let degree = range.parse(&text, self.since(start))?;
        let message = if self.eat(",") {
            let message = self.string("a message in double quotes");
            Some(message.map_err(|fault| fault.help("a degree has a decimal point: `0.5`"))?.0.text)
        } else {
            None
        };
        self.expect("]")?;
        Ok((degree, message))
    }

    /// Passes one lexeme, or a pair of brackets with all between them.
    pub fn skip_tree(&mut self) {
        let mut depth = 0;
        while let Some(lexeme) = self.peek(0) {
            self.position += 1;
            depth +=
                isize::from(lexeme.kind == Kind::Open) - isize::from(lexeme.kind == Kind::Close);
            if depth <= 0 {
                break;
            }
        }
    }

    /// Rust code up to the first of `ends` outside all brackets, angle brackets included.
    pub fn code_until(&mut self, ends: &[&str], wanted: &str) -> Parsed<Code> {
        let (start, mut angles) = (self.position, 0usize);
        while self.peek(0).is_some() && !self.is(";") && !self.is_kind(0, Kind::Close) {
            if self.is("=>") || angles == 0 && ends.iter().any(|end| self.is(end)) {
                break;
            }
            if self.eat("<") {
                angles += 1;
            } else if self.eat(">") {
                angles = angles.saturating_sub(1);
            } else if ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|word| self.eat(word)) {
                self.skip_tree();
                self.eat_return_arrow();
            } else if !self.eat("->") {
                self.skip_tree();
            }
        }
        if self.position == start {
            return Err(self.expected(wanted));
        }
        Ok(self.code_since(start))
    }

    /// After `fn(…)`, an arrow is the function's if the rule has another.
    fn eat_return_arrow(&mut self) {
        let start = self.position;
        if self.eat("->") {
            while self.peek(0).is_some() && !self.is(";") && !self.is("->") {
                self.skip_tree();
            }
            self.position = if self.is("->") { start + "->".len() } else { start };
        }
    }

    /// A Rust block with its braces.
    pub fn block(&mut self) -> Parsed<Code> {
        if !self.is("{") {
            return Err(self.expected("`{`").help("an action is a block: `=> { … }`"));
        }
        let start = self.position;
        self.skip_tree();
        Ok(self.code_since(start))
    }

    pub fn code_since(&self, start: usize) -> Code {
        self.lexemes[start..self.position].to_vec()
    }
}
