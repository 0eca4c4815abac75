//! Every phrase of every nonterminal, bottom-up and left to right, and the best cover of each prefix.
//!
//! A *cell* is the parts over one stretch. Only cells that hold something are visited, so the work
//! follows the number of phrases. Once the steps are spent the chart narrows, and from then on each
//! token pays for a fixed number of steps.

use alloc::{collections::BinaryHeap, vec, vec::Vec};
use core::cmp::Reverse;

use super::rules::Rules;
use crate::{
    base::{Algebra, real::Real},
    source::Source,
    tables::NONE,
    tokens::Lexeme,
};

/// Each token adds the limit on steps, divided by this, to the steps that may be taken.
pub const TOKENS_PER_LIMIT: u64 = 100_000;
/// What it costs to keep a part, so that the limit on steps bounds memory too.
const STEPS_PER_KEPT_PART: u64 = 16;
/// A narrow chart extends only this many of the longest cells at a position, and of the shortest.
const NARROW_CELLS: usize = 3;

/// The best cover of a prefix.
#[derive(Clone, Copy)]
pub struct Cover {
    pub pieces: u32,
    bare_tokens: u32,
    pub degree: Real,
    pub last: Entry,
}

/// A part that starts at `start`. Where it ends is known from where the entry is kept.
#[derive(Clone, Copy)]
pub struct Entry {
    pub start: u32,
    pub symbol: u32,
    pub degree: Real,
}

impl Cover {
    fn then(self, last: Entry, is_bare: bool, algebra: Algebra) -> Self {
        // An unknown word is in every cover, and must not make them all tie at 0.
        let degree = if last.symbol == NONE { Real::ONE } else { last.degree };
        Self {
            pieces: self.pieces + 1,
            bare_tokens: self.bare_tokens + u32::from(is_bare),
            degree: algebra.join(self.degree, degree),
            last,
        }
    }

    fn rank(&self) -> impl Ord {
        (self.pieces, self.bare_tokens, Reverse(self.degree))
    }
}

/// Where a position's entries start in the chart's lists.
#[derive(Clone, Copy, Default)]
struct Position {
    open: usize,
    wanted: usize,
}

pub struct Chart<'a> {
    source: &'a Source<'a>,
    algebra: Algebra,
    rules: Rules,
    positions: Vec<Position>,
    /// The parts that something can follow, by their end and then from the shortest.
    open: Vec<Entry>,
    /// The helpers that are of use at each position, sorted.
    wanted: Vec<u32>,
    is_wanted: Vec<bool>,
    /// Parts found to end at the present position, in a list for each start, and those starts.
    found: Vec<(Entry, u32)>,
    first_found: Vec<u32>,
    starts: BinaryHeap<u32>,
    /// The degree of each part in the present cell, and the parts that have one.
    degrees: Vec<Real>,
    cell: Vec<u32>,
    to_lift: BinaryHeap<(Real, u32)>,
    /// The best cover of each prefix.
    pub covers: Vec<Cover>,
    /// Whether those are sure to be the best.
    pub is_exact: bool,
    pub steps: u64,
    allowed: u64,
    is_narrow: bool,
}

impl<'a> Chart<'a> {
    pub fn new(source: &'a Source<'a>) -> Self {
        let settings = source.settings();
        let rules = Rules::new(source.grammar(), settings.algebra, settings.min_degree);
        let nothing = Entry { start: 0, symbol: NONE, degree: Real::ZERO };
        Self {
            source,
            algebra: settings.algebra,
            positions: vec![Position::default(); 2],
            open: Vec::new(),
            wanted: Vec::new(),
            is_wanted: vec![false; rules.is_free.len()],
            found: Vec::new(),
            first_found: Vec::new(),
            starts: BinaryHeap::new(),
            degrees: vec![Real::ZERO; rules.is_free.len()],
            cell: Vec::new(),
            to_lift: BinaryHeap::new(),
            covers: vec![Cover { pieces: 0, bare_tokens: 0, degree: Real::ONE, last: nothing }],
            is_exact: true,
            steps: 0,
            allowed: settings.limits.fragment_steps,
            is_narrow: false,
            rules,
        }
    }

    /// Adds `lexeme`, and the best cover that ends with it.
    pub fn push(&mut self, lexeme: Lexeme) {
        let limit = self.source.settings().limits.fragment_steps;
        self.allowed = self.allowed.saturating_add(limit / TOKENS_PER_LIMIT);
        let may_keep = self.source.settings().check(self.bytes()).is_ok();

        let position = self.first_found.len();
        self.first_found.push(NONE);
        let token = self.read(position as u32, lexeme);
        let mut best = self.covers[position].then(token, true, self.algebra);
        while let Some(start) = self.starts.pop() {
            self.fill_cell(start);
            if let Some(phrase) = self.best_phrase(start) {
                let cover = self.covers[start as usize].then(phrase, false, self.algebra);
                if cover.rank() < best.rank() {
                    best = cover;
                }
            }
            if self.steps > self.allowed && !self.is_narrow {
                // Some steps to spare keep a narrow chart from stopping in mid-position.
                (self.allowed, self.is_narrow) = (self.allowed.saturating_add(limit / 4), true);
            }
            if may_keep && self.steps <= self.allowed {
                self.extend_open_parts(start);
                self.keep_cell(start);
            } else {
                self.is_exact = false;
            }
            self.cell.drain(..).for_each(|part| self.degrees[part as usize] = Real::ZERO);
        }
        self.covers.push(best);
        self.end_position();
    }

