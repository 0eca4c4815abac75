//! From the text of a Lark file to its syntax tree.

use super::{
    ast::{Definition, Expr, File, Import, Kind, Mode},
    patterns::Pattern,
};
use crate::{diagnostics::Diagnostic, ir::Place, read::curly_quote};

type Parsed<T> = Result<T, Diagnostic>;

pub fn parse(text: &str, source: u32, nesting: usize) -> Parsed<File> {
    let mut cursor = Cursor { text, at: 0, source, nesting, depth: 0 };
    let mut file = File::default();
    loop {
        while cursor.eat("\n") {}
        if cursor.rest().is_empty() {
            return Ok(file);
        }
        cursor.statement(&mut file)?;
        if !cursor.rest().is_empty() && !cursor.eat("\n") {
            return Err(cursor.expected("the end of the line"));
        }
    }
}

struct Cursor<'a> {
    text: &'a str,
    at: usize,
    source: u32,
    nesting: usize,
    depth: usize,
}

impl<'a> Cursor<'a> {
    fn statement(&mut self, file: &mut File) -> Parsed<()> {
        let start = self.start();
        if !self.eat("%") {
            file.definitions.push((self.definition()?, Mode::Define));
            return Ok(());
        }
        match self.name()? {
            "override" => file.definitions.push((self.definition()?, Mode::Override)),
            "extend" => file.definitions.push((self.definition()?, Mode::Extend)),
            "ignore" => file.ignored.push(self.choice()?),
            "import" => self.import(&mut file.imports)?,
            "declare" => {
                while !self.rest().is_empty() && !self.rest().starts_with('\n') {
                    file.definitions.push((self.head()?, Mode::Define));
                }
            }
            other => {
                let message = format!("Lark has no directive `%{other}`");
                return Err(Diagnostic::new(self.since(start), message));
            }
        }
        Ok(())
    }

    fn import(&mut self, imports: &mut Vec<Import>) -> Parsed<()> {
        let (start, is_relative) = (self.start(), self.eat("."));
        let mut path = self.names(".")?;
        let pairs = if self.eat("(") {
            let names = self.names(",")?;
            self.need(")")?;
            Vec::from_iter(names.into_iter().map(|name| (name.clone(), name)))
        } else {
            let name = path.pop().filter(|_| !path.is_empty());
            let name = name.ok_or_else(|| self.expected("`.` and the name to import"))?;
            let alias = if self.eat("->") { self.name()?.into() } else { name.clone() };
            vec![(name, alias)]
        };
        let place = self.since(start);
        let names = pairs.into_iter().map(|(name, alias)| (name, alias, place));
        match imports.iter_mut().find(|import| import.path == path) {
            Some(import) => import.names.extend(names),
            None => imports.push(Import { path, is_relative, names: names.collect(), place }),
        }
        Ok(())
    }

    fn head(&mut self) -> Parsed<Definition> {
        let (start, name) = (self.start(), self.name()?);
        Ok(Definition {
            name: name.into(),
            is_terminal: name.contains(|c: char| c.is_ascii_uppercase()),
            parameters: Vec::new(),
            priority: 0,
            collapses: false,
            keeps_tokens: false,
            alternatives: Vec::new(),
            length: None,
            place: self.since(start),
        })
    }

    fn definition(&mut self) -> Parsed<Definition> {
        let modifiers = self.take_while(|c| "!?".contains(c));
        let mut definition = self.head()?;
        definition.collapses = modifiers.contains('?');
        definition.keeps_tokens = modifiers.contains('!');
        if !definition.is_terminal && self.eat("{") {
            definition.parameters = self.names(",")?;
            self.need("}")?;
        }
        if self.eat(".") {
            definition.priority = self.number()?;
        }
        self.need(":")?;
        definition.alternatives = self.choice()?.parts;
        Ok(definition)
    }

    fn choice(&mut self) -> Parsed<Expr> {
        let start = self.start();
        let mut alternatives = Vec::new();
        loop {
            alternatives.push(self.alternative()?);
            // A line that starts with a bar goes on from the last.
            let end = self.at;
            while self.eat("\n") {}
            if !self.eat("|") {
                self.at = end;
                return Ok(self.expr(Kind::Choice, alternatives, start));
            }
        }
    }

    fn alternative(&mut self) -> Parsed<Expr> {
        let (start, mut parts) = (self.start(), Vec::new());
        while self.rest().starts_with(|c: char| c.is_ascii_alphabetic() || "_\"/([".contains(c)) {
            parts.push(self.repeat()?);
        }
        let sequence = self.expr(Kind::Sequence, parts, start);
        if !self.eat("->") {
            return Ok(sequence);
        }
        let alias = Kind::Alias(self.name()?.into());
        Ok(self.expr(alias, vec![sequence], start))
    }

    fn repeat(&mut self) -> Parsed<Expr> {
        let (start, atom) = (self.start(), self.atom()?);
        let (least, most) = match ["?", "*", "+", "~"].into_iter().find(|sign| self.eat(sign)) {
            None => return Ok(atom),
            Some("?") => (0, Some(1)),
            Some("*") => (0, None),
            Some("+") => (1, None),
            Some(_) => {
                let least = self.number()?;
                (least, Some(if self.eat("..") { self.number()? } else { least }))
            }
        };
        if most.is_some_and(|most| most < least) {
            return Err(Diagnostic::new(self.since(start), "this range runs backwards"));
        }
        Ok(self.expr(Kind::Repeat(least, most), vec![atom], start))
    }

