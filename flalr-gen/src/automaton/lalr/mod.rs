//! LALR(1) lookaheads for LR(0) cores, as one system of inclusions.
//!
//! The unknowns are the lookaheads of kernel items. Moving a dot carries a lookahead to the next
//! state, and closure hands it to predicted items. DeRemer and Pennello give each nonterminal
//! transition an unknown; here the lookahead of a predicted nonterminal is split in two:
//!
//! - what other predicted items put after it, which is the same in all states of one prediction;
//! - what it inherits from the kernel, which `inheritance` shares between states where it can.
//!
//! So the system grows with the kernels and the distinct predictions, not with the transitions.

mod inheritance;
mod union_tree;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use self::{
    inheritance::{Inheritance, Member},
    union_tree::UnionTree,
};
use super::{Budget, Closure, Prediction, Prefixes, State, TooLarge, item_sets::ItemSets};
use crate::{
    analysis::{Groups, Inclusions, SetId, TokenSets},
    ir::{Cfg, IdVec, NonterminalId, PrefixId, StateId},
};

/// Fills in the lookaheads of every kernel item and reduction.
pub(super) fn add_lookaheads(
    cfg: &Cfg,
    prefixes: &Prefixes,
    item_sets: &mut ItemSets,
    sets: &mut TokenSets,
    budget: Budget,
) -> Result<(), TooLarge> {
    let ItemSets { states, predictions } = item_sets;
    let mut system = System::new(cfg, prefixes, states);
    let sharers = states.enumerate().map(|(id, state)| (state.prediction.0, id));
    let sharers = Groups::new(predictions.len(), sharers);
    let mut closure = Closure::new(prefixes);
    for (id, prediction) in predictions.enumerate() {
        for predicted in closure.close(&prediction.nonterminals, Some(sets)) {
            system.spontaneous[predicted.nonterminal] = predicted.lookahead;
        }
        system.add_prediction(prediction, sharers.get(id.0), budget.less(sets.bytes())?)?;
    }

    let System { inclusions, first_unknowns, reduction_unknowns, .. } = system;
    let lookaheads = inclusions.try_solve(sets, |sets| budget.less(sets.bytes()).map(drop))?;
    for id in states.ids() {
        let state = &mut states[id];
        for (item, unknown) in state.kernel.iter_mut().zip(first_unknowns[id]..) {
            item.lookahead = lookaheads[unknown as usize];
        }
        for (reduction, &unknown) in state.reductions.iter_mut().zip(&reduction_unknowns[id]) {
            reduction.lookahead = lookaheads[unknown as usize];
        }
    }
    Ok(())
}

struct System<'a> {
    cfg: &'a Cfg,
    prefixes: &'a Prefixes,
    states: &'a IdVec<StateId, State>,
    inclusions: Inclusions,
    /// The unknown of each state's first kernel item; those of the others follow it.
    first_unknowns: IdVec<StateId, u32>,
    reduction_unknowns: IdVec<StateId, Vec<u32>>,
    /// In the current state, the unknown of each kernel item.
    kernel_unknowns: IdVec<PrefixId, u32>,
    /// In the current prediction, what predicted items put after each nonterminal.
    spontaneous: IdVec<NonterminalId, SetId>,
    inheritance: Inheritance<'a>,
}

impl<'a> System<'a> {
    fn new(cfg: &'a Cfg, prefixes: &'a Prefixes, states: &'a IdVec<StateId, State>) -> Self {
        let mut item_count = 0;
        let first_unknowns = states.iter().map(|state| {
            item_count += state.kernel.len();
            (item_count - state.kernel.len()) as u32
        });
        Self {
            cfg,
            prefixes,
            states,
            first_unknowns: first_unknowns.collect(),
            inclusions: Inclusions::new(item_count),
            reduction_unknowns: vec![Vec::new(); states.len()].into(),
            kernel_unknowns: vec![0; prefixes.count()].into(),
            spontaneous: vec![SetId::EMPTY; cfg.nonterminals.len()].into(),
            inheritance: Inheritance::new(prefixes),
        }
    }

