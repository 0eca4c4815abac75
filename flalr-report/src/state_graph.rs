//! The automaton for Graphviz.

use std::fmt::{self, Formatter};

use flalr_gen::ir::{StateId, TokenId};

use crate::{Tables, actions::Shift, escape::Dot, item_sets::ItemSets, names::graded};

/// How many items, reductions and tokens a list in a state's box has.
const MOST_LISTED: usize = 12;

impl Tables {
    /// The automaton as a graph in Graphviz's DOT language: each state with its kernel items and
    /// its reductions, shifts as solid edges and gotos as dashed ones. Conflicts are red.
    pub fn dot(&self) -> impl fmt::Display {
        StateGraph { tables: self, item_sets: ItemSets::new(self) }
    }
}

struct StateGraph<'a> {
    tables: &'a Tables,
    item_sets: ItemSets<'a>,
}

impl fmt::Display for StateGraph<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let summary = self.tables.summary();
        writeln!(f, "digraph tables {{")?;
        writeln!(f, "  graph [rankdir=LR, labelloc=t, fontname=monospace, label=\"{summary}\"];")?;
        writeln!(f, "  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];")?;
        self.tables.automaton.states.ids().try_for_each(|state| self.write_state(f, state))?;
        writeln!(f, "}}")
    }
}

impl StateGraph<'_> {
    fn write_state(&self, f: &mut Formatter, state: StateId) -> fmt::Result {
        let (tables, actions) = (self.tables, self.tables.actions(state));
        write!(f, "  {0} [label=\"state {0}\\n", state.0)?;
        let kernel = self.item_sets.kernel(state);
        let items = kernel.iter().map(|item| match item.rule {
            Some(_) => {
                let lookahead = self.tokens(self.item_sets.sets.iter(item.lookahead));
                format!("{}  {{{lookahead}}}", tables.item_text(item))
            }
            None => tables.item_text(item),
        });
        // A lone shift is an edge.
        let others = actions.iter().filter(|cell| {
            cell.is_conflict() || cell.is_forbidden || !matches!(cell.shift, Some(Shift::To(_)))
        });
        let others = others.map(|cell| {
            format!(
                "on {}: {}",
                self.tokens(cell.tokens.iter().copied()),
                tables.actions_text(cell)
            )
        });
        listed(items).chain(listed(others)).try_for_each(|line| write!(f, "{}\\l", Dot(&line)))?;
        let has_conflict = actions.iter().any(|cell| cell.is_conflict());
        let marking = r##", style=filled, fillcolor="#ffd8d6", color="#c21c2c""##;
        writeln!(f, "\"{}];", if has_conflict { marking } else { "" })?;

        let shifts = actions.iter().filter_map(|cell| match cell.shift {
            Some(Shift::To(target)) => Some((&tables.names.tokens[cell.tokens[0]], target, "")),
            _ => None,
        });
        let gotos = (tables.gotos(state))
            .map(|(on, target)| (&tables.names.nonterminals[on], target, ", style=dashed"));
        for (name, target, style) in shifts.chain(gotos) {
            let degree = graded(tables.automaton.degree(target));
            writeln!(f, "  {} -> {} [label=\"{}{degree}\"{style}];", state.0, target.0, Dot(name))?;
        }
        Ok(())
    }

    fn tokens(&self, tokens: impl Iterator<Item = TokenId>) -> String {
        let names = tokens.map(|token| self.tables.names.tokens[token].clone());
        listed(names).collect::<Vec<_>>().join(" ")
    }
}

/// The first few of `all`, and an ellipsis for the others.
fn listed(all: impl Iterator<Item = String>) -> impl Iterator<Item = String> {
    let shown = all.take(MOST_LISTED + 1).enumerate();
    shown.map(|(index, text)| if index < MOST_LISTED { text } else { "…".into() })
}
