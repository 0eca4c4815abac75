//! Precedence in a grammar with mistake rules.
//!
//! Adding a rule of degree below 1 must not change the trees of degree 1. It is not enough to keep
//! such a rule from winning a conflict: it also gives other rules new lookaheads, and splits or
//! joins states, and so changes which conflicts those rules have.
//!
//! So the rules of degree 1 get an automaton of their own, the *strict* one, with precedence
//! applied. A state's *partner* is the strict state that the same symbols lead to. A state keeps
//! each action that its partner kept, loses each that its partner lost, and settles the rest as
//! usual.
//!
//! A tree of degree 1 is built only by actions that the partners had before precedence. On those
//! the two tables agree, so they give the same trees of degree 1. No such tree has a stack that
//! leaves the strict automaton, so any choice is safe there. To keep a correct phrase whole inside a
//! mistake, such a stack goes on as it would with its item set's first partner, or else borrows the
//! partner of a state with the same core.
//!
//! An item set with several partners is copied for each, and the copies that act alike are merged
//! again. A table that plain precedence gets right therefore stays as it is.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Automaton, Budget, Cell, Resolution, TooLarge, Transition};
use crate::{
    Method,
    analysis::Analysis,
    ir::{Cfg, IdVec, RuleId, StateId, TokenId},
};

/// The strict automaton of `cfg`, if it has both precedence and mistake rules.
pub(super) fn automaton(
    cfg: &Cfg,
    analysis: &Analysis,
    method: Method,
    max_states: usize,
) -> Result<Option<Automaton>, TooLarge> {
    let mut rules = analysis.usable_rules(cfg);
    if rules.clone().all(|rule| rule.precedence.is_none()) || rules.all(|rule| rule.degree >= 1.0) {
        return Ok(None);
    }
    let mut cfg = cfg.clone();
    cfg.rules.iter_mut().filter(|rule| rule.degree < 1.0).for_each(|rule| rule.degree = 0.0);
    let mut strict = Automaton::without_precedence(&cfg, &Analysis::new(&cfg), method, max_states)?;
    strict.apply_precedence(&cfg);
    Ok(Some(strict))
}

/// A state of the strict automaton.
#[derive(Clone, Copy)]
pub(super) struct Partner<'a> {
    strict: &'a Automaton,
    state: StateId,
    /// Whether it is another state's. Its lookaheads then differ, so what it lost does not count.
    is_borrowed: bool,
}

impl<'a> Partner<'a> {
    /// What it does on `token`.
    pub(super) fn cell(self, token: TokenId) -> Cell {
        let mut cell = self.strict.cell(self.state, token);
        if self.strict.sets.contains(self.strict.states[self.state].forbidden, token) {
            cell.reductions.clear();
        }
        cell
    }

    /// Whether it does anything on `token`.
    pub(super) fn takes(self, token: TokenId) -> bool {
        let cell = self.cell(token);
        cell.shifts || !cell.reductions.is_empty()
    }

    /// How it settled the conflicts of `rule`.
    pub(super) fn resolutions(self, rule: RuleId) -> impl Iterator<Item = &'a Resolution> {
        let all = self.strict.resolutions_in(self.state).iter();
        all.filter(move |it| it.rule == rule && !self.is_borrowed)
    }
}

/// An item set with one partner, or with none.
struct Pair {
    /// The state that was built for the item set. Its first pair has the same number.
    original: StateId,
    partner: Option<StateId>,
    /// The transitions that lead to a copy, in the order of their symbols.
    detours: Vec<Transition>,
}

type Pairs = IdVec<StateId, Pair>;

