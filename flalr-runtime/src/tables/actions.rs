//! The actions that are switched on.

use super::{END, Rule, Tables};

/// The tables, seen with every action and reading under some degree switched off.
#[derive(Clone, Copy)]
pub struct Actions<'t> {
    /// The tables.
    pub tables: &'t Tables,
    /// The lowest degree that is on.
    pub cutoff: f64,
}

impl Actions<'_> {
    /// The state after shifting `token`. For the end marker it means nothing.
    #[inline]
    pub fn shift(&self, state: u32, token: u32) -> Option<u32> {
        let automaton = &self.tables.automaton;
        let target = automaton.shift(state, token)?;
        let is_on = self.cutoff == 0.0
            || token == END
            || automaton.states.get(target).degree >= self.cutoff;
        is_on.then_some(target)
    }

    /// The rules that `state` reduces by on any of `lookahead`.
    #[inline]
    pub fn reductions(
        &self,
        state: u32,
        lookahead: impl Iterator<Item = u32> + Clone,
    ) -> impl Iterator<Item = (u32, Rule)> {
        let Tables { automaton, grammar, .. } = self.tables;
        let reductions = automaton.reductions.run(automaton.states.get(state).reductions);
        reductions
            .filter(move |r| lookahead.clone().any(|token| automaton.contains(r.lookahead, token)))
            .map(|reduction| (reduction.rule, grammar.rules.get(reduction.rule)))
            .filter(|(_, rule)| rule.reach >= self.cutoff)
    }

    /// Adds to `bits` every token on which `state` has an action, be that on or off.
    #[inline]
    pub fn add_tokens(&self, state: u32, bits: &mut [u8]) {
        let automaton = &self.tables.automaton;
        let state = automaton.states.get(state);
        automaton.add_set(state.shifts, bits);
        automaton
            .reductions
            .run(state.reductions)
            .for_each(|it| automaton.add_set(it.lookahead, bits));
    }

    /// Whether `state` has an action on `token`.
    #[inline]
    pub fn takes(&self, state: u32, token: u32) -> bool {
        let Tables { automaton, lexer, .. } = self.tables;
        // A rule that is on may have lookaheads that only come from rules that are off.
        let has_reach = self.cutoff > 0.0 && token != END && lexer.is_dynamic();
        if has_reach && lexer.dynamic.tokens.get(token).reach < self.cutoff {
            return false;
        }
        automaton.contains(automaton.states.get(state).shifts, token)
            && (self.cutoff == 0.0 || self.shift(state, token).is_some())
            || self.reductions(state, [token].into_iter()).next().is_some()
    }
}
