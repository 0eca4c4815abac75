//! A grammar that is put together from values.
//!
//! The values are written in the grammar language, with every name and literal escaped. So they mean
//! what the manual says, obey the same limits, and a fault is shown in its line.

use std::fmt;

use crate::{Error, Format, Grammar, Options, diagnostics::Sources, syntax, write};

/// A grammar to which a program adds rules and tokens at run time.
///
/// Whatever a [`Term`] is made of stays text, so it may come from a user's data. `Display` writes the
/// draft in the grammar language, and the places in an [`Error`] refer to that.
///
/// ```
/// use flalr_gen::{Draft, Term};
///
/// let mut draft = Draft::new("%ignore_case;");
/// draft.rule("Command", Term::sequence([Term::literal("light"), Term::name("Room")]));
/// draft.token("Room", Term::choice(["hall", "Bob's \"den\""].map(Term::literal)));
/// draft.skip(Term::choice([Term::pattern(r"\s+"), Term::literal("um").degree(0.9)]));
///
/// let parser = draft.grammar()?.parser()?;
/// assert_eq!(parser.parse("Light um Bob's \"den\"")?.degree(), 0.9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Draft {
    start: String,
    lines: Vec<String>,
}

impl Draft {
    /// Starts with `text`: any directives and rules in the grammar language, or nothing. They may use
    /// names that are added later.
    pub fn new(text: &str) -> Self {
        Self { start: text.into(), lines: Vec::new() }
    }

    /// Adds the alternatives of `body` to the rule `name`, as `name -> body;` does.
    pub fn rule(&mut self, name: &str, body: Term) -> &mut Self {
        self.add(format!("{} -> {body};", write::name(name)))
    }

    /// Adds spellings to the token `name`, as `%token` and a lexicon do. Each is a literal or a
    /// pattern, perhaps with a degree; a [choice](Term::choice) gives several.
    pub fn token(&mut self, name: &str, spellings: Term) -> &mut Self {
        let name = write::name(name);
        self.add(match spellings.alternatives[..] {
            [] => format!("%token {name};"),
            _ => format!("%token {name} = {spellings};"),
        })
    }

    /// Adds spellings to what is skipped. As with `%skip`, the first call replaces the default.
    pub fn skip(&mut self, spellings: Term) -> &mut Self {
        self.add(match spellings.alternatives[..] {
            [] => "%skip;".into(),
            _ => format!("%skip {spellings};"),
        })
    }

    /// Checks the draft.
    pub fn grammar(&self) -> Result<Grammar, Error> {
        self.grammar_with(&Options::default())
    }

    /// [`grammar`](Self::grammar) with options, which also hold when it is compiled.
    pub fn grammar_with(&self, options: &Options) -> Result<Grammar, Error> {
        // A quote or a comment that the text leaves open would turn the values after it into syntax.
        let (mut sources, start) = (Sources::default(), self.start.trim_start_matches('\u{feff}'));
        let source = sources.add(NAME.into(), None, Some(start.into()));
        syntax::scan(start, source).map_err(|fault| Error::new(fault, &sources))?;
        Grammar::from_text_with(NAME, &self.to_string(), Format::Flalr, options)
    }

    fn add(&mut self, line: String) -> &mut Self {
        self.lines.push(line);
        self
    }
}

/// What messages call a draft.
const NAME: &str = "<draft>";

impl fmt::Display for Draft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        [&self.start].into_iter().chain(&self.lines).try_for_each(|line| writeln!(f, "{line}"))
    }
}

/// A part of a rule in a [`Draft`], or the spellings of a token. `Display` writes it in the grammar
/// language.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Term {
    alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Alternative {
    symbols: Vec<String>,
    preference: Option<i32>,
    /// With its brackets.
    grading: Option<String>,
}

impl Term {
    /// `"text"`: exactly this text, whatever characters it has.
    pub fn literal(text: &str) -> Self {
        Self::of_symbols([format!("{text:?}")])
    }