    /// Adds the inclusions within the states that share `prediction`, and out of them.
    fn add_prediction(
        &mut self,
        prediction: &Prediction,
        sharers: &[StateId],
        budget: Budget,
    ) -> Result<(), TooLarge> {
        let mut families = IndexMap::<Vec<_>, Vec<_>, FxBuildHasher>::default();
        for &id in sharers {
            let seeds = self.states[id].transitions.iter().filter_map(|it| it.symbol.nonterminal());
            families.entry(seeds.collect()).or_default().push(id);
        }
        // A state departs from the shared transition on each symbol that it has its own for.
        let mut departures = Vec::new();
        for ((seeds, members), family) in families.iter().zip(0..) {
            let trees =
                self.inheritance.add_family(seeds, members.len() as u32, &mut self.inclusions);
            for (&id, position) in members.iter().zip(0..) {
                let member = Member { family, position };
                self.add_seeds(id, position, seeds, &trees);
                self.add_own_transitions(id, member);
                self.add_reductions(id, member);
                departures.extend(self.states[id].transitions.iter().map(|it| (it.symbol, member)));
                budget.less(self.inclusions.bytes())?;
            }
        }
        departures.sort_by_key(|&(symbol, _)| symbol);

        let mut rest = &departures[..];
        for transition in &prediction.transitions {
            rest = &rest[rest.iter().take_while(|it| it.0 < transition.symbol).count()..];
            let departing = &rest[..rest.iter().take_while(|it| it.0 == transition.symbol).count()];
            if departing.len() < sharers.len() {
                let prefixes = self.prefixes;
                let unknowns =
                    self.kernel(transition.target).map(|(it, unknown)| (unknown, prefixes[it].lhs));
                unknowns.clone().for_each(|(unknown, lhs)| {
                    self.inclusions.seed(unknown, self.spontaneous[lhs])
                });
                let departing = departing.iter().map(|&(_, member)| member);
                self.inheritance.include_in_all_but(unknowns, departing, &mut self.inclusions);
                budget.less(self.inclusions.bytes())?;
            }
        }
        self.inheritance.clear(&prediction.nonterminals);
        Ok(())
    }

    /// Puts what follows each seed in the kernel of `state` into its leaf of that seed's tree.
    fn add_seeds(
        &mut self,
        state: StateId,
        position: u32,
        seeds: &[NonterminalId],
        trees: &[UnionTree],
    ) {
        let prefixes = self.prefixes;
        for (prefix, unknown) in self.kernel(state) {
            self.kernel_unknowns[prefix] = unknown;
            for child in prefixes.children(prefix).map(|child| &prefixes[child]) {
                let Some(seed) = child.symbol.nonterminal() else { continue };
                let leaf = trees[seeds.partition_point(|&other| other < seed)].leaf(position);
                self.inclusions.seed(leaf, child.tail_first);
                if child.is_tail_nullable {
                    self.inclusions.include(leaf, unknown);
                }
            }
        }
    }

    fn add_own_transitions(&mut self, state: StateId, member: Member) {
        let prefixes = self.prefixes;
        for transition in &self.states[state].transitions {
            for (prefix, unknown) in self.kernel(transition.target) {
                let prefix = &prefixes[prefix];
                if prefix.dot == 1 && !prefix.is_start {
                    self.include_predicted(unknown, prefix.lhs, member);
                } else {
                    self.inclusions.include(unknown, self.kernel_unknowns[prefix.parent]);
                }
            }
        }
    }

    fn add_reductions(&mut self, state: StateId, member: Member) {
        let reductions = &self.states[state].reductions;
        let mut unknowns = vec![0; reductions.len()];
        for (prefix, unknown) in self.kernel(state) {
            for rule in self.prefixes.complete_rules(prefix) {
                unknowns[reductions.partition_point(|it| it.rule < *rule)] = unknown;
            }
        }
        for (reduction, unknown) in reductions.iter().zip(&mut unknowns) {
            let rule = &self.cfg.rules[reduction.rule];
            if rule.rhs.is_empty() {
                *unknown = self.inclusions.add(SetId::EMPTY);
                self.include_predicted(*unknown, rule.lhs, member);
            }
        }
        self.reduction_unknowns[state] = unknowns;
    }

    /// Makes `unknown` include the lookahead of the predicted `nonterminal` in `member`.
    fn include_predicted(&mut self, unknown: u32, nonterminal: NonterminalId, member: Member) {
        self.inclusions.seed(unknown, self.spontaneous[nonterminal]);
        self.inheritance.include_in_one(unknown, nonterminal, member, &mut self.inclusions);
    }

    /// The kernel items of `state`, each with its unknown.
    fn kernel(&self, state: StateId) -> impl Iterator<Item = (PrefixId, u32)> + Clone + use<'a> {
        self.states[state].kernel.iter().map(|item| item.prefix).zip(self.first_unknowns[state]..)
    }
}
