//! The best repairs so far. A script counts only once its text has been lexed and parsed.

use alloc::{collections::BTreeSet, vec::Vec};

use super::{Parse, Repair, spell};
use crate::{
    base::Limit,
    recovery::problem::{Budget, Op, Problem},
    tables::Sample,
    tree::{Label, Tree},
};

/// Trying a candidate counts as this many steps for each of its tokens.
const STEPS_PER_PARSED_TOKEN: u64 = 1_000;

/// Repairs that are equally good.
pub struct Solutions<'p> {
    parse: Parse<'p>,
    /// The cost of their edits and of their trees.
    pub best: (u64, u64),
    /// How many are wanted.
    pub most: usize,
    /// Whether every script that might be better has been tried.
    pub is_proved: bool,
    /// The least that a script could cost whose tokens ran together as they were spelt. Other
    /// spellings might have kept them apart.
    unspelt: (u64, u64),
    repairs: Vec<Repair>,
    /// The script of the first.
    pub script: Vec<Op>,
    /// The tokens of each, since different edits can have the same effect.
    known: BTreeSet<Vec<u8>>,
}

impl<'p> Solutions<'p> {
    pub fn new(parse: Parse<'p>, most: usize) -> Self {
        let (repairs, script, known) = Default::default();
        let worst = (u64::MAX, u64::MAX);
        Self { parse, best: worst, most, is_proved: false, unspelt: worst, repairs, script, known }
    }

    pub fn is_empty(&self) -> bool {
        self.repairs.is_empty()
    }

    /// Whether a repair at these costs would be kept.
    pub fn would_keep(&self, costs: (u64, u64)) -> bool {
        costs < self.best || costs == self.best && self.repairs.len() < self.most
    }

    /// Spells and parses `script`, whose tree costs `least_tree` or more, and keeps it if it makes a
    /// sentence and is good enough.
    pub fn attempt(
        &mut self,
        problem: &Problem<'_>,
        script: &[Op],
        least_tree: u64,
        budget: &mut Budget<'_>,
    ) -> Result<(), Limit> {
        let edits = script.iter().map(|&op| problem.op_cost(op)).fold(0, u64::saturating_add);
        let is_spelt = spell::with_tree(problem, script, self.parse, |tree, tokens, added| {
            let costs = (edits, tree_cost(problem, tree));
            if costs < self.best {
                let fresh = Self::new(self.parse, self.most);
                *self = Self { best: costs, unspelt: self.unspelt, script: script.into(), ..fresh };
            }
            if self.would_keep(costs) && self.known.insert(tokens) {
                let degrees = script.iter().map(|&op| problem.degree(op));
                self.repairs.push(Repair::new(tree, degrees, spell::edits(problem, script, added)));
            }
        })?;
        if !is_spelt {
            self.unspelt = self.unspelt.min((edits, least_tree));
        }
        let tokens = (problem.lexemes.len() + script.len()) as u64;
        let steps = (tokens * STEPS_PER_PARSED_TOKEN).min(budget.left / 4 + STEPS_PER_PARSED_TOKEN);
        budget.spend(steps, 0)
    }

    pub fn into_repairs(mut self, problem: &Problem<'_>) -> Vec<Repair> {
        let is_optimal =
            self.is_proved && self.best <= self.unspelt && is_cheapest_best(problem, self.best.1);
        self.repairs.iter_mut().for_each(|repair| repair.is_optimal = is_optimal);
        self.repairs
    }
}

fn tree_cost(problem: &Problem<'_>, tree: &Tree<'_>) -> u64 {
    let source = tree.source();
    let costs = tree.nodes().iter().map(|node| match node.label() {
        Label::Token(reading) => source.reading(reading).cost,
        Label::Rule(rule) => source.grammar().rules.get(rule).cost,
        Label::Vertex(_) => 0,
    });
    costs.fold(problem.skips_cost(source), |all, cost| problem.join_trees(all, cost))
}

/// Whether the cheapest repair, whose tree costs `tree`, is also the one of the best degrees.
fn is_cheapest_best(problem: &Problem<'_>, tree: u64) -> bool {
    let (lexer, settings) = (&problem.source.tables().lexer, problem.source.settings());
    // Further edits of degree 1 cost a little, but might give a better tree for nothing.
    let has_free_edit = problem.least_cost() == 1;
    // The generator finds a token's best text for sure only if the DFA alone decides.
    let is_poor = |(token, (sample, best)): (u32, (Sample, f64))| {
        sample.degree < best
            && best >= settings.min_degree
            && !problem.source.tables().hints.is_error(token)
    };
    let mut samples = (0..).zip(lexer.samples.iter().zip(lexer.best_degrees.iter())).skip(1);
    // Text that is not split is proved only at the cheapest edit, which no other text can beat.
    let lacks_sample = (lexer.is_words || !lexer.matchers.list.is_empty())
        && problem.is_split
        && !problem.source.has_own_tokens
        && samples.any(is_poor);
    !lacks_sample && (!has_free_edit || tree == problem.skipped_cost())
}
