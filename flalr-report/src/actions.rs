//! The rows of ACTION and GOTO.

use std::collections::BTreeMap;

use flalr_gen::{
    automaton::Resolution,
    ir::{NonterminalId, RuleId, StateId, Symbol, TokenId},
};
use indexmap::IndexMap;

use crate::{Tables, names::graded};

/// The cells of one state that have the same contents.
#[derive(Clone, Debug)]
pub struct Actions {
    /// The cells' tokens, in order. A cell with a shift is alone.
    pub tokens: Vec<TokenId>,
    /// The shift.
    pub shift: Option<Shift>,
    /// The rules that are reduced, in the order written.
    pub reductions: Vec<RuleId>,
    /// Whether `%nonassoc` makes the token an error, whatever else is listed.
    pub is_forbidden: bool,
}

/// What reading a token does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shift {
    /// It leads to this state.
    To(StateId),
    /// It is the end marker, and the input is accepted.
    Accept,
}

impl Actions {
    /// Whether the cells have more than one action.
    pub fn is_conflict(&self) -> bool {
        self.reductions.len() + usize::from(self.shift.is_some()) > 1
    }
}

impl Tables {
    /// The cells of `state` that are not empty, in the order of their first tokens.
    #[doc(hidden)]
    pub fn actions(&self, id: StateId) -> Vec<Actions> {
        let (sets, state) = (&self.automaton.sets, &self.automaton.states[id]);
        let listed = sets.iter(state.shifts).chain(sets.iter(state.forbidden));
        let mut cells: BTreeMap<_, _> = listed.map(|token| (token, Vec::new())).collect();
        for reduction in &state.reductions {
            for token in sets.iter(reduction.lookahead) {
                cells.entry(token).or_default().push(reduction.rule);
            }
        }
        let mut groups = IndexMap::<_, Vec<_>, rustc_hash::FxBuildHasher>::default();
        for (token, reductions) in cells {
            let target = || self.automaton.target(id, Symbol::Token(token));
            let shift = sets
                .contains(state.shifts, token)
                .then(|| target().map_or(Shift::Accept, Shift::To));
            let is_forbidden = sets.contains(state.forbidden, token);
            groups.entry((shift, reductions, is_forbidden)).or_default().push(token);
        }
        let actions = |((shift, reductions, is_forbidden), tokens)| Actions {
            tokens,
            shift,
            reductions,
            is_forbidden,
        };
        groups.into_iter().map(actions).collect()
    }

    /// The actions with their degrees, as in `shift 7 [0.2] / reduce 3`.
    #[doc(hidden)]
    pub fn actions_text(&self, actions: &Actions) -> String {
        let shift = actions.shift.map(|shift| match shift {
            Shift::To(target) => format!("shift {}", self.target_text(target)),
            Shift::Accept => "accept".to_owned(),
        });
        let reduce =
            |&rule: &RuleId| format!("reduce {}{}", rule.0, graded(self.reduce_degree(rule)));
        let texts: Vec<_> =
            shift.into_iter().chain(actions.reductions.iter().map(reduce)).collect();
        match (actions.is_forbidden, texts.join(" / ")) {
            (false, text) => text,
            (true, text) if text.is_empty() => "error".to_owned(),
            (true, text) => format!("error, which overrides {text}"),
        }
    }

    /// The number of `target`, with the degree of the shifts and gotos that lead there.
    pub(crate) fn target_text(&self, target: StateId) -> String {
        format!("{}{}", target.0, graded(self.automaton.degree(target)))
    }

    /// The degree of the actions that reduce by `rule`.
    #[doc(hidden)]
    pub fn reduce_degree(&self, rule: RuleId) -> f64 {
        self.analysis.reach[self.cfg.rules[rule].twin.unwrap_or(rule)]
    }

    /// The gotos of `state`, in the order of their nonterminals.
    #[doc(hidden)]
    pub fn gotos(&self, state: StateId) -> impl Iterator<Item = (NonterminalId, StateId)> {
        self.automaton
            .transitions(state)
            .filter_map(|it| Some((it.symbol.nonterminal()?, it.target)))
    }

    /// The conflicts of `state` that precedence settled.
    #[doc(hidden)]
    pub fn resolutions(&self, state: StateId) -> &[Resolution] {
        self.automaton.resolutions_in(state)
    }

    /// The states that have a conflict, in order.
    #[doc(hidden)]
    pub fn conflicted_states(&self) -> impl Iterator<Item = StateId> {
        let has_conflict =
            |&state: &StateId| self.automaton.conflict_counts_in(state) != Default::default();
        self.automaton.states.ids().filter(has_conflict)
    }
}
