//! The stable text form of the tables.

use std::fmt::{self, Formatter};

use flalr_gen::{
    Method,
    analysis::SetId,
    automaton::Outcome,
    ir::{IdVec, NonterminalId, RuleId, StateId},
};
use indexmap::IndexSet;

use crate::{
    Tables,
    item_sets::{Item, ItemSets},
    names::DOT,
};

/// A set of more tokens is written once, at the end, and named where it is used.
const LONGEST_SET: usize = 16;

/// A closure of more items is written as one line for each nonterminal.
const LONGEST_CLOSURE: usize = 100;

/// A longer cell in the first column does not widen it for the others.
const WIDEST_COLUMN: usize = 48;

impl fmt::Display for Tables {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut text =
            Text { tables: self, item_sets: ItemSets::new(self), named: IndexSet::default() };
        writeln!(f, "{}", self.summary())?;
        if self.method() != Method::Lr1 && self.merges().is_none() {
            let limit = self.limits.states;
            writeln!(
                f,
                "Merged states are not shown: canonical LR(1) is past the limit of {limit} states."
            )?;
        }
        section(f, "\nRULES", "  ", &text.rules())?;
        section(f, "\nFIRST", "  ", &text.by_nonterminal(text.item_sets.first.clone(), true))?;
        section(f, "\nFOLLOW", "  ", &text.by_nonterminal(text.item_sets.follow.clone(), false))?;
        self.automaton.states.ids().try_for_each(|state| text.state(f, state))?;
        section(f, "\nSETS", "  ", &text.named_sets())
    }
}

type Rows = Vec<(String, String)>;

/// Two columns under a title, or nothing if there are no rows.
fn section(f: &mut Formatter, title: &str, indent: &str, rows: &Rows) -> fmt::Result {
    if rows.is_empty() {
        return Ok(());
    }
    writeln!(f, "{title}")?;
    let widths = rows.iter().map(|(left, _)| left.chars().count());
    let width = widths.filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0);
    rows.iter().try_for_each(|(left, right)| match right.is_empty() {
        true => writeln!(f, "{indent}{left}"),
        false => writeln!(f, "{indent}{left:width$}  {right}"),
    })
}

struct Text<'a> {
    tables: &'a Tables,
    item_sets: ItemSets<'a>,
    /// The long sets met so far.
    named: IndexSet<SetId, rustc_hash::FxBuildHasher>,
}

impl Text<'_> {
    fn rules(&self) -> Rows {
        let Tables { cfg, analysis, .. } = self.tables;
        let row = |id: RuleId| {
            let remark = match cfg.rules[id].twin {
                Some(twin) => format!("  (duplicate of {})", twin.0),
                None if analysis.reach[id] == 0.0 => "  (in no parse)".to_owned(),
                None => String::new(),
            };
            (id.0.to_string(), self.tables.rule_text(id) + &remark)
        };
        cfg.rules.ids().map(row).collect()
    }

    fn by_nonterminal(&mut self, sets: IdVec<NonterminalId, SetId>, shows_empty: bool) -> Rows {
        let Tables { analysis, names, .. } = self.tables;
        let rows = sets.enumerate().filter_map(|(id, &set)| {
            let empty = if shows_empty && analysis.nullable[id] { " or ε" } else { "" };
            let is_used = self.item_sets.rule_count(id) > 0;
            is_used.then(|| (names.nonterminals[id].clone(), self.set(set) + empty))
        });
        rows.collect()
    }

    fn state(&mut self, f: &mut Formatter, state: StateId) -> fmt::Result {
        let tables = self.tables;
        write!(f, "\nSTATE {}", state.0)?;
        if let Some(merged) = tables.merges().map(|merges| &merges.canonical_states[state]) {
            let numbers: Vec<_> = merged.iter().map(|state| state.0.to_string()).collect();
            match numbers.len() {
                0 => {}
                1 => write!(f, " is canonical state {}", numbers[0])?,
                _ => write!(f, " merges canonical states {}", numbers.join(", "))?,
            }
        }
        let kernel = self.items(&self.item_sets.kernel(state));
        section(f, "\n  kernel", "    ", &kernel)?;
        section(f, "  closure", "    ", &self.closure(state))?;
        section(f, "  ACTION", "    ", &self.actions(state))?;
        let goto =
            |(on, target)| (tables.names.nonterminals[on].clone(), tables.target_text(target));
        section(f, "  GOTO", "    ", &tables.gotos(state).map(goto).collect())?;
        section(f, "  settled by precedence", "    ", &self.resolutions(state))
    }

    fn items(&mut self, items: &[Item]) -> Rows {
        let row = |item: &Item| {
            let lookahead = item.rule.map(|_| self.set(item.lookahead));
            (self.tables.item_text(item), lookahead.unwrap_or_default())
        };
        items.iter().map(row).collect()
    }

    fn closure(&mut self, state: StateId) -> Rows {
        let predicted = self.item_sets.predicted(state);
        let counts: Vec<_> =
            predicted.iter().map(|it| self.item_sets.rule_count(it.nonterminal)).collect();
        if counts.iter().sum::<usize>() <= LONGEST_CLOSURE {
            return self.items(&self.item_sets.closure(&predicted));
        }
        let rows = predicted.iter().zip(counts).map(|(predicted, count)| {
            let name = &self.tables.names.nonterminals[predicted.nonterminal];
            let plural = if count == 1 { "" } else { "s" };
            (format!("{name} -> {DOT} … ({count} rule{plural})"), self.set(predicted.lookahead))
        });
        rows.collect()
    }

    fn actions(&mut self, state: StateId) -> Rows {
        let tables = self.tables;
        let rows = tables.actions(state).into_iter().map(|actions| {
            let tokens = if actions.tokens.len() > LONGEST_SET {
                let set = self.item_sets.sets.of(actions.tokens.iter().copied());
                self.set(set)
            } else {
                tables.names.list(actions.tokens.iter().copied())
            };
            let remark = if actions.is_conflict() { "  (conflict)" } else { "" };
            (tokens, tables.actions_text(&actions) + remark)
        });
        rows.collect()
    }

    fn resolutions(&self, state: StateId) -> Rows {
        let rows = self.tables.resolutions(state).iter().map(|resolution| {
            let rule = resolution.rule.0;
            let outcome = match resolution.outcome {
                Outcome::Shift => format!("shift, not reduce {rule}"),
                Outcome::Reduce => format!("reduce {rule}, not shift"),
                Outcome::Reject => format!("neither shift nor reduce {rule}"),
            };
            (self.tables.names.tokens[resolution.token].clone(), outcome)
        });
        rows.collect()
    }

    fn set(&mut self, set: SetId) -> String {
        if self.item_sets.sets.len(set) > LONGEST_SET {
            format!("#{}", self.named.insert_full(set).0)
        } else {
            self.spelled_out(set)
        }
    }

    fn spelled_out(&self, set: SetId) -> String {
        format!("{{{}}}", self.tables.names.list(self.item_sets.sets.iter(set)))
    }

    fn named_sets(&self) -> Rows {
        let row = |(number, &set)| (format!("#{number}"), self.spelled_out(set));
        self.named.iter().enumerate().map(row).collect()
    }
}