    /// The memory of the parts that are kept.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.open) + size_of_val(&*self.wanted)
    }

    /// Adds the readings of `lexeme`, and returns the best.
    fn read(&mut self, start: u32, lexeme: Lexeme) -> Entry {
        let mut best = Entry { start, symbol: NONE, degree: Real::ZERO };
        for reading in lexeme.readings.indices().map(|number| self.source.reading(number)) {
            if reading.degree >= self.source.settings().min_degree {
                let token =
                    Entry { start, symbol: reading.token, degree: Real::new(reading.degree) };
                self.add_found(token);
                best = if token.degree > best.degree { token } else { best };
            }
        }
        best
    }

    #[inline]
    fn add_found(&mut self, entry: Entry) {
        let first = &mut self.first_found[entry.start as usize];
        if *first == NONE {
            self.starts.push(entry.start);
        }
        let next = core::mem::replace(first, self.found.len() as u32);
        self.found.push((entry, next));
    }

    /// Gathers what was found from `start` to here, and adds all that it makes over the same tokens.
    fn fill_cell(&mut self, start: u32) {
        let mut next = core::mem::replace(&mut self.first_found[start as usize], NONE);
        while let Some(&(entry, after)) = self.found.get(next as usize) {
            self.improve(entry);
            next = after;
        }
        while let Some((degree, part)) = self.to_lift.pop() {
            if degree == self.degrees[part as usize] {
                for index in 0..self.rules.lifts.get(part).len() {
                    let lift = self.rules.lifts.get(part)[index];
                    let degree = self.algebra.join(degree, lift.degree);
                    self.improve(Entry { start, symbol: lift.parent, degree });
                }
            }
        }
    }

    #[inline]
    fn improve(&mut self, Entry { start, symbol, degree }: Entry) {
        self.steps += 1;
        let known = self.degrees[symbol as usize];
        let is_wanted = || {
            let (here, next) = (self.positions[start as usize], self.positions[start as usize + 1]);
            self.wanted[here.wanted..next.wanted].binary_search(&symbol).is_ok()
        };
        if degree > known && (self.rules.is_free[symbol as usize] || is_wanted()) {
            if known == Real::ZERO {
                self.cell.push(symbol);
            }
            self.degrees[symbol as usize] = degree;
            if !self.rules.lifts.get(symbol).is_empty() {
                self.to_lift.push((degree, symbol));
            }
        }
    }

    /// Ties go to the nonterminal that the grammar has first, which is usually the outermost.
    fn best_phrase(&self, start: u32) -> Option<Entry> {
        let shown = self.cell.iter().filter(|&&part| self.rules.is_shown[part as usize]);
        let (degree, Reverse(symbol)) =
            shown.map(|&part| (self.degrees[part as usize], Reverse(part))).max()?;
        Some(Entry { start, symbol, degree })
    }

    /// Joins the parts that end at `middle` to the present cell, which starts there.
    fn extend_open_parts(&mut self, middle: u32) {
        let (here, next) = (self.positions[middle as usize], self.positions[middle as usize + 1]);
        for left in here.open..next.open {
            let Entry { start, symbol, degree } = self.open[left];
            let count = self.rules.joins.get(symbol).len();
            self.steps += count as u64;
            for index in 0..count {
                let join = self.rules.joins.get(symbol)[index];
                let right = self.degrees[join.right as usize];
                if right != Real::ZERO {
                    let degree = self.algebra.join(self.algebra.join(degree, right), join.degree);
                    self.add_found(Entry { start, symbol: join.parent, degree });
                }
            }
        }
    }

    fn keep_cell(&mut self, start: u32) {
        for &symbol in self.cell.iter().filter(|&&part| !self.rules.joins.get(part).is_empty()) {
            self.open.push(Entry { start, symbol, degree: self.degrees[symbol as usize] });
            self.steps += STEPS_PER_KEPT_PART;
        }
    }

    /// Notes which helpers the parts that end here want next.
    fn end_position(&mut self) {
        self.found.clear();
        let here = self.positions[self.positions.len() - 1];
        if self.is_narrow {
            let cells = || self.open[here.open..].chunk_by(|a, b| a.start == b.start);
            let from = here.open + cells().take(NARROW_CELLS).map(<[_]>::len).sum::<usize>();
            let longest: usize = cells().rev().take(NARROW_CELLS).map(<[_]>::len).sum();
            let to = self.open.len() - longest;
            if from < to {
                self.open.drain(from..to);
                self.is_exact = false;
            }
        }
        let Self { rules, open, wanted, is_wanted, .. } = self;
        let mut want = |wanted: &mut Vec<u32>, part: u32| {
            let index = part as usize;
            if !rules.is_free[index] && !core::mem::replace(&mut is_wanted[index], true) {
                wanted.push(part);
            }
        };
        for entry in &open[here.open..] {
            rules.joins.get(entry.symbol).iter().for_each(|join| want(wanted, join.right));
        }
        let mut visited = here.wanted;
        while let Some(&part) = wanted.get(visited) {
            rules.corners.get(part).iter().for_each(|&corner| want(wanted, corner));
            visited += 1;
        }
        wanted[here.wanted..].sort_unstable();
        wanted[here.wanted..].iter().for_each(|&part| is_wanted[part as usize] = false);
        self.positions.push(Position { open: open.len(), wanted: wanted.len() });
    }
}
