//! Searching one stretch of the input: from a stack of the driver's, until the errors are behind.

use alloc::vec::Vec;

use super::{Fix, Guess, Search, completion, plan::FAR_TOKENS};
use crate::{base::Limit, recovery::partial_tree::PartialTree, tables::NONE, tokens::Place};

/// A stretch ends once this many tokens have gone by with no error and no rival guess. It is more
/// than any first window, so the next error can be mended without going back into the stretch.
const CALM_TOKENS: usize = 64;
/// A model's history is that of fewer tokens than this.
const HISTORY_TOKENS: usize = 8;

/// A place at which the driver and the search take over from each other. The lexer has no brackets
/// or blocks open there.
#[derive(Clone, Copy, Default)]
pub struct Handover {
    /// As a guess counts it.
    pub offset: u32,
    /// How many tokens, and how many crowded edits, lie before it.
    pub tokens: usize,
    pub crowded: u32,
}

/// The part of the input that is being searched. By default it is all.
#[derive(Default)]
pub struct Stretch {
    pub start: Handover,
    /// The offset that it must get past. With none, it runs to the end of the input.
    pub until: Option<u32>,
    /// Whether a closer that the end of the input lacks may belong before its start.
    pub is_inside_block: bool,
}

/// The best guess at some place, and the length of the track there.
#[derive(Clone, Copy)]
pub struct Calm {
    guess: Guess,
    track_len: usize,
}

/// How the search of a stretch ends.
pub enum Ending {
    /// With its edits, up to where the driver can take over.
    Calm(Fix, Handover),
    /// The judge is content with a fix that runs to the end of the input.
    Accepted,
    /// The input ends inside a block that began before the stretch.
    Unclosed,
    /// No fix starts as late as the stretch does.
    NoFix,
}

impl Search<'_> {
    /// Forgets all guesses, and starts `stretch` with the stack of `tree`.
    pub fn start_at(&mut self, tree: &PartialTree<'_, '_>, stretch: Stretch) {
        let PartialTree { stem, input: source, .. } = tree;
        let mut guess = self.first_guess();
        for symbol in stem.roots().into_iter().map(|root| stem.nodes[root].symbol(source)) {
            guess.stack = self.stacks.after(guess.stack, symbol);
        }
        if let Some(usual) = &self.usual {
            let tokens = stem.nodes.iter().rev().filter(|node| node.rule().is_none());
            for token in Vec::from_iter(tokens.take(HISTORY_TOKENS)).into_iter().rev() {
                guess.history = usual.of_token(guess.history, token.symbol(source)).1;
            }
        }
        if !stem.nodes.is_empty() {
            guess.place = Place::at(stretch.start.offset);
        }
        for guesses in [&mut self.front, &mut self.fallen, &mut self.saved] {
            guesses.clear();
        }
        self.front.push(guess);
        self.links.clear();
        self.trails.clear();
        self.track.clear();
        self.checkpoints.clear();
        (self.stretch, self.plan, self.calm, self.offset) = (stretch, <_>::default(), None, NONE);
    }

    /// Whether the best guess has read on for so long that the driver can do the rest.
    pub(super) fn is_calm(&mut self) -> bool {
        let is_due = self.stretch.until.is_some_and(|until| self.offset > until);
        let leader = || self.front.iter().min_by_key(|guess| self.rank(guess));
        let Some(&leader) = (is_due && self.plan.is_over(self.offset)).then(leader).flatten()
        else {
            return false;
        };
        let track_len = self.track.len();
        let Some(calm) = self.calm.filter(|calm| calm.guess.script == leader.script) else {
            let is_alone = self.front.iter().filter(|it| it.script == leader.script).count() == 1;
            let can_hand_over = is_alone && leader.place == Place::at(self.offset);
            self.calm = can_hand_over.then_some(Calm { guess: leader, track_len });
            return false;
        };
        // A rival that has made up an opener can live to the end of the input.
        let trial = if self.front.len() == 1 { CALM_TOKENS } else { FAR_TOKENS };
        // Taking over costs a step for each symbol on the stack, which the stretch must have earned.
        track_len >= (calm.track_len + trial).max(self.stacks.depth(leader.stack) as usize)
    }

    /// The end of a stretch whose last pass was calm.
    pub(super) fn calm_ending(&mut self) -> Result<Option<Ending>, Limit> {
        let Some(Calm { guess, track_len }) = self.calm.filter(|_| !self.front.is_empty()) else {
            return Ok(None);
        };
        self.check_crowding(guess)?;
        let handover = Handover {
            offset: guess.place.offset,
            tokens: self.stretch.start.tokens + track_len,
            crowded: self.crowded_edits(guess),
        };
        Ok(Some(Ending::Calm(self.fix_of(guess), handover)))
    }

    /// The end of a stretch that starts too late for the error at which `leader` fell.
    pub(super) fn early_ending(&self, leader: Guess, stalls: u32) -> Option<Ending> {
        let start = self.stretch.start.offset;
        if self.stretch.is_inside_block && self.is_at_end(leader) {
            return Some(Ending::Unclosed);
        }
        let is_spent = start > 0 && stalls > completion::STALLS && self.plan.first_edit() <= start;
        is_spent.then_some(Ending::NoFix)
    }
}
