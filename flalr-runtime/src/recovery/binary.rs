//! The rules cut into productions of at most two parts, for the charts that need no LR table.

use alloc::{vec, vec::Vec};

use crate::{
    base::key_map::KeyMap,
    tables::{Grammar, NONE, Rule},
};

/// One way to make a *part*: a symbol, or the first two or more symbols of some right side.
#[derive(Clone, Copy, Debug, Default)]
pub struct Production {
    pub parent: u32,
    /// [`NONE`] for an empty rule.
    pub left: u32,
    /// [`NONE`] for a rule of less than two symbols.
    pub right: u32,
    /// The rule that this completes, or [`NONE`].
    pub rule: u32,
}

impl Production {
    pub fn children(self) -> impl Iterator<Item = u32> + Clone {
        [self.left, self.right].into_iter().filter(|&child| child != NONE)
    }
}

/// Parts are numbered after the symbols, and rules that start alike share them.
pub struct Binarised {
    pub productions: Vec<Production>,
    pub part_count: usize,
}

impl Binarised {
    pub fn new(grammar: &Grammar, is_on: impl Fn(&Rule) -> bool) -> Self {
        let mut productions = Vec::new();
        let mut part_count = grammar.symbols.len();
        let mut beginnings = KeyMap::default();
        for (number, rule) in (0..).zip(grammar.rules.iter()) {
            if rule.twin != NONE || !is_on(&rule) {
                continue;
            }
            let mut symbols = grammar.rhs(number);
            let mut left = symbols.next().unwrap_or(NONE);
            let last = symbols.next_back().unwrap_or(NONE);
            for right in symbols {
                left = beginnings.get_or_insert((left, right), part_count).unwrap_or_else(|| {
                    productions.push(Production { parent: part_count, left, right, rule: NONE });
                    part_count += 1;
                    part_count - 1
                });
            }
            productions.push(Production { parent: rule.lhs, left, right: last, rule: number });
        }
        Self { productions, part_count: part_count as usize }
    }
}

/// Values grouped by a small number, in one array.
pub struct Buckets<T> {
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy> Buckets<T> {
    /// Each bucket keeps the order of `entries`, whose keys are under `count`.
    pub fn new(count: usize, entries: impl Iterator<Item = (u32, T)>) -> Self {
        let entries: Vec<_> = entries.collect();
        let mut starts = vec![0; count + 1];
        entries.iter().for_each(|&(key, _)| starts[key as usize] += 1);
        (1..=count).for_each(|key| starts[key] += starts[key - 1]);
        let mut values: Vec<T> = entries.iter().map(|&(_, value)| value).collect();
        for &(key, value) in entries.iter().rev() {
            starts[key as usize] -= 1;
            values[starts[key as usize] as usize] = value;
        }
        Self { starts, values }
    }

    #[inline]
    pub fn get(&self, key: u32) -> &[T] {
        &self.values[self.starts[key as usize] as usize..self.starts[key as usize + 1] as usize]
    }
}
