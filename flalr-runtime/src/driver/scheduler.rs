//! Takes the GLR gear through the places of a token source, the earliest first.
//!
//! A shift leaves a head waiting at the place after its token. Tokens only lead forwards, so when a
//! place has its turn, all its heads are there. One split of a text is the case in which a single
//! place waits at a time.

use alloc::{collections::BinaryHeap, vec::Vec};
use core::cmp::Reverse;

use super::glr::{self, Glr, gss::Head};
use crate::{
    base::Limit,
    forest::sppf::VertexId,
    source::Source,
    tables::Actions,
    tokens::{Offers, Place, TokenSource},
};

/// A head, with the place at which it waits and the number of tokens before that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    place: Place,
    head: Head,
    shifted: usize,
}

/// A parse in the GLR gear.
#[derive(Clone, Default)]
pub struct Scheduler {
    /// The forest and the stacks.
    pub glr: Glr,
    /// The place whose turn it is.
    pub place: Place,
    /// Its heads, in order.
    pub heads: Vec<Head>,
    /// The fewest tokens that lead to it.
    pub shifted: usize,
    /// What it offers.
    pub offers: Offers,
    /// The heads that its offers have made, each with the index of its offer. They wait at their
    /// places from the next call of [`Scheduler::advance`].
    pub shifts: Vec<(usize, Head)>,
    /// The vertex of the start symbol, once the end of the input is accepted.
    pub root: Option<VertexId>,
    waiting: BinaryHeap<Reverse<Waiting>>,
}

/// A turn from which a [`Scheduler`] can go on again, perhaps with other tokens.
#[derive(Clone, Debug)]
pub struct Checkpoint {
    /// The size of the forest and the stacks.
    pub glr: glr::Checkpoint,
    place: Place,
    heads: Vec<Head>,
    shifted: usize,
    waiting: BinaryHeap<Reverse<Waiting>>,
}

impl Scheduler {
    /// Parses `tokens` from `first` in this gear alone, until no stack waits. `goes_on` sees each
    /// step before its new heads wait at their places, and can end the parse there.
    pub(super) fn run(
        source: &Source<'_>,
        first: Place,
        tokens: &mut impl TokenSource,
        mut goes_on: impl FnMut(&Source<'_>, &Self) -> bool,
    ) -> Result<Self, Limit> {
        let mut scheduler = Self::default();
        scheduler.begin(first, Head::entry(source.setup.entry()), 0);
        loop {
            scheduler.step(source.setup.actions(), tokens, scheduler.place.offset)?;
            source.settings().check(scheduler.bytes())?;
            if !goes_on(source, &scheduler) || !scheduler.advance() {
                return Ok(scheduler);
            }
        }
    }

    /// Gives the turn to `place`, which `head` alone has reached, over `shifted` tokens.
    pub fn begin(&mut self, place: Place, head: Head, shifted: usize) {
        debug_assert!(self.waiting.is_empty(), "gears change only where one stack is left");
        (self.place, self.shifted) = (place, shifted);
        self.heads.clear();
        self.heads.push(head);
    }

    /// Reads what the heads can take, and makes the reductions before it and the shifts. The new
    /// levels are given `position`.
    #[inline]
    pub fn step(
        &mut self,
        actions: Actions<'_>,
        tokens: &mut impl TokenSource,
        position: u32,
    ) -> Result<(), Limit> {
        self.read(tokens)?;
        self.take_offers(actions, position);
        Ok(())
    }

    /// Asks `tokens` what the place offers.
    #[inline]
    pub fn read(&mut self, tokens: &mut impl TokenSource) -> Result<(), Limit> {
        self.offers.clear();
        let states = self.heads.chunk_by(|a, b| a.state == b.state).map(|heads| heads[0].state);
        tokens.read(self.place, states, &mut self.offers)
    }

    /// The part of a step that is the same for every token source, and so is compiled once.
    pub fn take_offers(&mut self, actions: Actions<'_>, position: u32) {
        let Self { glr, heads, offers, shifts, .. } = self;
        glr.pack_gap(&offers.gap);
        glr.step(actions, heads, position, &offers.tokens, |offer, head| {
            shifts.push((offer, head))
        });
        if !offers.ends.is_empty()
            && let Some(root) = glr.accept(actions, heads, position)
        {
            self.root = Some(glr.join_roots(self.root, root, &offers.ends));
        }
    }

    /// Gives the turn to the earliest place at which heads wait. With none, nothing changes.
    pub fn advance(&mut self) -> bool {
        let shifted = self.shifted + 1;
        for (offer, head) in self.shifts.drain(..) {
            self.waiting.push(Reverse(Waiting {
                place: self.offers.tokens[offer].to,
                head,
                shifted,
            }));
        }
        let Some(Reverse(first)) = self.waiting.pop() else { return false };
        (self.place, self.shifted) = (first.place, first.shifted);
        self.heads.clear();
        self.heads.push(first.head);
        while let Some(&Reverse(next)) = self.waiting.peek().filter(|it| it.0.place == first.place)
        {
            self.waiting.pop();
            self.shifted = self.shifted.min(next.shifted);
            if !self.heads.last_mut().is_some_and(|last| last.absorb(next.head)) {
                self.heads.push(next.head);
            }
        }
        true
    }

    /// The heads that wait at later places, each with its place, in no order.
    pub fn waiting(&self) -> impl Iterator<Item = (Place, Head)> {
        self.waiting.iter().map(|Reverse(waiting)| (waiting.place, waiting.head))
    }

    /// Drops the heads that wait at later places.
    pub fn drop_waiting(&mut self) {
        self.waiting.clear();
    }

    /// The one stack that is left, if there is only one.
    pub fn only_head(&self) -> Option<Head> {
        let [head] = self.heads[..] else { return None };
        let is_alone = self.waiting.is_empty() && self.root.is_none();
        (is_alone && head.edge.below.is_one_node()).then_some(head)
    }

    /// The present turn, before its step.
    pub fn checkpoint(&self) -> Checkpoint {
        debug_assert!(self.shifts.is_empty() && self.root.is_none());
        Checkpoint {
            glr: self.glr.checkpoint(),
            place: self.place,
            heads: self.heads.clone(),
            shifted: self.shifted,
            waiting: self.waiting.clone(),
        }
    }

    /// Drops everything done since `checkpoint`.
    pub fn go_back(&mut self, checkpoint: &Checkpoint) {
        self.glr.go_back(checkpoint.glr);
        (self.place, self.shifted, self.root) = (checkpoint.place, checkpoint.shifted, None);
        self.heads.clone_from(&checkpoint.heads);
        self.waiting.clone_from(&checkpoint.waiting);
        self.shifts.clear();
    }

    /// The memory that grows with the input.
    pub fn bytes(&self) -> usize {
        self.glr.bytes() + self.waiting.len() * size_of::<Waiting>()
    }
}
