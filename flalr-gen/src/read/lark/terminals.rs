//! Lark's terminals: their patterns, and the names of the anonymous ones.

use std::cmp::Reverse;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::{
    ast::{Definition, Expr, Kind},
    imports::Definitions,
    patterns::Pattern,
    undefined,
};
use crate::{
    Limits,
    diagnostics::Diagnostic,
    ir::{LarkTerminal, Place, TokenId},
};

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
    /// What `%ignore` names.
    pub ignored: Vec<String>,
    numbered: usize,
}

impl<'a> Terminals<'a> {
    pub fn new(
        definitions: &'a Definitions,
        ignored: &[Expr],
        limits: Limits,
    ) -> Result<Self, Diagnostic> {
        let (by_name, by_pattern) = Default::default();
        let mut all =
            Self { definitions, limits, by_name, by_pattern, ignored: Vec::new(), numbered: 0 };
        for definition in definitions.values().filter(|it| it.is_terminal) {
            if let Some(pattern) = all.define(definition, 0)? {
                all.by_pattern.insert(pattern, definition.name.clone());
            }
        }
        ignored.iter().try_for_each(|expr| all.ignore(expr))?;
        Ok(all)
    }

    /// Anything but a lone name becomes a terminal of its own.
    fn ignore(&mut self, expr: &Expr) -> Result<(), Diagnostic> {
        let (pattern, place) = (self.pattern(expr, 0)?, expr.place);
        if let [sequence] = &expr.parts[..]
            && let [Expr { kind: Kind::Name(name), .. }] = &sequence.parts[..]
        {
            self.ignored.push(name.clone());
            return Ok(());
        }
        let name = format!("__IGNORE_{}", self.ignored.len());
        self.by_pattern.insert(pattern.clone(), name.clone());
        let terminal = Terminal { pattern: Some(pattern), priority: 0, is_anonymous: true, place };
        self.by_name.insert(name.clone(), terminal);
        self.ignored.push(name);
        Ok(())
    }

    /// Those that Lark's lexer looks for, in the order in which it tries them. `used` has the tokens.
    pub fn in_order(&self, used: &IndexSet<String>, always_tried: &[&String]) -> Vec<LarkTerminal> {
        let keyed = self.by_name.iter().filter_map(|(name, terminal)| {
            let Terminal { pattern, priority, place, .. } = terminal;
            let token = used.get_index_of(name).map(|index| TokenId(index as u32 + 1));
            let is_ignored = self.ignored.contains(name);
            let is_always_tried = is_ignored || always_tried.contains(&name);
            let pattern = pattern.as_ref().filter(|_| token.is_some() || is_always_tried)?;
            let terminal = LarkTerminal {
                name: name.clone(),
                token,
                spelling: pattern.spelling(*place),
                string: pattern.as_string().map(String::from),
                ignores_case: pattern.ignores_case(),
                priority: *priority,
                is_ignored,
                is_always_tried,
            };
            Some(((Reverse((*priority, pattern.widths().0, pattern.length)), name), terminal))
        });
        let mut keyed = Vec::from_iter(keyed);
        keyed.sort_by_key(|&(key, _)| key);
        keyed.into_iter().map(|(_, terminal)| terminal).collect()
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
        let pattern = pattern.map(|it| Pattern { length: of.length.unwrap_or(it.length), ..it });
        let terminal = Terminal { pattern: pattern.clone(), priority, is_anonymous: false, place };
        self.by_name.insert(of.name.clone(), terminal);
        Ok(pattern)
    }

    fn choice(&mut self, parts: &[Expr], depth: usize) -> Result<Pattern, Diagnostic> {
        let mut choices = self.patterns(parts, depth)?;
        Ok(if choices.len() == 1 { choices.swap_remove(0) } else { Pattern::choice(choices) })
    }

    fn patterns(&mut self, parts: &[Expr], depth: usize) -> Result<Vec<Pattern>, Diagnostic> {
        parts.iter().map(|part| self.pattern(part, depth + 1)).collect()
    }

    fn pattern(&mut self, expr: &Expr, depth: usize) -> Result<Pattern, Diagnostic> {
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
                parts => Pattern::sequence(parts),
            },
            Kind::Maybe | Kind::Repeat(..) => {
                let turns = match expr.kind {
                    Kind::Repeat(0, None) => "*".into(),
                    Kind::Repeat(_, None) => "+".into(),
                    Kind::Repeat(least, Some(most)) if least == most => format!("{{{least}}}"),
                    Kind::Repeat(least, Some(most)) if (least, most) != (0, 1) => {
                        format!("{{{least},{most}}}")
                    }
                    _ => "?".into(),
                };
                self.pattern(&expr.parts[0], depth + 1)?.repeated(&turns)
            }
        };
        if !pattern.is_string && pattern.text.len() > self.limits.expansion {
            return Err(fault("this terminal grows past the limit").help("raise `--max-expansion`"));
        }
        Ok(pattern)
    }
}

fn telling_name(pattern: &Pattern) -> Option<String> {
    let text = pattern.as_string()?;
    match PUNCTUATION.find(text).filter(|_| text.len() == 1) {
        Some(index) => PUNCTUATION_NAMES.split(' ').nth(index).map(String::from),
        None if text == "\r\n" => Some("CRLF".into()),
        None => is_word(text).then(|| text.to_uppercase()),
    }
}

pub fn is_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}
