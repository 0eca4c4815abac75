//! The shortest phrase of each symbol, and parses as the steps of an LR parser.

use std::cmp::Reverse;

use flalr_gen::{
    analysis::{add_lengths, best_derivations},
    automaton::Prefixes,
    ir::{Cfg, IdVec, NonterminalId, PrefixId, RuleId, Symbol, TokenId},
};

use crate::Tables;

/// The most steps in a parse that is shown. A shortest phrase can be exponentially long.
const LONGEST_PARSE: usize = 5_000;

/// One action of a parser. A parse is a list of them: its tree in postorder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    Shift(TokenId),
    Reduce(RuleId),
}

/// The tokens that `steps` shift.
pub(super) fn tokens(steps: &[Step]) -> impl Iterator<Item = TokenId> {
    steps.iter().filter_map(|step| match *step {
        Step::Shift(token) => Some(token),
        Step::Reduce(_) => None,
    })
}

#[derive(Clone, Copy)]
struct Phrase {
    length: u32,
    rule: RuleId,
    first: Option<TokenId>,
}

pub(super) struct Phrases<'a> {
    cfg: &'a Cfg,
    shortest: IdVec<NonterminalId, Option<Phrase>>,
    /// For each prefix, the fewest tokens that complete it, and the rule that they complete.
    tails: IdVec<PrefixId, (u32, Option<RuleId>)>,
}

impl<'a> Phrases<'a> {
    /// Ties go to the earlier rule.
    pub(super) fn new(tables: &'a Tables) -> Self {
        let cfg = &tables.cfg;
        let shortest = vec![None; cfg.nonterminals.len()].into();
        let mut phrases = Self { cfg, shortest, tails: IdVec::default() };
        let usable: Vec<_> =
            cfg.rules.ids().filter(|&id| tables.analysis.reach[id] > 0.0).collect();
        let parts = |&id: &RuleId| {
            let rule = &cfg.rules[id];
            let tokens = rule.rhs.len() - rule.nonterminals().count();
            (rule.lhs, Reverse(tokens as u32), rule.nonterminals())
        };
        let count = cfg.nonterminals.len();
        for (&rule, Reverse(length)) in best_derivations(count, &usable, parts, add_lengths) {
            let first = cfg.rules[rule].rhs.iter().find_map(|&symbol| phrases.first(symbol));
            phrases.shortest[cfg.rules[rule].lhs] = Some(Phrase { length, rule, first });
        }
        phrases.tails = phrases.shortest_tails(&tables.automaton.prefixes);
        phrases
    }

    fn shortest_tails(&self, prefixes: &Prefixes) -> IdVec<PrefixId, (u32, Option<RuleId>)> {
        let mut tails: IdVec<PrefixId, (u32, _)> = vec![(0, None); prefixes.count()].into();
        for id in tails.ids().rev() {
            let complete = prefixes.complete_rules(id).first().map(|&rule| (0, Some(rule)));
            let longer = prefixes.children(id).map(|child| {
                (
                    self.length(&[prefixes[child].symbol]).saturating_add(tails[child].0),
                    tails[child].1,
                )
            });
            tails[id] = complete.into_iter().chain(longer).min().unwrap_or_default();
        }
        tails
    }

    /// The number of tokens in the shortest phrase of `symbols`.
    pub(super) fn length(&self, symbols: &[Symbol]) -> u32 {
        let lengths = symbols.iter().map(|symbol| match *symbol {
            Symbol::Token(_) => 1,
            Symbol::Nonterminal(id) => self.shortest[id].map_or(u32::MAX, |phrase| phrase.length),
        });
        lengths.fold(0, u32::saturating_add)
    }

    /// The first token of the shortest phrase of `symbol`, unless that is empty.
    pub(super) fn first(&self, symbol: Symbol) -> Option<TokenId> {
        match symbol {
            Symbol::Token(token) => Some(token),
            Symbol::Nonterminal(id) => self.shortest[id]?.first,
        }
    }

    /// The fewest tokens that complete `prefix`, and the rule that they complete.
    pub(super) fn tail(&self, prefix: PrefixId) -> (u32, Option<RuleId>) {
        self.tails[prefix]
    }

    /// Appends the parse of the shortest phrase of `symbols`, unless `steps` would grow too long.
    pub(super) fn expand(&self, symbols: &[Symbol], steps: &mut Vec<Step>) -> Option<()> {
        // Visiting parents first and children from the right gives the postorder backwards.
        let start = steps.len();
        let mut unvisited = symbols.to_vec();
        while let Some(symbol) = unvisited.pop() {
            steps.push(match symbol {
                Symbol::Token(token) => Step::Shift(token),
                Symbol::Nonterminal(id) => {
                    let rule = self.shortest[id]?.rule;
                    unvisited.extend(&self.cfg.rules[rule].rhs);
                    Step::Reduce(rule)
                }
            });
            if steps.len() + unvisited.len() > LONGEST_PARSE {
                return None;
            }
        }
        steps[start..].reverse();
        Some(())
    }
}
