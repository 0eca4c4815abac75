//! The shortest phrase of each symbol, and parses as the steps of an LR parser.

use std::{cmp::Reverse, collections::BinaryHeap};

use flalr_gen::{
    analysis::Groups,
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
    /// Knuth's generalisation of Dijkstra's algorithm. Ties go to the earlier rule.
    pub(super) fn new(tables: &'a Tables) -> Self {
        let cfg = &tables.cfg;
        let shortest = vec![None; cfg.nonterminals.len()].into();
        let mut phrases = Self { cfg, shortest, tails: IdVec::default() };
        let usable = cfg.rules.ids().filter(|&id| tables.analysis.reach[id] > 0.0);
        let children = |id: RuleId| cfg.rules[id].nonterminals().map(move |child| (child.0, id));
        let uses = Groups::new(cfg.nonterminals.len(), usable.clone().flat_map(children));
        let mut unsettled: IdVec<RuleId, _> =
            cfg.rules.ids().map(|id| children(id).count()).collect();
        let offer = |phrases: &Self, id: RuleId| Reverse((phrases.length(&cfg.rules[id].rhs), id));

        let ready = usable.filter(|&id| unsettled[id] == 0);
        let mut offers: BinaryHeap<_> = ready.map(|id| offer(&phrases, id)).collect();
        while let Some(Reverse((length, rule))) = offers.pop() {
            let lhs = cfg.rules[rule].lhs;
            if phrases.shortest[lhs].is_none() {
                let first = cfg.rules[rule].rhs.iter().find_map(|&symbol| phrases.first(symbol));
                phrases.shortest[lhs] = Some(Phrase { length, rule, first });
                for &user in uses.get(lhs.0) {
                    unsettled[user] -= 1;
                    offers.extend((unsettled[user] == 0).then(|| offer(&phrases, user)));
                }
            }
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
