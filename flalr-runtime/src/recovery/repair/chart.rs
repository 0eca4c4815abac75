//! The least cost of editing each stretch of the input into each part of the grammar.
//!
//! This is Aho and Peterson's error-correcting parser as a dense CYK chart. A token takes in the
//! deletions before it, and the end marker those after the last token. With swaps there is a
//! further position in the middle of each swapped pair, since the two words may fall in different
//! phrases.

use alloc::{vec, vec::Vec};

use crate::{
    base::{EditKind, Limit},
    recovery::{
        binary::{Binarised, Buckets, Production},
        problem::{Budget, NEVER, Op, Price, Problem},
    },
    tables::{END, NONE},
};

/// Working out a token's cost in a cell takes about this many steps.
const STEPS_PER_TOKEN: u64 = 8;

/// The rules that some parse can use, and above them one that ends the input.
pub struct Rules {
    pairs: Vec<Production>,
    all: Vec<Production>,
    pub by_parent: Buckets<Production>,
    pub root: u32,
}

impl Rules {
    pub fn new(problem: &Problem<'_>) -> Self {
        let (grammar, settings) = (problem.source.grammar(), &problem.source.settings());
        let Binarised { productions: mut all, part_count } =
            Binarised::new(grammar, |rule| rule.reach > 0.0 && rule.reach >= settings.min_degree);
        let (root, start) = (part_count as u32, grammar.starts.get(settings.start));
        all.push(Production { parent: root, left: start, right: END, rule: NONE });
        Self {
            pairs: all.iter().copied().filter(|production| production.right != NONE).collect(),
            by_parent: Buckets::new(part_count + 1, all.iter().map(|&p| (p.parent, p))),
            all,
            root,
        }
    }
}

/// A part over the stretch between two positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Vertex {
    pub part: u32,
    from: u32,
    to: u32,
}

impl Vertex {
    /// The number of its stretch.
    pub fn cell(self) -> u32 {
        self.to * (self.to + 1) / 2 + self.from
    }
}

/// One way to make a vertex: an edit, then up to two smaller vertices.
#[derive(Clone, Copy, Debug, Default)]
pub struct Way {
    pub op: Option<Op>,
    pub children: [Option<Vertex>; 2],
    /// The cost of the degree of its rule or reading.
    tree: u64,
}

pub struct Chart<'a> {
    problem: &'a Problem<'a>,
    rules: &'a Rules,
    /// How many positions there are to a lexeme.
    stride: u32,
    width: usize,
    /// By cell, then by part.
    costs: Vec<u64>,
}

impl<'a> Chart<'a> {
    /// Fills the chart. If the budget is plainly too small, it fails before any work.
    pub fn new(
        problem: &'a Problem<'a>,
        rules: &'a Rules,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Limit> {
        let stride = if problem.cost(EditKind::Swap) < NEVER { 2 } else { 1 };
        let end = problem.lexemes.len() as u64 * u64::from(stride);
        if end >= u64::from(u16::MAX) {
            return Err(budget.limit());
        }
        let (cells, splits) = ((end + 1) * (end + 2) / 2, (end * end * end - end) / 6);
        let (width, tokens) = (rules.root as usize + 1, problem.token_costs.len() as u64);
        let steps = splits.saturating_mul(rules.pairs.len() as u64);
        let len = usize::try_from(cells).unwrap_or(usize::MAX).saturating_mul(width);
        let bytes = len.saturating_mul(size_of::<u64>());
        budget.spend(steps.saturating_add(cells * tokens * STEPS_PER_TOKEN), bytes)?;

        let mut chart = Self { problem, rules, stride, width, costs: vec![NEVER; len] };
        let mut cell = vec![NEVER; width];
        for to in 0..=end as u32 {
            for from in (0..=to).rev() {
                chart.fill(&mut cell, from, to);
                chart.close(&mut cell, from == to, budget)?;
                let first = chart.index(Vertex { part: 0, from, to });
                chart.costs[first..first + width].copy_from_slice(&cell);
            }
        }
        // A sum that passes for `NEVER` proves nothing: it is of millions of insertions.
        let may_overflow = cell.iter().any(|cost| (NEVER / 4..NEVER).contains(cost));
        if may_overflow && chart.cost(chart.root()) == NEVER {
            Err(budget.limit())
        } else {
            Ok(chart)
        }
    }

    /// The whole input as a sentence.
    pub fn root(&self) -> Vertex {
        let to = self.problem.lexemes.len() as u32 * self.stride;
        Vertex { part: self.rules.root, from: 0, to }
    }

    /// The least cost of the edits in `vertex`.
    #[inline]
    pub fn cost(&self, vertex: Vertex) -> u64 {
        self.costs[self.index(vertex)]
    }

    /// The least cost of the edits in a vertex that is made by `way`.
    #[inline]
    pub fn cost_by(&self, way: &Way) -> u64 {
        let children = way.children.iter().flatten().map(|&child| self.cost(child));
        way.op.map_or(0, |op| self.problem.op_cost(op)) + children.sum::<u64>()
    }

