//! The scripts in the chart, best first, until the best repair is proved.
//!
//! The chart knows nothing of precedence, contexts, spelling or a bound on a product. Those can only
//! rule a script out or lower its tree, so the price that the chart gives a script is a bound: once
//! a parsed repair is as good as the next script's price, nothing further can beat it. Nearly always
//! the first script settles it.

use alloc::{
    collections::{BTreeSet, BinaryHeap},
    vec,
    vec::Vec,
};
use core::cmp::Reverse;

use super::{
    chart::{Chart, Rules},
    solutions::Solutions,
};
use crate::{
    base::{Algebra, Limit, cost::cost, key_map::KeyMap},
    recovery::{
        binary::Buckets,
        problem::{Budget, NEVER, Op, Price, Problem},
    },
    tables::NONE,
};

/// Looking at one way to make a vertex takes about this many steps.
const STEPS_PER_WAY: u64 = 4;
/// Passing an entry through a heap takes about this many.
const STEPS_PER_ENTRY: u64 = 64;
/// Room for the rounding of costs, in judging a tree to be under the minimum degree.
const ROUNDING: u64 = 1 << 16;

/// Finds the best repairs and proves them, or proves that there are none.
pub fn search(
    problem: &Problem<'_>,
    rules: &Rules,
    solutions: &mut Solutions<'_>,
) -> Result<(), Limit> {
    let mut budget = problem.budget();
    let chart = Chart::new(problem, rules, &mut budget)?;
    let skipped = problem.skipped_cost();
    let mut tried = BTreeSet::new();
    let (mut ceiling, mut most) = (chart.cost(chart.root()), 1);
    while ceiling < NEVER {
        let mut graph = Graph::new(&chart, ceiling, &mut budget)?;
        let scripts = graph.best_scripts(problem, most, &mut budget)?;
        let are_all = scripts.len() < most;
        for Script { price, ops } in scripts {
            let bound = (price.edits, problem.join_trees(price.tree, skipped));
            if solutions.would_keep(bound) && tried.insert(ops.clone()) {
                solutions.attempt(problem, &ops, bound.1, &mut budget)?;
            }
            solutions.is_proved |= solutions.best <= bound;
            if !solutions.would_keep(bound) {
                return Ok(());
            }
        }
        if !are_all {
            most *= 4;
        } else if solutions.best.0 < graph.next_ceiling {
            solutions.is_proved = true;
            return Ok(());
        } else {
            ceiling = graph.next_ceiling;
        }
    }
    Ok(())
}

#[derive(Clone)]
struct Script {
    price: Price,
    ops: Vec<Op>,
}

struct Edge {
    parent: u32,
    children: [u32; 2],
    op: Option<Op>,
    price: Price,
}

/// The part of the chart that scripts up to some cost pass through. Vertex 0 is the root.
struct Graph {
    edges: Vec<Edge>,
    /// For each vertex, the least cost of the edits outside it.
    outside: Vec<u64>,
    ceiling: u64,
    /// No script that was left out costs less than this.
    next_ceiling: u64,
}

impl Graph {
    /// Dijkstra's algorithm from the root, on the cost of the cheapest script through a vertex.
    fn new(chart: &Chart<'_>, ceiling: u64, budget: &mut Budget<'_>) -> Result<Self, Limit> {
        let mut graph =
            Self { edges: Vec::new(), outside: vec![NEVER], ceiling, next_ceiling: NEVER };
        let mut numbers = KeyMap::default();
        let mut reached = BinaryHeap::from([(Reverse(chart.cost(chart.root())), chart.root(), 0)]);
        while let Some((Reverse(through), vertex, parent)) = reached.pop() {
            if graph.outside[parent as usize] < NEVER {
                continue;
            }
            let outside = through - chart.cost(vertex);
            graph.outside[parent as usize] = outside;
            let mut steps = 0;
            chart.for_each_way(vertex, |way| {
                steps += STEPS_PER_WAY;
                let through = outside + chart.cost_by(&way);
                if !graph.admits(through) {
                    return;
                }
                let children = way.children.map(|child| {
                    let Some(child) = child else { return NONE };
                    let fresh = graph.outside.len() as u32;
                    let known = numbers.get_or_insert((child.cell(), child.part), fresh);
                    graph.outside.extend(known.is_none().then_some(NEVER));
                    reached.push((Reverse(through), child, known.unwrap_or(fresh)));
                    steps += STEPS_PER_ENTRY;
                    known.unwrap_or(fresh)
                });
                graph.edges.push(Edge { parent, children, op: way.op, price: chart.price(&way) });
            });
            budget.spend(steps, size_of_val(&*graph.edges))?;
        }
        Ok(graph)
    }

