//! Settles shift/reduce conflicts by precedence, as Bison does.

use std::cmp::Ordering;

use super::{Automaton, NO_STATE, Transition};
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

impl Automaton {
    /// Removes the actions that lose by precedence, and then the states that nothing leads to.
    pub fn apply_precedence(&mut self, cfg: &Cfg) {
        self.states.ids().for_each(|state| self.settle(cfg, state));
        if self.resolutions.iter().any(|resolution| resolution.outcome != Outcome::Shift) {
            self.drop_unreachable_states();
        }
    }

    /// Rules meet the shift in the order written, so once one has beaten it, later ones keep the
    /// token whatever their precedence.
    fn settle(&mut self, cfg: &Cfg, id: StateId) {
        let Self { states, sets, resolutions, .. } = self;
        let state = &mut states[id];
        for reduction in &mut state.reductions {
            let rule = reduction.rule;
            let Some(precedence) = cfg.rules[rule].precedence else { continue };
            let known = resolutions.len();
            resolutions.extend(sets.common(state.shifts, reduction.lookahead).filter_map(
                |token| {
                    let outcome = outcome(precedence, cfg.tokens[token].precedence?)?;
                    Some(Resolution { state: id, token, rule, outcome })
                },
            ));
            let mut tokens = |outcomes: &[Outcome]| {
                let settled = resolutions[known..].iter();
                sets.of(settled.filter(|it| outcomes.contains(&it.outcome)).map(|it| it.token))
            };
            let not_shifted = tokens(&[Outcome::Reduce, Outcome::Reject]);
            let not_reduced = tokens(&[Outcome::Shift, Outcome::Reject]);
            let rejected = tokens(&[Outcome::Reject]);
            state.shifts = sets.difference(state.shifts, not_shifted);
            reduction.lookahead = sets.difference(reduction.lookahead, not_reduced);
            state.forbidden = sets.union([state.forbidden, rejected]);
        }
    }

    fn drop_unreachable_states(&mut self) {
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
