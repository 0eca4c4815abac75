//! Symbols and rules.

use flalr_runtime::{
    base::cost::cost,
    tables::{self, Array, Item, NONE, Run},
};
use rustc_hash::FxHashMap;

use super::contexts::contexts;
use crate::{
    analysis::{Analysis, counted_rules},
    ir::{Cfg, RuleId, Symbol},
};

/// Packs the symbols and rules of `cfg`, usable or not.
pub fn grammar(cfg: &Cfg, analysis: &Analysis) -> tables::Grammar {
    let mut strings = Strings::default();
    let mut symbols = Array::default();
    let tokens = cfg.tokens.iter().map(|token| (&token.name, token.is_literal, false));
    let phrases = cfg
        .nonterminals
        .iter()
        .map(|it| (it.label.as_ref().unwrap_or(&it.name), false, it.is_hidden));
    let mut kinds = FxHashMap::default();
    symbols.append(tokens.chain(phrases).zip(0..).map(
        |((name, is_literal, is_hidden), number)| {
            let kind = *kinds.entry((name, is_literal)).or_insert(number);
            tables::Symbol { name: strings.intern(name), kind, is_literal, is_hidden }
        },
    ));

    let (mut items, is_counted) = (Array::default(), counted_rules(cfg, analysis));
    let rules = cfg.rules.enumerate().map(|(id, rule)| {
        let item = |next| Item { rule: id.0, next };
        let rhs = items.append(rule.rhs.iter().map(|&symbol| item(cfg.number(symbol))));
        items.append([item(NONE)]);
        let is_cyclic = analysis.is_cyclic[rule.lhs];
        tables::Rule {
            lhs: cfg.number(Symbol::Nonterminal(rule.lhs)),
            rhs,
            degree: rule.degree,
            cost: cost(rule.degree),
            preference: rule.preference,
            reach: analysis.reach[id],
            message: rule.message.as_ref().map_or(Run::default(), |text| strings.intern(text)),
            twin: rule.twin.map_or(NONE, |twin| twin.0),
            is_counted: is_counted[id],
            may_loop: is_cyclic || rule.rhs.is_empty() && analysis.has_hidden_left_recursion,
        }
    });
    let rules = rules.collect();
    let contexts = contexts(cfg, analysis, &mut strings.text);
    let twin_degrees = contexts.twins.iter().map(|twin| cfg.rules[RuleId(twin.rule)].degree);
    let reaches = analysis.reach.iter().copied().filter(|&reach| reach > 0.0);
    tables::Grammar {
        algebra: cfg.algebra,
        token_count: cfg.tokens.len() as u32,
        least_degree: reaches.chain(twin_degrees).fold(1.0, f64::min),
        best_reach: analysis.reach.iter().copied().fold(0.0, f64::max),
        symbols,
        rules,
        items,
        starts: cfg.starts.iter().map(|&start| cfg.number(Symbol::Nonterminal(start))).collect(),
        contexts,
        strings: strings.text.into(),
    }
}

#[derive(Default)]
struct Strings<'a> {
    text: String,
    runs: FxHashMap<&'a str, Run>,
}

impl<'a> Strings<'a> {
    fn intern(&mut self, string: &'a str) -> Run {
        *self.runs.entry(string).or_insert_with(|| {
            let start = self.text.len() as u32;
            self.text.push_str(string);
            Run { start, len: string.len() as u32 }
        })
    }
}
