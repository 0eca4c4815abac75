//! What can follow a prefix, and the best degree that a sentence can still reach.
//!
//! The LR table knows what can follow only while every rule is on. So this keeps, for each
//! position, the items that some sentence has there, each with the best degree of everything in
//! such a sentence but the rest of that item. It is an Earley chart with no origins and no
//! completion step, because the driver says which phrases end where.

use alloc::{collections::BinaryHeap, vec, vec::Vec};

use crate::tables::Actions;
use crate::{
    base::{Algebra, best_derivations, real::Real},
    tables::{END, Grammar, NONE, Run},
};

#[derive(Clone, Copy, Debug)]
struct Entry {
    /// The symbol after the dot.
    next: u32,
    item: u32,
    degree: Real,
}

/// The items at each position of a prefix.
#[derive(Clone, Debug)]
pub struct Outlook {
    algebra: Algebra,
    start: u32,
    /// For each symbol, its rules that are on.
    rules: Vec<Vec<u32>>,
    /// For each symbol, the best degree of an empty phrase.
    best_empty: Vec<Real>,
    /// For each item, the best degree of the symbols after the dot.
    best_rest: Vec<Real>,
    /// The entries of each position in turn, sorted by their next symbol.
    entries: Vec<Entry>,
    /// Where each position's entries start.
    starts: Vec<usize>,
    /// The best degree of the prefix, up to the last position, as a whole sentence.
    as_sentence: Real,
    /// Which symbols are predicted at the position being added, and which are about to be.
    is_predicted: Vec<bool>,
    predictions: BinaryHeap<(Real, u32)>,
}

impl Outlook {
    /// An outlook with no position yet. `token_degree` is the best that a token can have.
    pub fn new(
        actions: Actions<'_>,
        algebra: Algebra,
        start: u32,
        token_degree: impl Fn(u32) -> f64,
    ) -> Self {
        let grammar = &actions.tables.grammar;
        let mut rules = vec![Vec::new(); grammar.symbols.len() as usize];
        for (number, rule) in (0..).zip(grammar.rules.iter()) {
            if rule.reach > 0.0 && rule.reach >= actions.cutoff && rule.twin == NONE {
                rules[rule.lhs as usize].push(number);
            }
        }
        let best = best_phrases(grammar, &rules, algebra, |token| match token_degree(token) {
            degree if degree >= actions.cutoff => Real::new(degree),
            _ => Real::ZERO,
        });
        let mut best_rest = vec![Real::ONE; grammar.items.len() as usize];
        for (index, item) in grammar.items.iter().enumerate().rev() {
            if item.next != NONE {
                best_rest[index] = algebra.join(best[item.next as usize], best_rest[index + 1]);
            }
        }
        Self {
            algebra,
            start,
            best_empty: best_phrases(grammar, &rules, algebra, |_| Real::ZERO),
            best_rest,
            entries: Vec::new(),
            starts: Vec::new(),
            as_sentence: Real::ZERO,
            is_predicted: vec![false; rules.len()],
            predictions: BinaryHeap::new(),
            rules,
        }
    }

