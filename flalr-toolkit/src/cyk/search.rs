//! The trees of a chart, lightest first.
//!
//! The chart stores no links. The ways to make a phrase are found again from the weights, and only
//! for the phrases of the trees that are asked for.
//!
//! A tree is named by the rank of the way that it takes at each phrase, in preorder. Its successors
//! each take the next way at one phrase, no earlier than the last that was changed, and the lightest
//! way everywhere after. That is Lawler's partition: it gives every tree once, even round a cycle.

use std::{cmp::Reverse, collections::BinaryHeap, sync::Arc};

use flalr_runtime::{
    Limit,
    tables::NONE,
    tokens::Input,
    tree::{FlatBuilder, FlatNode},
};
use rustc_hash::FxHashMap;

use super::{
    chart::Chart,
    factors::Factors,
    network::{Network, Node},
    semirings::Lightest,
};

/// The weight of the lightest tree of every phrase.
pub struct Weights {
    pub network: Arc<Network>,
    pub factors: Arc<Factors<Lightest>>,
    pub chart: Chart<f64>,
}

/// A node over a span.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Phrase {
    pub node: u32,
    pub from: u32,
    pub to: u32,
}

/// One way to make a phrase, and the weight of its lightest tree.
#[derive(Clone, Copy)]
struct Way {
    weight: f64,
    /// The rule of a nonterminal, or where a prefix splits.
    choice: u32,
    /// The right side of the rule.
    rhs: u32,
}

impl Weights {
    /// Infinite if `phrase` has no tree.
    pub fn of(&self, Phrase { node, from, to }: Phrase) -> f64 {
        if from == to {
            return self.factors.values[self.network.empty_factor(node)];
        }
        self.chart.get(node, from, to).copied().unwrap_or(f64::INFINITY)
    }

    /// The lightest first; then the earlier rule, or the longer left part. The arithmetic repeats
    /// that of the fill, so the first has just the weight of the phrase.
    fn ways(&self, phrase: Phrase) -> Vec<Way> {
        let Phrase { node, from, to } = phrase;
        let cycle = self.network.cycle(node);
        let turns = |part: Phrase| {
            part.to - part.from == to - from && cycle.is_some_and(|c| c.nodes.contains(&part.node))
        };
        let join =
            |is_turn, one, other| if is_turn { Lightest::turn(one, other) } else { one + other };
        let mut ways = Vec::new();
        if let Node::Prefix { left, right } = self.network.nodes[node as usize] {
            ways.extend((from..=to).rev().map(|split| {
                let left = Phrase { node: left, from, to: split };
                let right = Phrase { node: right, from: split, to };
                let weight = join(turns(left) || turns(right), self.of(left), self.of(right));
                Way { weight, choice: split, rhs: NONE }
            }));
        }
        ways.extend(self.network.completions.get(node).iter().filter_map(|completion| {
            let own = self.factors.values[completion.rule as usize];
            let rhs = Phrase { node: completion.node, from, to };
            let weight = match rhs.node {
                NONE => (from == to).then_some(own)?,
                _ => join(turns(rhs), Some(self.of(rhs)).filter(|rhs| rhs.is_finite())?, own),
            };
            Some(Way { weight, choice: completion.rule, rhs: rhs.node })
        }));
        ways.retain(|way| way.weight.is_finite());
        ways.sort_by(|one, other| one.weight.total_cmp(&other.weight));
        ways
    }
}

/// A tree that is not given yet: one that was, with the next way at one phrase.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The bits of its weight, which sort as the weight does.
    weight: u64,
    /// An index into [`Search::given`], or [`NONE`] for the lightest tree.
    origin: u32,
    change: usize,
}

enum Task {
    Phrase(Phrase),
    Rule(u32),
}

pub struct Search {
    weights: Arc<Weights>,
    root: Phrase,
    ways: FxHashMap<Phrase, Vec<Way>>,
    /// The ranks of each tree given, up to its last change.
    given: Vec<Vec<u32>>,
    candidates: BinaryHeap<Reverse<Candidate>>,
}

impl Search {
    /// `root` must have a tree.
    pub fn new(weights: Arc<Weights>, root: Phrase) -> Self {
        let lightest = Candidate { weight: weights.of(root).to_bits(), origin: NONE, change: 0 };
        let candidates = BinaryHeap::from([Reverse(lightest)]);
        Self { weights, root, ways: FxHashMap::default(), given: Vec::new(), candidates }
    }

    /// The nodes of the next tree. Empty phrases can make a tree of any size, so `check` is asked
    /// whether it may take so many bytes.
    pub fn next(
        &mut self,
        source: &Input<'_>,
        check: impl Fn(usize) -> Result<(), Limit>,
    ) -> Result<Option<Vec<FlatNode>>, Limit> {
        let Some(Reverse(candidate)) = self.candidates.pop() else { return Ok(None) };
        let mut ranks = Vec::new();
        if let Some(origin) = self.given.get(candidate.origin as usize) {
            ranks.clone_from(origin);
            ranks.resize(candidate.change + 1, 0);
            ranks[candidate.change] += 1;
        }
        let (mut tree, mut tasks) = (FlatBuilder::default(), vec![Task::Phrase(self.root)]);
        let mut visited = 0;
        while let Some(task) = tasks.pop() {
            let phrase = match task {
                Task::Phrase(phrase) => phrase,
                Task::Rule(rule) => {
                    tree.rule(rule, source.grammar().rules.get(rule).rhs.len);
                    continue;
                }
            };
            let node = self.weights.network.nodes[phrase.node as usize];
            if let Node::Token(token) = node {
                tree.token(leaf(source, phrase.from, token));
                continue;
            }
            let ways = self.ways.entry(phrase).or_insert_with(|| self.weights.ways(phrase));
            let rank = ranks.get(visited).map_or(0, |&rank| rank as usize);
            let way = ways[rank];
            if let Some(next) = ways.get(rank + 1).filter(|_| visited >= candidate.change) {
                let weight = f64::from_bits(candidate.weight) + (next.weight - way.weight);
                let (weight, origin) = (weight.to_bits(), self.given.len() as u32);
                self.candidates.push(Reverse(Candidate { weight, origin, change: visited }));
            }
            visited += 1;
            check(visited * (size_of::<FlatNode>() + size_of::<Candidate>()))?;
            if let Node::Prefix { left, right } = node {
                tasks.push(Task::Phrase(Phrase { node: right, from: way.choice, ..phrase }));
                tasks.push(Task::Phrase(Phrase { node: left, to: way.choice, ..phrase }));
            } else {
                tasks.push(Task::Rule(way.choice));
                let rhs = Phrase { node: way.rhs, ..phrase };
                tasks.extend((way.rhs != NONE).then_some(Task::Phrase(rhs)));
            }
        }
        self.given.push(ranks);
        Ok(Some(tree.finish()))
    }
}

/// The lexeme at `position`, read as `token`.
fn leaf(source: &Input<'_>, position: u32, token: u32) -> FlatNode {
    let lexeme = super::lexemes(source)[position as usize];
    let reading = lexeme.readings.indices().find(|&reading| source.reading(reading).token == token);
    FlatNode::token(
        reading.expect("the chart has only tokens that were read"),
        lexeme.start,
        lexeme.end,
    )
}
