//! The best tree of every vertex, without listing trees.
//!
//! A tree's weight is its cost, then its preferences, then its size. Weights add up. Every turn of
//! a cycle adds to the size, and the generator lets none gain preference. So each vertex has a
//! lightest tree that is finite and made of its children's lightest.
//!
//! `min` does not add up in that way: the best tree need not be made of the best subtrees. So it
//! takes two passes. The first finds the best degree, the *floor*; the second weighs the trees that
//! use nothing under it.

use core::{
    cmp::{Ordering, Reverse},
    ops::Add,
};

use super::{
    Packed,
    order::Order,
    sppf::{Content, Packing, Sppf, VertexId},
};
use crate::{
    base::IdVec,
    source::Source,
    tables::{END, Reading, Rule},
    tree::{FlatNode, Label},
};

/// What trees are sorted by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Weight {
    /// The product of the degrees, as a fixed-point logarithm.
    cost: u64,
    /// The sum of the preferences, negated.
    dislike: i64,
    /// The number of nodes.
    size: u64,
}

impl Weight {
    /// The weight of what has no tree above the floor.
    pub const INFINITE: Self = Self { cost: u64::MAX, dislike: 0, size: u64::MAX };

    /// The weight of a node for `rule`.
    #[inline]
    pub fn of_rule(rule: Rule) -> Self {
        Self { cost: rule.cost, dislike: -i64::from(rule.preference), size: rule.is_counted.into() }
    }

    /// The weight of a token, or of a skip, which is no node.
    #[inline]
    pub fn of_token(reading: Reading) -> Self {
        Self { cost: reading.cost, dislike: 0, size: (reading.token != END).into() }
    }

    /// Whether it is that of a tree of degree 1.
    #[inline]
    pub fn is_perfect(self) -> bool {
        self.cost == 0
    }

    /// Whether it is infinite, or that of a tree with too many nodes to count.
    pub fn is_saturated(self) -> bool {
        self.size == u64::MAX
    }

    /// Whether the two have trees that are equally right and equally preferred.
    #[inline]
    pub fn ties_with(self, other: Self) -> bool {
        (self.cost, self.dislike) == (other.cost, other.dislike) && self.cost != u64::MAX
    }

    /// The weight of a tree in which a subtree of weight `old` is swapped for a later one.
    pub fn swap(self, old: Self, new: Self) -> Self {
        let (cost, size) = (self.cost.saturating_sub(old.cost), self.size.saturating_sub(old.size));
        Self { cost, dislike: self.dislike.saturating_sub(old.dislike), size } + new
    }
}

impl Add for Weight {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let cost = self.cost.saturating_add(other.cost);
        Self {
            cost,
            // What is infinite stays so, however much it is preferred.
            dislike: if cost == u64::MAX { 0 } else { self.dislike.saturating_add(other.dislike) },
            size: self.size.saturating_add(other.size),
        }
    }
}

/// What sorts the packings of a vertex: weight, then the earlier rule, then the longer first child.
pub type Rank = (Weight, u32, Reverse<u32>);

/// For each vertex, which of its packings a tree takes.
pub type Choices = IdVec<VertexId, u32>;

/// What has a say before the size does, where two packings [tie](Weight::ties_with).
pub trait Arbiter {
    /// Which comes first, with the chosen trees of its children.
    fn compare(&mut self, choices: &Choices, one: Packing, other: Packing) -> Ordering;

    /// Hears of the choice for `vertex`, and says whether that may change what it said before.
    fn note_choice(&mut self, choices: &Choices, vertex: VertexId) -> bool;
}

/// The arbiter where there is only one split.
pub struct Neutral;

impl Arbiter for Neutral {
    #[inline(always)]
    fn compare(&mut self, _: &Choices, _: Packing, _: Packing) -> Ordering {
        Ordering::Equal
    }

    #[inline(always)]
    fn note_choice(&mut self, _: &Choices, _: VertexId) -> bool {
        false
    }
}

/// The lightest tree of each vertex, among those with no degree under a floor.
#[derive(Clone, Debug)]
pub struct Ranking {
    pub floor: f64,
    pub weights: IdVec<VertexId, Weight>,
    pub choices: Choices,
}

