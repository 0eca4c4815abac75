//! Parses rules.

use super::{
    Kind, Lexeme,
    ast::{Action, Alternative, Binding, Bound, Definition, Label, Repeat, Term, TermKind, Word},
    cursor::{Cursor, Parsed},
};
use crate::{diagnostics::Diagnostic, ir::Place, read::Degrees};

/// A phrase, and how many levels of terms it holds.
type Nested<T> = Parsed<(T, usize)>;

impl<'a> Cursor<'a> {
    pub(super) fn definition(&mut self) -> Parsed<Definition> {
        let name = self.name("a rule or a directive")?;
        let parameters = if self.eat("<") { self.parameters()? } else { Vec::new() };
        let label = match self.eat("as") {
            true if self.eat("_") => Some(Label::Hidden),
            true => Some(Label::Shown(self.name("a label or `_`")?.text)),
            false => None,
        };
        let colon = self.position;
        let has_type = !self.is("::") && self.eat(":");
        let ty = has_type.then(|| self.code_until(&["->"], "a type")).transpose()?;
        if !self.eat("->") {
            self.position = colon;
            return Err(self.expected("`->`").help(match name.text.as_str() {
                "use" => "actions see the names in scope where the grammar is included",
                _ => "a rule is written `Name -> symbols | symbols;` or `Name: Type -> …;`",
            }));
        }
        let (alternatives, _) = self.alternatives(0)?;
        if !self.eat(";") {
            return Err(self.unfinished_rule());
        }
        Ok(Definition { name, parameters, label, ty, alternatives })
    }

    fn unfinished_rule(&mut self) -> Diagnostic {
        if self.is("->") {
            self.position -= 1;
            return Diagnostic::new(self.here(), "a new rule starts before the last one has ended")
                .help("end the rule before this one with `;`");
        }
        let fault = self.expected("`|` or `;`");
        if fault.help.is_empty() {
            return fault.help(
                "an alternative is: symbols, `/ left _ right`, `%prec X`, `%prefer N`, \
                 `[degree]`, `=> { action }`, in this order",
            );
        }
        fault
    }

    fn parameters(&mut self) -> Parsed<Vec<Word>> {
        let mut parameters: Vec<Word> = Vec::new();
        while parameters.is_empty() || self.eat(",") {
            let parameter = self.name("the name of a parameter")?;
            if parameters.iter().any(|earlier| earlier.text == parameter.text) {
                return Err(twice("parameter", &parameter.text, parameter.place));
            }
            parameters.push(parameter);
        }
        self.expect(">")?;
        Ok(parameters)
    }

    /// `depth` counts the groups and argument lists round the cursor.
    fn alternatives(&mut self, depth: usize) -> Nested<Vec<Alternative>> {
        let (mut alternatives, mut height) = (Vec::new(), 0);
        while alternatives.is_empty() || self.eat("|") {
            let (alternative, its_height) = self.alternative(depth)?;
            alternatives.push(alternative);
            height = its_height.max(height);
        }
        Ok((alternatives, height))
    }

    fn alternative(&mut self, depth: usize) -> Nested<Alternative> {
        let start = self.position;
        let (mut terms, mut bindings, mut height) = (Vec::new(), Vec::new(), 0);
        while self.is_term() || self.is_binding(0) {
            if self.binding(&mut bindings, terms.len(), depth)? {
                let (term, its_height) = self.term(depth)?;
                terms.push(term);
                height = its_height.max(height);
            }
        }
        Ok((self.finish_alternative(terms, bindings, start, depth)?, height))
    }

    fn finish_alternative(
        &mut self,
        terms: Vec<Term>,
        bindings: Vec<Binding>,
        start: usize,
        depth: usize,
    ) -> Parsed<Alternative> {
        let context = if self.eat("/") { self.context(depth)? } else { Default::default() };
        let (mut prec, mut preference) = (None, None);
        loop {
            let start = self.position;
            let (name, is_repeated) = if self.eat_marker("prec") {
                ("%prec", prec.replace(self.prec(depth)?).is_some())
            } else if self.eat_marker("prefer") {
                ("%prefer", preference.replace(self.preference()?).is_some())
            } else {
                break;
            };
            if is_repeated {
                let message = format!("this alternative has a second `{name}`");
                return Err(Diagnostic::new(self.since(start), message).help("keep one of them"));
            }
        }
        let preference = preference.unwrap_or(0);
        let (degree, message) = self.grading(Degrees::of_rules(self.options))?;
        let place = self.since(start);
        if depth > 0 && self.is("=>") {
            return Err(Diagnostic::new(self.here(), "a group cannot hold an action")
                .help("make the group a rule of its own, with a type"));
        }
        let action = self.action()?;
        Ok(Alternative {
            terms,
            bindings,
            context,
            prec,
            preference,
            degree,
            message,
            action,
            place,
        })
    }