    /// Adds a position, given the symbol, first position and degree of each non-empty phrase or
    /// token that ends there.
    pub fn push(&mut self, grammar: &Grammar, phrases: impl Iterator<Item = (u32, u32, Real)>) {
        let first = self.entries.len();
        self.as_sentence = Real::ZERO;
        if self.starts.is_empty() {
            self.as_sentence = self.best_empty[self.start as usize];
            self.predictions.push((Real::ONE, self.start));
        }
        self.starts.push(first);
        for (symbol, from, degree) in phrases {
            if (symbol, from) == (self.start, 0) {
                self.as_sentence = self.as_sentence.max(degree);
            }
            for index in self.waiting_for(symbol, from as usize) {
                let entry = self.entries[index];
                self.add(grammar, entry.item + 1, self.algebra.join(entry.degree, degree));
            }
        }
        // Degrees only fall on the way down, so a symbol's first prediction is its best.
        let mut predicted = Vec::new();
        while let Some((degree, symbol)) = self.predictions.pop() {
            if !core::mem::replace(&mut self.is_predicted[symbol as usize], true) {
                predicted.push(symbol);
                for index in 0..self.rules[symbol as usize].len() {
                    let rule = grammar.rules.get(self.rules[symbol as usize][index]);
                    let degree = self.algebra.join(degree, Real::new(rule.degree));
                    self.add(grammar, rule.rhs.start, degree);
                }
            }
        }
        predicted.into_iter().for_each(|symbol| self.is_predicted[symbol as usize] = false);
        let mut entries = self.entries.split_off(first);
        entries.sort_unstable_by_key(|e| (e.next, e.item, core::cmp::Reverse(e.degree)));
        entries.dedup_by_key(|entry| entry.item);
        self.entries.append(&mut entries);
    }

    /// Keeps the first `positions` positions.
    pub fn truncate(&mut self, positions: usize) {
        if let Some(&end) = self.starts.get(positions) {
            self.entries.truncate(end);
            self.starts.truncate(positions);
        }
    }

    /// The best degree of a sentence that has `token` after the position last added, or zero.
    pub fn prospect(&self, token: u32) -> Real {
        if token == END {
            return self.as_sentence;
        }
        let entries = &self.entries[self.waiting_for(token, self.starts.len() - 1)];
        let degrees =
            entries.iter().map(|e| self.algebra.join(e.degree, self.best_rest[e.item as usize]));
        degrees.max().unwrap_or(Real::ZERO)
    }

    /// The memory that grows with the input.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.entries) + size_of_val(&*self.starts)
    }

    fn waiting_for(&self, symbol: u32, position: usize) -> core::ops::Range<usize> {
        let first = self.starts[position];
        let end = self.starts.get(position + 1).copied().unwrap_or(self.entries.len());
        let entries = &self.entries[first..end];
        first + entries.partition_point(|entry| entry.next < symbol)
            ..first + entries.partition_point(|entry| entry.next <= symbol)
    }

    /// Adds `item`, and those after it that empty phrases lead to.
    fn add(&mut self, grammar: &Grammar, mut item: u32, mut degree: Real) {
        loop {
            let next = grammar.items.get(item).next;
            if next == NONE || degree == Real::ZERO || self.best_rest[item as usize] == Real::ZERO {
                return;
            }
            self.entries.push(Entry { next, item, degree });
            item += 1;
            if next >= grammar.token_count && !self.is_predicted[next as usize] {
                let around = self.algebra.join(degree, self.best_rest[item as usize]);
                self.predictions.push((around, next));
            }
            degree = self.algebra.join(degree, self.best_empty[next as usize]);
        }
    }
}

/// For each symbol, the best degree of a phrase by `rules`.
pub fn best_phrases(
    grammar: &Grammar,
    rules: &[Vec<u32>],
    algebra: Algebra,
    token_degree: impl Fn(u32) -> Real,
) -> Vec<Real> {
    // A token stands as a rule with nothing on its right.
    let tokens = (0..grammar.token_count).map(|token| (token, token_degree(token), Run::default()));
    let phrases = rules.iter().flatten().map(|&rule| grammar.rules.get(rule));
    let phrases = phrases.map(|rule| (rule.lhs, Real::new(rule.degree), rule.rhs));
    let ways: Vec<_> = tokens.chain(phrases).collect();
    let parts = |&(lhs, own, rhs): &_| (lhs, own, grammar.items.run(rhs).map(|item| item.next));
    let mut best = vec![Real::ZERO; rules.len()];
    for (way, degree) in best_derivations(rules.len(), &ways, parts, |a, b| algebra.join(a, b)) {
        best[way.0 as usize] = degree;
    }
    best
}
