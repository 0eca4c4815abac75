//! What the page's script reads. `automaton.js` is the other end.
//!
//! Symbols are numbered tokens first. Lists of numbers are stored once each and named by their
//! index, since states share most of theirs.

use flalr_gen::{
    analysis::SetId,
    automaton::{Outcome, Predicted, Transition},
    ir::{NonterminalId, StateId, Symbol},
};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde_json::{Value, json};

use crate::{Limits, Tables, item_sets::ItemSets};

/// With more states than this, building the canonical ones costs more than the whole page.
const MOST_STATES_WITH_MERGES: usize = 1000;

struct Collector<'a> {
    tables: &'a Tables,
    item_sets: ItemSets<'a>,
    lists: IndexSet<Vec<u32>, FxBuildHasher>,
    set_lists: FxHashMap<SetId, u32>,
}

pub(super) fn collect(tables: &Tables, limits: Limits) -> Value {
    let Tables { cfg, names, automaton, .. } = tables;
    let mut collector = Collector {
        tables,
        item_sets: ItemSets::new(tables),
        lists: IndexSet::default(),
        set_lists: FxHashMap::default(),
    };
    let rules = cfg.rules.enumerate().map(|(id, rule)| {
        json!({
            "lhs": cfg.number(Symbol::Nonterminal(rule.lhs)),
            "rhs": rule.rhs.iter().map(|&symbol| cfg.number(symbol)).collect::<Value>(),
            "degree": rule.degree,
            "reach": tables.reduce_degree(id),
            "place": tables.sources.locate(rule.place).map(|location| location.to_string()),
        })
    });
    let conflicts = tables.conflicts(limits);
    let explained = (conflicts.explained.iter())
        .map(|conflict| json!({ "state": conflict.state, "text": conflict.to_string() }));
    let states: Value = automaton.states.ids().map(|state| collector.state(state)).collect();
    let predictions: Value =
        automaton.predictions.iter().map(|it| collector.transitions(&it.transitions)).collect();
    let nonterminals = cfg.nonterminals.ids().map(|id| collector.nonterminal(id)).collect();

    let mut data = json!({
        "symbols": names.tokens.iter().chain(names.nonterminals.iter()).collect::<Vec<_>>(),
        "tokenCount": cfg.tokens.len(),
        "unexplained": conflicts.unexplained,
        "conflictedStates": tables.conflicted_states().map(|state| state.0).collect::<Value>(),
    });
    // `json!` would copy these.
    data["rules"] = rules.collect();
    data["conflicts"] = explained.collect();
    data["states"] = states;
    data["predictions"] = predictions;
    data["nonterminals"] = nonterminals;
    data["lists"] = collector.lists.into_iter().collect();
    data
}

impl Collector<'_> {
    fn list(&mut self, numbers: Vec<u32>) -> u32 {
        self.lists.insert_full(numbers).0 as u32
    }

    /// A set is the list of the gaps between its tokens.
    fn set(&mut self, set: SetId) -> u32 {
        if let Some(&list) = self.set_lists.get(&set) {
            return list;
        }
        let tokens = self.item_sets.sets.iter(set);
        let gaps = tokens.scan(0, |last, token| Some(token.0 - std::mem::replace(last, token.0)));
        let list = self.list(gaps.collect());
        self.set_lists.insert(set, list);
        list
    }

    fn transitions(&mut self, transitions: &[Transition]) -> u32 {
        let pair = |it: &Transition| [self.tables.cfg.number(it.symbol), it.target.0];
        self.list(transitions.iter().flat_map(pair).collect())
    }

    fn nonterminal(&mut self, id: NonterminalId) -> Value {
        let items =
            self.item_sets.closure(&[Predicted { nonterminal: id, lookahead: SetId::default() }]);
        json!({
            "rules": items.iter().filter_map(|item| Some(item.rule?.0)).collect::<Value>(),
            "first": self.set(self.item_sets.first[id]),
            "follow": self.set(self.item_sets.follow[id]),
            "isNullable": self.tables.analysis.nullable[id],
        })
    }

    /// The fields are in the order that `automaton.js` names them.
    fn state(&mut self, id: StateId) -> Value {
        let tables = self.tables;
        let state = &tables.automaton.states[id];
        let number = |nonterminal| tables.cfg.number(Symbol::Nonterminal(nonterminal));
        // The added rule of a start symbol is numbered after the grammar's rules.
        let kernel = self.item_sets.kernel(id).into_iter().flat_map(|item| {
            let added = tables.cfg.rules.len() as u32 + number(item.lhs);
            [item.rule.map_or(added, |rule| rule.0), item.dot as u32, self.set(item.lookahead)]
        });
        let kernel: Value = kernel.collect();
        let predicted = self.item_sets.predicted(id);
        let lookaheads = predicted.iter().map(|it| self.set(it.lookahead)).collect();
        let reductions: Value =
            state.reductions.iter().flat_map(|it| [it.rule.0, self.set(it.lookahead)]).collect();
        let settled = tables.resolutions(id).iter().flat_map(|resolution| {
            let outcome = match resolution.outcome {
                Outcome::Shift => 0,
                Outcome::Reduce => 1,
                Outcome::Reject => 2,
            };
            [resolution.token.0, resolution.rule.0, outcome]
        });
        let merges =
            (tables.states() <= MOST_STATES_WITH_MERGES).then(|| tables.merges()).flatten();
        let merged = merges.iter().flat_map(|merges| &merges.canonical_states[id]);
        json!([
            kernel,
            self.list(predicted.iter().map(|it| number(it.nonterminal)).collect()),
            self.list(lookaheads),
            state.prediction.0,
            self.transitions(&state.transitions),
            self.set(state.shifts),
            self.set(state.forbidden),
            reductions,
            self.list(settled.collect()),
            self.list(merged.map(|state| state.0).collect()),
            tables.automaton.degree(id),
        ])
    }
}
