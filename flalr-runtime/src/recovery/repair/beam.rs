//! Repair of long input, by running the LR table.
//!
//! A *layer* is the guesses whose edits have one cost. Layers run in order of cost, each as far into
//! the input as any of its guesses gets. Then its guesses are edited in every way, from the furthest
//! backwards, for as long as a share of the budget lasts; and that seeds the dearer layers.
//!
//! So no choice between repairs is made at an error: all that fit go on, and later input weeds them
//! out. And an edit may lie far before the place where its error shows. If no share ever runs out,
//! this is Dijkstra's algorithm, and the cost that it finds is the least.

use alloc::{
    collections::{BTreeMap, VecDeque},
    vec,
    vec::Vec,
};
use core::cmp::Reverse;

use super::{
    EditKind,
    problem::{Budget, NEVER, Op, Problem, Solutions},
    stacks::Stacks,
};
use crate::{
    base::{Limit, key_map::KeyMap},
    tables::{Actions, END, NONE},
};

/// One look-up in the table takes about this many steps.
const STEPS_PER_MOVE: u64 = 16;
/// A layer edits at least this many guesses, and more while the search makes no progress.
const MIN_EDITED: usize = 2;
/// The bounds on how many guesses go on from one position, which the steps left decide.
const MIN_WIDTH: usize = 4;
const MAX_WIDTH: usize = 2048;
/// Reading on may take one part in this many of the steps left, at the pace so far.
const READING_SHARE: u64 = 4;
/// A new edit is not crowded out until this many tokens have put it to the test.
const TRIAL_TOKENS: u32 = 3;
/// With those on trial, there may be this many times as many guesses.
const TRIAL_WIDTHS: usize = 32;
/// A layer that ends this far short of a cheaper one is dropped, unless it is the last.
const MAX_LAG: u32 = 32;
/// How many guesses are remembered, to be edited or to be recognised.
const MAX_REMEMBERED: usize = 1 << 18;

/// A way to have read the input up to `position`.
#[derive(Clone, Copy)]
struct Guess {
    position: u32,
    stack: u32,
    /// Its last edit in [`Beam::links`], or [`NONE`], and the position after that edit.
    script: u32,
    edited_at: u32,
    /// The summed cost of its rules and readings, and its [`Price::change`](super::problem::Price).
    tree: u64,
    change: u64,
}

struct Beam<'a> {
    problem: &'a Problem<'a>,
    stacks: Stacks<'a>,
    budget: Budget<'a>,
    /// Edits, each with the one before it.
    links: Vec<(Op, u32)>,
    /// The seeds of the layers to come, by cost.
    layers: BTreeMap<u64, Vec<Guess>>,
    /// The guesses of the present layer, with the most promising last.
    history: VecDeque<Guess>,
    /// The positions and stacks that have been edited, which no dearer guess needs to be.
    edited: KeyMap,
    edited_count: usize,
    /// How many times a guess has read a lexeme, and the steps that those took.
    reads: u64,
    reading_steps: u64,
    /// Whether no guess was dropped for a bound.
    is_exhaustive: bool,
}

/// Finds a repair, and marks it proved where that is plain; or proves that there is none.
pub fn search(problem: &Problem<'_>, solutions: &mut Solutions) -> Result<(), Limit> {
    let (tables, settings) = (problem.source.tables(), &problem.source.settings());
    let mut stacks = Stacks::new(Actions { tables, cutoff: settings.min_degree });
    let stack = stacks.push(NONE, tables.automaton.entries.get(settings.start));
    let first = Guess { position: 0, stack, script: NONE, edited_at: 0, tree: 0, change: 0 };
    let beam = Beam {
        problem,
        stacks,
        budget: problem.growing_budget(),
        links: Vec::new(),
        layers: BTreeMap::from([(0, vec![first])]),
        history: VecDeque::new(),
        edited: KeyMap::default(),
        edited_count: 0,
        reads: 1,
        reading_steps: 1,
        // The chart also inserts between swapped words.
        is_exhaustive: problem.cost(EditKind::Swap) == NEVER,
    };
    beam.run(solutions)
}

/// What the nth layer may spend on edits, of the steps that are `left`. The number of errors is not
/// known, so the shares fall fast enough that all of them together take under half.
fn share(left: u64, n: u64) -> u64 {
    left / (32 + 8 * n + n.saturating_mul(n) / 64)
}

