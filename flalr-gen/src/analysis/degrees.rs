//! The best `min` degrees of phrases and of whole parses.
//!
//! Nullable, productive and reachable are the cases in which such a degree is above 0. Degrees are
//! never negative, so their bits order them as their values do.

use std::collections::BinaryHeap;

use super::{Groups, best_derivations};
use crate::ir::{Cfg, IdVec, NonterminalId, Rule, RuleId, Symbol, TokenId};

/// Whether each nonterminal derives the empty phrase.
pub fn nullable(cfg: &Cfg) -> IdVec<NonterminalId, bool> {
    best_phrases(cfg, &own_degrees(cfg, |_| 0.0)).iter().map(|&degree| degree > 0.0).collect()
}

/// Whether each nonterminal derives any phrase.
pub fn productive(cfg: &Cfg) -> IdVec<NonterminalId, bool> {
    best_phrases(cfg, &own_degrees(cfg, |_| 1.0)).iter().map(|&degree| degree > 0.0).collect()
}

/// Whether each nonterminal is a start symbol or occurs in some parse.
pub fn reachable(cfg: &Cfg) -> IdVec<NonterminalId, bool> {
    let own = own_degrees(cfg, |_| 1.0);
    let surroundings = best_surroundings(cfg, &own, &best_phrases(cfg, &own));
    surroundings.iter().map(|&degree| degree > 0.0).collect()
}

/// For each rule, the lowest of its degree and those of its tokens.
pub(super) fn own_degrees(cfg: &Cfg, of_token: impl Fn(TokenId) -> f64) -> IdVec<RuleId, f64> {
    let lower = |degree: f64, symbol: &Symbol| match *symbol {
        Symbol::Token(token) => degree.min(of_token(token)),
        Symbol::Nonterminal(_) => degree,
    };
    // `abs` turns a degree written as -0 into one whose bits sort lowest.
    cfg.rules.iter().map(|rule| rule.rhs.iter().fold(rule.degree.abs(), lower)).collect()
}

/// The best degree of a phrase of each nonterminal.
pub(super) fn best_phrases<'a>(
    cfg: &'a Cfg,
    own: &IdVec<RuleId, f64>,
) -> IdVec<NonterminalId, f64> {
    let rules: Vec<_> = cfg.rules.iter().zip(own.iter().copied()).collect();
    let parts = |&(rule, own): &(&'a Rule, f64)| (rule.lhs, own.to_bits(), rule.nonterminals());
    let mut best: IdVec<_, _> = vec![0.0; cfg.nonterminals.len()].into();
    for ((rule, _), bits) in best_derivations(cfg.nonterminals.len(), &rules, parts, u64::min) {
        best[rule.lhs] = f64::from_bits(bits);
    }
    best
}

/// The best degree of a whole parse that uses each rule.
pub(super) fn reach(
    cfg: &Cfg,
    own: &IdVec<RuleId, f64>,
    best: &IdVec<NonterminalId, f64>,
) -> IdVec<RuleId, f64> {
    let surroundings = best_surroundings(cfg, own, best);
    let reach = |(id, rule): (RuleId, &Rule)| match rule.twin {
        Some(_) => 0.0,
        None => best_use(rule, own[id], best).min(surroundings[rule.lhs]),
    };
    cfg.rules.enumerate().map(reach).collect()
}

/// The widest path from a start symbol to each nonterminal, where a rule is as wide as its best use.
fn best_surroundings(
    cfg: &Cfg,
    own: &IdVec<RuleId, f64>,
    best: &IdVec<NonterminalId, f64>,
) -> IdVec<NonterminalId, f64> {
    let rules = cfg.rules.enumerate().map(|(id, rule)| (rule.lhs.0, id));
    let rules = Groups::new(cfg.nonterminals.len(), rules);
    let mut widest: IdVec<_, _> = vec![0.0; cfg.nonterminals.len()].into();
    let mut offers: BinaryHeap<_> =
        cfg.starts.iter().map(|&start| (1f64.to_bits(), start)).collect();
    while let Some((bits, nonterminal)) = offers.pop() {
        let degree = f64::from_bits(bits);
        if degree > widest[nonterminal] {
            widest[nonterminal] = degree;
            for &id in rules.get(nonterminal.0) {
                let rule = &cfg.rules[id];
                let width = degree.min(best_use(rule, own[id], best)).to_bits();
                offers.extend(rule.nonterminals().map(|child| (width, child)));
            }
        }
    }
    widest
}

/// The best degree of a phrase whose root is `rule`.
fn best_use(rule: &Rule, own: f64, best: &IdVec<NonterminalId, f64>) -> f64 {
    rule.nonterminals().fold(own, |degree, child| degree.min(best[child]))
}
