//! ACTION and GOTO.

use std::borrow::Cow;

use flalr_runtime::tables::{self, Array};
use rustc_hash::FxHashMap;

use super::{recipe::recipe, rows::Rows, token_sets};
use crate::{
    analysis::{SetId, TokenSets},
    automaton::{Automaton, State},
    ir::{Cfg, RuleId},
};

/// Packs `automaton`, which was built from `cfg`.
pub fn automaton(cfg: &Cfg, automaton: &Automaton) -> tables::Automaton {
    let mut sets = Cow::Borrowed(&automaton.sets);
    let states = &automaton.states;
    let performed: Vec<_> = states.iter().map(|state| performed(cfg, state, &mut sets)).collect();
    let lookaheads = performed.iter().flatten().map(|&(_, lookahead)| lookahead);
    let used = states.iter().map(|state| state.shifts).chain(lookaheads);
    let (token_sets, starts) = token_sets::lay_out(&sets, used, cfg.tokens.len());
    let Rows { usual_targets, exceptions, of_states } = Rows::new(cfg, automaton);

    let mut reductions = Array::default();
    let mut known = FxHashMap::default();
    let states = states.enumerate().zip(&performed).zip(of_states);
    let states = states.map(|(((id, state), performed), [shift_row, goto_row])| tables::State {
        shifts: starts[&state.shifts],
        shift_row,
        goto_row,
        reductions: *known.entry(performed).or_insert_with(|| {
            reductions.append(performed.iter().map(|(rule, lookahead)| tables::Reduction {
                rule: rule.0,
                lookahead: starts[lookahead],
            }))
        }),
        degree: automaton.degree(id),
    });
    tables::Automaton {
        states: states.collect(),
        entries: automaton.entries().map(|state| state.0).collect(),
        token_sets,
        usual_targets,
        exceptions,
        reductions,
        is_pruned: !automaton.resolutions.is_empty(),
        recipe: recipe(cfg, automaton.method),
    }
}

/// The reductions that the parser performs in `state`: a duplicate that was kept for the count of
/// conflicts gives way to its twin, and a forbidden token is in no lookahead.
fn performed(cfg: &Cfg, state: &State, sets: &mut Cow<TokenSets>) -> Vec<(RuleId, SetId)> {
    let reductions = state.reductions.iter().map(|reduction| {
        let rule = cfg.rules[reduction.rule].twin.unwrap_or(reduction.rule);
        match state.forbidden {
            SetId::EMPTY => (rule, reduction.lookahead),
            forbidden => (rule, sets.to_mut().difference(reduction.lookahead, forbidden)),
        }
    });
    let mut reductions: Vec<_> = reductions.filter(|it| it.1 != SetId::EMPTY).collect();
    reductions.sort_unstable();
    reductions.dedup_by(|later, kept| {
        let is_repeat = later.0 == kept.0;
        if is_repeat {
            kept.1 = sets.to_mut().union([kept.1, later.1]);
        }
        is_repeat
    });
    reductions
}
