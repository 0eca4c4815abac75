//! Explains conflicts: how the parser gets there, what each action means, and why both are there.
//!
//! `lanes` finds the shortest input that reaches a conflict, and with it the cause. `derivations`
//! shows what each action would make of that input. `ambiguity` looks for a sentence with two
//! parses. `examples` spells out what they find, `explain` puts it together, and `text` words it.

mod ambiguity;
mod derivations;
mod examples;
mod explain;
mod lanes;
mod phrases;
mod routes;
mod text;

use std::cell::RefCell;

use flalr_gen::{analysis::TokenSets, ir::RuleId};

use self::{phrases::Phrases, routes::Routes};
use crate::Tables;

/// How much work goes into explaining conflicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How many conflicts are explained; the rest are only counted.
    pub conflicts: usize,
    /// How many steps the search for examples takes for each.
    pub conflict_steps: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { conflicts: 200, conflict_steps: 50_000 }
    }
}

/// The conflicts of a table, explained. It displays as the report of `flalr check`.
#[derive(Clone, Debug)]
pub struct Conflicts {
    #[doc(hidden)]
    pub explained: Vec<Conflict>,
    /// How many conflicts, as Bison counts them, are past [`Limits::conflicts`].
    #[doc(hidden)]
    pub unexplained: usize,
    total: usize,
}

/// The cells of one state that have the same actions for the same reason.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// The state's number.
    pub state: usize,
    /// The cells' tokens. The examples are for the first.
    pub tokens: Vec<String>,
    /// Why the table has more than one action there.
    pub cause: Cause,
    /// A shortest input that reaches the conflict, unless it is too long to show.
    pub input: Option<Vec<String>>,
    /// The symbols on the stack after that input.
    pub stack: Vec<String>,
    /// The actions, the shift first.
    pub choices: Vec<Choice>,
    /// A sentence with two parses that part here, if one was found.
    pub example: Option<Example>,
    /// What the author can do.
    pub remedies: Vec<String>,
}

/// Why a cell has more than one action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    /// Canonical LR(1) has the conflict too.
    Grammar,
    /// The actions belong to different canonical states with one core.
    Merging,
    /// FOLLOW has a token that no input allows in this state.
    FollowSets,
    /// The rules have the same sides.
    Duplicates,
    /// The search ran out of steps.
    Unknown,
}

/// One action of a conflict.
#[derive(Clone, Debug)]
pub struct Choice {
    /// `shift`, `reduce` or `accept`.
    pub action: &'static str,
    /// The items that call for it.
    pub items: Vec<ChoiceItem>,
    /// The input that the derivation is for, where the conflict's own does not suit this action.
    pub own_input: Option<Vec<String>>,
    /// The open rules as lines, each under the symbol that it derives. Empty if none was found.
    pub derivation: Vec<String>,
}

/// An item that calls for an action.
#[derive(Clone, Debug)]
pub struct ChoiceItem {
    /// Its rule.
    pub rule: RuleId,
    /// The item with its rule's degree.
    pub text: String,
    /// Where the rule is written, as `file:line:column`.
    pub location: Option<String>,
}

/// A sentence with two parses.
#[derive(Clone, Debug)]
pub struct Example {
    /// Its words.
    pub sentence: Vec<String>,
    /// How many of them come before the conflict.
    pub position: usize,
    /// Its parses.
    pub trees: [ExampleTree; 2],
}

/// One parse of an [`Example`].
#[derive(Clone, Debug)]
pub struct ExampleTree {
    /// The position in [`Conflict::choices`] of the action that it takes at the conflict.
    pub choice: usize,
    /// The tree in brackets. Helper rules show, since two parses may differ only in those.
    pub brackets: String,
    /// The same, with `…` for the middle of a long run of nodes that have one child.
    pub abridged: String,
}

impl Conflict {
    /// `shift/reduce` or `reduce/reduce`.
    pub fn kind(&self) -> &'static str {
        if self.choices[0].action == "reduce" { "reduce/reduce" } else { "shift/reduce" }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Action {
    Shift,
    Reduce(RuleId),
}

/// The steps that a search may still take.
struct Budget(usize);

struct OutOfSteps;

impl Budget {
    fn spend(&mut self, steps: usize) -> Result<(), OutOfSteps> {
        let left = self.0.checked_sub(steps);
        self.0 = left.unwrap_or(0);
        left.map(drop).ok_or(OutOfSteps)
    }
}

/// What all the searches on one table share.
struct Explainer<'a> {
    tables: &'a Tables,
    phrases: Phrases<'a>,
    routes: Routes<'a>,
    /// The automaton's token sets, and those that the searches add.
    sets: RefCell<TokenSets>,
}

impl Tables {
    /// Explains the conflicts that precedence leaves, in the order of their states.
    ///
    /// ```
    /// # use flalr_report::{Limits, Tables};
    /// let grammar = flalr_gen::Grammar::from_text(r#"E -> E "+" E | "n";"#)?;
    /// let report = Tables::new(&grammar)?.conflicts(Limits::default()).to_string();
    /// assert!(report.contains("n + n • + n"));
    /// # Ok::<(), flalr_gen::Error>(())
    /// ```
    pub fn conflicts(&self, limits: Limits) -> Conflicts {
        let total = self.shift_reduce() + self.reduce_reduce();
        let mut conflicts = Conflicts { explained: Vec::new(), unexplained: total, total };
        if total == 0 || limits.conflicts == 0 {
            return conflicts;
        }
        let phrases = Phrases::new(self);
        let routes = Routes::new(&self.automaton, self.cfg.nonterminals.len(), &phrases);
        let explainer =
            Explainer { tables: self, phrases, routes, sets: self.automaton.sets.clone().into() };
        let groups = self.conflicted_states().flat_map(|state| {
            let groups = self.actions(state).into_iter().filter(|actions| actions.is_conflict());
            groups.filter_map(move |mut actions| {
                actions.tokens.retain(|&token| Some(token) != self.automaton.error_token);
                (!actions.tokens.is_empty()).then_some((state, actions))
            })
        });
        let steps = usize::try_from(limits.conflict_steps).unwrap_or(usize::MAX);
        let explained =
            groups.flat_map(|(state, actions)| explainer.explain(state, &actions, steps));
        for conflict in explained.take(limits.conflicts) {
            conflicts.unexplained -= conflict.tokens.len() * (conflict.choices.len() - 1);
            conflicts.explained.push(conflict);
        }
        conflicts
    }
}