    fn admits(&mut self, cost: u64) -> bool {
        if cost > self.ceiling {
            self.next_ceiling = self.next_ceiling.min(cost);
        }
        cost <= self.ceiling
    }

    /// The `most` best different scripts of the root, in order.
    ///
    /// This is Knuth's algorithm, with each vertex finished up to `most` times. The best scripts of
    /// a vertex are made of the best of its children. But under a bound on a product those may be
    /// too weak to use, so there a script gives way only to those whose trees are as good.
    fn best_scripts(
        &mut self,
        problem: &Problem<'_>,
        most: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Script>, Limit> {
        let settings = problem.source.settings();
        let worst_tree = cost(settings.min_degree).saturating_add(ROUNDING);
        let bounds_product = settings.algebra != Algebra::Min && settings.min_degree > 0.0;
        let is_full = |known: &[Script], tree: u64| match bounds_product {
            true => known.iter().filter(|script| script.price.tree <= tree).count() >= most,
            false => known.len() == most,
        };
        let edges = core::mem::take(&mut self.edges);
        let users = (0u32..).zip(&edges).flat_map(|(index, edge)| {
            let sides = edge.children.into_iter().enumerate();
            sides
                .filter(|&(_, child)| child != NONE)
                .map(move |(side, child)| (child, (index, side)))
        });
        let users = Buckets::new(self.outside.len(), users);
        let mut scripts: Vec<Vec<Script>> = vec![Vec::new(); self.outside.len()];
        let leaves = (0u32..).zip(&edges).filter(|(_, edge)| edge.children[0] == NONE);
        let mut offers: BinaryHeap<_> =
            leaves.map(|(index, edge)| Reverse((edge.price, index, [0u32; 2]))).collect();
        while let Some(Reverse((price, index, choices))) = offers.pop() {
            let Edge { parent, children, op, .. } = edges[index as usize];
            let known = &scripts[parent as usize];
            if price.tree > worst_tree || is_full(known, price.tree) {
                continue;
            }
            let mut ops: Vec<Op> = op.into_iter().collect();
            for (child, choice) in children.into_iter().zip(choices).filter(|&(c, _)| c != NONE) {
                ops.extend(&scripts[child as usize][choice as usize].ops);
            }
            let bytes = offers.len() * size_of::<(Price, [u32; 3])>();
            budget.spend(size_of_val(&*ops) as u64 + 2 * known.len() as u64, bytes)?;
            if known.iter().any(|script| script.ops == ops) {
                continue;
            }
            let choice = known.len() as u32;
            scripts[parent as usize].push(Script { price, ops });
            if scripts[0].len() == most {
                break;
            }
            for &(index, side) in users.get(parent) {
                let edge = &edges[index as usize];
                if is_full(&scripts[edge.parent as usize], price.tree) {
                    continue;
                }
                let alone = [Script { price: Price::default(), ops: Vec::new() }];
                let others =
                    scripts.get(edge.children[1 - side] as usize).map_or(&alone[..], |s| s);
                budget.spend(others.len() as u64 * STEPS_PER_ENTRY, 0)?;
                for (other_choice, other) in (0..).zip(others) {
                    let price = problem.join(problem.join(edge.price, price), other.price);
                    if self.admits(price.edits + self.outside[edge.parent as usize]) {
                        let mut choices = [other_choice; 2];
                        choices[side] = choice;
                        offers.push(Reverse((price, index, choices)));
                    }
                }
            }
        }
        Ok(scripts.swap_remove(0))
    }
}