    /// `r"pattern"`: a regular expression.
    pub fn pattern(pattern: &str) -> Self {
        Self::of_symbols([write::pattern(pattern)])
    }

    /// The rule or token of this name, which may be any text that is not empty.
    pub fn name(name: &str) -> Self {
        Self::of_symbols([write::name(name)])
    }

    /// `A B C`. With no parts it is the empty phrase.
    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts = match <[Self; 1]>::try_from(Vec::from_iter(parts)) {
            Ok([only]) => return only,
            Err(parts) => parts,
        };
        Self::of_symbols(parts.into_iter().flat_map(Self::symbols))
    }

    /// `A | B | C`. With no alternatives it matches nothing.
    pub fn choice(alternatives: impl IntoIterator<Item = Self>) -> Self {
        Self { alternatives: alternatives.into_iter().flat_map(|it| it.alternatives).collect() }
    }

    /// `(A & B & C)`: each part once, in any order. An [optional](Self::optional) one may be left out.
    pub fn any_order(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts: Vec<_> = parts.into_iter().map(Self::symbol).collect();
        Self::of_symbols([format!("({})", parts.join(" & "))])
    }

    /// `X?`
    pub fn optional(self) -> Self {
        Self::of_symbols([self.symbol() + "?"])
    }

    /// `X*`
    pub fn zero_or_more(self) -> Self {
        Self::of_symbols([self.symbol() + "*"])
    }

    /// `X+`
    pub fn one_or_more(self) -> Self {
        Self::of_symbols([self.symbol() + "+"])
    }

    /// `~X`: this token with nothing skipped before it.
    pub fn tight(self) -> Self {
        Self::of_symbols([format!("~{}", self.symbol())])
    }

    /// `X [degree]`, for each of its alternatives.
    pub fn degree(self, degree: f64) -> Self {
        self.marked(|it| &mut it.grading, format!("[{degree:?}]"))
    }

    /// `X [degree, "message"]`, for each of its alternatives.
    pub fn mistake(self, degree: f64, message: &str) -> Self {
        self.marked(|it| &mut it.grading, format!("[{degree:?}, {message:?}]"))
    }

    /// `X %prefer preference`, for each of its alternatives.
    pub fn prefer(self, preference: i32) -> Self {
        self.marked(|it| &mut it.preference, preference)
    }

    fn of_symbols(symbols: impl IntoIterator<Item = String>) -> Self {
        let symbols = symbols.into_iter().collect();
        Self { alternatives: vec![Alternative { symbols, ..Alternative::default() }] }
    }

    /// An alternative that has such a mark already becomes a group, so that both count.
    fn marked<T: Clone>(mut self, field: fn(&mut Alternative) -> &mut Option<T>, mark: T) -> Self {
        for alternative in &mut self.alternatives {
            if field(alternative).is_some() {
                let symbols = vec![format!("({alternative})")];
                *alternative = Alternative { symbols, ..Alternative::default() };
            }
            *field(alternative) = Some(mark.clone());
        }
        self
    }

    /// What stands for it within a sequence.
    fn symbols(mut self) -> Vec<String> {
        match &mut self.alternatives[..] {
            [Alternative { symbols, preference: None, grading: None }] => std::mem::take(symbols),
            _ => vec![format!("({self})")],
        }
    }

    fn symbol(self) -> String {
        match <[String; 1]>::try_from(self.symbols()) {
            Ok([only]) => only,
            Err(symbols) => format!("({})", symbols.join(" ")),
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((first, others)) = self.alternatives.split_first() else {
            return f.write_str("[0]");
        };
        write!(f, "{first}")?;
        others.iter().try_for_each(|other| write!(f, " | {other}"))
    }
}

impl fmt::Display for Alternative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.symbols.join(" "))?;
        self.preference.iter().try_for_each(|preference| write!(f, " %prefer {preference}"))?;
        self.grading.iter().try_for_each(|grading| write!(f, " {grading}"))
    }
}
