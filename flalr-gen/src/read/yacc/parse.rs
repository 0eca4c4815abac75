//! Gathers what a yacc file says about its grammar, with symbols still as written.

use super::{
    dialects,
    scan::{Kind, Lexeme},
};
use crate::{
    Method,
    diagnostics::Diagnostic,
    ir::{Associativity, Place},
};

#[derive(Default)]
pub(super) struct File<'a> {
    /// What `%token` and the precedence directives declare, in order.
    pub(super) tokens: Vec<TokenDeclaration<'a>>,
    pub(super) levels: Vec<(Associativity, Place)>,
    /// What `%nterm` declares.
    pub(super) nonterminals: Vec<Lexeme<'a>>,
    pub(super) starts: Vec<Lexeme<'a>>,
    pub(super) rules: Vec<Rule<'a>>,
    /// Whether `%no-default-prec` keeps rules from taking the precedence of their last token.
    pub(super) needs_prec: bool,
    pub(super) method: Option<Method>,
    /// Where the file asks for IELR tables.
    pub(super) ielr: Option<Place>,
    pub(super) expected_shift_reduce: Option<(usize, Place)>,
    pub(super) expected_reduce_reduce: Option<(usize, Place)>,
    pub(super) is_glr: bool,
    pub(super) unknown_directives: Vec<Diagnostic>,
}

pub(super) struct TokenDeclaration<'a> {
    pub(super) symbol: Lexeme<'a>,
    pub(super) alias: Option<Lexeme<'a>>,
    /// Whether it is given the number 0, which is the end marker's.
    pub(super) is_end: bool,
    /// Its position in [`File::levels`].
    pub(super) level: Option<usize>,
}

pub(super) struct Rule<'a> {
    pub(super) lhs: Lexeme<'a>,
    /// The symbols, and the actions that are not last.
    pub(super) rhs: Vec<Lexeme<'a>>,
    pub(super) prec: Option<Lexeme<'a>>,
    pub(super) place: Place,
}

type Parsed<T> = Result<T, Diagnostic>;

pub(super) fn parse<'a>(lexemes: &[Lexeme<'a>]) -> Parsed<File<'a>> {
    let mut parser = Parser { lexemes, at: 0, file: File::default() };
    while parser.eat(Kind::Separator).is_none() {
        if parser.eat(Kind::Prologue).or_else(|| parser.eat(Kind::Semicolon)).is_none() {
            let help = "the rules come after a line with `%%`";
            let directive =
                parser.expect(Kind::Directive, "a declaration").map_err(|it| it.help(help))?;
            parser.declaration(directive)?;
        }
    }
    while parser.peek().kind != Kind::End {
        if let Some(directive) = parser.eat(Kind::Directive) {
            parser.declaration(directive)?;
        } else if parser.eat(Kind::Prologue).or_else(|| parser.eat(Kind::Semicolon)).is_none() {
            parser.rules()?;
        }
    }
    if parser.file.rules.is_empty() {
        return Err(parser.expected("a rule").help("a rule is written `name: symbols;`"));
    }
    Ok(parser.file)
}

struct Parser<'a, 'l> {
    lexemes: &'l [Lexeme<'a>],
    at: usize,
    file: File<'a>,
}

