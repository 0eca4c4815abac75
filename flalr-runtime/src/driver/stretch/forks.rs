//! A few short-lived stacks, without the graph-structured stack.
//!
//! Most conflicts are over within a few tokens. Until then the stacks are kept as a tree that grows
//! on top of the plain stack: they share what is beneath a fork, and two become one only when they
//! put the same phrase on the same entry. So an entry has one way down, and a reduction is the walk
//! that it is in the plain loop. Phrases are shared as in the GLR gear, which gives the same trees.
//!
//! Stacks that never merge at the top can grow exponentially many. Past small bounds, and at any
//! lexeme that is not one token of degree 1, the attempt is dropped and the GLR gear starts afresh.

use alloc::vec::Vec;

use super::settle::Entry;
use crate::{
    base::Id,
    driver::{
        glr::GoalKey,
        lr::{Cursor, Frame},
    },
    forest::sppf::{Packing, Sppf, VertexId},
    tables::{Actions, END, NONE, Reduction, Run, State},
    tokens::Lexeme,
    tree::FlatNode,
};

/// The most stacks at a time.
const MOST_STACKS: usize = 16;
/// The most tokens that they read. The plain loop is faster on what a long fork has in common.
const MOST_TOKENS: usize = 64;
/// The most phrases and tails that end at one place. They are searched one by one.
const MOST_ENDING: usize = 64;

/// An entry of some stacks. Entries are numbered after the frames of the plain stack.
#[derive(Clone, Copy)]
struct Link {
    state: u32,
    label: VertexId,
    below: u32,
    /// Equal for the entries that share the phrases that start on them.
    origin: u32,
}

/// A stack that can shift the lookahead.
#[derive(Clone, Copy)]
pub struct Shift {
    /// The state after the shift.
    pub state: u32,
    top: u32,
}

/// The next lexeme after some shifts, if it is easy to find and the same for all of them.
pub type Scan<'a> = &'a mut dyn FnMut(&[Shift]) -> Option<Lexeme>;

/// Room for the stacks.
#[derive(Default)]
pub struct Forks {
    links: Vec<Link>,
    /// The vertices of the frames that reductions have reached, from the top down.
    frame_labels: Vec<VertexId>,
    /// The vertices that end at the present place, by goal and origin.
    ending: Vec<(u64, VertexId)>,
    shifts: Vec<Shift>,
}

/// The stack that is left.
pub struct Survivor {
    /// How many frames of the plain stack it still has.
    pub kept: usize,
    /// The state to which it shifts the lookahead.
    pub state: u32,
}

impl Forks {
    /// Follows every action from `frames` on, until just one stack can shift the lookahead. What
    /// that has above the plain stack is put in `entries`, the top first.
    ///
    /// If it gives up, `cursor` says where, and `graph` has to be truncated.
    pub fn follow(
        &mut self,
        actions: Actions<'_>,
        (frames, graph): (&[Frame], &mut Sppf),
        cursor: &mut Cursor,
        scan: Scan<'_>,
        entries: &mut Vec<Entry>,
    ) -> Option<Survivor> {
        self.links.clear();
        self.frame_labels.clear();
        let (flat_len, top) = (graph.flat.len() as u32, frames.len() as u32 - 1);
        let mut stacks =
            Stacks { room: self, actions, frames, graph, flat_len, first: top, place: top, end: 0 };
        for _ in 0..MOST_TOKENS {
            let Cursor { lookahead, last_end, shifted } = *cursor;
            if matches!(lookahead.token, END | NONE) || lookahead.readings.len != 1 {
                return None;
            }
            stacks.reduce_before(lookahead.token, last_end)?;
            match stacks.room.shifts[..] {
                [] => return None,
                [only] => return Some(stacks.survivor(only, entries)),
                _ => stacks.shift(lookahead),
            }
            let next = scan(&stacks.room.shifts).unwrap_or(Lexeme::unknown(0, 0));
            *cursor = Cursor { lookahead: next, last_end: lookahead.end, shifted: shifted + 1 };
        }
        None
    }
}

struct Stacks<'a> {
    room: &'a mut Forks,
    actions: Actions<'a>,
    frames: &'a [Frame],
    graph: &'a mut Sppf,
    /// Where the subtree of the top frame ends.
    flat_len: u32,
    /// The first entry at the present place.
    first: u32,
    /// The number of that place, which no frame beneath the top has as its index.
    place: u32,
    /// The byte at which the token before it ends.
    end: u32,
}

