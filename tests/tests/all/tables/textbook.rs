//! The textbook constructions, by plain iteration to a fixed point. They share no code with flalr.

use std::collections::{BTreeMap, BTreeSet};

use flalr_gen::ir::{Cfg, Symbol};

/// A rule, a dot and one lookahead token.
type Item = (usize, usize, u32);

/// A state's row of ACTION and GOTO.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// Each item's rule and dot.
    pub core: BTreeSet<(usize, usize)>,
    pub transitions: BTreeMap<u32, usize>,
    /// Rule and token.
    pub reductions: BTreeSet<(u32, u32)>,
    pub accepts: bool,
}

/// A grammar with symbols as the runtime numbers them, and a rule added for each start symbol.
pub struct Textbook {
    token_count: u32,
    /// Left side, right side and degree.
    pub rules: Vec<(u32, Vec<u32>, f64)>,
    written: usize,
    usable: Vec<usize>,
    pub nullable: BTreeSet<u32>,
    first: BTreeSet<(u32, u32)>,
}

/// The least set that `step` adds nothing to.
pub fn fixed_point<T: Ord>(step: impl Fn(&BTreeSet<T>) -> Vec<T>) -> BTreeSet<T> {
    let mut known = BTreeSet::new();
    loop {
        let size = known.len();
        known.extend(step(&known));
        if known.len() == size {
            return known;
        }
    }
}

impl Textbook {
    pub fn new(cfg: &Cfg) -> Self {
        let number = |nonterminal| cfg.number(Symbol::Nonterminal(nonterminal));
        let written = cfg.rules.iter().map(|rule| {
            (number(rule.lhs), rule.rhs.iter().map(|&it| cfg.number(it)).collect(), rule.degree)
        });
        let added = cfg.starts.iter().map(|&start| (u32::MAX, vec![number(start)], 1.0));
        let mut book = Self {
            token_count: cfg.tokens.len() as u32,
            rules: written.chain(added).collect(),
            written: cfg.rules.len(),
            usable: Vec::new(),
            nullable: BTreeSet::new(),
            first: BTreeSet::new(),
        };
        book.usable = book.usable_at(f64::MIN_POSITIVE);
        book.nullable = fixed_point(|known| {
            let rules =
                book.usable_rules().filter(|(_, rhs)| rhs.iter().all(|it| known.contains(it)));
            rules.map(|(lhs, _)| lhs).collect()
        });
        book.first = fixed_point(|known| {
            let firsts =
                |(lhs, rhs)| book.first_of(known, rhs, None).into_iter().map(move |it| (lhs, it));
            book.usable_rules().flat_map(firsts).collect()
        });
        book
    }

    /// The rules that occur in some parse whose rules all reach `threshold`.
    pub fn usable_at(&self, threshold: f64) -> Vec<usize> {
        let completable = |productive: &BTreeSet<u32>| -> Vec<usize> {
            let is_done = |symbol: &u32| *symbol < self.token_count || productive.contains(symbol);
            let rules = self.rules.iter().enumerate();
            rules
                .filter(|(_, it)| it.2 >= threshold && it.1.iter().all(is_done))
                .map(|it| it.0)
                .collect()
        };
        let productive =
            fixed_point(|known| completable(known).iter().map(|&it| self.rules[it].0).collect());
        let completable = completable(&productive);
        let used = |reached: &BTreeSet<u32>| -> Vec<usize> {
            let is_used =
                |&rule: &usize| rule >= self.written || reached.contains(&self.rules[rule].0);
            completable.iter().copied().filter(is_used).collect()
        };
        used(&fixed_point(|known| {
            used(known).iter().flat_map(|&it| self.rules[it].1.clone()).collect()
        }))
    }

    pub fn usable_rules(&self) -> impl Iterator<Item = (u32, &[u32])> {
        self.usable.iter().map(|&rule| (self.rules[rule].0, &self.rules[rule].1[..]))
    }

