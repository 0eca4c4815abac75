//! From a conflict back to one stack, at a cost that depends on that [stretch] alone.
//!
//! A few stacks are followed for a few tokens (`forks`). If that is not enough, the GLR gear starts
//! afresh on top of the plain stack (`ground`). Either way the stack that is left becomes the plain
//! stack again (`settle`).
//!
//! [stretch]: crate::forest::stretch

mod forks;
mod ground;
mod settle;

use core::mem::take;

use self::{
    forks::{Forks, Scan, Shift, Survivor},
    ground::Ground,
    settle::Settler,
};
use super::{
    Goal,
    gears::{Gears, Outcome},
    glr::gss::Head,
    lr::{Cursor, Frame, Row},
};
use crate::{
    forest::sppf::VertexId,
    source::Source,
    tokens::{Lexeme, QuickScanner, TokenStream},
    tree::FlatNode,
};

/// What a pass keeps from one stretch to the next.
pub struct Stretches<'a> {
    forks: Forks,
    /// The byte after which they last gave up. Trying again before it would repeat their work.
    forks_from: u32,
    ground: Ground,
    settler: Settler<'a>,
}

impl<'a> Stretches<'a> {
    /// Ready for an input that ends at byte `end`.
    pub fn new(source: &'a Source<'a>, goal: Goal, end: u32) -> Self {
        let (forks, forks_from, ground) = Default::default();
        Self { forks, forks_from, ground, settler: Settler::new(source, goal, end) }
    }

    /// Whether the GLR gear has begun one that is not over. The plain loop may run meanwhile, on the
    /// top of a stack that branches further down.
    #[inline]
    pub fn is_open(&self) -> bool {
        self.ground.mark.is_some()
    }

    /// The memory in the frames beneath that one.
    #[inline]
    pub fn frame_bytes(&self) -> usize {
        if self.is_open() { size_of_val(&*self.ground.frames) } else { 0 }
    }
}

impl Gears<'_> {
    /// Takes the plain loop past a conflict without the GLR gear, and says whether it could.
    pub(super) fn follow_forks(
        &mut self,
        tokens: &mut impl TokenStream,
        cursor: &mut Cursor,
    ) -> bool {
        if cursor.last_end < self.stretches.forks_from {
            return false;
        }
        let (start, mut quick, needs_state) =
            (tokens.quick(), tokens.quick(), tokens.needs_state());
        let mut scan = |shifts: &[Shift]| {
            if !needs_state {
                return quick.next();
            }
            let mut lexemes = shifts.iter().map(|shift| {
                quick = tokens.quick();
                quick.next_in(shift.state)
            });
            let first = lexemes.next()?;
            let agreed = first.filter(|_| lexemes.all(|other| other == first));
            tokens.resume(&quick);
            agreed
        };
        let mut ahead = *cursor;
        let Some(state) = self.settle_forks(&mut ahead, &mut scan) else {
            // The first call tells the scanner how far it has looked in vain.
            tokens.resume(&quick);
            tokens.resume(&start);
            self.stretches.forks_from = ahead.last_end + 1;
            return false;
        };
        let next = if needs_state { quick.next_in(state) } else { quick.next() };
        tokens.resume(&quick);
        let lookahead = next.unwrap_or_else(|| tokens.next(state));
        *cursor = Cursor { lookahead, last_end: ahead.lookahead.end, shifted: ahead.shifted + 1 };
        true
    }

    /// The part of that which is the same for every token source. It leaves the plain stack after a
    /// shift of the cursor's lookahead, and gives the state on top.
    #[inline(never)]
    fn settle_forks(&mut self, cursor: &mut Cursor, scan: Scan<'_>) -> Option<u32> {
        let (actions, Stretches { forks, settler, ground, .. }) =
            (self.actions, &mut self.stretches);
        let (frames, graph) = (&mut self.lr.frames, &mut self.general.glr.graph);
        let mark = settler.mark(graph, cursor.last_end, true);
        let survivor = forks.follow(actions, (frames, graph), cursor, scan, &mut settler.entries);
        let Some(Survivor { kept, state }) = survivor else {
            settler.go_back(graph, &mark);
            return None;
        };
        let Lexeme { readings, start, end, .. } = cursor.lookahead;
        settler.settle((frames, graph), &mark, (kept, &[]), start);
        if ground.mark.is_none() {
            ground.forget(kept);
        }
        frames.push(Frame { row: Row::of(actions.tables, state), first: graph.flat.len() as u32 });
        graph.flat.push(FlatNode::token(readings.start, start, end));
        self.changes += 2;
        Some(state)
    }

    /// Hands the whole plain stack to the GLR gear, as one head.
    pub(super) fn begin_stretch(&mut self, last_end: u32) -> Head {
        self.changes += 1;
        let (tables, glr) = (self.actions.tables, &mut self.general.glr);
        self.lr.rewind(tables, &mut glr.graph.flat);
        self.stretches.ground.enter(
            tables,
            (&mut self.lr.frames, glr),
            &self.stretches.settler,
            last_end,
        )
    }

    /// Gives the plain loop its whole stack back, if `head` has only one way down, and says so.
    pub(super) fn end_stretch(&mut self, head: Head) -> bool {
        let Stretches { ground, settler, .. } = &mut self.stretches;
        let is_over = ground.leave(head, (&mut self.lr.frames, &mut self.general.glr), settler);
        self.changes += usize::from(is_over);
        is_over
    }

    /// The outcome when the GLR gear accepts.
    pub(super) fn end_last_stretch(&mut self, root: VertexId) -> Outcome {
        let Some(mark) = self.stretches.ground.mark else { return self.packed(root) };
        let graph = &mut self.general.glr.graph;
        let end = graph.vertices[root].end;
        match self.stretches.settler.finish((&mut self.stretches.ground.frames, graph), &mark, root)
        {
            true => self.settled(end),
            false => self.ranked(root),
        }
    }

    /// The outcome when the flat nodes are a whole tree, perhaps with vertices for leaves.
    pub(super) fn settled(&mut self, last_end: u32) -> Outcome {
        let graph = &mut self.general.glr.graph;
        if self.stretches.settler.remains.vertices == 0 {
            return Outcome::Single { nodes: take(&mut graph.flat), gear_changes: self.changes };
        }
        let root = graph.wrap(graph.flat.len() as u32 - 1, last_end);
        self.ranked(root)
    }

    /// The forest under `root`, in which the settler has seen every stretch.
    fn ranked(&mut self, root: VertexId) -> Outcome {
        let graph = &mut self.general.glr.graph;
        let flat = graph.flat.len() + graph.aside.len();
        graph.ranked_size =
            self.stretches.settler.remains.best_phrases.map(|phrases| flat + phrases);
        self.packed(root)
    }
}
