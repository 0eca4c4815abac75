//! The values that do not depend on the input.

use std::convert::Infallible;

use flalr_runtime::{
    forest::size::charge_for_count,
    tables::{Grammar, NONE},
};

use super::{
    network::{Multiplier, Network, Node, Term},
    semirings::{Lightest, Semiring, Use},
};

/// The value of each rule, and after those the value of each node when it is empty.
pub struct Factors<S: Semiring> {
    pub semiring: S,
    pub values: Vec<S::Value>,
}

/// More nodes than the highest limit lets a tree have.
const TOO_MANY_NODES: f64 = (1 << 28) as f64;

impl Factors<Lightest> {
    /// The weights of the trees that use nothing under `floor`.
    ///
    /// An empty phrase can have exponentially many nodes, whose weight would outgrow any cost and
    /// let a worse tree win. So only [`TOO_MANY_NODES`] of them count.
    pub fn lightest(floor: f64, grammar: &Grammar, network: &Network) -> Self {
        let weigh = |node| {
            let unlimited = |_| Ok::<(), Infallible>(());
            let Ok(factors) = Self::new(Lightest { floor, node }, grammar, network, unlimited);
            factors
        };
        let mut factors = weigh(Lightest::NODE);
        if !network.nullable.is_empty() {
            for (weight, cost) in factors.values.iter_mut().zip(weigh(0.0).values) {
                *weight = weight.min(cost + TOO_MANY_NODES * Lightest::NODE);
            }
        }
        factors
    }
}

impl<S: Semiring> Factors<S> {
    /// The count of an empty phrase can have exponentially many digits, so `check` is asked about
    /// each value.
    pub fn new<E>(
        semiring: S,
        grammar: &Grammar,
        network: &Network,
        check: impl Fn(usize) -> Result<(), E>,
    ) -> Result<Self, E> {
        let rules = grammar.rules.iter().map(|rule| {
            semiring.of(Use { degree: rule.degree, cost: rule.cost, is_counted: rule.is_counted })
        });
        let mut values: Vec<_> = rules.collect();
        values.resize(values.len() + network.nodes.len(), S::ZERO);

        // If one member of a cycle can be empty then all can, so the last is never missed.
        let mut terms = Vec::new();
        for &node in &network.nullable {
            values[network.empty_factor(node)] = Self::empty(network, &values, node, &mut terms);
            check(charge_for_count(S::heap_bytes(&values[network.empty_factor(node)])))?;
            if let Some(cycle) = network.cycle(node).filter(|cycle| cycle.nodes.end == node + 1) {
                let first = network.empty_factor(cycle.nodes.start);
                let (factors, members) = values.split_at_mut(first);
                S::close(&terms, factors, &mut members[..cycle.nodes.len()]);
                terms.clear();
            }
        }
        Ok(Self { semiring, values })
    }

    /// The value of the ways for `node` to be empty that leave its cycle. The rest become `terms`.
    fn empty(network: &Network, values: &[S::Value], node: u32, terms: &mut Vec<Term>) -> S::Value {
        let members = network.cycle(node).map_or(node..node, |cycle| cycle.nodes.clone());
        let to = (node - members.start) as usize;
        let part = |node: u32| match members.contains(&node) {
            true => Multiplier::Member((node - members.start) as usize),
            false => Multiplier::Factor(network.empty_factor(node)),
        };
        let mut total = S::ZERO;
        let mut add = |total: &mut S::Value, parts| match parts {
            (Multiplier::Member(from), by) | (by, Multiplier::Member(from)) => {
                terms.push(Term { to, from, by });
            }
            (Multiplier::Factor(left), Multiplier::Factor(right)) => {
                S::add_product(total, &values[left], &values[right]);
            }
        };
        if let Node::Prefix { left, right } = network.nodes[node as usize] {
            add(&mut total, (part(left), part(right)));
        }
        for completion in network.completions.get(node) {
            match completion.node {
                NONE => S::add(&mut total, &values[completion.rule as usize]),
                rhs => add(&mut total, (part(rhs), Multiplier::Factor(completion.rule as usize))),
            }
        }
        S::settle(&mut total);
        total
    }
}
