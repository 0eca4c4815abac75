//! Which parts of which rules lead from one state of an automaton to another.

use flalr_gen::{
    analysis::{Analysis, Groups},
    ir::{Cfg, NonterminalId, RuleId, Symbol},
};
use rustc_hash::FxHashMap;

use super::Machine;

/// The first `dot` symbols of `rule`, on a path from the state `from` to the state `to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Item {
    pub rule: RuleId,
    pub dot: usize,
    pub from: u32,
    pub to: u32,
}

#[derive(Default)]
pub(super) struct Chart {
    /// For each item, the states in which its last symbol can begin.
    pub middles: FxHashMap<Item, Vec<u32>>,
    /// The rules by which a nonterminal leads from one state to another.
    pub phrases: FxHashMap<(NonterminalId, u32, u32), Vec<RuleId>>,
    /// For a nonterminal that is wanted in a state, who wants it and where it is known to lead.
    calls: FxHashMap<(NonterminalId, u32), Call>,
    pending: Vec<Item>,
    size: usize,
}

#[derive(Default)]
struct Call {
    callers: Vec<Item>,
    ends: Vec<u32>,
}

impl Chart {
    /// The chart, unless it has more than `max_size` entries.
    pub fn new(cfg: &Cfg, machine: &Machine, max_size: usize) -> Option<Self> {
        let reach = Analysis::new(cfg).reach;
        let usable = cfg.rules.enumerate().filter(|&(id, _)| reach[id] > 0.0);
        let rules = Groups::new(cfg.nonterminals.len(), usable.map(|(id, rule)| (rule.lhs.0, id)));
        let mut chart = Self::default();
        for &start in &cfg.starts {
            machine.starts.keys().for_each(|&state| _ = chart.call(&rules, start, state));
        }
        while let Some(item) = chart.pending.pop() {
            let rule = &cfg.rules[item.rule];
            match rule.rhs.get(item.dot) {
                Some(&Symbol::Token(token)) => {
                    let steps = (item.to, token, 0)..=(item.to, token, u32::MAX);
                    machine
                        .transitions
                        .range(steps)
                        .for_each(|(step, _)| chart.advance(item, step.2));
                }
                Some(&Symbol::Nonterminal(next)) => {
                    let call = chart.call(&rules, next, item.to);
                    call.callers.push(item);
                    call.ends.clone().into_iter().for_each(|end| chart.advance(item, end));
                }
                None => {
                    let ways = chart.phrases.entry((rule.lhs, item.from, item.to)).or_default();
                    ways.push(item.rule);
                    if ways.len() == 1 {
                        let call = chart.call(&rules, rule.lhs, item.from);
                        call.ends.push(item.to);
                        let callers = call.callers.clone();
                        callers.into_iter().for_each(|caller| chart.advance(caller, item.to));
                    }
                }
            }
            if chart.size > max_size {
                return None;
            }
        }
        Some(chart)
    }

    /// The states to which `nonterminal` leads from `state`.
    pub fn ends(&self, nonterminal: NonterminalId, state: u32) -> &[u32] {
        self.calls.get(&(nonterminal, state)).map_or(&[], |call| &call.ends)
    }

    fn call(&mut self, rules: &Groups<RuleId>, lhs: NonterminalId, state: u32) -> &mut Call {
        self.calls.entry((lhs, state)).or_insert_with(|| {
            let item = |&rule| Item { rule, dot: 0, from: state, to: state };
            self.pending.extend(rules.get(lhs.0).iter().map(item));
            self.size += rules.get(lhs.0).len();
            Call::default()
        })
    }

    fn advance(&mut self, item: Item, to: u32) {
        let longer = Item { dot: item.dot + 1, to, ..item };
        let middles = self.middles.entry(longer).or_default();
        self.pending.extend(middles.is_empty().then_some(longer));
        middles.push(item.to);
        self.size += 1;
    }
}
