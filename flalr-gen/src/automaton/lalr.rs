//! LALR(1) lookaheads for LR(0) cores, as one system of inclusions.
//!
//! The unknowns are the lookaheads of kernel items. Moving a dot carries a lookahead to the next
//! state, and closure hands it to predicted items. DeRemer and Pennello give each nonterminal
//! transition an unknown; here the lookahead of a predicted nonterminal is split in two:
//!
//! - what other predicted items put after it, which is the same in all states of one prediction;
//! - what it *inherits* from the kernel, which only the few nonterminals that can end a seed do.
//!
//! So the system grows with the kernels and the distinct predictions, not with the transitions.

use super::{Closure, Prediction, Prefixes, State, item_sets::ItemSets};
use crate::{
    analysis::{Groups, Inclusions, SetId, TokenSets},
    ir::{Cfg, IdVec, NonterminalId, PrefixId, StateId, Symbol},
};

/// Fills in the lookaheads of every kernel item and reduction.
pub(super) fn add_lookaheads(
    cfg: &Cfg,
    prefixes: &Prefixes,
    item_sets: &mut ItemSets,
    sets: &mut TokenSets,
) {
    let ItemSets { states, predictions } = item_sets;
    let mut system = System::new(cfg, prefixes, states);
    let members = states.enumerate().map(|(id, state)| (state.prediction.0, id));
    let members = Groups::new(predictions.len(), members);
    let mut closure = Closure::new(prefixes);
    for (id, prediction) in predictions.enumerate() {
        for predicted in closure.close(&prediction.nonterminals, Some(sets)) {
            system.spontaneous[predicted.nonterminal] = predicted.lookahead;
        }
        members.get(id.0).iter().for_each(|&state| system.add_state(state));
        system.add_shared_transitions(prediction, members.get(id.0));
    }

    let System { inclusions, first_unknowns, reduction_unknowns, .. } = system;
    let lookaheads = inclusions.solve(sets);
    for id in states.ids() {
        let state = &mut states[id];
        for (item, unknown) in state.kernel.iter_mut().zip(first_unknowns[id]..) {
            item.lookahead = lookaheads[unknown as usize];
        }
        for (reduction, &unknown) in state.reductions.iter_mut().zip(&reduction_unknowns[id]) {
            reduction.lookahead = lookaheads[unknown as usize];
        }
    }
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
    /// In the current prediction, the states in which each nonterminal inherits, with the unknown
    /// for what it inherits there.
    heirs: IdVec<NonterminalId, Vec<(StateId, u32)>>,
    /// In the current prediction, an unknown for all that each nonterminal inherits in any state.
    pooled: IdVec<NonterminalId, Option<u32>>,
    /// The states that do not take the shared transition at hand.
    departs: IdVec<StateId, bool>,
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
            heirs: vec![Vec::new(); cfg.nonterminals.len()].into(),
            pooled: vec![None; cfg.nonterminals.len()].into(),
            departs: vec![false; states.len()].into(),
        }
    }

    /// Adds the inclusions within a state and along its own transitions.
    fn add_state(&mut self, id: StateId) {
        let (prefixes, state) = (self.prefixes, &self.states[id]);
        self.add_closure(id);
        for transition in &state.transitions {
            for (prefix, unknown) in self.kernel(transition.target) {
                let prefix = &prefixes[prefix];
                if prefix.dot == 1 && !prefix.is_start {
                    self.include_predicted(unknown, id, prefix.lhs);
                } else {
                    self.inclusions.include(unknown, self.kernel_unknowns[prefix.parent]);
                }
            }
        }

        let mut unknowns = vec![0; state.reductions.len()];
        for (prefix, unknown) in self.kernel(id) {
            for rule in prefixes.complete_rules(prefix) {
                unknowns[state.reductions.partition_point(|it| it.rule < *rule)] = unknown;
            }
        }
        for (reduction, unknown) in state.reductions.iter().zip(&mut unknowns) {
            let rule = &self.cfg.rules[reduction.rule];
            if rule.rhs.is_empty() {
                *unknown = self.inclusions.add(SetId::EMPTY);
                self.include_predicted(*unknown, id, rule.lhs);
            }
        }
        self.reduction_unknowns[id] = unknowns;
    }

    /// Hands what follows each seed in the kernel to the nonterminals that can end it.
    fn add_closure(&mut self, state: StateId) {
        let prefixes = self.prefixes;
        let mut unvisited = Vec::new();
        for (prefix, unknown) in self.kernel(state) {
            self.kernel_unknowns[prefix] = unknown;
            for child in prefixes.children(prefix).map(|child| &prefixes[child]) {
                if let Symbol::Nonterminal(seed) = child.symbol {
                    let heir = self.heir(state, seed, &mut unvisited);
                    self.inclusions.seed(heir, child.tail_first);
                    if child.is_tail_nullable {
                        self.inclusions.include(heir, unknown);
                    }
                }
            }
        }
        while let Some((nonterminal, unknown)) = unvisited.pop() {
            for &(corner, prefix) in prefixes.corners(nonterminal) {
                if prefixes[prefix].is_tail_nullable {
                    let heir = self.heir(state, corner, &mut unvisited);
                    self.inclusions.include(heir, unknown);
                }
            }
        }
    }

    /// Adds the inclusions along the transitions of `prediction`, whose states are `members`.
    fn add_shared_transitions(&mut self, prediction: &Prediction, members: &[StateId]) {
        let own = |&id: &StateId| self.states[id].transitions.iter().map(move |it| (it.symbol, id));
        let mut departures: Vec<_> = members.iter().flat_map(own).collect();
        departures.sort_unstable_by_key(|&(symbol, _)| symbol);
        let mut rest = &departures[..];
        for transition in &prediction.transitions {
            rest = &rest[rest.iter().take_while(|it| it.0 < transition.symbol).count()..];
            let departing = &rest[..rest.iter().take_while(|it| it.0 == transition.symbol).count()];
            if departing.len() == members.len() {
                continue;
            }
            departing.iter().for_each(|&(_, state)| self.departs[state] = true);
            for (prefix, unknown) in self.kernel(transition.target) {
                self.include_shared(unknown, self.prefixes[prefix].lhs, !departing.is_empty());
            }
            departing.iter().for_each(|&(_, state)| self.departs[state] = false);
        }
        for predicted in &prediction.nonterminals {
            self.heirs[predicted.nonterminal].clear();
            self.pooled[predicted.nonterminal] = None;
        }
    }

    /// Makes `unknown` include the lookahead of `nonterminal` in each state that does not depart.
    fn include_shared(&mut self, unknown: u32, nonterminal: NonterminalId, any_departs: bool) {
        let Self { inclusions, departs, .. } = self;
        inclusions.seed(unknown, self.spontaneous[nonterminal]);
        let heirs = &self.heirs[nonterminal];
        if heirs.len() < 2 || any_departs && heirs.iter().any(|&(state, _)| departs[state]) {
            let staying = heirs.iter().filter(|&&(state, _)| !departs[state]);
            staying.for_each(|&(_, heir)| inclusions.include(unknown, heir));
        } else {
            let pool = *self.pooled[nonterminal].get_or_insert_with(|| {
                let pool = inclusions.add(SetId::EMPTY);
                heirs.iter().for_each(|&(_, heir)| inclusions.include(pool, heir));
                pool
            });
            inclusions.include(unknown, pool);
        }
    }

    /// Makes `unknown` include the lookahead of `nonterminal` in `state`, the current one.
    fn include_predicted(&mut self, unknown: u32, state: StateId, nonterminal: NonterminalId) {
        self.inclusions.seed(unknown, self.spontaneous[nonterminal]);
        if let Some(heir) = self.existing_heir(state, nonterminal) {
            self.inclusions.include(unknown, heir);
        }
    }

    fn existing_heir(&self, state: StateId, nonterminal: NonterminalId) -> Option<u32> {
        self.heirs[nonterminal].last().filter(|heir| heir.0 == state).map(|heir| heir.1)
    }

    /// The unknown for what `nonterminal` inherits in `state`. A new one is added to `unvisited`.
    fn heir(
        &mut self,
        state: StateId,
        nonterminal: NonterminalId,
        unvisited: &mut Vec<(NonterminalId, u32)>,
    ) -> u32 {
        self.existing_heir(state, nonterminal).unwrap_or_else(|| {
            let unknown = self.inclusions.add(SetId::EMPTY);
            self.heirs[nonterminal].push((state, unknown));
            unvisited.push((nonterminal, unknown));
            unknown
        })
    }

    /// The kernel items of `state`, each with its unknown.
    fn kernel(&self, state: StateId) -> impl Iterator<Item = (PrefixId, u32)> + use<'a> {
        self.states[state].kernel.iter().map(|item| item.prefix).zip(self.first_unknowns[state]..)
    }
}