    fn first_of(
        &self,
        first: &BTreeSet<(u32, u32)>,
        symbols: &[u32],
        then: Option<u32>,
    ) -> Vec<u32> {
        let mut tokens = Vec::new();
        for &symbol in symbols.iter().chain(&then) {
            tokens.extend((symbol < self.token_count).then_some(symbol));
            tokens.extend(first.range((symbol, 0)..=(symbol, u32::MAX)).map(|it| it.1));
            if !self.nullable.contains(&symbol) {
                break;
            }
        }
        tokens
    }

    fn closure(&self, kernel: &BTreeSet<Item>) -> BTreeSet<Item> {
        let (mut items, mut unvisited) = (kernel.clone(), Vec::from_iter(kernel.clone()));
        while let Some((rule, dot, lookahead)) = unvisited.pop() {
            let [next, tail @ ..] = &self.rules[rule].1[dot..] else { continue };
            for token in self.first_of(&self.first, tail, Some(lookahead)) {
                let predicted = self.usable.iter().filter(|&&rule| self.rules[rule].0 == *next);
                unvisited
                    .extend(predicted.map(|&rule| (rule, 0, token)).filter(|&it| items.insert(it)));
            }
        }
        items
    }

    /// The canonical LR(1) table, beginning with the entry state of each start symbol.
    pub fn canonical(&self) -> Vec<Row> {
        let mut kernels: Vec<_> =
            (self.written..self.rules.len()).map(|it| BTreeSet::from([(it, 0, 0)])).collect();
        let mut rows = Vec::new();
        while let Some(kernel) = kernels.get(rows.len()) {
            let mut row = Row::default();
            let mut successors = BTreeMap::<_, BTreeSet<_>>::new();
            for (rule, dot, lookahead) in self.closure(kernel) {
                row.core.insert((rule, dot));
                match self.rules[rule].1.get(dot) {
                    Some(&next) => {
                        _ = successors.entry(next).or_default().insert((rule, dot + 1, lookahead))
                    }
                    None if rule >= self.written => row.accepts = true,
                    None => _ = row.reductions.insert((rule as u32, lookahead)),
                }
            }
            for (symbol, kernel) in successors {
                let target = kernels.iter().position(|it| *it == kernel).unwrap_or(kernels.len());
                kernels.extend((target == kernels.len()).then_some(kernel));
                row.transitions.insert(symbol, target);
            }
            rows.push(row);
        }
        rows
    }

    /// `rows` with every rule reduced on all that can follow its left side.
    pub fn with_follow_sets(&self, mut rows: Vec<Row>) -> Vec<Row> {
        let follow = fixed_point(|known: &BTreeSet<(u32, u32)>| {
            let mut found = vec![(u32::MAX, 0)];
            for (lhs, rhs) in self.usable_rules() {
                for &(_, after) in known.range((lhs, 0)..=(lhs, u32::MAX)) {
                    for (position, &symbol) in rhs.iter().enumerate() {
                        let tokens = self.first_of(&self.first, &rhs[position + 1..], Some(after));
                        found.extend(tokens.into_iter().map(|token| (symbol, token)));
                    }
                }
            }
            found
        });
        for row in &mut rows {
            for (rule, _) in row.reductions.clone() {
                let lhs = self.rules[rule as usize].0;
                row.reductions
                    .extend(follow.range((lhs, 0)..=(lhs, u32::MAX)).map(|it| (rule, it.1)));
            }
        }
        rows
    }
}

/// `rows` with those of the same core made one.
pub fn merge_by_core(rows: &[Row]) -> Vec<Row> {
    let mut numbers = BTreeMap::new();
    for row in rows {
        let next = numbers.len();
        numbers.entry(&row.core).or_insert(next);
    }
    let mut merged = vec![Row::default(); numbers.len()];
    for row in rows {
        let merged = &mut merged[numbers[&row.core]];
        merged.core = row.core.clone();
        merged.accepts |= row.accepts;
        merged.reductions.extend(&row.reductions);
        merged
            .transitions
            .extend(row.transitions.iter().map(|(&on, &to)| (on, numbers[&rows[to].core])));
    }
    merged
}
