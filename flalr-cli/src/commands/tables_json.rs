//! The tables as JSON, written a state at a time.

use std::cell::RefCell;

use flalr_gen::{
    analysis::SetId,
    automaton::{Outcome, Transition},
    ir::{Id, StateId, Symbol, TokenId},
};
use flalr_report::{Comparison, Tables, model::ItemSets};
use indexmap::IndexSet;
use serde::{Serialize, Serializer, ser::SerializeMap};
use serde_json::{Map, Value, json};

use crate::output::json::Listed;

pub struct Report<'a> {
    pub tables: &'a Tables,
    pub comparison: Option<Comparison>,
    /// Whether rules, sets and states follow the counts.
    pub is_whole: bool,
}

/// The fields that `tables` and `check` both begin with.
pub fn counts(tables: &Tables) -> [(&'static str, Value); 4] {
    [
        ("method", tables.method().to_string().into()),
        ("states", tables.states().into()),
        ("shift_reduce", tables.shift_reduce().into()),
        ("reduce_reduce", tables.reduce_reduce().into()),
    ]
}

impl Serialize for Report<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let tables = self.tables;
        let mut map = serializer.serialize_map(None)?;
        counts(tables).iter().try_for_each(|(key, value)| map.serialize_entry(key, value))?;
        if let Some(comparison) = &self.comparison {
            let methods = comparison.iter().map(|(method, size)| {
                json!({
                    "method": method.to_string(),
                    "states": size.map(|size| size.states),
                    "shift_reduce": size.map(|size| size.shift_reduce),
                    "reduce_reduce": size.map(|size| size.reduce_reduce),
                    "bytes": size.map(|size| size.bytes),
                })
            });
            map.serialize_entry("comparison", &methods.collect::<Value>())?;
        }
        if self.is_whole {
            let item_sets = ItemSets::new(tables);
            let writer = RefCell::new(Writer { tables, item_sets, numbers: IndexSet::new() });
            map.serialize_entry("rules", &writer.borrow().rules())?;
            map.serialize_entry("nonterminals", &writer.borrow().nonterminals())?;
            let states = || tables.automaton.states.ids().map(|id| writer.borrow_mut().state(id));
            map.serialize_entry("item_sets", &Listed(states))?;
            let writer = writer.into_inner();
            let sets = || writer.numbers.iter().map(|&set| writer.tokens(set));
            map.serialize_entry("token_sets", &Listed(sets))?;
        }
        map.end()
    }
}

struct Writer<'a> {
    tables: &'a Tables,
    item_sets: ItemSets<'a>,
    /// The lookaheads met so far. Each is written once, since states share a few very long ones.
    numbers: IndexSet<SetId>,
}

impl Writer<'_> {
    fn rules(&self) -> Value {
        let Tables { cfg, analysis, names, .. } = self.tables;
        let rules = cfg.rules.enumerate().map(|(id, rule)| {
            json!({
                "lhs": names.nonterminals[rule.lhs],
                "rhs": rule.rhs.iter().map(|&symbol| names.of(symbol)).collect::<Value>(),
                "degree": rule.degree,
                "reach": analysis.reach[id],
            })
        });
        rules.collect()
    }

    fn nonterminals(&self) -> Value {
        let nonterminals = self.tables.names.nonterminals.enumerate().map(|(id, name)| {
            json!({
                "symbol": name,
                "nullable": self.tables.analysis.nullable[id],
                "first": self.tokens(self.item_sets.first[id]),
                "follow": self.tokens(self.item_sets.follow[id]),
            })
        });
        nonterminals.collect()
    }

    fn state(&mut self, id: StateId) -> Value {
        let tables @ Tables { automaton, names, .. } = self.tables;
        let state = &automaton.states[id];
        let (kernel, predicted) = (self.item_sets.kernel(id), self.item_sets.predicted(id));
        let mut number = |set| self.numbers.insert_full(set).0;
        let kernel = kernel.iter().map(|item| {
            json!({
                "rule_index": item.rule.map(Id::index),
                "dot": item.dot,
                "text": tables.item_text(item),
                "lookahead": number(item.lookahead),
            })
        });
        let kernel: Value = kernel.collect();
        let predicted =
            predicted.iter().map(|it| (&names.nonterminals[it.nonterminal], number(it.lookahead)));
        let predicted: Value = predicted.collect();
        let reduce = state
            .reductions
            .iter()
            .map(|it| json!({ "rule_index": it.rule.0, "lookahead": number(it.lookahead) }));
        let reduce: Value = reduce.collect();

        let [mut shift, mut goto] = [Map::new(), Map::new()];
        for Transition { symbol, target } in automaton.transitions(id) {
            let row = if matches!(symbol, Symbol::Token(_)) { &mut shift } else { &mut goto };
            row.insert(names.of(symbol).into(), target.0.into());
        }
        let settled = tables.resolutions(id).iter().map(|it| {
            let outcome = match it.outcome {
                Outcome::Shift => "shift",
                Outcome::Reduce => "reduce",
                Outcome::Reject => "error",
            };
            json!({ "token": names.tokens[it.token], "rule_index": it.rule.0, "outcome": outcome })
        });
        let merged = tables
            .merges()
            .map(|it| it.canonical_states[id].iter().map(|it| it.0).collect::<Value>());
        let mut row = json!({
            "degree": automaton.degree(id),
            "canonical_states": merged,
            "accept": automaton.cell(id, TokenId::END).shifts,
            "settled": settled.collect::<Value>(),
        });
        // These are moved in, where `json!` would copy them.
        let parts = [
            ("kernel", kernel),
            ("predicted", predicted),
            ("reduce", reduce),
            ("shift", shift.into()),
            ("goto", goto.into()),
        ];
        parts.into_iter().for_each(|(key, part)| row[key] = part);
        row
    }

    fn tokens(&self, set: SetId) -> Value {
        self.item_sets
            .sets
            .iter(set)
            .map(|token| self.tables.names.tokens[token].as_str())
            .collect()
    }
}