impl Beam<'_> {
    fn run(mut self, solutions: &mut Solutions) -> Result<(), Limit> {
        let end = self.problem.lexemes.len() as u32;
        let (mut layers_edited, mut stalls) = (0, 0);
        let mut progress = (0, Reverse(u32::MAX));
        while let Some((cost, seeds)) = self.layers.pop_first() {
            let is_least =
                cost <= self.problem.least_cost() || self.is_exhaustive && self.stacks.are_all;
            let last = self.run_layer(seeds)?;
            self.accept(&last, cost, solutions)?;
            if solutions.best.0 <= cost {
                let is_flawless = solutions.best.1 == self.problem.skipped_cost();
                solutions.is_proved |= is_least && is_flawless;
                return Ok(());
            }
            let Some(&furthest) = self.history.back() else { continue };
            if furthest.position + MAX_LAG < progress.0 && !self.layers.is_empty() {
                self.is_exhaustive = false;
                continue;
            }
            // At the end of the input, to get on is to close what is open.
            let depth =
                if furthest.position == end { self.stacks.depth(furthest.stack) } else { NONE };
            let reached = (furthest.position, Reverse(depth));
            stalls = if reached > progress { 0 } else { stalls + 1 };
            progress = progress.max(reached);
            self.edit_layer(
                cost,
                share(self.budget.left, layers_edited),
                MIN_EDITED << stalls.min(11),
            )?;
            layers_edited += 1;
        }
        let is_hopeless = self.is_exhaustive && self.stacks.are_all;
        if is_hopeless { Ok(()) } else { Err(self.budget.limit()) }
    }

    /// Takes `seeds` through the input, and returns the guesses that get to its end.
    fn run_layer(&mut self, mut seeds: Vec<Guess>) -> Result<Vec<Guess>, Limit> {
        seeds.sort_by_key(|seed| Reverse(seed.position));
        self.history.clear();
        let (mut guesses, mut next) = (Vec::<Guess>::new(), Vec::new());
        while let Some(&Guess { position, .. }) = guesses.first().or(seeds.last()) {
            while let Some(seed) = seeds.pop_if(|seed| seed.position == position) {
                guesses.push(seed);
            }
            self.thin(&mut guesses, position);
            self.history.extend(guesses.iter().rev());
            if self.history.len() > MAX_REMEMBERED {
                self.history.drain(..MAX_REMEMBERED / 4);
                self.is_exhaustive = false;
            }
            if position as usize == self.problem.lexemes.len() {
                break;
            }
            let left = self.budget.left;
            self.reads += guesses.len() as u64;
            for guess in guesses.drain(..) {
                self.read(guess, position, &mut next);
                self.pay()?;
            }
            self.reading_steps += left - self.budget.left;
            core::mem::swap(&mut guesses, &mut next);
        }
        Ok(guesses)
    }

    /// Adds to `after` what becomes of `guess` when it reads the lexeme at `index`.
    #[inline]
    fn read(&mut self, guess: Guess, index: u32, after: &mut Vec<Guess>) {
        for reading in self.problem.readings(index) {
            self.stacks.advance(guess.stack, reading.token, |(stack, cost)| {
                let tree = guess.tree.saturating_add(cost).saturating_add(reading.cost);
                after.push(Guess { position: guess.position + 1, stack, tree, ..guess });
            });
        }
    }

    /// Keeps the best guess for each stack, and as many stacks as there are steps for, best first.
    #[inline]
    fn thin(&mut self, guesses: &mut Vec<Guess>, position: u32) {
        guesses.retain(|guess| self.edited.get((position, guess.stack)).is_none());
        if guesses.len() < 2 {
            return;
        }
        self.stacks.moves += guesses.len() as u64;
        guesses
            .sort_by_key(|guess| (guess.stack, guess.tree, guess.change, Reverse(guess.edited_at)));
        guesses.dedup_by_key(|guess| guess.stack);
        let tokens_left = self.problem.lexemes.len() as u64 - u64::from(position);
        guesses.sort_by_key(|guess| {
            (
                if tokens_left == 0 { 0 } else { guess.tree },
                self.stacks.depth(guess.stack),
                guess.change,
            )
        });
        let pace = self.reading_steps.div_ceil(self.reads);
        let affordable = self.budget.left / READING_SHARE / pace / (tokens_left + 1);
        let width = affordable.clamp(MIN_WIDTH as u64, MAX_WIDTH as u64) as usize;
        let (count, mut proven) = (guesses.len(), 0);
        guesses.retain(|guess| {
            let is_on_trial = position < guess.edited_at + TRIAL_TOKENS;
            proven += usize::from(!is_on_trial);
            is_on_trial || proven <= width
        });
        guesses.truncate(MAX_WIDTH.min(width * TRIAL_WIDTHS));
        self.is_exhaustive &= guesses.len() == count;
    }

    /// Tries the guesses of the layer at `cost` that the table accepts at the end of the input.
    fn accept(
        &mut self,
        guesses: &[Guess],
        cost: u64,
        solutions: &mut Solutions,
    ) -> Result<(), Limit> {
        let mut accepted = Vec::new();
        for guess in guesses.iter().filter(|guess| guess.script != NONE) {
            self.stacks.advance(guess.stack, END, |(_, tree)| {
                accepted.push((guess.tree.saturating_add(tree), guess.change, guess.script));
            });
        }
        accepted.sort_unstable();
        accepted.dedup_by_key(|&mut (.., script)| script);
        for (.., last) in accepted {
            let links = core::iter::successors(self.links.get(last as usize), |&&(_, before)| {
                self.links.get(before as usize)
            });
            let mut script: Vec<Op> = links.map(|&(op, _)| op).collect();
            script.reverse();
            self.problem.attempt(
                &script,
                self.problem.skipped_cost(),
                solutions,
                &mut self.budget,
            )?;
            if solutions.best.0 > cost {
                // Another script with the same stack, which was dropped, might have passed.
                self.is_exhaustive = false;
            } else if !solutions.would_keep(solutions.best) {
                break;
            }
        }
        Ok(())
    }

    /// Edits at least `fewest` guesses of the layer at `cost`, and more until `steps` are spent.
    fn edit_layer(&mut self, cost: u64, steps: u64, fewest: usize) -> Result<(), Limit> {
        if self.edited_count > MAX_REMEMBERED {
            self.edited.clear();
            self.edited_count = 0;
        }
        let floor = self.budget.left - steps;
        let mut count = 0;
        while let Some(guess) = self.history.pop_back() {
            self.edited.insert((guess.position, guess.stack));
            self.edit(guess, cost);
            self.pay()?;
            count += 1;
            if count >= fewest && self.budget.left <= floor {
                break;
            }
        }
        self.edited_count += count;
        self.is_exhaustive &= self.history.is_empty();
        Ok(())
    }

    fn edit(&mut self, guess: Guess, cost: u64) {
        let (problem, at) = (self.problem, guess.position);
        let tokens_left = problem.lexemes.len() - at as usize;
        let mut after = Vec::new();
        for (token, &own) in (0..).zip(&problem.token_costs).filter(|&(_, &own)| own < NEVER) {
            self.stacks.advance(guess.stack, token, |(stack, cost)| {
                let tree = guess.tree.saturating_add(cost).saturating_add(own);
                after.push(Guess { stack, tree, ..guess });
            });
            for added in after.drain(..) {
                self.seed(added, cost, Op { at, kind: EditKind::Insert, token }, at);
                if tokens_left > 0 {
                    self.seed(added, cost, Op { at, kind: EditKind::Replace, token }, at + 1);
                }
            }
        }
        if tokens_left > 0 {
            self.seed(guess, cost, Op { at, kind: EditKind::Delete, token: NONE }, at + 1);
        }
        if tokens_left > 1 && problem.cost(EditKind::Swap) < NEVER {
            let mut swapped = Vec::new();
            self.read(guess, at + 1, &mut after);
            after.into_iter().for_each(|half| self.read(half, at, &mut swapped));
            for guess in swapped {
                self.seed(guess, cost, Op { at, kind: EditKind::Swap, token: NONE }, at + 2);
            }
        }
    }

    /// Adds `guess`, which `op` has brought to `position`, to the layer that this costs.
    fn seed(&mut self, guess: Guess, cost: u64, op: Op, position: u32) {
        let price = self.problem.price(op);
        if cost + price.edits < NEVER {
            let (script, change) = (self.links.len() as u32, guess.change + price.change);
            self.links.push((op, guess.script));
            self.stacks.moves += 1;
            let seed = Guess { position, script, edited_at: position, change, ..guess };
            self.layers.entry(cost + price.edits).or_default().push(seed);
        }
    }

    #[inline]
    fn pay(&mut self) -> Result<(), Limit> {
        let steps = core::mem::take(&mut self.stacks.moves) * STEPS_PER_MOVE;
        self.budget.spend(steps, self.stacks.bytes() + size_of_val(&*self.links))
    }
}