impl Automaton {
    /// Applies precedence so that the trees of degree 1 are those of `strict`.
    pub(super) fn apply_precedence_as(
        &mut self,
        strict: &Self,
        cfg: &Cfg,
        budget: Budget,
    ) -> Result<(), TooLarge> {
        let pairs = self.pair_with(strict, budget)?;
        for copy in pairs.iter().skip(self.states.len()) {
            self.states.push(self.states[copy.original].clone());
        }
        self.settle_pairs(&pairs, strict, cfg);
        let merged = self.merge_alike(&pairs);
        for id in pairs.ids() {
            let (detours, state) = (detours(&pairs, id, &merged), &mut self.states[id]);
            state.transitions = Transition::overlay(&detours, &state.transitions).collect();
        }
        self.drop_unreachable_states();
        Ok(())
    }

    /// Walks both automata in step, breadth first.
    fn pair_with(&self, strict: &Self, budget: Budget) -> Result<Pairs, TooLarge> {
        let alone = |original| Pair { original, partner: None, detours: Vec::new() };
        let mut pairs: Pairs = self.states.ids().map(alone).collect();
        let mut numbers = FxHashMap::default();
        let mut reached: Vec<_> = self.entries().zip(strict.entries()).collect();
        reached.iter().for_each(|&(id, partner)| pairs[id].partner = Some(partner));
        let mut visited = 0;
        while let Some(&(id, partner)) = reached.get(visited) {
            visited += 1;
            for Transition { symbol, target: partner } in strict.transitions(partner) {
                let original = self.target(pairs[id].original, symbol);
                let original = original.expect("more rules give more transitions");
                let target = *numbers.entry((original, partner)).or_insert_with(|| {
                    let is_taken = pairs[original].partner.is_some();
                    let target = if is_taken { pairs.push(alone(original)) } else { original };
                    pairs[target].partner = Some(partner);
                    reached.push((target, partner));
                    target
                });
                if target != original {
                    pairs[id].detours.push(Transition { symbol, target });
                }
            }
            budget.allow_states(pairs.len())?;
        }
        Ok(pairs)
    }

    fn settle_pairs(&mut self, pairs: &Pairs, strict: &Self, cfg: &Cfg) {
        let mut to_borrow = FxHashMap::default();
        for (id, state) in pairs.enumerate().filter_map(|(id, pair)| Some((id, pair.partner?))) {
            let partner = Partner { strict, state, is_borrowed: false };
            if self.settle(cfg, id, Some(partner)) {
                let borrowed = Partner { is_borrowed: true, ..partner };
                to_borrow.entry(self.states[id].core()).or_insert(borrowed);
            }
        }
        for id in pairs.ids().filter(|&id| pairs[id].partner.is_none()) {
            self.settle(cfg, id, to_borrow.get(&self.states[id].core()).copied());
        }
        self.resolutions.sort_by_key(|resolution| resolution.state);
    }

    /// For each pair, the first that has the same items and actions and leads to states that are
    /// alike too. This is Moore's refinement, as for a DFA.
    fn merge_alike(&self, pairs: &Pairs) -> IdVec<StateId, StateId> {
        let mut merged = first_with_same(pairs, |id| {
            let state = &self.states[id];
            let lookaheads: Vec<_> = state.reductions.iter().map(|it| it.lookahead).collect();
            (pairs[id].original, state.shifts, state.forbidden, lookaheads)
        });
        loop {
            let finer = first_with_same(pairs, |id| (merged[id], detours(pairs, id, &merged)));
            if finer == merged {
                return merged;
            }
            merged = finer;
        }
    }
}

/// The detours of a pair that are left once copies are `merged`.
fn detours(pairs: &Pairs, id: StateId, merged: &IdVec<StateId, StateId>) -> Vec<Transition> {
    let detours =
        pairs[id].detours.iter().map(|&it| Transition { target: merged[it.target], ..it });
    detours.filter(|it| it.target != pairs[it.target].original).collect()
}

fn first_with_same<K: Eq + Hash>(
    pairs: &Pairs,
    key: impl Fn(StateId) -> K,
) -> IdVec<StateId, StateId> {
    let mut firsts = FxHashMap::default();
    pairs.ids().map(|id| *firsts.entry(key(id)).or_insert(id)).collect()
}