impl Stacks<'_> {
    /// Makes all the reductions before `token`, and lists the stacks that shift it.
    fn reduce_before(&mut self, token: u32, last_end: u32) -> Option<()> {
        self.end = last_end;
        self.room.ending.clear();
        self.room.shifts.clear();
        let (actions, mut top) = (self.actions, self.first);
        let automaton = &actions.tables.automaton;
        while top < self.entry_count() {
            let state = self.state(top);
            let State { shifts, reductions, .. } = automaton.states.get(state);
            if automaton.contains(shifts, token)
                && let Some(state) = actions.shift(state, token)
            {
                self.room.shifts.push(Shift { state, top });
            }
            for Reduction { rule, lookahead } in automaton.reductions.run(reductions) {
                if automaton.contains(lookahead, token) {
                    self.reduce(top, rule)?;
                }
            }
            top += 1;
            if (self.entry_count() - top) as usize + self.room.shifts.len() > MOST_STACKS {
                return None;
            }
        }
        Some(())
    }

    /// Reduces by a rule, if that is switched on.
    #[inline(always)]
    fn reduce(&mut self, top: u32, number: u32) -> Option<()> {
        let rule = self.actions.tables.grammar.rules.get(number);
        if rule.reach < self.actions.cutoff {
            return Some(());
        } else if rule.may_loop {
            return None;
        }
        let (mut below, mut first, mut rest) = (top, VertexId::NONE, VertexId::NONE);
        for item in rule.rhs.indices().rev() {
            rest = match rest.is_none() {
                true => first,
                false => self.pack(GoalKey::tail(item + 1), below, Packing::tail(first, rest))?.0,
            };
            (first, below) = self.pop(below)?;
        }
        let packing = Packing { rule: number, first, rest };
        let (label, is_new) = self.pack(GoalKey::phrase(rule.lhs), below, packing)?;
        let here = &self.room.links[(self.first as usize).saturating_sub(self.frames.len())..];
        if is_new || !here.iter().any(|link| link.label == label && link.below == below) {
            let state = self.actions.tables.automaton.goto(self.state(below), rule.lhs);
            self.push(state, label, below);
        }
        Some(())
    }

    /// Adds `packing` to the vertex for `goal` on the entry `below`. Gives that, and whether it is new.
    #[inline(always)]
    fn pack(&mut self, goal: GoalKey, below: u32, packing: Packing) -> Option<(VertexId, bool)> {
        let origin = self.link(below).map_or(below, |link| link.origin);
        let key = u64::from(goal.0) << 32 | u64::from(origin);
        let (ending, graph) = (&mut self.room.ending, &mut *self.graph);
        let Some(index) = ending.iter().position(|&(known, _)| known == key) else {
            let run = Run { start: graph.packings.len() as u32, len: 1 };
            graph.packings.push(packing);
            let vertex = graph.add_vertex(run, self.end);
            ending.push((key, vertex));
            return (ending.len() <= MOST_ENDING).then_some((vertex, true));
        };
        Some((self.pack_again(index, packing), false))
    }

    /// Adds `packing` to one of the vertices that end here, unless another stack has done so.
    fn pack_again(&mut self, index: usize, packing: Packing) -> VertexId {
        let (ending, graph) = (&self.room.ending, &mut *self.graph);
        let vertex = ending[index].1;
        if !graph.packings_of(vertex).contains(&packing) {
            let run = &mut graph.vertices[vertex].packings;
            graph.packings.insert((run.start + run.len) as usize, packing);
            run.len += 1;
            for &(_, later) in &ending[index + 1..] {
                graph.vertices[later].packings.start += 1;
            }
        }
        vertex
    }

    /// The vertex of `entry` and the entry beneath it. The bottom frame has neither.
    #[inline(always)]
    fn pop(&mut self, entry: u32) -> Option<(VertexId, u32)> {
        if let Some(link) = self.link(entry) {
            return Some((link.label, link.below));
        }
        let (below, depth) = (entry.checked_sub(1)?, self.frames.len() - 1 - entry as usize);
        if depth == self.room.frame_labels.len() {
            let next = self.frames.get(entry as usize + 1);
            let root = next.map_or(self.flat_len, |next| next.first) - 1;
            let end = self.graph.flat[root as usize].end();
            self.room.frame_labels.push(self.graph.wrap(root, end));
        }
        Some((self.room.frame_labels[depth], below))
    }

    fn shift(&mut self, lexeme: Lexeme) {
        let index = self.graph.flat.len() as u32;
        self.graph.flat.push(FlatNode::token(lexeme.readings.start, lexeme.start, lexeme.end));
        let label = self.graph.add_vertex(Run { start: index, len: 0 }, lexeme.end);
        (self.first, self.place) = (self.entry_count(), self.place + 1);
        for index in 0..self.room.shifts.len() {
            let Shift { state, top } = self.room.shifts[index];
            self.push(state, label, top);
        }
    }

    #[inline]
    fn push(&mut self, state: u32, label: VertexId, below: u32) {
        // Under precedence a phrase's parses depend on the stack beneath it.
        let is_pruned = self.actions.tables.automaton.is_pruned;
        let origin = if is_pruned { self.entry_count() } else { self.place };
        self.room.links.push(Link { state, label, below, origin });
    }

    fn survivor(&self, Shift { state, mut top }: Shift, entries: &mut Vec<Entry>) -> Survivor {
        entries.clear();
        while let Some(link) = self.link(top) {
            entries.push(Entry { state: link.state, label: link.label });
            top = link.below;
        }
        Survivor { kept: top as usize + 1, state }
    }

    #[inline]
    fn entry_count(&self) -> u32 {
        (self.frames.len() + self.room.links.len()) as u32
    }

    /// The link of an entry that is no frame.
    #[inline]
    fn link(&self, entry: u32) -> Option<Link> {
        self.room.links.get((entry as usize).wrapping_sub(self.frames.len())).copied()
    }

    #[inline]
    fn state(&self, entry: u32) -> u32 {
        match self.link(entry) {
            Some(link) => link.state,
            None => self.frames[entry as usize].row.state(self.actions.tables),
        }
    }
}
