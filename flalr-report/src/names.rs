//! Symbols, rules and items as text.

use flalr_gen::ir::{Cfg, IdVec, Nonterminal, NonterminalId, RuleId, Symbol, TokenId};
use rustc_hash::FxHashMap;

use crate::{Tables, item_sets::Item};

/// Marks the position in an item or an input.
pub(crate) const DOT: &str = "•";

/// What reports call each symbol: a literal is in quotes, and no name holds a control character.
pub struct Names {
    /// The tokens' names.
    pub tokens: IdVec<TokenId, String>,
    /// The nonterminals' names.
    pub nonterminals: IdVec<NonterminalId, String>,
}

impl Names {
    pub(crate) fn new(cfg: &Cfg) -> Self {
        let tokens = cfg.tokens.iter().map(|token| {
            let name =
                if token.is_literal { format!("{:?}", token.name) } else { printable(&token.name) };
            if token.loose.is_some() { format!("~{name}") } else { name }
        });
        // In a parser's tables, several nonterminals may go by one label.
        let mut counts = FxHashMap::default();
        let nonterminals = cfg.nonterminals.iter().map(|Nonterminal { name, .. }| {
            match *counts.entry(name).and_modify(|count| *count += 1).or_insert(1) {
                1 => printable(name),
                count => format!("{}#{count}", printable(name)),
            }
        });
        Self { tokens: tokens.collect(), nonterminals: nonterminals.collect() }
    }

    /// The name of `symbol`.
    pub fn of(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.tokens[token],
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal],
        }
    }

    /// The names of `tokens`, with blanks between them.
    pub fn list(&self, tokens: impl IntoIterator<Item = TokenId>) -> String {
        tokens.into_iter().map(|token| &*self.tokens[token]).collect::<Vec<_>>().join(" ")
    }

    /// The names of `symbols`, with a dot before the one at `dot`, or `ε` if that leaves nothing.
    pub(crate) fn dotted(&self, symbols: &[Symbol], dot: Option<usize>) -> String {
        let mut words: Vec<_> = symbols.iter().map(|&symbol| self.of(symbol)).collect();
        dot.into_iter().for_each(|dot| words.insert(dot, DOT));
        if words.is_empty() { "ε".to_owned() } else { words.join(" ") }
    }
}

pub(crate) fn printable(name: &str) -> String {
    let escaped =
        |it: char| if it.is_control() { it.escape_default().to_string() } else { it.into() };
    name.chars().map(escaped).collect()
}

/// `degree` in brackets after a blank, or nothing if it is 1.
pub(crate) fn graded(degree: f64) -> String {
    if degree == 1.0 { String::new() } else { format!(" [{degree:?}]") }
}

impl Tables {
    /// A rule with its degree, as in `NP -> "art" "n" [0.2]`.
    #[doc(hidden)]
    pub fn rule_text(&self, rule: RuleId) -> String {
        self.dotted_rule(rule, None)
    }

    /// An item with its rule's degree, as in `NP -> "art" • "n" [0.2]`.
    #[doc(hidden)]
    pub fn item_text(&self, item: &Item) -> String {
        match item.rule {
            Some(rule) => self.dotted_rule(rule, Some(item.dot)),
            None => {
                let rhs = [Symbol::Nonterminal(item.lhs), Symbol::Token(TokenId::END)];
                format!("<start> -> {}", self.names.dotted(&rhs, Some(item.dot)))
            }
        }
    }

    pub(crate) fn dotted_rule(&self, rule: RuleId, dot: Option<usize>) -> String {
        let rule = &self.cfg.rules[rule];
        let (lhs, rhs) = (&self.names.nonterminals[rule.lhs], self.names.dotted(&rule.rhs, dot));
        format!("{lhs} -> {rhs}{}", graded(rule.degree))
    }
}
