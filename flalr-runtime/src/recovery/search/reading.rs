//! One pass: the guesses read on, the earliest first, until none is left.

use core::mem::{replace, take};

use super::{Checkpoint, Guess, Mark, Search, Trail, rank_of};
use crate::{
    base::Limit,
    recovery::{model::Gap, problem::BYTES_PER_TOKEN},
    tables::{END, NONE, Run},
    tokens::{Lexeme, Place, dynamic::Next},
};

/// A checkpoint is made after each this many tokens.
const CHECKPOINT_TOKENS: usize = 40;
/// Giving a guess its turn takes about this many steps, and looking at the text with care this many.
const STEPS_PER_TURN: u64 = 16;
const STEPS_PER_LOOK: u64 = 200;
/// The most guesses that can glide, and that each look for their own token.
const MAX_GLIDING: usize = 32;
const MAX_QUICK: usize = 8;
/// The bounds on how many stacks an ambiguous grammar may keep, which the steps left decide.
const MIN_STACKS: u64 = 12;
const MAX_STACKS: u64 = 64;
/// The steps that are set aside for each stack and token.
const STEPS_PER_STACK: u64 = 1_000;

impl Search<'_> {
    pub(super) fn pass(&mut self) -> Result<(), Limit> {
        loop {
            self.glide();
            let offsets = self.front.iter().chain(self.plan.fallen.first());
            let Some(offset) = offsets.map(|guess| guess.place.offset).min() else { return Ok(()) };
            let is_new = replace(&mut self.offset, offset) != offset;
            if is_new {
                self.arrive();
                if self.is_calm() {
                    return Ok(());
                }
            }
            let mut here = take(&mut self.here);
            here.clear();
            here.extend(self.front.extract_if(.., |guess| guess.place.offset == offset));
            self.stacks.steps += STEPS_PER_TURN * here.len() as u64 + self.front.len() as u64;
            self.thin(&mut here, is_new);
            self.note(&here, is_new);
            self.read(&here)?;
            self.edit(&here)?;
            self.here = here;
            self.pay()?;
        }
    }

    fn arrive(&mut self) {
        let last = self.checkpoints.last().map(|it| it.track_len + CHECKPOINT_TOKENS);
        if last.is_none_or(|due| self.track.len() >= due) && !self.front.is_empty() {
            let (track_len, first) = (self.track.len(), self.saved.len());
            self.checkpoints.push(Checkpoint { offset: self.offset, track_len, first });
            self.saved.extend(&self.front);
        }
        if self.plan.fallen.first().is_some_and(|guess| guess.place.offset == self.offset) {
            self.front.append(&mut self.plan.fallen);
        }
        self.met.clear();
        self.met_ranks.clear();
        self.spots.clear();
    }

    /// Keeps the track, and the guesses that may prove to be the last.
    fn note(&mut self, here: &[Guess], is_new: bool) {
        let is_whole = |it: &&Guess| self.text.as_ref().is_none_or(|text| !text.is_cut(it.place));
        let Some(best) = here.iter().find(is_whole) else { return };
        if is_new {
            self.track.push(Mark { offset: self.offset, stack: best.stack, trail: best.trail });
        }
        if self.fallen.first().is_some_and(|guess| guess.place.offset != self.offset) {
            self.fallen.clear();
        }
        self.fallen.extend(here.iter().filter(is_whole));
    }

    /// Goes back to the last checkpoint before the plan's first site.
    pub(super) fn go_back(&mut self) {
        let first_site = self.plan.first_site();
        let kept = self.checkpoints.partition_point(|it| it.offset <= first_site).max(1);
        let end = self.checkpoints.get(kept).map_or(self.saved.len(), |next| next.first);
        self.checkpoints.truncate(kept);
        self.saved.truncate(end);
        let Checkpoint { offset, track_len, first } = self.checkpoints[kept - 1];
        self.front.extend(&self.saved[first..]);
        self.track.truncate(track_len);
        self.recall_edits(offset);
        self.plan.fallen = take(&mut self.fallen);
        (self.offset, self.is_whole, self.calm) = (NONE, true, None);
    }

    /// Reads on at one look-up for each guess and lexeme, for as long as nothing else happens.
    fn glide(&mut self) {
        let (Some(first), Some(last)) = (self.front.first(), self.checkpoints.last()) else {
            return;
        };
        let (start, width) = (first.place.offset, self.front.len());
        if self.text.is_some()
            || self.usual.is_some()
            || width > MAX_GLIDING
            || start == self.offset
            || self.front.iter().any(|guess| guess.place.offset != start)
        {
            return;
        }
        let room = (last.track_len + CHECKPOINT_TOKENS).saturating_sub(self.track.len());
        let end = (self.plan.next_event(start) as usize).min(start as usize + room);
        let lexemes = &self.problem.lexemes;
        let mut stacks = [[0; MAX_GLIDING]; 2];
        let [mut now, mut then] = stacks.each_mut().map(|stacks| &mut stacks[..width]);
        now.iter_mut().zip(&self.front).for_each(|(stack, guess)| *stack = guess.stack);
        let mut offset = start;
        'read: for lexeme in &lexemes[start as usize..end.min(lexemes.len())] {
            for (after, &stack) in then.iter_mut().zip(&*now) {
                let Some(only) = self.stacks.only(stack, lexeme.token) else { break 'read };
                *after = only;
            }
            self.track.push(Mark { offset, stack: now[0], trail: NONE });
            (now, then, offset) = (then, now, offset + 1);
        }
        self.stacks.steps += u64::from(offset - start) * width as u64 * 4;
        for (guess, &stack) in self.front.iter_mut().zip(&*now) {
            (guess.place.offset, guess.stack) = (offset, stack);
        }
    }

    /// Keeps the best of the guesses that can do the same from here on, and as many as the plan has
    /// room for, best first.
    fn thin(&mut self, here: &mut alloc::vec::Vec<Guess>, is_new: bool) {
        if here.len() > 1 {
            here.sort_by_key(|guess| {
                (self.rank(guess), self.stacks.depth(guess.stack), self.lexeme_count(guess))
            });
        }
        if is_new {
            self.best_score = here[0].score();
        }
        let worst = self.usual.as_ref().map_or(i64::MAX, |_| self.best_score + self.plan.margin);
        let (width, is_layered) = self.plan.width_at(self.offset);
        let units = if self.text.is_some() { BYTES_PER_TOKEN as u64 } else { 1 };
        let tokens_left =
            (self.problem.len() as u64).saturating_sub(u64::from(self.offset) / units);
        let affordable = || self.budget.left / STEPS_PER_STACK / (tokens_left + 1);
        let most_forks = match here.len() as u64 > MIN_STACKS && width < usize::MAX {
            true => affordable().clamp(MIN_STACKS, MAX_STACKS) as usize,
            false => usize::MAX,
        };
        let (fewest, is_roomy) = (here[0].edit_count, here.len() <= width.min(most_forks));
        let (mut layers, mut forks) = ([0; 8], 0);
        self.scripts.clear();
        here.retain(|guess| {
            // Only a model has histories, and few texts have phases too.
            let rest = guess.history ^ guess.place.phase.reverse_bits();
            let rank = rank_of(guess, self.usual.is_some());
            match self.met.get_or_insert((guess.stack, rest), self.met_ranks.len() as u32) {
                Some(index) if self.met_ranks[index as usize] <= rank => return false,
                Some(index) => self.met_ranks[index as usize] = rank,
                None => self.met_ranks.push(rank),
            }
            let has_room = is_roomy || {
                let layer = if is_layered { guess.edit_count.saturating_sub(fewest) } else { 0 };
                let count = &mut layers[layer.min(7) as usize];
                let is_fork = self.scripts.get((guess.script, 0)).is_some();
                *if is_fork { &mut forks } else { &mut *count } += 1;
                match is_fork {
                    true => forks < most_forks,
                    false => *count <= width && self.scripts.insert((guess.script, 0)),
                }
            };
            let is_kept = has_room && guess.score() <= worst;
            self.is_whole &= is_kept;
            is_kept
        });
    }

    pub(super) fn read(&mut self, here: &[Guess]) -> Result<(), Limit> {
        let Some(text) = &mut self.text else {
            let end = Lexeme::end_of(self.problem.source.end());
            let lexeme = self.problem.lexemes.get(self.offset as usize).copied().unwrap_or(end);
            let next = Next { lexeme, to: Place::at(self.offset + 1), skips: Run::default() };
            here.iter().for_each(|&guess| self.take(guess, next));
            return Ok(());
        };
        let mut found = take(&mut self.found);
        found.clear();
        if here.len() <= MAX_QUICK {
            let mut quick = |it: &Guess| text.quick(it.place, self.stacks.state(it.stack));
            found.extend(here.iter().map_while(&mut quick));
        }
        if found.len() == here.len() {
            here.iter().zip(&found).for_each(|(&guess, &next)| self.take(guess, next));
        } else {
            let mut places = alloc::vec::Vec::from_iter(here.iter().map(|guess| guess.place));
            places.sort_unstable();
            places.dedup();
            for place in places {
                let guesses = here.iter().filter(|guess| guess.place == place);
                let wanted = |token| guesses.clone().any(|it| self.stacks.takes(it.stack, token));
                found.clear();
                self.text.as_mut().map_or(Ok(()), |text| text.read(place, wanted, &mut found))?;
                self.stacks.steps += STEPS_PER_LOOK;
                guesses.for_each(|&guess| found.iter().for_each(|&next| self.take(guess, next)));
            }
        }
        self.found = found;
        Ok(())
    }

    /// Lets `guess` read `next`, as each of its tokens.
    pub(super) fn take(&mut self, guess: Guess, next: Next) {
        let problem = self.problem;
        for reading in problem.readings_of(next.lexeme) {
            let ends = self.stacks.advance(guess.stack, reading.token);
            if ends.is_empty() {
                continue;
            }
            let mut after = guess;
            if let Some(usual) = &self.usual {
                let (surprise, history) = usual.of_token(guess.history, reading.token);
                let of_gap = self.surprise_at_gap(&guess, reading.token, next.lexeme);
                after.surprise += i64::from(surprise + of_gap);
                after.history = history;
            }
            self.follow(&mut after, next);
            for index in ends {
                let (stack, cost) = self.stacks.end(index);
                let tree = after.tree.saturating_add(cost).saturating_add(reading.cost);
                match reading.token {
                    END => self.accepted.push(Guess { tree, ..after }),
                    _ => self.front.push(Guess { place: next.to, stack, tree, ..after }),
                }
            }
        }
    }

    /// Adds `next` to the trail of `guess`.
    pub(super) fn follow(&mut self, guess: &mut Guess, next: Next) {
        let Some(text) = &self.text else { return };
        let count = self.lexeme_count(guess);
        let mut add = |lexeme, count| {
            self.trails.push(Trail { lexeme, before: guess.trail, count });
            guess.trail = self.trails.len() as u32 - 1;
        };
        for skip in next.skips.indices().map(|index| text.skips[index as usize]) {
            add(
                Lexeme { token: END, ..Lexeme::read_as(END, skip.reading, skip.start, skip.end) },
                count,
            );
            guess.tree = guess.tree.saturating_add(self.problem.source.reading(skip.reading).cost);
        }
        if next.lexeme.token != END {
            add(next.lexeme, count + 1);
        }
    }

    /// The model's surprise at what stands between the last token of `guess` and `lexeme`, which is
    /// read as `token`.
    pub(super) fn surprise_at_gap(&self, guess: &Guess, token: u32, lexeme: Lexeme) -> i32 {
        let Some(usual) = self.usual.as_ref().filter(|_| token != END) else { return 0 };
        let gap =
            Gap::between(self.problem.source.text, self.end_before(guess.place), lexeme.start);
        let last = self.stacks.symbol(guess.stack);
        match self.links.get(guess.script as usize).map(|link| link.change) {
            Some(change) if change.old.is_none() && change.to == guess.place => {
                usual.of_gap_around([change.previous, last, token], gap)
            }
            _ => usual.of_gap(last, token, gap),
        }
    }

    /// The byte at which the lexeme before `place` ends.
    pub(super) fn end_before(&self, place: Place) -> u32 {
        match (&self.text, place.offset.checked_sub(1)) {
            (None, Some(last)) => self.problem.lexemes[last as usize].end,
            _ => place.offset,
        }
    }
}