    fn atom(&mut self) -> Parsed<Expr> {
        let start = self.start();
        if self.depth > self.nesting {
            let message = format!("brackets are nested past the limit of {} levels", self.nesting);
            return Err(Diagnostic::new(self.since(start), message)
                .help("raise the limit with `--max-nesting` or `Limits::nesting`"));
        }
        self.depth += 1;
        let atom = if self.eat("(") {
            let choice = self.choice()?;
            self.need(")").map(|()| choice)
        } else if self.eat("[") {
            let choice = self.choice()?;
            self.need("]").map(|()| self.expr(Kind::Maybe, vec![choice], start))
        } else if self.rest().starts_with(['"', '/']) {
            self.pattern().map(|pattern| self.expr(Kind::Pattern(pattern), Vec::new(), start))
        } else {
            let (name, mut arguments) = (self.name()?, Vec::new());
            if self.eat("{") {
                while arguments.is_empty() || self.eat(",") {
                    arguments.push(self.atom()?);
                }
                self.need("}")?;
            }
            Ok(self.expr(Kind::Name(name.into()), arguments, start))
        };
        self.depth -= 1;
        atom
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        let start = self.start();
        let pattern = if self.rest().starts_with('/') {
            let body = self.quoted('/')?;
            let flags = self.text[self.at..].split(|c| !"imslux".contains(c)).next().unwrap_or("");
            self.at += flags.len();
            Pattern::regex(body, flags)
        } else {
            let body = self.quoted('"')?;
            let ignores_case = self.text[self.at..].starts_with('i');
            self.at += usize::from(ignores_case);
            match self.eat("..") {
                true => Pattern::range(body, self.quoted('"')?),
                false => Pattern::string(body, ignores_case),
            }
        };
        pattern.map_err(|message| Diagnostic::new(self.since(start), message))
    }

    fn quoted(&mut self, quote: char) -> Parsed<&'a str> {
        let start = self.start();
        let rest = self.rest().strip_prefix(quote).ok_or_else(|| self.expected("a string"))?;
        let mut characters = rest.char_indices();
        while let Some((length, character)) = characters.next() {
            match character {
                '\\' => drop(characters.next()),
                '\n' if quote == '"' => break,
                _ if character == quote => {
                    self.at += length + 2;
                    return Ok(&rest[..length]);
                }
                _ => {}
            }
        }
        let place = Place::new(self.source, start..start + 1);
        Err(Diagnostic::new(place, format!("this `{quote}` is never closed")))
    }

    fn names(&mut self, separator: &str) -> Parsed<Vec<String>> {
        let mut names = vec![self.name()?.into()];
        while self.eat(separator) {
            names.push(self.name()?.into());
        }
        Ok(names)
    }

    fn name(&mut self) -> Parsed<&'a str> {
        let name = self.take_while(|c| c.is_ascii_alphanumeric() || c == '_');
        if name.is_empty() { Err(self.expected("a name")) } else { Ok(name) }
    }

    fn number<T: std::str::FromStr>(&mut self) -> Parsed<T> {
        let start = self.start();
        let number = self.take_while(|c| c.is_ascii_digit() || "+-".contains(c)).parse();
        number.map_err(|_| Diagnostic::new(self.since(start), "expected a whole number"))
    }

    fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        let taken = self.rest().split(|c| !is_wanted(c)).next().unwrap_or("");
        self.at += taken.len();
        taken
    }

    fn eat(&mut self, sign: &str) -> bool {
        let is_next = self.rest().starts_with(sign);
        self.at += if is_next { sign.len() } else { 0 };
        is_next
    }

    fn need(&mut self, sign: &str) -> Parsed<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    /// Passes over blanks, comments and continued lines, and gives the text after them.
    fn rest(&mut self) -> &'a str {
        loop {
            let rest = self.text[self.at..].trim_start_matches([' ', '\t']);
            let continued = rest.strip_prefix('\\').map(|rest| rest.trim_start_matches(' '));
            let after = match continued.and_then(|rest| rest.strip_prefix('\n')) {
                Some(next_line) => next_line,
                None if rest.starts_with("//") || rest.starts_with('#') => {
                    &rest[rest.find('\n').unwrap_or(rest.len())..]
                }
                None => rest,
            };
            self.at = self.text.len() - after.len();
            if after.len() == rest.len() {
                return rest;
            }
        }
    }

    fn start(&mut self) -> usize {
        self.rest();
        self.at
    }

    fn since(&self, start: usize) -> Place {
        Place::new(self.source, start..start + self.text[start..self.at].trim_end().len())
    }

    fn expr(&self, kind: Kind, parts: Vec<Expr>, start: usize) -> Expr {
        Expr { kind, parts, place: self.since(start) }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let next = self.text[self.at..].chars().next().filter(|&next| next != '\n');
        let place = Place::new(self.source, self.at..self.at + next.map_or(0, char::len_utf8));
        // The caret alone would not show a character that looks like a blank.
        let odd = next.filter(|next| !next.is_ascii_graphic());
        let found = odd.map(|odd| format!(", found {odd:?}")).unwrap_or_default();
        next.and_then(|next| curly_quote(next, place))
            .unwrap_or_else(|| Diagnostic::new(place, format!("expected {what}{found}")))
    }
}
