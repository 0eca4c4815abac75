//! ACTION with one action in each cell, chosen as Lark chooses.

use flalr_gen::{
    diagnostics::Diagnostic,
    ir::{Cfg, Lark, Place, RuleId, Symbol},
};
use flalr_runtime::tables::{Actions, Tables};

/// The table is dense, and 256 MB is enough.
const MOST_CELLS: usize = 32 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Refuse,
    /// For the end marker, this accepts.
    Shift(u32),
    Reduce(u32),
    /// A conflict that is left to GLR, since Lark's LALR parser would hardly be used for it.
    Doubt,
}

pub struct Table {
    cells: Vec<Action>,
    token_count: usize,
}

impl Table {
    /// It fails where Lark would refuse the grammar.
    pub fn new(cfg: &Cfg, lark: &Lark, tables: &Tables) -> Result<Self, Diagnostic> {
        let (actions, token_count) = (Actions { tables, cutoff: 0.0 }, cfg.tokens.len());
        if (tables.automaton.states.len() as usize).saturating_mul(token_count) > MOST_CELLS {
            return Err(refusal(Place::default(), "the table is too large".into()));
        }
        let priority = |rule: u32| lark.shapes[rule as usize].priority;
        let may_loop = |rule| tables.grammar.rules.get(rule).may_loop;
        let (mut cells, mut conflicts, mut rules) = (Vec::new(), Vec::new(), Vec::new());
        let mut has_used_priority = false;
        for state in 0..tables.automaton.states.len() {
            for token in 0..token_count as u32 {
                rules.clear();
                rules.extend(actions.reductions(state, [token].into_iter()).map(|(rule, _)| rule));
                rules.sort_by_key(|&rule| priority(rule));
                if let [.., second, first] = rules[..] {
                    if priority(second) == priority(first) {
                        return Err(collision(
                            cfg,
                            [second, first],
                            &lark.token_names[token as usize],
                        ));
                    }
                    has_used_priority = true;
                }
                cells.push(match (actions.shift(state, token), rules.last()) {
                    (Some(target), rule) => {
                        conflicts.extend(rule.map(|&rule| (cells.len(), rule)));
                        Action::Shift(target)
                    }
                    (None, Some(&rule)) => Action::Reduce(rule),
                    (None, None) => Action::Refuse,
                });
            }
        }
        // A priority can make Lark reduce for ever.
        for cell in cells.iter_mut().filter(|_| has_used_priority) {
            if matches!(*cell, Action::Reduce(rule) if may_loop(rule)) {
                *cell = Action::Doubt;
            }
        }
        // Earley's usual lexer takes no post-lexer.
        if lark.is_lalr.is_none() && super::indentation(cfg).is_none() {
            // A priority that settles nothing here was written for Earley.
            let has_idle_priority =
                !has_used_priority && lark.shapes.iter().any(|it| it.priority != 0);
            conflicts.retain(|&(_, rule)| has_idle_priority || recurs_on_both_sides(cfg, rule));
            conflicts.into_iter().for_each(|(cell, _)| cells[cell] = Action::Doubt);
        }
        Ok(Self { cells, token_count })
    }

    /// The actions of `state`, by token.
    #[inline]
    pub fn row(&self, state: u32) -> &[Action] {
        &self.cells[state as usize * self.token_count..][..self.token_count]
    }
}

/// Whether `rule` is like `sum: sum "-" sum`, which LALR would group from the right.
fn recurs_on_both_sides(cfg: &Cfg, rule: u32) -> bool {
    let rule = &cfg.rules[RuleId(rule)];
    let own = [Symbol::Nonterminal(rule.lhs)];
    let is_alias_in = |outer| cfg.rules.iter().any(|it| it.lhs == outer && it.rhs == own);
    match rule.rhs[..] {
        [Symbol::Nonterminal(first), .., Symbol::Nonterminal(last)] if first == last => {
            first == rule.lhs || cfg.nonterminals[rule.lhs].label.is_some() && is_alias_in(first)
        }
        _ => false,
    }
}

fn collision(cfg: &Cfg, rules: [u32; 2], token: &str) -> Diagnostic {
    let [one, other] = rules.map(|rule| &cfg.rules[RuleId(rule)]);
    let token = if token.is_empty() { "the end" } else { token };
    refusal(one.place, format!("two rules can be reduced before {token}"))
        .label(other.place, "this is the other")
        .help("give one of them a higher priority")
}

fn refusal(place: Place, cause: String) -> Diagnostic {
    Diagnostic::new(place, format!("this grammar cannot be parsed as by Lark's LALR: {cause}"))
}
