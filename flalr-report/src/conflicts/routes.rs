//! The automaton walked backwards.

use std::{cmp::Reverse, collections::BinaryHeap};

use flalr_gen::{
    analysis::Groups,
    automaton::{Automaton, Transition},
    ir::{IdVec, NonterminalId, PredictionId, PrefixId, StateId, Symbol},
};

use super::phrases::Phrases;

pub(super) struct Routes<'a> {
    automaton: &'a Automaton,
    /// For each state, the states with a transition of their own to it.
    own_sources: Groups<StateId>,
    /// For each state, the predictions with a transition to it.
    shared_sources: Groups<PredictionId>,
    /// For each prediction, the states that have it.
    members: Groups<StateId>,
    /// For each nonterminal, the prefixes that consist of it alone.
    corner_uses: Groups<PrefixId>,
    /// For each state, the fewest tokens that lead to it, and the state before it on that way.
    shortest: IdVec<StateId, Option<(u32, Option<StateId>)>>,
}

impl<'a> Routes<'a> {
    pub(super) fn new(
        automaton: &'a Automaton,
        nonterminal_count: usize,
        phrases: &Phrases,
    ) -> Self {
        let Automaton { states, predictions, prefixes, .. } = automaton;
        let own = states
            .enumerate()
            .flat_map(|(id, it)| it.transitions.iter().map(move |it| (it.target.0, id)));
        let shared = (predictions.enumerate())
            .flat_map(|(id, it)| it.transitions.iter().map(move |it| (it.target.0, id)));
        let corners =
            (0..nonterminal_count as u32).flat_map(|lhs| prefixes.corners(NonterminalId(lhs)));
        let mut routes = Self {
            automaton,
            own_sources: Groups::new(states.len(), own),
            shared_sources: Groups::new(states.len(), shared),
            members: Groups::new(
                predictions.len(),
                states.enumerate().map(|(id, it)| (it.prediction.0, id)),
            ),
            corner_uses: Groups::new(
                nonterminal_count,
                corners.map(|&(corner, prefix)| (corner.0, prefix)),
            ),
            shortest: vec![None; states.len()].into(),
        };
        routes.find_shortest(phrases);
        routes
    }

    /// Dijkstra's algorithm. A shared transition is followed only from the nearest state to take it.
    fn find_shortest(&mut self, phrases: &Phrases) {
        let automaton = self.automaton;
        let mut untaken: IdVec<PredictionId, Vec<Transition>> =
            automaton.predictions.iter().map(|it| it.transitions.clone()).collect();
        let mut offers: BinaryHeap<_> =
            automaton.entries().map(|it| Reverse((0, it, None))).collect();
        while let Some(Reverse((distance, id, previous))) = offers.pop() {
            if self.shortest[id].is_none() {
                self.shortest[id] = Some((distance, previous));
                let state = &automaton.states[id];
                let takes = |it: &Transition| automaton.target(id, it.symbol) == Some(it.target);
                let shared = untaken[state.prediction].extract_if(.., |it| takes(it));
                for Transition { symbol, target } in
                    state.transitions.iter().copied().filter(takes).chain(shared)
                {
                    offers.push(Reverse((
                        phrases.length(&[symbol]).saturating_add(distance),
                        target,
                        Some(id),
                    )));
                }
            }
        }
    }

    /// The fewest tokens that lead to `state`.
    pub(super) fn distance(&self, state: StateId) -> u32 {
        self.shortest[state].map_or(u32::MAX, |(distance, _)| distance)
    }

    /// The states on the shortest way from an entry to `state`, both included.
    pub(super) fn shortest_to(&self, state: StateId) -> Vec<StateId> {
        let mut path: Vec<_> =
            std::iter::successors(Some(state), |&it| self.shortest[it]?.1).collect();
        path.reverse();
        path
    }

    /// The symbol that every transition into `state` reads.
    pub(super) fn symbol(&self, state: StateId) -> Symbol {
        self.automaton.prefixes[self.automaton.states[state].kernel[0].prefix].symbol
    }

    /// The symbols that `path` reads.
    pub(super) fn symbols(&self, path: &[StateId]) -> Vec<Symbol> {
        path[1..].iter().map(|&state| self.symbol(state)).collect()
    }

    /// The states with a transition to `state`.
    pub(super) fn sources(&self, state: StateId) -> impl Iterator<Item = StateId> {
        let symbol = self.symbol(state);
        let shared = self.shared_sources.get(state.0).iter().flat_map(|it| self.members.get(it.0));
        let candidates = self.own_sources.get(state.0).iter().chain(shared).copied();
        candidates.filter(move |&source| self.automaton.target(source, symbol) == Some(state))
    }

    /// The items of `state` that have `nonterminal` after the dot, each with the dot moved over it.
    pub(super) fn users(
        &self,
        state: StateId,
        nonterminal: NonterminalId,
    ) -> impl Iterator<Item = PrefixId> {
        let Automaton { states, predictions, prefixes, .. } = self.automaton;
        let state = &states[state];
        let advanced = state.kernel.iter().flat_map(|item| prefixes.children(item.prefix));
        let in_kernel =
            advanced.filter(move |&it| prefixes[it].symbol == Symbol::Nonterminal(nonterminal));
        let predicted = &predictions[state.prediction].nonterminals;
        in_kernel.chain(self.corner_uses.get(nonterminal.0).iter().copied().filter(|&prefix| {
            predicted.binary_search_by_key(&prefixes[prefix].lhs, |it| it.nonterminal).is_ok()
        }))
    }
}
