//! What the searches share: the input, the price of each edit, the steps left and the best so far.

use alloc::{collections::BTreeSet, vec::Vec};

use super::{EditKind, Parse, Repair, spell};
use crate::{
    base::{Algebra, Limit, cost::cost},
    source::{Skip, Source},
    tables::{END, NONE, Reading, Sample},
    tokens::{Input, Lexeme},
    tree::{FlatNode, Label, Tree},
};

/// The cost of what cannot be done. A few of them can be added without overflow.
pub const NEVER: u64 = u64::MAX / 8;

/// Trying a candidate counts as this many steps for each of its tokens.
const STEPS_PER_PARSED_TOKEN: u64 = 1_000;
/// A growing budget gains the limit on steps for each this many tokens.
const TOKENS_PER_LIMIT: u64 = 100_000;

/// An edit in a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Op {
    /// The lexeme that it changes, or inserts before.
    pub at: u32,
    pub kind: EditKind,
    /// The token that it adds, or [`NONE`].
    pub token: u32,
}

/// What sorts scripts, and their parts. Less is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Price {
    /// The product of the edits' degrees, as a fixed-point logarithm.
    pub edits: u64,
    /// The degree of the tree, likewise.
    pub tree: u64,
    /// Roughly the bytes lost or made up. Among equally good repairs it picks the most modest.
    pub change: u64,
}

pub struct Problem<'a> {
    /// The input, without its lexemes.
    pub source: Input<'a>,
    pub lexemes: Vec<Lexeme>,
    /// For each token, the cost of its sample's degree, or [`NEVER`] if no edit can add it.
    pub token_costs: Vec<u64>,
    edit_costs: [u64; 4],
    parse: Parse<'a>,
}

impl<'a> Problem<'a> {
    pub fn new(mut source: Input<'a>, parse: Parse<'a>) -> Result<Self, Limit> {
        source.find_lexemes_within_limit()?;
        let lexemes = source.scan_as_read().collect();
        source.lexemes = None;
        let (lexer, settings) = (&source.tables().lexer, source.settings());
        let token_cost = |token| match lexer.samples.get(token).degree {
            _ if token == END => NEVER,
            _ if source.has_own_tokens => 0,
            degree if degree > 0.0 && degree >= settings.min_degree => cost(degree),
            _ => NEVER,
        };
        // An edit of degree 1 still costs a little, so that none is made without need.
        let edit_cost = |kind| match kind {
            EditKind::Swap if !lexer.is_words => NEVER,
            _ => cost(settings.edit_degrees.of(kind)).clamp(1, NEVER),
        };
        let kinds = [EditKind::Insert, EditKind::Delete, EditKind::Replace, EditKind::Swap];
        Ok(Self {
            token_costs: (0..source.grammar().token_count).map(token_cost).collect(),
            edit_costs: kinds.map(edit_cost),
            source,
            lexemes,
            parse,
        })
    }

    /// Whether the cheapest repair, whose tree costs `tree`, is also the one of the best degrees.
    fn is_cheapest_best(&self, tree: u64) -> bool {
        let (lexer, settings) = (&self.source.tables().lexer, self.source.settings());
        // Further edits of degree 1 cost a little, but might give a better tree for nothing.
        let has_free_edit = self.least_cost() == 1;
        // The generator finds a token's best text for sure only if the DFA alone decides.
        let is_poor =
            |(sample, best): (Sample, f64)| sample.degree < best && best >= settings.min_degree;
        let lacks_sample = (lexer.is_words || !lexer.matchers.list.is_empty())
            && !self.source.has_own_tokens
            && lexer.samples.iter().zip(lexer.best_degrees.iter()).skip(1).any(is_poor);
        !lacks_sample && (!has_free_edit || tree == self.skipped_cost())
    }

    /// The cost of an edit, or [`NEVER`].
    #[inline]
    pub fn cost(&self, kind: EditKind) -> u64 {
        self.edit_costs[kind as usize]
    }

    /// The cost of the cheapest edit, which no repair can be under.
    pub fn least_cost(&self) -> u64 {
        self.edit_costs.into_iter().fold(NEVER, u64::min)
    }

    /// The price of `op`, with that of the token that it adds.
    pub fn price(&self, op: Op) -> Price {
        let lost = match op.kind {
            EditKind::Insert | EditKind::Swap => 0,
            EditKind::Delete | EditKind::Replace => self.text_of(op.at).len() + 1,
        };
        let (tree, made_up) = match op.token {
            NONE => (0, 0),
            token => {
                let made_up = self.sample(token).len() + 2 * usize::from(self.is_named(token));
                (self.token_costs[token as usize], made_up)
            }
        };
        Price { edits: self.cost(op.kind), tree, change: (lost + made_up) as u64 }
    }

    /// The price of two parts of one repair together.
    pub fn join(&self, first: Price, second: Price) -> Price {
        Price {
            edits: first.edits.saturating_add(second.edits),
            tree: self.join_trees(first.tree, second.tree),
            change: first.change.saturating_add(second.change),
        }
    }

    pub fn join_trees(&self, first: u64, second: u64) -> u64 {
        match self.source.settings().algebra {
            Algebra::Min => first.max(second),
            Algebra::Product | Algebra::Sum => first.saturating_add(second),
        }
    }

    /// The cost that skipped text adds to every tree.
    pub fn skipped_cost(&self) -> u64 {
        self.skips_cost(&self.source, &self.source.skipped)
    }

    fn skips_cost(&self, source: &Source<'_>, skips: &[Skip]) -> u64 {
        skips.iter().fold(0, |all, skip| self.join_trees(all, source.reading(skip.reading).cost))
    }

