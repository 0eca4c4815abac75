//! A user's own value over all the trees of a forest.

use alloc::vec::Vec;
use core::fmt;

use super::{
    Packed,
    sppf::{Content, Packing, VertexId},
};
use crate::{
    base::IdVec,
    source::Source,
    tree::{FlatNode, Label, Node, Rule},
};

/// A way to value every tree of a forest at once: see [`Forest::fold`](crate::Forest::fold).
///
/// A tree's value is that of its root's rule `times` those of its children, from left to right.
/// The forest's value is the `plus` of its trees' values. Both must be associative, `plus` must be
/// commutative, and `times` must distribute over it.
///
/// ```
/// use flalr_runtime::{Node, Rule, Semiring};
///
/// /// The fewest rules of degree below 1 that any tree uses.
/// struct FewestMistakes;
///
/// impl Semiring for FewestMistakes {
///     type Value = u32;
///     fn token(&mut self, _: Node) -> u32 { 0 }
///     fn rule(&mut self, rule: Rule) -> u32 { (rule.degree() < 1.0).into() }
///     fn times(&mut self, left: u32, right: &u32) -> u32 { left + right }
///     fn plus(&mut self, one: u32, other: u32) -> u32 { one.min(other) }
/// }
///
/// let rules = r#"S -> S "a" [0.9] | S "a" "a" [0.5] | "a";"#;
/// let parser = flalr_gen::Grammar::from_text(rules)?.parser()?;
/// assert_eq!(parser.parse("a a a")?.fold(&mut FewestMistakes)?, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Semiring {
    /// The values.
    type Value: Clone;
    /// The value of a token.
    fn token(&mut self, token: Node<'_, '_>) -> Self::Value;
    /// The value of one use of a rule. The rules of groups and repeats come here too.
    fn rule(&mut self, rule: Rule<'_>) -> Self::Value;
    /// The value of two parts of one tree.
    fn times(&mut self, left: Self::Value, right: &Self::Value) -> Self::Value;
    /// The value of two ways to parse the same part.
    fn plus(&mut self, one: Self::Value, other: Self::Value) -> Self::Value;
}

/// The forest has a cycle, and so infinitely many trees: a fold over them would not end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cyclic;

impl fmt::Display for Cyclic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the forest has a cycle, and so infinitely many trees")
    }
}

impl core::error::Error for Cyclic {}

const CHILDREN_FIRST: &str = "a child is valued before its parents, and kept until the last";

/// The values of the vertices that are still needed.
pub(super) struct Values<V>(IdVec<VertexId, Option<V>>);

impl<V> Values<V> {
    #[inline]
    pub fn of(&self, child: VertexId) -> &V {
        self.0[child].as_ref().expect(CHILDREN_FIRST)
    }
}

/// The value of a vertex, by a `times` for each child of each packing and a `plus` between them.
pub(super) fn sum_of_products<S: Semiring>(
    source: &Source<'_>,
    semiring: &mut S,
    packings: &[Packing],
    values: &Values<S::Value>,
) -> S::Value {
    let total = packings.iter().fold(None, |total, packing| {
        let mut children = packing.children().map(|child| values.of(child));
        let first = match packing.rule() {
            None => children.next().expect("a tail has two children").clone(),
            Some(rule) => semiring.rule(Rule::new(source.grammar(), rule)),
        };
        let value = children.fold(first, |value, child| semiring.times(value, child));
        Some(match total {
            Some(total) => semiring.plus(total, value),
            None => value,
        })
    });
    total.expect("a vertex has a packing")
}

/// The value of a forest. `combine` is [`sum_of_products`], or a quicker way to the same value.
pub(super) fn fold_packed<S: Semiring>(
    source: &Source<'_>,
    forest: &Packed,
    semiring: &mut S,
    combine: impl Fn(&Source<'_>, &mut S, &[Packing], &Values<S::Value>) -> S::Value,
) -> Result<S::Value, Cyclic> {
    let (graph, order) = (&forest.graph, forest.order());
    if !order.cycles.is_empty() {
        return Err(Cyclic);
    }
    // A value is dropped after its last use. Counts grow with the input, and keeping all of them
    // would take quadratic memory.
    let mut last_uses = Vec::new();
    if core::mem::needs_drop::<S::Value>() {
        let mut is_used = IdVec::filled(false, graph.vertices.len());
        for &vertex in order.vertices.iter().rev() {
            graph.for_each_child(vertex, |child| {
                if !is_used[child] {
                    is_used[child] = true;
                    last_uses.push((vertex, child));
                }
            });
        }
    }
    let mut values: Values<S::Value> = Values(IdVec::filled(None, graph.vertices.len()));
    for &vertex in &order.vertices {
        let value = match graph.content(vertex) {
            Content::Flat(nodes) => fold_flat(source, nodes, semiring, |it| values.of(it).clone()),
            Content::Packed(packings) => combine(source, semiring, packings, &values),
        };
        values.0[vertex] = Some(value);
        while let Some((_, child)) = last_uses.pop_if(|(user, _)| *user == vertex) {
            values.0[child] = None;
        }
    }
    Ok(values.0[forest.root].take().expect(CHILDREN_FIRST))
}

/// The value of one flat subtree, whose leaves may be vertices.
pub(super) fn fold_flat<S: Semiring>(
    source: &Source<'_>,
    nodes: &[FlatNode],
    semiring: &mut S,
    value_of_vertex: impl Fn(VertexId) -> S::Value,
) -> S::Value {
    let mut values = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        let value = match node.label() {
            Label::Token(_) => semiring.token(Node::new(source, nodes, index)),
            Label::Vertex(vertex) => value_of_vertex(vertex),
            Label::Rule(rule) => {
                let first = values.len() - source.grammar().rules.get(rule).rhs.len as usize;
                let own = semiring.rule(Rule::new(source.grammar(), rule));
                values.drain(first..).fold(own, |value, child| semiring.times(value, &child))
            }
        };
        if index + 1 == nodes.len() {
            return value;
        }
        values.push(value);
    }
    unreachable!("a subtree has a root")
}