impl Ranking {
    pub fn new(
        source: &Source<'_>,
        graph: &Sppf,
        order: &Order,
        floor: f64,
        arbiter: &mut impl Arbiter,
    ) -> Self {
        let count = graph.vertices.len();
        let mut ranking = Self {
            floor,
            weights: IdVec::filled(Weight::INFINITE, count),
            choices: IdVec::filled(0, count),
        };
        order.relax(|vertex| {
            let (weight, choice) = match graph.deciding_content(vertex) {
                Content::Flat(nodes) => (ranking.weigh_flat(source, nodes), 0),
                Content::Packed(packings) => ranking.choose(source, graph, packings, arbiter),
            };
            ranking.choices[vertex] = choice;
            let is_new = core::mem::replace(&mut ranking.weights[vertex], weight) != weight;
            is_new | (weight != Weight::INFINITE && arbiter.note_choice(&ranking.choices, vertex))
        });
        ranking
    }

    /// The place of `packing` among its vertex's packings.
    #[inline]
    pub fn rank(&self, source: &Source<'_>, graph: &Sppf, packing: Packing) -> Rank {
        (self.weigh(source, packing), packing.rule, Reverse(graph.first_end(packing)))
    }

    fn choose(
        &self,
        source: &Source<'_>,
        graph: &Sppf,
        packings: &[Packing],
        arbiter: &mut impl Arbiter,
    ) -> (Weight, u32) {
        let (mut best, mut choice) = (self.rank(source, graph, packings[0]), 0);
        for (index, &packing) in (1..).zip(&packings[1..]) {
            let rank = self.rank(source, graph, packing);
            let order = match rank.0.ties_with(best.0) {
                true => arbiter.compare(&self.choices, packing, packings[choice as usize]),
                false => Ordering::Equal,
            };
            if order.is_lt() || order.is_eq() && rank < best {
                (best, choice) = (rank, index);
            }
        }
        (best.0, choice)
    }

    #[inline]
    fn weigh(&self, source: &Source<'_>, packing: Packing) -> Weight {
        let of = |vertex: VertexId| self.weights.get(vertex).copied().unwrap_or_default();
        let own = packing.rule().map_or(Weight::default(), |rule| self.weigh_rule(source, rule));
        own + of(packing.first) + of(packing.rest)
    }

    fn weigh_flat(&self, source: &Source<'_>, nodes: &[FlatNode]) -> Weight {
        let weigh = |node: &FlatNode| match node.label() {
            Label::Vertex(vertex) => self.weights[vertex],
            Label::Rule(rule) => self.weigh_rule(source, rule),
            Label::Token(reading) => {
                let reading = source.reading(reading);
                self.above_floor(reading.degree, Weight::of_token(reading))
            }
        };
        nodes.iter().map(weigh).fold(Weight::default(), Add::add)
    }

    #[inline]
    fn weigh_rule(&self, source: &Source<'_>, rule: u32) -> Weight {
        let rule = source.grammar().rules.get(rule);
        self.above_floor(rule.degree, Weight::of_rule(rule))
    }

    #[inline]
    fn above_floor(&self, degree: f64, weight: Weight) -> Weight {
        if degree < self.floor { Weight::INFINITE } else { weight }
    }
}

/// The highest `min` degree of a tree.
pub fn best_floor(source: &Source<'_>, forest: &Packed) -> f64 {
    if source.least_degree() >= 1.0 {
        return 1.0;
    }
    let mut degrees = IdVec::filled(0f64, forest.graph.vertices.len());
    forest.order().relax(|vertex| {
        let of = |vertex: VertexId| degrees.get(vertex).copied().unwrap_or(1.0);
        let degree = match forest.graph.content(vertex) {
            Content::Flat(nodes) => nodes.iter().fold(1.0, |least, node| match node.label() {
                Label::Vertex(child) => of(child).min(least),
                _ => node.degree(source).min(least),
            }),
            Content::Packed(packings) => packings.iter().fold(0.0, |best, &packing| {
                packing
                    .degree(source.grammar())
                    .min(of(packing.first))
                    .min(of(packing.rest))
                    .max(best)
            }),
        };
        core::mem::replace(&mut degrees[vertex], degree) != degree
    });
    let skipped = source.skipped.iter().map(|skipped| skipped.degree(source));
    skipped.fold(degrees[forest.root], f64::min)
}

/// The highest degree under `floor` of a rule or token in the forest.
pub fn next_floor(source: &Source<'_>, forest: &Packed, floor: f64) -> Option<f64> {
    let mut next = 0f64;
    let mut consider = |degree: f64| {
        if degree < floor {
            next = degree.max(next);
        }
    };
    for &vertex in &forest.order().vertices {
        match forest.graph.content(vertex) {
            Content::Flat(nodes) => {
                nodes.iter().for_each(|node| consider(node.degree(source)));
            }
            Content::Packed(packings) => {
                packings.iter().for_each(|&packing| consider(packing.degree(source.grammar())));
            }
        }
    }
    (next > 0.0).then_some(next)
}
