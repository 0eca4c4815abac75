//! FIRST and FOLLOW, over the rules that some parse uses.

use super::{Analysis, Inclusions, SetId, TokenSets};
use crate::ir::{Cfg, IdVec, NonterminalId, Symbol, TokenId};

/// The tokens that a phrase of each nonterminal can begin with.
pub fn first_sets(
    cfg: &Cfg,
    analysis: &Analysis,
    sets: &mut TokenSets,
) -> IdVec<NonterminalId, SetId> {
    let mut first = Inclusions::new(cfg.nonterminals.len());
    for rule in analysis.usable_rules(cfg) {
        for &corner in analysis.left_corners(&rule.rhs) {
            match corner {
                Symbol::Token(token) => first.seed(rule.lhs.0, sets.of([token])),
                Symbol::Nonterminal(corner) => first.include(rule.lhs.0, corner.0),
            }
        }
    }
    first.solve(sets).into()
}

/// The tokens that can come after a phrase of each nonterminal.
pub fn follow_sets(
    cfg: &Cfg,
    analysis: &Analysis,
    first: &IdVec<NonterminalId, SetId>,
    sets: &mut TokenSets,
) -> IdVec<NonterminalId, SetId> {
    symbol_follow_sets(cfg, analysis, first, sets).split_off(cfg.tokens.len()).into()
}

/// The tokens that can come after each symbol, by its [`Cfg::number`].
pub fn symbol_follow_sets(
    cfg: &Cfg,
    analysis: &Analysis,
    first: &IdVec<NonterminalId, SetId>,
    sets: &mut TokenSets,
) -> Vec<SetId> {
    let mut follow = Inclusions::new(cfg.tokens.len() + cfg.nonterminals.len());
    let number = |nonterminal| cfg.number(Symbol::Nonterminal(nonterminal));
    for &start in &cfg.starts {
        follow.seed(number(start), sets.of([TokenId::END]));
    }
    for rule in analysis.usable_rules(cfg) {
        let (mut tail_first, mut is_tail_nullable) = (SetId::EMPTY, true);
        for &symbol in rule.rhs.iter().rev() {
            follow.seed(cfg.number(symbol), tail_first);
            if is_tail_nullable {
                follow.include(cfg.number(symbol), number(rule.lhs));
            }
            let symbol_first = match symbol {
                Symbol::Token(token) => sets.of([token]),
                Symbol::Nonterminal(nonterminal) => first[nonterminal],
            };
            if analysis.is_nullable(symbol) {
                tail_first = sets.union([tail_first, symbol_first]);
            } else {
                (tail_first, is_tail_nullable) = (symbol_first, false);
            }
        }
    }
    follow.solve(sets)
}
