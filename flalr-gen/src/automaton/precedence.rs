//! Settles shift/reduce conflicts by precedence, as Bison does.

use std::cmp::Ordering;

use super::{Automaton, NO_STATE, Reduction, Transition, strict::Partner};
use crate::ir::{Associativity, Cfg, Id, IdVec, Precedence, RuleId, StateId, TokenId};

/// A conflict that precedence settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Resolution {
    /// Where it arose.
    pub state: StateId,
    /// The token that could be shifted.
    pub token: TokenId,
    /// The rule that could be reduced.
    pub rule: RuleId,
    /// What is left.
    pub outcome: Outcome,
}

/// What precedence leaves of a shift and a reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The shift.
    Shift,
    /// The reduction.
    Reduce,
    /// Neither: the token is an error here.
    Reject,
}

fn outcome(rule: Precedence, token: Precedence) -> Option<Outcome> {
    match (rule.level.cmp(&token.level), token.associativity) {
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some(Outcome::Shift),
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Some(Outcome::Reduce),
        (Ordering::Equal, Associativity::Nonassoc) => Some(Outcome::Reject),
        (Ordering::Equal, Associativity::Unspecified) => None,
    }
}

impl Outcome {
    /// What it comes to if the shift or the reduction has to stay.
    fn sparing(self, shift: bool, reduction: bool) -> Option<Self> {
        match (self != Self::Shift && !shift, self != Self::Reduce && !reduction) {
            (true, true) => Some(Self::Reject),
            (true, false) => Some(Self::Reduce),
            (false, true) => Some(Self::Shift),
            (false, false) => None,
        }
    }
}

impl Automaton {
    /// Removes the actions that lose by precedence, whatever their degrees, as Bison would. Then
    /// it drops the states that nothing leads to.
    pub fn apply_precedence(&mut self, cfg: &Cfg) {
        self.states.ids().for_each(|state| _ = self.settle(cfg, state, None));
        if self.resolutions.iter().any(|resolution| resolution.outcome != Outcome::Shift) {
            self.drop_unreachable_states();
        }
    }

    /// Rules meet the shift in the order written, so once one has beaten it, later ones keep the
    /// token whatever their precedence. What `partner` does stays, and what it lost goes.
    /// Returns whether a loser was spared for that reason.
    pub(super) fn settle(&mut self, cfg: &Cfg, id: StateId, partner: Option<Partner<'_>>) -> bool {
        let mut has_spared = false;
        for index in 0..self.states[id].reductions.len() {
            let state = &self.states[id];
            let Reduction { rule, lookahead } = state.reductions[index];
            let Some(precedence) = cfg.rules[rule].precedence else { continue };
            let resolve = |token| {
                let mut outcome = outcome(precedence, cfg.tokens[token].precedence?)?;
                if let Some(cell) = partner.map(|partner| partner.cell(token)) {
                    let milder = outcome.sparing(cell.shifts, cell.reductions.contains(&rule));
                    has_spared |= milder != Some(outcome);
                    outcome = milder?;
                }
                Some(Resolution { state: id, token, rule, outcome })
            };
            let mut settled: Vec<_> =
                self.sets.common(state.shifts, lookahead).filter_map(resolve).collect();
            let of_partner = partner.iter().flat_map(|partner| partner.resolutions(rule));
            settled.extend(of_partner.map(|&resolution| Resolution { state: id, ..resolution }));
            settled.sort_by_key(|resolution| resolution.token);
            settled.dedup();
            self.remove_losers(id, index, &settled);
        }
        if let Some(partner) = partner {
            let forbidden = &mut self.states[id].forbidden;
            let unused = self.sets.iter(*forbidden).filter(|&token| !partner.takes(token));
            let unused: Vec<_> = unused.collect();
            *forbidden = self.sets.of(unused);
        }
        has_spared
    }

    /// Carries out what was `settled` between the shifts of a state and its `index`th reduction.
    fn remove_losers(&mut self, id: StateId, index: usize, settled: &[Resolution]) {
        let (state, sets) = (&mut self.states[id], &mut self.sets);
        let mut tokens = |outcomes: &[Outcome]| {
            sets.of(settled.iter().filter(|it| outcomes.contains(&it.outcome)).map(|it| it.token))
        };
        let not_shifted = tokens(&[Outcome::Reduce, Outcome::Reject]);
        let not_reduced = tokens(&[Outcome::Shift, Outcome::Reject]);
        let rejected = tokens(&[Outcome::Reject]);
        let reduction = &mut state.reductions[index];
        state.shifts = sets.difference(state.shifts, not_shifted);
        reduction.lookahead = sets.difference(reduction.lookahead, not_reduced);
        state.forbidden = sets.union([state.forbidden, rejected]);
        self.resolutions.extend(settled);
    }

    /// The conflicts that precedence settled in `state`.
    pub fn resolutions_in(&self, state: StateId) -> &[Resolution] {
        let start = self.resolutions.partition_point(|it| it.state < state);
        let end = self.resolutions.partition_point(|it| it.state <= state);
        &self.resolutions[start..end]
    }

    pub(super) fn drop_unreachable_states(&mut self) {
        let is_reachable = self.reachable_states();
        if is_reachable.iter().all(|&is_reachable| is_reachable) {
            return;
        }
        let mut kept = IdVec::<StateId, _>::default();
        let states = std::mem::take(&mut self.states).into_iter().zip(is_reachable.iter());
        let numbers: IdVec<StateId, _> =
            states.map(|(state, &keeps)| if keeps { kept.push(state) } else { NO_STATE }).collect();
        self.states = kept;

        // A state's own transition to a dropped state is on a token that it no longer shifts, so
        // the transition of its prediction that it hid does not come to light.
        let renumber = |transitions: &mut Vec<Transition>| {
            transitions.retain_mut(|transition| {
                transition.target = numbers[transition.target];
                transition.target != NO_STATE
            });
        };
        self.states.iter_mut().for_each(|state| renumber(&mut state.transitions));
        self.predictions.iter_mut().for_each(|prediction| renumber(&mut prediction.transitions));
        self.resolutions.retain_mut(|resolution| {
            resolution.state = numbers[resolution.state];
            resolution.state != NO_STATE
        });
    }

    fn reachable_states(&self) -> IdVec<StateId, bool> {
        let mut is_reachable: IdVec<StateId, _> = vec![false; self.states.len()].into();
        let mut untaken: Vec<_> =
            self.predictions.iter().map(|it| it.transitions.clone()).collect();
        let mut unvisited: Vec<_> = self.entries().collect();
        while let Some(id) = unvisited.pop() {
            if std::mem::replace(&mut is_reachable[id], true) {
                continue;
            }
            let state = &self.states[id];
            let is_on = |transition: &Transition| self.is_on(state, transition.symbol);
            let shared = untaken[state.prediction.index()].extract_if(.., |transition| {
                is_on(transition)
                    && Transition::find(&state.transitions, transition.symbol).is_none()
            });
            let own = state.transitions.iter().copied().filter(is_on);
            unvisited.extend(own.chain(shared).map(|transition| transition.target));
        }
        is_reachable
    }
}
