//! Transitions as a usual target for each symbol and a row of exceptions for each state.

use flalr_runtime::tables::{Array, Exception, NONE, Run};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{
    automaton::{Automaton, Transition},
    ir::{Cfg, IdVec, PredictionId, StateId, Symbol},
};

/// Every transition of an automaton.
pub(super) struct Rows {
    pub(super) usual_targets: Array<u32>,
    pub(super) exceptions: Array<Exception>,
    /// Each state's row for tokens, and its row for nonterminals.
    pub(super) of_states: Vec<[Run; 2]>,
}

/// What decides a row: which half of which prediction's transitions, and the state's own.
#[derive(PartialEq, Eq, Hash)]
struct Source<'a> {
    prediction: PredictionId,
    half: usize,
    own: &'a [Transition],
}

impl Rows {
    pub(super) fn new(cfg: &Cfg, automaton: &Automaton) -> Self {
        let mut sources = IndexSet::<_, FxBuildHasher>::default();
        let of_states = automaton.states.iter().map(|state| {
            let (prediction, own) = (state.prediction, halves(&state.transitions));
            [0, 1].map(|half| sources.insert_full(Source { prediction, half, own: own[half] }).0)
        });
        let of_states: Vec<_> = of_states.collect();

        let usual = usual_targets(cfg, automaton, &sources);
        let is_unusual = |it: &Transition| usual[cfg.number(it.symbol) as usize] != it.target.0;
        let shared: IdVec<PredictionId, Vec<_>> = (automaton.predictions.iter())
            .map(|prediction| prediction.transitions.iter().copied().filter(is_unusual).collect())
            .collect();

        let mut exceptions = Array::default();
        let mut known = FxHashMap::<Box<[(u32, u32)]>, Run>::default();
        let mut row = Vec::new();
        let runs = sources.iter().map(|source| {
            let shared = halves(&shared[source.prediction])[source.half];
            let unusual = Transition::overlay(source.own, shared).filter(is_unusual);
            row.clear();
            row.extend(unusual.map(|it| (cfg.number(it.symbol), it.target.0)));
            known.get(&row[..]).copied().unwrap_or_else(|| {
                let run = exceptions.append(hash_table(&row));
                known.insert(row[..].into(), run);
                run
            })
        });
        let runs: Vec<_> = runs.collect();
        Self {
            usual_targets: usual.iter().copied().collect(),
            exceptions,
            of_states: of_states.into_iter().map(|sources| sources.map(|it| runs[it])).collect(),
        }
    }
}

/// The transitions on tokens, and those on nonterminals.
fn halves(transitions: &[Transition]) -> [&[Transition]; 2] {
    let tokens = transitions.partition_point(|it| matches!(it.symbol, Symbol::Token(_)));
    transitions.split_at(tokens).into()
}

/// For each symbol, the target that the most rows have. All transitions into a state are on one
/// symbol, so it is enough to count by target.
fn usual_targets(
    cfg: &Cfg,
    automaton: &Automaton,
    sources: &IndexSet<Source, FxBuildHasher>,
) -> Vec<u32> {
    let mut uses: IdVec<StateId, i64> = vec![0; automaton.states.len()].into();
    let mut sharers: IdVec<PredictionId, _> = vec![[0; 2]; automaton.predictions.len()].into();
    for source in sources {
        sharers[source.prediction][source.half] += 1;
        let shared = &automaton.predictions[source.prediction].transitions;
        for own in source.own {
            uses[own.target] += 1;
            if let Some(hidden) = Transition::find(shared, own.symbol) {
                uses[hidden] -= 1;
            }
        }
    }
    for (prediction, sharers) in automaton.predictions.iter().zip(sharers.iter()) {
        for (half, sharers) in halves(&prediction.transitions).into_iter().zip(sharers) {
            half.iter().for_each(|transition| uses[transition.target] += sharers);
        }
    }

    let mut usual = vec![(0, 0); cfg.tokens.len() + cfg.nonterminals.len()];
    for (id, state) in automaton.states.enumerate() {
        let symbol = automaton.prefixes[state.kernel[0].prefix].symbol;
        let best = &mut usual[cfg.number(symbol) as usize];
        if uses[id] > best.0 {
            *best = (uses[id], id.0);
        }
    }
    usual.into_iter().map(|(_, target)| target).collect()
}

/// The slots of a row, at most two thirds of them full.
fn hash_table(row: &[(u32, u32)]) -> Vec<Exception> {
    let len = row.len() + row.len().div_ceil(2);
    let mut slots = vec![Exception { symbol: NONE, target: 0 }; len];
    for &(symbol, target) in row {
        let mut slot = Exception::home(symbol, len as u32) as usize;
        while slots[slot].symbol != NONE {
            slot = (slot + 1) % len;
        }
        slots[slot] = Exception { symbol, target };
    }
    slots
}