    fn is_term(&self) -> bool {
        self.is_name() || self.is_string() || self.is("(") || self.is("~") || self.is("!")
    }

    fn is_binding(&self, ahead: usize) -> bool {
        self.is_kind(ahead, Kind::Identifier)
            && self.is_at(ahead + 1, ":")
            && !self.is_at(ahead + 1, "::")
    }

    /// Reads a binding if there is one, and says whether a term is to follow.
    fn binding(&mut self, bindings: &mut Vec<Binding>, child: usize, depth: usize) -> Parsed<bool> {
        let start = self.position;
        if self.is_binding(1) {
            self.eat("mut");
        }
        if !self.is_binding(0) {
            return Ok(true);
        }
        let name = if self.eat("_") { None } else { Some(self.variable()?) };
        let pattern = self.code_since(start);
        self.position += 1;
        let bound = self.node_property()?.unwrap_or(Bound::Child(child));
        if let Some(name) = name {
            if depth > 0 {
                return Err(Diagnostic::new(name.place, "a symbol in a group cannot be bound")
                    .help("bind the whole group: its value is a tuple of its symbols' values"));
            }
            let mut earlier = bindings.iter().filter_map(|binding| binding.pattern.last());
            if earlier.any(|earlier| earlier.text == name.text) {
                return Err(twice("binding", &name.text, name.place));
            }
            bindings.push(Binding { pattern, bound });
        }
        Ok(bound == Bound::Child(child))
    }

    fn node_property(&mut self) -> Parsed<Option<Bound>> {
        if !(self.is_kind(1, Kind::Identifier) && self.eat("@")) {
            return Ok(None);
        }
        let properties = [("span", Bound::Span), ("text", Bound::Text), ("degree", Bound::Degree)];
        let found = properties.into_iter().find(|(name, _)| self.eat(name));
        Ok(Some(found.ok_or_else(|| self.expected("`span`, `text` or `degree`"))?.1))
    }

