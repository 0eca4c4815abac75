//! The cheapest way to finish what is open at the end of the input, however much that is.

use alloc::{
    collections::{BTreeSet, BinaryHeap},
    vec,
    vec::Vec,
};
use core::{cmp::Reverse, mem::take};

use super::{
    Guess, Search,
    edits::AT_LINE_END,
    items::{Dotted, Items},
};
use crate::{
    base::{EditKind, Limit},
    recovery::{habits, problem::NEVER},
    tables::{END, NONE},
};

/// How many passes try to mend the end by edits near it first.
pub const STALLS: u32 = 2;
/// How many of the guesses that got to the end are completed.
const MAX_STARTS: usize = 256;
/// Passing a stack through the heap takes about this many steps.
const STEPS_PER_STACK: u64 = 64;

impl Search<'_> {
    /// Accepts the guess that the cheapest insertions finish, if the table allows them.
    pub(super) fn complete(&mut self) -> Result<(), Limit> {
        let problem = self.problem;
        if !self.is_at_end(self.fallen[0]) || problem.cost(EditKind::Insert) == NEVER {
            return Ok(());
        }
        let mut items = Items::new(&problem.source);
        // The surprise is far below the cost of an edit, so it only breaks ties.
        let cheapest = items.cheapest(|token| match problem.token_costs[token as usize] {
            NEVER => u64::MAX,
            _ if problem.layout(token).is_some_and(|layout| layout != 1) => 1,
            _ => {
                problem.cost_of(EditKind::Insert, NONE, token)
                    + (habits::by_role(problem, None, token) - AT_LINE_END) as u64
            }
        });
        let Some((guess, lacking)) = self.cheapest_ending(&mut items, &cheapest)? else {
            return Ok(());
        };
        let mut wanted =
            Vec::from_iter(lacking.into_iter().flat_map(|item| items.rest(item).rev()));
        let mut guesses = vec![guess];
        while let Some(symbol) = wanted.pop() {
            self.stacks.steps += STEPS_PER_STACK;
            self.pay()?;
            match cheapest[symbol as usize].1 {
                NONE => guesses = self.supply(&guesses, symbol)?,
                rule => wanted.extend(problem.source.grammar().rhs(rule).rev()),
            }
            guesses.first().map_or(Ok(()), |&guess| self.check_crowding(guess))?;
        }
        self.supply(&guesses, END).map(drop)
    }

    /// Dijkstra's algorithm on stacks, from all the fallen. It gives the guess to go on from, and the
    /// items to finish, the last first.
    fn cheapest_ending(
        &mut self,
        items: &mut Items<'_>,
        cheapest: &[(u64, u32)],
    ) -> Result<Option<(Guess, Vec<Dotted>)>, Limit> {
        // Each way is the one before it and an item, or else the number of a guess.
        let mut ways: Vec<(usize, Option<Dotted>)> = Vec::new();
        let mut heap = BinaryHeap::new();
        for (index, guess) in self.fallen.iter().enumerate().take(MAX_STARTS) {
            let surprise = (guess.score() - self.fallen[0].score() + 10_000).clamp(0, 20_000);
            heap.push(Reverse((guess.edits + surprise as u64, index, guess.stack)));
            ways.push((index, None));
        }
        let mut settled = BTreeSet::new();
        while let Some(Reverse((cost, mut way, stack))) = heap.pop() {
            if stack == NONE {
                let mut lacking = Vec::new();
                while let (before, Some(item)) = ways[way] {
                    lacking.push(item);
                    way = before;
                }
                return Ok(Some((self.fallen[way], lacking)));
            } else if !settled.insert(stack) {
                continue;
            }
            for item in items.kernel(&mut self.stacks, stack) {
                let costs = items.rest(item).map(|symbol| cheapest[symbol as usize].0);
                let cost = costs.fold(cost, u64::saturating_add);
                let after = items.finish(&mut self.stacks, stack, item);
                if cost < NEVER && (after.is_some() || item.rule == NONE) {
                    heap.push(Reverse((cost, ways.len(), after.unwrap_or(NONE))));
                    ways.push((way, Some(item)));
                }
                self.stacks.steps += STEPS_PER_STACK;
            }
            self.pay()?;
        }
        Ok(None)
    }

    /// What becomes of `guesses` by `token`: the lexer's own if it has that next, and else a new one.
    fn supply(&mut self, guesses: &[Guess], token: u32) -> Result<Vec<Guess>, Limit> {
        for &guess in guesses {
            let spot = self.spot(guess.place)?;
            let insertion = self.insertion(guess, &spot, token);
            if token == END || insertion.next == token {
                self.offset = guess.place.offset;
                self.read(&[guess])?;
            } else if let Some(to) = self.after_insertion(guess.place, token) {
                self.make(guess, super::Change { to, ..insertion });
            }
        }
        let mut after = take(&mut self.front);
        after.sort_by_key(|guess| (self.stacks.depth(guess.stack), guess.stack, guess.tree));
        after.dedup_by_key(|guess| guess.stack);
        after.truncate(MAX_STARTS / 16);
        Ok(after)
    }
}
