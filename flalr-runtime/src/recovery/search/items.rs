//! The LR(0) items of a stack. The tables do not have them, so they are worked out when needed.

use alloc::{collections::BTreeMap, vec, vec::Vec};

use super::stacks::Stacks;
use crate::{
    recovery::binary::Buckets,
    source::Source,
    tables::{Grammar, NONE},
};

/// A rule that is partly read.
#[derive(Clone, Copy)]
pub struct Dotted {
    /// [`NONE`] for the whole input, whose only symbol is the start symbol.
    pub rule: u32,
    pub read: u32,
}

pub struct Items<'a> {
    grammar: &'a Grammar,
    start: u32,
    /// The rules that are switched on, by their left sides.
    pub rules: Buckets<u32>,
    kernels: BTreeMap<u32, Vec<Dotted>>,
}

impl<'a> Items<'a> {
    pub fn new(source: &'a Source<'a>) -> Self {
        let (grammar, settings) = (source.grammar(), source.settings());
        let on = (0..grammar.rules.len()).filter_map(|number| {
            let rule = grammar.rules.get(number);
            let is_on = rule.twin == NONE && rule.reach > 0.0 && rule.reach >= settings.min_degree;
            is_on.then_some((rule.lhs, number))
        });
        Self {
            grammar,
            start: grammar.starts.get(settings.start),
            rules: Buckets::new(grammar.symbols.len() as usize, on),
            kernels: BTreeMap::from([(source.setup.entry(), vec![Dotted { rule: NONE, read: 0 }])]),
        }
    }

    /// The symbols that `item` still lacks.
    pub fn rest(&self, item: Dotted) -> impl DoubleEndedIterator<Item = u32> + use<'a> {
        let whole = (item.rule == NONE && item.read == 0).then_some(self.start);
        let rhs = (item.rule != NONE).then(|| self.grammar.rhs(item.rule).skip(item.read as usize));
        whole.into_iter().chain(rhs.into_iter().flatten())
    }

    /// What `stack` becomes once `item` has all that it lacks, unless that ends the input.
    pub fn finish(&self, stacks: &mut Stacks<'_>, stack: u32, item: Dotted) -> Option<u32> {
        let is_phrase = item.rule != NONE && item.read <= stacks.depth(stack);
        is_phrase.then(|| stacks.fold(stack, item.read, self.grammar.rules.get(item.rule).lhs))
    }

    /// The items of the state on top of `stack` that were not predicted there.
    pub fn kernel(&mut self, stacks: &mut Stacks<'_>, stack: u32) -> Vec<Dotted> {
        let stack_down = core::iter::successors(Some(stack), |&it| Some(stacks.below(it)));
        let unknown = stack_down.take_while(|&it| !self.kernels.contains_key(&stacks.state(it)));
        for stack in Vec::from_iter(unknown).into_iter().rev() {
            if self.kernels.contains_key(&stacks.state(stack)) {
                continue;
            }
            let mut items = self.closure(&self.kernels[&stacks.state(stacks.below(stack))]);
            stacks.steps += 8 * items.len() as u64;
            items.retain(|&item| self.rest(item).next() == Some(stacks.symbol(stack)));
            items.iter_mut().for_each(|item| item.read += 1);
            self.kernels.insert(stacks.state(stack), items);
        }
        self.kernels[&stacks.state(stack)].clone()
    }

    fn closure(&self, kernel: &[Dotted]) -> Vec<Dotted> {
        let mut is_predicted = vec![false; self.grammar.symbols.len() as usize];
        let (mut items, mut done) = (kernel.to_vec(), 0);
        while let Some(&item) = items.get(done) {
            done += 1;
            if let Some(next) = self.rest(item).next()
                && !core::mem::replace(&mut is_predicted[next as usize], true)
            {
                items.extend(self.rules.get(next).iter().map(|&rule| Dotted { rule, read: 0 }));
            }
        }
        items
    }

    /// For each symbol, the least cost of the tokens that make it, and the rule by which they do.
    pub fn cheapest(&self, token_cost: impl Fn(u32) -> u64) -> Vec<(u64, u32)> {
        let grammar = self.grammar;
        let mut best = Vec::from_iter((0..grammar.token_count).map(|it| (token_cost(it), NONE)));
        best.resize(grammar.symbols.len() as usize, (u64::MAX, NONE));
        let mut has_improved = true;
        while core::mem::take(&mut has_improved) {
            // Rules tend to use those that are written after them.
            for symbol in (grammar.token_count..grammar.symbols.len()).rev() {
                for &rule in self.rules.get(symbol) {
                    let parts = grammar.rhs(rule).map(|part| best[part as usize].0);
                    let cost = parts.fold(0, u64::saturating_add);
                    if cost < best[symbol as usize].0 {
                        (best[symbol as usize], has_improved) = ((cost, rule), true);
                    }
                }
            }
        }
        best
    }
}