    /// A name that actions will use for a variable.
    pub(super) fn variable(&mut self) -> Parsed<&'a Lexeme> {
        let name = self.identifier("the name of a variable")?;
        if is_keyword(&name.text) {
            let text = &name.text;
            return Err(Diagnostic::new(name.place, format!("`{text}` is a keyword of Rust"))
                .help(format!("call the variable something else, such as `{text}_`")));
        }
        Ok(name)
    }

    fn context(&mut self, depth: usize) -> Parsed<[Vec<Term>; 2]> {
        let left = self.context_side(depth)?;
        self.expect("_").map_err(|fault| {
            fault.help(match self.is("[") || self.is("/") {
                true => "write a pattern as `r\"…\"`; a `/` starts a context",
                false => "a context is `/ left _ right`: symbols, with `_` for the phrase itself",
            })
        })?;
        Ok([left, self.context_side(depth)?])
    }

    fn context_side(&mut self, depth: usize) -> Parsed<Vec<Term>> {
        let mut terms = Vec::new();
        while self.is_term() {
            terms.push(self.plain_term_within(depth)?);
        }
        Ok(terms)
    }

    /// Passes `%name`, if that comes next.
    fn eat_marker(&mut self, name: &str) -> bool {
        self.is_at(1, name) && self.eat("%") && self.eat(name)
    }

    fn prec(&mut self, depth: usize) -> Parsed<Option<Term>> {
        Ok(if self.eat("_") { None } else { Some(self.plain_term_within(depth)?) })
    }

    fn preference(&mut self) -> Parsed<i32> {
        let sign = ["-", "+"].into_iter().find(|sign| self.eat(sign)).unwrap_or_default();
        let number = |digits: &Lexeme| format!("{sign}{}", digits.text.replace('_', "")).parse();
        let Some(Ok(preference)) = self.peek(0).map(number) else {
            return Err(self.expected("a whole number after `%prefer`").help(
                "write `%prefer 1` to favour an alternative and `%prefer -1` to avoid it; \
                 the number must fit an `i32`",
            ));
        };
        self.position += 1;
        Ok(preference)
    }

    fn action(&mut self) -> Parsed<Option<Action>> {
        if !self.eat("=>") {
            return Ok(None);
        }
        let is_fallible = self.eat("?");
        Ok(Some(Action { block: self.block()?, is_fallible }))
    }

    /// A single symbol in a directive.
    pub(super) fn plain_term(&mut self) -> Parsed<Term> {
        self.plain_term_within(0)
    }

    fn plain_term_within(&mut self, depth: usize) -> Parsed<Term> {
        let refuse = |place| {
            Diagnostic::new(place, "a group or a repeat cannot stand here")
                .help("name a single token or rule")
        };
        if self.is("(") {
            return Err(refuse(self.here()));
        }
        let (term, _) = self.term(depth)?;
        if matches!(term.kind, TermKind::Repeat(..)) { Err(refuse(term.place)) } else { Ok(term) }
    }

    fn term(&mut self, depth: usize) -> Nested<Term> {
        let start = self.position;
        let (kind, mut height) = if self.is("(") {
            self.group(depth)?
        } else if self.eat("!") {
            (TermKind::Error, 0)
        } else if self.eat("~") {
            self.tight(depth)?
        } else {
            self.symbol(depth)?
        };
        let mut term = Term { kind, place: self.since(start) };
        while let Some(repeat) = Repeat::ALL.into_iter().find(|repeat| self.is(repeat.sign())) {
            height = self.within_limit(height + 1)?;
            self.position += 1;
            term =
                Term { kind: TermKind::Repeat(Box::new(term), repeat), place: self.since(start) };
        }
        Ok((term, height))
    }

    fn tight(&mut self, depth: usize) -> Nested<TermKind> {
        let start = self.position;
        if !(self.is_name() || self.is_string()) {
            return Err(self.expected("a token after `~`").help(
                "`~` stands only before a token: write `(~\"a\" | ~\"b\")` for `~(\"a\" | \"b\")`",
            ));
        }
        let (kind, height) = self.symbol(depth)?;
        Ok((TermKind::Tight(Box::new(Term { kind, place: self.since(start) })), height))
    }

    fn group(&mut self, depth: usize) -> Nested<TermKind> {
        let depth = self.within_limit(depth + 1)?;
        self.position += 1;
        let (mut alternatives, height) = self.alternatives(depth)?;
        let (kind, height) = match alternatives.len() {
            1 if self.is("&") => self.any_order(alternatives.remove(0), height, depth)?,
            _ => (TermKind::Group(alternatives), height),
        };
        self.expect(")")?;
        Ok((kind, self.within_limit(height + 1)?))
    }

    fn any_order(&mut self, first: Alternative, height: usize, depth: usize) -> Nested<TermKind> {
        let (mut parts, mut height) = (vec![first], height);
        while self.eat("&") {
            let (part, its_height) = self.alternative(depth)?;
            parts.push(part);
            height = its_height.max(height);
        }
        if self.is("|") {
            return Err(self.expected("`&` or `)`").help(super::cursor::ANY_ORDER));
        }
        let term = |mut part: Alternative| match part.terms.len() {
            0 => Err(Diagnostic::new(part.place, "this part is empty").help(
                "write a single `&` between two parts, and `X?` for one that may be left out",
            )),
            1 if part.is_plain() => Ok(part.terms.remove(0)),
            _ => Ok(Term { place: part.place, kind: TermKind::Group(vec![part]) }),
        };
        Ok((TermKind::AnyOrder(parts.into_iter().map(term).collect::<Parsed<_>>()?), height))
    }

    fn symbol(&mut self, depth: usize) -> Nested<TermKind> {
        if self.is_string() {
            let (Word { text, .. }, is_raw) = self.spelling("a symbol")?;
            return Ok((if is_raw { TermKind::Pattern(text) } else { TermKind::Literal(text) }, 0));
        }
        let (mut modules, mut name) = (Vec::new(), self.name("a symbol")?);
        while self.eat("::") {
            modules.push(std::mem::replace(&mut name, self.name("a name")?));
        }
        let (mut arguments, mut height) = (Vec::new(), 0);
        if self.eat("<") {
            let depth = self.within_limit(depth + 1)?;
            while arguments.is_empty() || self.eat(",") {
                let (argument, its_height) = self.term(depth)?;
                arguments.push(argument);
                height = self.within_limit(its_height + 1)?.max(height);
            }
            self.expect(">")?;
        }
        Ok((TermKind::Name { modules, name, arguments }, height))
    }

    fn within_limit(&self, levels: usize) -> Parsed<usize> {
        let limit = self.options.limits.nesting;
        if levels <= limit {
            return Ok(levels);
        }
        Err(Diagnostic::new(
            self.here(),
            format!("this is nested past the limit of {limit} levels"),
        )
        .help("make the inner part a rule of its own, or raise the limit with `--max-nesting` or `Limits::nesting`"))
    }
}

fn twice(what: &str, name: &str, place: Place) -> Diagnostic {
    Diagnostic::new(place, format!("the {what} `{name}` appears twice")).help("rename one of them")
}

fn is_keyword(word: &str) -> bool {
    const KEYWORDS: &str = "Self _ abstract as async await become box break const continue crate \
        do dyn else enum extern false final fn for if impl in let loop macro match mod move mut \
        override priv pub r#Self r#_ r#crate r#self r#super ref return self static struct super \
        trait true try type typeof unsafe unsized use virtual where while yield";
    KEYWORDS.split(' ').any(|keyword| keyword == word)
}