impl<'a> Parser<'a, '_> {
    fn declaration(&mut self, directive: Lexeme<'a>) -> Parsed<()> {
        match directive.text.replace('_', "-").as_str() {
            "%token" | "%term" | "%0" => self.tokens(None)?,
            "%left" | "%<" => self.level(Associativity::Left, directive)?,
            "%right" | "%>" => self.level(Associativity::Right, directive)?,
            "%nonassoc" | "%binary" | "%2" => self.level(Associativity::Nonassoc, directive)?,
            "%precedence" => self.level(Associativity::Unspecified, directive)?,
            "%nterm" => {
                let names = self.arguments().filter(|lexeme| lexeme.kind == Kind::Name);
                self.file.nonterminals.extend(names);
            }
            "%start" => {
                let first = self.expect(Kind::Name, "the name of a nonterminal")?;
                self.file.starts.push(first);
                while let Some(other) = self.symbol() {
                    self.file.starts.push(other);
                }
            }
            "%expect" => self.file.expected_shift_reduce = Some(self.count(directive)?),
            "%expect-rr" => self.file.expected_reduce_reduce = Some(self.count(directive)?),
            "%glr-parser" => self.file.is_glr = true,
            "%default-prec" => self.file.needs_prec = false,
            "%no-default-prec" => self.file.needs_prec = true,
            "%define" => {
                let words = self.arguments().map(|it| it.text.trim_matches(['"', '{', '}', ' ']));
                match words.collect::<Vec<_>>()[..] {
                    ["lr.type", "canonical-lr"] => self.file.method = Some(Method::Lr1),
                    ["lr.type", "ielr"] => self.file.ielr = Some(self.since(directive)),
                    _ => {}
                }
            }
            // The rest concern the code that yacc writes.
            _ => {
                self.file.unknown_directives.extend(dialects::unknown_directive(directive));
                _ = self.arguments();
            }
        }
        Ok(())
    }

    /// Passes over all that belongs to the current directive.
    fn arguments(&mut self) -> impl Iterator<Item = Lexeme<'a>> + use<'a> {
        use Kind::{Character, Code, Equals, Name, Number, String, Tag};
        let start = self.at;
        while matches!(self.peek().kind, Name | Character | String | Number | Tag | Code | Equals)
            && !self.is_at_rules()
        {
            self.at += 1;
        }
        Vec::from(&self.lexemes[start..self.at]).into_iter()
    }

    fn level(&mut self, associativity: Associativity, directive: Lexeme) -> Parsed<()> {
        self.tokens(Some(self.file.levels.len()))?;
        self.file.levels.push((associativity, self.since(directive)));
        Ok(())
    }

    fn tokens(&mut self, level: Option<usize>) -> Parsed<()> {
        loop {
            self.eat(Kind::Tag);
            let Some(symbol) = self.symbol() else { return Ok(()) };
            let is_end = self.eat(Kind::Number).map(number).transpose()? == Some(0);
            // In a precedence declaration, a string is a token of its own.
            let may_have_alias = level.is_none() && symbol.kind != Kind::String;
            let alias = may_have_alias.then(|| self.eat(Kind::String)).flatten();
            self.file.tokens.push(TokenDeclaration { symbol, alias, is_end, level });
        }
    }

    fn count(&mut self, directive: Lexeme) -> Parsed<(usize, Place)> {
        Ok((number(self.expect(Kind::Number, "a number")?)?, self.since(directive)))
    }

    /// All the alternatives of one left side.
    fn rules(&mut self) -> Parsed<()> {
        let help = |fault: Diagnostic| fault.help("a rule is written `name: symbols;`");
        let lhs = self.expect(Kind::Name, "a rule").map_err(help)?;
        self.eat(Kind::Reference);
        let mut opening = Some(self.expect(Kind::Colon, "`:`").map_err(help)?);
        while let Some(Lexeme { place, .. }) = opening {
            self.alternative(lhs, place)?;
            while self.eat(Kind::Semicolon).is_some() {}
            opening = self.eat(Kind::Bar);
        }
        Ok(())
    }

    fn alternative(&mut self, lhs: Lexeme<'a>, opening: Place) -> Parsed<()> {
        let mut rule = Rule { lhs, rhs: Vec::new(), prec: None, place: opening };
        let mut empty = None;
        loop {
            if let Some(part) = self.symbol().or_else(|| self.eat(Kind::Code)) {
                rule.rhs.push(part);
                continue;
            }
            let next = self.peek();
            match (next.kind, next.text) {
                (Kind::Tag | Kind::Reference | Kind::Equals, _) => self.at += 1,
                (Kind::Directive, "%empty") => empty = self.eat(Kind::Directive),
                (Kind::Directive, "%prec" | "%=") => {
                    self.at += 1;
                    let help = "write the token whose precedence the rule takes";
                    rule.prec =
                        Some(self.symbol().ok_or_else(|| self.expected("a token").help(help))?);
                }
                (Kind::Directive, "%dprec" | "%merge" | "%expect" | "%expect-rr") => {
                    self.at += 1;
                    self.eat(Kind::Number);
                }
                _ => break,
            }
        }
        rule.rhs.pop_if(|last| last.kind == Kind::Code);
        match (rule.rhs.first().zip(rule.rhs.last()), empty) {
            (Some(_), Some(empty)) => {
                return Err(Diagnostic::new(empty.place, "`%empty` in a rule that is not empty")
                    .help("remove it, or add the `|` that is missing"));
            }
            (Some((first, last)), None) => {
                rule.place = Place { end: last.place.end, ..first.place }
            }
            (None, Some(empty)) => rule.place = empty.place,
            (None, None) => {}
        }
        self.file.rules.push(rule);
        Ok(())
    }

    fn symbol(&mut self) -> Option<Lexeme<'a>> {
        let kind = self.peek().kind;
        let is_symbol = matches!(kind, Kind::Name | Kind::Character | Kind::String);
        if is_symbol && !self.is_at_rules() { self.eat(kind) } else { None }
    }

    /// Whether a left side comes next, which ends the rule before it even without a `;`.
    fn is_at_rules(&self) -> bool {
        let kind = |ahead: usize| self.lexemes.get(self.at + ahead).map(|lexeme| lexeme.kind);
        let colon = if kind(1) == Some(Kind::Reference) { 2 } else { 1 };
        kind(0) == Some(Kind::Name) && kind(colon) == Some(Kind::Colon)
    }

    fn peek(&self) -> Lexeme<'a> {
        self.lexemes[self.at]
    }

    fn eat(&mut self, kind: Kind) -> Option<Lexeme<'a>> {
        let next = Some(self.peek()).filter(|next| next.kind == kind)?;
        self.at += 1;
        Some(next)
    }

    fn expect(&mut self, kind: Kind, wanted: &str) -> Parsed<Lexeme<'a>> {
        self.eat(kind).ok_or_else(|| self.expected(wanted))
    }

    fn expected(&self, wanted: &str) -> Diagnostic {
        let next = self.peek();
        let found = match next.kind {
            Kind::Code | Kind::Prologue => "code".to_owned(),
            _ if next.text.is_empty() => "the end of the file".to_owned(),
            _ => format!("`{}`", next.text),
        };
        Diagnostic::new(next.place, format!("expected {wanted}, found {found}"))
    }

    fn since(&self, first: Lexeme) -> Place {
        Place { end: self.lexemes[self.at - 1].place.end, ..first.place }
    }
}

fn number(lexeme: Lexeme) -> Parsed<usize> {
    let hexadecimal = lexeme.text.strip_prefix("0x").or_else(|| lexeme.text.strip_prefix("0X"));
    let value = hexadecimal.map_or(lexeme.text.parse(), |digits| usize::from_str_radix(digits, 16));
    value.map_err(|_| {
        Diagnostic::new(lexeme.place, format!("`{}` is not a number that fits", lexeme.text))
            .help("write a smaller number; a name cannot begin with a digit")
    })
}