    /// The price of `way` without its children.
    pub fn price(&self, way: &Way) -> Price {
        let own = Price { tree: way.tree, ..Price::default() };
        way.op.map_or(own, |op| self.problem.join(own, self.problem.price(op)))
    }

    /// Calls `visit` for each way to make `vertex`, at whatever cost.
    pub fn for_each_way(&self, vertex: Vertex, mut visit: impl FnMut(Way)) {
        let grammar = self.problem.source.grammar();
        let Vertex { part, from, to } = vertex;
        if part < grammar.token_count {
            return self.for_each_token_way(vertex, visit);
        }
        for &Production { left, right, rule, .. } in self.rules.by_parent.get(part) {
            let tree = if rule == NONE { 0 } else { grammar.rules.get(rule).cost };
            let child = |part, from, to| (part != NONE).then_some(Vertex { part, from, to });
            let middles = if right == NONE { to..=to } else { from..=to };
            for middle in middles.filter(|_| left != NONE || from == to) {
                let children = [child(left, from, middle), child(right, middle, to)];
                visit(Way { op: None, children, tree });
            }
        }
    }

    #[inline]
    fn for_each_token_way(&self, vertex: Vertex, mut visit: impl FnMut(Way)) {
        let (Vertex { part: token, from, to }, stride) = (vertex, self.stride);
        let (at, is_mid_swap) = (from / stride, from % stride != 0);
        let can_add = self.problem.token_costs[token as usize] < NEVER;
        let edit = |kind, at, token| Some(Op { at, kind, token });
        let reading = |index| self.problem.readings(index).find(|reading| reading.token == token);
        let mut leaf = |op, tree| visit(Way { op, children: [None; 2], tree });
        match to - from {
            0 if token == END => leaf(None, 0),
            0 if can_add => leaf(edit(EditKind::Insert, from.div_ceil(stride), token), 0),
            3 if is_mid_swap => reading(at).into_iter().for_each(|second| leaf(None, second.cost)),
            _ if is_mid_swap => {}
            len if len == stride => {
                reading(at).into_iter().for_each(|kept| leaf(None, kept.cost));
                if can_add {
                    leaf(edit(EditKind::Replace, at, token), 0);
                }
            }
            1 if (at as usize + 1) < self.problem.lexemes.len() => {
                let swap = edit(EditKind::Swap, at, NONE);
                reading(at + 1).into_iter().for_each(|first| leaf(swap, first.cost));
            }
            _ => {}
        }
        if !is_mid_swap && from + stride <= to {
            let rest = Some(Vertex { from: from + stride, ..vertex });
            visit(Way { op: edit(EditKind::Delete, at, NONE), children: [rest, None], tree: 0 });
        }
    }

    /// Sets `cell` to what shorter stretches give it.
    fn fill(&self, cell: &mut [u64], from: u32, to: u32) {
        cell.fill(NEVER);
        for (part, least) in (0..).zip(&mut cell[..self.problem.token_costs.len()]) {
            let lower = |way| *least = self.cost_by(&way).min(*least);
            self.for_each_token_way(Vertex { part, from, to }, lower);
        }
        for middle in from + 1..to {
            let (lefts, rights) = (self.row(from, middle), self.row(middle, to));
            for pair in &self.rules.pairs {
                let least = &mut cell[pair.parent as usize];
                *least = (lefts[pair.left as usize] + rights[pair.right as usize]).min(*least);
            }
        }
    }

    /// Applies the productions that have one child over the whole stretch, until nothing improves.
    /// Sweeps go both ways, so chains of rules settle at once in whichever order they are written.
    fn close(
        &self,
        cell: &mut [u64],
        is_empty: bool,
        budget: &mut Budget<'_>,
    ) -> Result<(), Limit> {
        let inserted = self.row(0, 0);
        let mut apply = |has_improved: bool, &Production { parent, left, right, .. }: &_| {
            let (left, right) = (left as usize, right as usize);
            let cost = match (cell.get(left), cell.get(right)) {
                (None, _) if is_empty => 0,
                (None, _) => NEVER,
                (Some(&only), None) => only,
                (Some(first), Some(second)) if is_empty => first + second,
                (Some(first), Some(second)) => {
                    (first + inserted[right]).min(inserted[left] + second)
                }
            };
            let least = &mut cell[parent as usize];
            has_improved | (core::mem::replace(least, cost.min(*least)) > cost)
        };
        let productions = || self.rules.all.iter();
        while productions().rfold(false, &mut apply) && productions().fold(false, &mut apply) {
            budget.spend(2 * self.rules.all.len() as u64, 0)?;
        }
        budget.spend(self.rules.all.len() as u64, 0)
    }

    #[inline]
    fn row(&self, from: u32, to: u32) -> &[u64] {
        &self.costs[self.index(Vertex { part: 0, from, to })..][..self.width]
    }

    #[inline]
    fn index(&self, vertex: Vertex) -> usize {
        vertex.cell() as usize * self.width + vertex.part as usize
    }
}
