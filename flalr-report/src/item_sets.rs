//! The items of each state, which the automaton keeps only in folded form.

use flalr_gen::{
    Method,
    analysis::{SetId, TokenSets, first_sets, follow_sets},
    automaton::{Closure, KernelItem, Predicted},
    ir::{IdVec, NonterminalId, RuleId, StateId},
};

use crate::Tables;

/// A position in a rule, with the tokens that can follow the rule.
#[derive(Clone, Copy, Debug)]
pub struct Item {
    /// The rule, or none for the added rule `<start> -> lhs <end>`.
    pub rule: Option<RuleId>,
    /// The rule's left side; for the added rule, the start symbol.
    pub lhs: NonterminalId,
    /// How many symbols are before the dot.
    pub dot: usize,
    /// The lookahead before precedence is applied, in [`ItemSets::sets`].
    pub lookahead: SetId,
}

/// Unfolds one state at a time, since all the items of a large grammar would not fit in memory.
pub struct ItemSets<'a> {
    /// The token sets that everything here names.
    pub sets: TokenSets,
    /// The tokens that each nonterminal can begin with.
    pub first: IdVec<NonterminalId, SetId>,
    /// The tokens that can follow each nonterminal.
    pub follow: IdVec<NonterminalId, SetId>,
    tables: &'a Tables,
    closure: Closure<'a>,
}

impl<'a> ItemSets<'a> {
    /// Prepares to unfold the states of `tables`.
    pub fn new(tables: &'a Tables) -> Self {
        let mut sets = tables.automaton.sets.clone();
        let first = first_sets(&tables.cfg, &tables.analysis, &mut sets);
        let follow = follow_sets(&tables.cfg, &tables.analysis, &first, &mut sets);
        Self { sets, first, follow, tables, closure: Closure::new(&tables.automaton.prefixes) }
    }

    /// The kernel items of `state`, in the order of their rules.
    pub fn kernel(&self, state: StateId) -> Vec<Item> {
        self.unfold(self.tables.automaton.states[state].kernel.iter().copied())
    }

    /// The nonterminals whose rules closure adds to `state`, each with its lookahead.
    pub fn predicted(&mut self, state: StateId) -> Vec<Predicted> {
        let automaton = &self.tables.automaton;
        let seeds = self.closure.seeds(&automaton.states[state].kernel, Some(&mut self.sets));
        let mut predicted = self.closure.close(&seeds, Some(&mut self.sets));
        if automaton.method == Method::Slr {
            predicted.iter_mut().for_each(|it| it.lookahead = self.follow[it.nonterminal]);
        }
        predicted
    }

    /// The items that closure adds for `predicted`, in the order of their rules.
    pub fn closure(&self, predicted: &[Predicted]) -> Vec<Item> {
        self.unfold(predicted.iter().map(|predicted| KernelItem {
            prefix: self.tables.automaton.prefixes.root(predicted.nonterminal),
            lookahead: predicted.lookahead,
        }))
    }

    /// How many items closure adds for `nonterminal`.
    pub fn rule_count(&self, nonterminal: NonterminalId) -> usize {
        let prefixes = &self.tables.automaton.prefixes;
        prefixes.rules(prefixes.root(nonterminal)).len()
    }

    fn unfold(&self, folded: impl Iterator<Item = KernelItem>) -> Vec<Item> {
        let prefixes = &self.tables.automaton.prefixes;
        let mut items = Vec::new();
        for KernelItem { prefix: id, lookahead } in folded {
            let prefix = &prefixes[id];
            let rules =
                prefixes.rules(id).iter().copied().map(Some).chain(prefix.is_start.then_some(None));
            items.extend(rules.map(|rule| Item {
                rule,
                lhs: prefix.lhs,
                dot: prefix.dot as usize,
                lookahead,
            }));
        }
        items.sort_by_key(|item| (item.rule, item.dot));
        items
    }
}