    /// The readings of the lexeme at `index` that are switched on.
    #[inline]
    pub fn readings(&self, index: u32) -> impl Iterator<Item = Reading> {
        let numbers = self.lexemes[index as usize].readings.indices();
        let readings = numbers.map(|number| self.source.reading(number));
        readings.filter(|reading| reading.degree >= self.source.settings().min_degree)
    }

    pub fn text_of(&self, index: u32) -> &'a str {
        let lexeme = self.lexemes[index as usize];
        self.source.text.get(lexeme.start as usize..lexeme.end as usize).unwrap_or_default()
    }

    /// The text that stands for `token`; for a token that only the user's lexer has, its name.
    pub fn sample(&self, token: u32) -> &str {
        let tables = self.source.tables();
        Some(tables.sample(token))
            .filter(|text| !text.is_empty())
            .unwrap_or(tables.grammar.name(token))
    }

    pub fn is_named(&self, token: u32) -> bool {
        !self.source.grammar().symbols.get(token).is_literal
    }

    /// The limit on steps, as a budget for one search.
    pub fn budget(&self) -> Budget<'_> {
        Budget { source: &self.source, left: self.source.settings().limits.repair_steps }
    }

    /// The same for a search whose work is linear, with more steps for more tokens.
    pub fn growing_budget(&self) -> Budget<'_> {
        let Budget { source, left } = self.budget();
        let growth = (left / TOKENS_PER_LIMIT).saturating_mul(self.lexemes.len() as u64);
        Budget { source, left: left.saturating_add(growth) }
    }

    /// Spells and parses `script`, whose tree costs `least_tree` or more, and offers it to
    /// `solutions` if it makes a sentence.
    pub fn attempt(
        &self,
        script: &[Op],
        least_tree: u64,
        solutions: &mut Solutions,
        budget: &mut Budget<'_>,
    ) -> Result<(), Limit> {
        let edits = script.iter().map(|op| self.cost(op.kind)).fold(0, u64::saturating_add);
        let parsed =
            spell::with_input(self, script, |input, tokens, added| match (self.parse)(input) {
                Ok(tree) => {
                    let repair = || Repair::new(&tree, script, spell::edits(self, script, added));
                    solutions.offer((edits, self.tree_cost(&tree)), tokens, repair);
                    Ok(())
                }
                Err(rejection) => rejection.limit().map_or(Ok(()), Err),
            });
        if parsed.transpose()?.is_none() {
            solutions.unspelt = solutions.unspelt.min((edits, least_tree));
        }
        let tokens = (self.lexemes.len() + script.len()) as u64;
        budget.spend(
            (tokens * STEPS_PER_PARSED_TOKEN).min(budget.left / 4 + STEPS_PER_PARSED_TOKEN),
            0,
        )
    }

    fn tree_cost(&self, tree: &Tree<'_>) -> u64 {
        let source = tree.source();
        let skipped = self.skips_cost(source, &source.skipped);
        self.join_trees(self.nodes_cost(source, tree.nodes()), skipped)
    }

    fn nodes_cost(&self, source: &Source<'_>, nodes: &[FlatNode]) -> u64 {
        let costs = nodes.iter().map(|node| match node.label() {
            Label::Token(reading) => source.reading(reading).cost,
            Label::Rule(rule) => source.grammar().rules.get(rule).cost,
            Label::Vertex(_) => 0,
        });
        costs.fold(0, |all, cost| self.join_trees(all, cost))
    }
}

/// The steps that a search has left. A step is about one addition in the chart.
pub struct Budget<'a> {
    source: &'a Source<'a>,
    pub left: u64,
}

impl Budget<'_> {
    /// Whether a search that holds `bytes` of memory may take `steps`.
    pub fn spend(&mut self, steps: u64, bytes: usize) -> Result<(), Limit> {
        self.source.settings().check(bytes)?;
        self.left = self.left.checked_sub(steps).ok_or(self.limit())?;
        Ok(())
    }

    pub fn limit(&self) -> Limit {
        Limit::RepairSteps(self.source.settings().limits.repair_steps)
    }
}

/// The best repairs so far, which are equally good.
pub struct Solutions {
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
    /// The tokens of each, since different edits can have the same effect.
    known: BTreeSet<Vec<u8>>,
}

impl Solutions {
    pub fn new(most: usize) -> Self {
        let (repairs, known) = Default::default();
        let worst = (u64::MAX, u64::MAX);
        Self { best: worst, most, is_proved: false, unspelt: worst, repairs, known }
    }

    pub fn is_empty(&self) -> bool {
        self.repairs.is_empty()
    }

    /// Whether a repair at these costs would be kept.
    pub fn would_keep(&self, costs: (u64, u64)) -> bool {
        costs < self.best || costs == self.best && self.repairs.len() < self.most
    }

    fn offer(&mut self, costs: (u64, u64), tokens: Vec<u8>, repair: impl FnOnce() -> Repair) {
        if costs < self.best {
            *self = Self { best: costs, unspelt: self.unspelt, ..Self::new(self.most) };
        }
        if self.would_keep(costs) && self.known.insert(tokens) {
            self.repairs.push(repair());
        }
    }

    pub fn into_repairs(mut self, problem: &Problem<'_>) -> Vec<Repair> {
        let is_optimal =
            self.is_proved && self.best <= self.unspelt && problem.is_cheapest_best(self.best.1);
        self.repairs.iter_mut().for_each(|repair| repair.is_optimal = is_optimal);
        self.repairs
    }
}
