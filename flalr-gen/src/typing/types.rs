//! The Rust type of each symbol.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::{
    diagnostics::Diagnostic,
    ir::{Cfg, IdVec, NonterminalId, Place, Rule, Symbol, TokenId},
    lower::{Annotations, Origin},
    syntax::{Code, Gap, Kind, Lexeme, ast::Repeat},
};

/// The most lexemes in a type. Arguments can double a type at each level, and rustc would give up
/// on one far smaller.
const LARGEST: usize = 4096;

pub type Typed<T> = Result<T, Diagnostic>;

pub struct Types<'a> {
    /// The tokens of the user's lexer that have a value.
    own: HashMap<TokenId, &'a Code>,
    /// `None` for a phrase whose value is its text. A fault counts only if the value is used.
    nonterminals: IdVec<NonterminalId, Option<Typed<Code>>>,
}

impl<'a> Types<'a> {
    pub fn new(cfg: &Cfg, annotations: &'a Annotations) -> Self {
        let arms = annotations.external_arms.iter();
        let own = arms.filter_map(|(token, arm)| Some((*token, &arm.value.as_ref()?.0))).collect();
        let mut types = Self { own, nonterminals: IdVec::default() };
        let mut rules: IdVec<NonterminalId, Vec<&Rule>> =
            vec![vec![]; cfg.nonterminals.len()].into();
        cfg.rules.iter().for_each(|rule| rules[rule.lhs].push(rule));
        let acting =
            cfg.rules.enumerate().filter(|&(id, _)| annotations.rules[id].action.is_some());
        let acting: HashSet<_> = acting.map(|(_, rule)| rule.lhs).collect();

        // A helper or an instance is numbered after all that it is made of.
        for (id, origin) in annotations.origins.enumerate() {
            let ty = match origin {
                Origin::Named { ty: Some(ty), arguments, .. } => {
                    Some(types.substitute(ty, arguments))
                }
                Origin::Named { .. } => acting.contains(&id).then(|| types.tuple(&[])),
                Origin::AnyOrder { parts, .. } => Some(types.tuple(parts)),
                Origin::Group => Some(types.group(&rules[id])),
                Origin::Repeat(Repeat::Optional, turn) => Some(types.wrap("Option", turn)),
                Origin::Repeat(_, turn) => Some(types.wrap("Vec", turn)),
            };
            let place = cfg.nonterminals[id].place;
            types.nonterminals.push(ty.map(|ty| within_limit(ty?, place)));
        }
        types
    }

    /// Whether the value of `symbol` is its text.
    pub fn is_text(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Token(token) => !self.own.contains_key(&token),
            Symbol::Nonterminal(nonterminal) => self.nonterminals[nonterminal].is_none(),
        }
    }

    pub fn of(&self, symbol: Symbol) -> Typed<Code> {
        let known = match symbol {
            Symbol::Token(token) => self.own.get(&token).map(|&ty| Ok(ty.clone())),
            Symbol::Nonterminal(nonterminal) => self.nonterminals[nonterminal].clone(),
        };
        known.unwrap_or_else(|| Ok(text()))
    }

    /// `code` with the type of each argument in the place of its parameter.
    pub fn substitute(&self, code: &Code, arguments: &BTreeMap<String, Symbol>) -> Typed<Code> {
        let is = |index: Option<usize>, text| {
            index.and_then(|index| code.get(index)).is_some_and(|lexeme| lexeme.text == text)
        };
        let is_path = |index: Option<usize>| is(index, ":") && is(index.map(|i| i + 1), ":");
        let mut result = Code::new();
        for (index, lexeme) in code.iter().enumerate() {
            let is_member = is_path(index.checked_sub(2)) || is(index.checked_sub(1), ".");
            let is_free = lexeme.kind == Kind::Identifier && !is_member;
            let Some(&argument) = arguments.get(&lexeme.text).filter(|_| is_free) else {
                result.push(lexeme.clone());
                continue;
            };
            let mut ty = self.of(argument)?;
            if is_path(Some(index + 1)) {
                ty = [vec![sign("<")], ty, vec![sign(">")]].concat();
            }
            ty[0].gap = if lexeme.gap == Gap::None { Gap::None } else { Gap::Space };
            result.append(&mut ty);
        }
        Ok(result)
    }

    fn tuple(&self, symbols: &[Symbol]) -> Typed<Code> {
        if let [only] = symbols {
            return self.of(*only);
        }
        let mut tuple = vec![Lexeme::made_up(Kind::Open, "(")];
        for (index, &symbol) in symbols.iter().enumerate() {
            let mut part = self.of(symbol)?;
            part[0].gap = if index == 0 { Gap::None } else { Gap::Space };
            tuple.extend((index > 0).then(|| sign(",")).into_iter().chain(part));
        }
        tuple.push(Lexeme::made_up(Kind::Close, ")"));
        Ok(tuple)
    }

    fn wrap(&self, wrapper: &str, turn: &[Symbol]) -> Typed<Code> {
        let mut inner = self.tuple(turn)?;
        inner[0].gap = Gap::None;
        Ok([vec![standard(wrapper), sign("<")], inner, vec![sign(">")]].concat())
    }

    fn group(&self, rules: &[&Rule]) -> Typed<Code> {
        let first = self.tuple(&rules[0].rhs)?;
        for rule in &rules[1..] {
            let other = self.tuple(&rule.rhs)?;
            if !reads_the_same(&first, &other) {
                let message = "the alternatives of this group have different types";
                return Err(Diagnostic::new(rule.place, format!("{message}: `{}`", show(&other)))
                    .label(rules[0].place, format!("this one has `{}`", show(&first)))
                    .help("make the group a rule with a type and actions, or leave it unbound"));
            }
        }
        Ok(first)
    }
}

fn within_limit(ty: Code, place: Place) -> Typed<Code> {
    if ty.len() <= LARGEST {
        return Ok(ty);
    }
    Err(Diagnostic::new(place, format!("the type of this is longer than {LARGEST} tokens"))
        .help("make a part of it a rule whose type has a name"))
}

/// Whether two types are written alike, taking the standard names for the user's.
pub fn reads_the_same(first: &Code, second: &Code) -> bool {
    first.iter().map(|lexeme| &lexeme.text).eq(second.iter().map(|lexeme| &lexeme.text))
}

/// A type for a message.
pub fn show(ty: &Code) -> String {
    let mut text = String::new();
    for (index, lexeme) in ty.iter().enumerate() {
        let are_words = index > 0 && ty[index - 1].is_word() && lexeme.is_word();
        if are_words || text.ends_with(',') {
            text.push(' ');
        }
        text += &lexeme.text;
    }
    text
}

/// `&'input str`
pub fn text() -> Code {
    let str = Lexeme { gap: Gap::Space, ..standard("str") };
    vec![sign("&"), sign("'"), Lexeme::made_up(Kind::Identifier, "input"), str]
}

/// `Range<usize>`
pub fn span() -> Code {
    vec![standard("Range"), sign("<"), standard("usize"), sign(">")]
}

pub fn degree() -> Code {
    vec![standard("f64")]
}

fn standard(name: &str) -> Lexeme {
    Lexeme::made_up(Kind::Standard, name)
}

fn sign(text: &str) -> Lexeme {
    Lexeme::made_up(Kind::Punctuation, text)
}
