//! Lark's terminals: their patterns, and the names of the anonymous ones.

use std::cmp::Reverse;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::{
    ast::{Definition, Expr, Kind},
    imports::Definitions,
    patterns::Pattern,
    undefined,
};
use crate::{Limits, diagnostics::Diagnostic, ir::Place};

const PUNCTUATION: &str = ".,:;+-*/\\|?!@#$%^&_<>=\"'`~(){}[]\n\t ";
const PUNCTUATION_NAMES: &str = "DOT COMMA COLON SEMICOLON PLUS MINUS STAR SLASH BACKSLASH VBAR \
    QMARK BANG AT HASH DOLLAR PERCENT CIRCUMFLEX AMPERSAND UNDERSCORE LESSTHAN MORETHAN EQUAL \
    DBLQUOTE QUOTE BACKQUOTE TILDE LPAR RPAR LBRACE RBRACE LSQB RSQB NEWLINE TAB SPACE";

pub struct Terminal {
    /// `None` if it is only declared.
    pub pattern: Option<Pattern>,
    pub priority: i32,
    pub is_anonymous: bool,
    pub place: Place,
}

pub struct Terminals<'a> {
    definitions: &'a Definitions,
    limits: Limits,
    pub by_name: IndexMap<String, Terminal>,
    /// Of the terminals with one pattern, the last.
    pub by_pattern: FxHashMap<Pattern, String>,
    numbered: usize,
}

impl<'a> Terminals<'a> {
    pub fn new(definitions: &'a Definitions, limits: Limits) -> Result<Self, Diagnostic> {
        let (by_name, by_pattern) = Default::default();
        let mut all = Self { definitions, limits, by_name, by_pattern, numbered: 0 };
        for definition in definitions.values().filter(|it| it.is_terminal) {
            if let Some(pattern) = all.define(definition, 0)? {
                all.by_pattern.insert(pattern, definition.name.clone());
            }
        }
        Ok(all)
    }

    /// Names the strings and patterns of a rule in Lark's order: the deepest first.
    pub fn name_anonymous(&mut self, alternatives: &[Expr]) {
        let mut levels = vec![Vec::from_iter(alternatives)];
        while let Some(level) = levels.last().filter(|level| !level.is_empty()) {
            levels.push(level.iter().flat_map(|expr| &expr.parts).collect());
        }
        for expr in levels.into_iter().rev().flatten() {
            if let Kind::Pattern(pattern) = &expr.kind
                && !self.by_pattern.contains_key(pattern)
            {
                let name = telling_name(pattern).filter(|name| !self.by_name.contains_key(name));
                let name = name.unwrap_or_else(|| {
                    self.numbered += 1;
                    format!("__ANON_{}", self.numbered - 1)
                });
                self.by_pattern.insert(pattern.clone(), name.clone());
                let (pattern, place) = (Some(pattern.clone()), expr.place);
                self.by_name
                    .insert(name, Terminal { pattern, priority: 0, is_anonymous: true, place });
            }
        }
    }

    fn define(&mut self, of: &Definition, depth: usize) -> Result<Option<Pattern>, Diagnostic> {
        if let Some(known) = self.by_name.get(&of.name) {
            return Ok(known.pattern.clone());
        }
        let Definition { priority, place, .. } = *of;
        let is_spelt = !of.alternatives.is_empty();
        let pattern = is_spelt.then(|| self.choice(&of.alternatives, depth)).transpose()?;
        let terminal = Terminal { pattern: pattern.clone(), priority, is_anonymous: false, place };
        self.by_name.insert(of.name.clone(), terminal);
        Ok(pattern)
    }

    fn choice(&mut self, parts: &[Expr], depth: usize) -> Result<Pattern, Diagnostic> {
        let mut choices = self.patterns(parts, depth)?;
        if choices.len() == 1 {
            return Ok(choices.swap_remove(0));
        }
        choices.sort_by_cached_key(|it| Reverse((it.widths(), it.to_regex().len())));
        Ok(Pattern::Regex(Vec::from_iter(choices.iter().map(Pattern::to_regex)).join("|")))
    }

    fn patterns(&mut self, parts: &[Expr], depth: usize) -> Result<Vec<Pattern>, Diagnostic> {
        parts.iter().map(|part| self.pattern(part, depth + 1)).collect()
    }

    pub fn pattern(&mut self, expr: &Expr, depth: usize) -> Result<Pattern, Diagnostic> {
        let fault = |message: &str| Diagnostic::new(expr.place, message);
        if depth > self.limits.nesting {
            return Err(fault("this terminal contains itself, or nests past the limit")
                .help("only rules can be recursive; `--max-nesting` raises the limit"));
        }
        let pattern = match &expr.kind {
            Kind::Pattern(pattern) => pattern.clone(),
            Kind::Name(name) => {
                let all = self.definitions;
                let definition = all.get(name).ok_or_else(|| undefined(name, expr.place, all))?;
                if !definition.is_terminal || !expr.parts.is_empty() {
                    return Err(fault("a terminal cannot contain a rule"));
                }
                self.define(definition, depth)?
                    .ok_or_else(|| fault("this terminal is only declared, so it has no pattern"))?
            }
            Kind::Alias(_) => return Err(fault("a terminal cannot have an alias")),
            Kind::Choice => self.choice(&expr.parts, depth)?,
            Kind::Sequence => match &self.patterns(&expr.parts, depth)?[..] {
                [only] => only.clone(),
                parts => Pattern::Regex(parts.iter().map(Pattern::grouped).collect()),
            },
            Kind::Maybe | Kind::Repeat(..) => {
                let turns = match expr.kind {
                    Kind::Repeat(0, None) => "*".into(),
                    Kind::Repeat(_, None) => "+".into(),
                    Kind::Repeat(least, Some(most)) if (least, most) != (0, 1) => {
                        format!("{{{least},{most}}}")
                    }
                    _ => "?".into(),
                };
                Pattern::Regex(self.pattern(&expr.parts[0], depth + 1)?.grouped() + &turns)
            }
        };
        match &pattern {
            Pattern::Regex(regex) if regex.len() > self.limits.expansion => {
                Err(fault("this terminal grows past the limit").help("raise `--max-expansion`"))
            }
            _ => Ok(pattern),
        }
    }
}

fn telling_name(pattern: &Pattern) -> Option<String> {
    let Pattern::String { text, .. } = pattern else { return None };
    match PUNCTUATION.find(text.as_str()).filter(|_| text.len() == 1) {
        Some(index) => PUNCTUATION_NAMES.split(' ').nth(index).map(String::from),
        None if text == "\r\n" => Some("CRLF".into()),
        None => is_word(text).then(|| text.to_uppercase()),
    }
}

pub fn is_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}
