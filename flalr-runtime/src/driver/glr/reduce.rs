//! Reductions, a symbol at a time.
//!
//! A *trace* is the tail of a rule, or a whole phrase, that runs from some earlier level to the one
//! being built. It has one vertex and a set of that level's nodes. A tail crosses their edges to
//! become a longer tail; a phrase takes their gotos to connect them to tops. Each node joins each
//! trace once, which gives the cubic bound.
//!
//! Later levels go first, so a trace nearly always has all its nodes by its turn.

use alloc::{collections::BinaryHeap, vec::Vec};

use super::{
    Glr, Phrase,
    stack::{Edge, Group, ones},
    tops::Link,
};
use crate::{
    base::key_map::KeyMap,
    driver::actions::Actions,
    forest::graph::Packing,
    tables::{Grammar, NONE},
};

/// What the symbols after an item's dot make up.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    /// The rule if they are all of it, and so a phrase; else [`NONE`].
    pub rule: u32,
    pub lhs: u32,
    /// Equal for goals that share a vertex: the nonterminal of a phrase, or the item of a tail.
    pub key: u32,
}

impl Goal {
    #[inline]
    pub fn new(grammar: &Grammar, item: u32) -> Self {
        let number = grammar.items.get(item).rule;
        let rule = grammar.rules.get(number);
        if item == rule.rhs.start {
            Self { rule: number, lhs: rule.lhs, key: rule.lhs << 1 | 1 }
        } else {
            Self { rule: NONE, lhs: rule.lhs, key: item << 1 }
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Trace {
    /// The [`Goal::key`].
    key: u32,
    vertex: u32,
    level: u32,
    /// Where its nodes start in [`Reductions::members`].
    members: u32,
    is_waiting: bool,
    has_had_turn: bool,
    /// The next trace that waits at the same level.
    next: u32,
}

/// A word of a trace's nodes.
#[derive(Clone, Copy, Debug, Default)]
struct Members {
    all: u64,
    /// Those that it has dealt with.
    done: u64,
}

#[derive(Clone, Debug, Default)]
pub struct Reductions {
    traces: Vec<Trace>,
    members: Vec<Members>,
    /// Traces by goal and level.
    by_level: KeyMap,
    /// The entries of `started`, by an item and the label after its dot.
    by_label: KeyMap,
    /// The traces that new edges have started or joined.
    started: Vec<u32>,
    /// The levels at which traces wait.
    levels: BinaryHeap<u32>,
    /// The tops that have a batch.
    batched: Vec<u32>,
}

impl Reductions {
    pub fn clear(&mut self) {
        self.traces.clear();
        self.members.clear();
        self.by_level.clear();
        self.by_label.clear();
        self.started.clear();
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.traces) + size_of_val(&*self.members)
    }
}

impl Glr {
    /// Gives `top` an edge to an earlier level, and starts the reductions through it.
    #[inline]
    pub(super) fn connect(&mut self, actions: Actions<'_>, top: u32, edge: Edge) {
        let top = self.tops.list[top as usize];
        if top.node != NONE {
            self.add_edge(top.node, edge);
        }
        let mut tail = top.tails;
        while let Some(&Link { subject, vertex: rest, next }) = self.tops.links.get(tail as usize) {
            let trace = self.start(&actions.tables.grammar, subject - 1, edge, rest);
            self.join(trace, edge.below);
            tail = next;
        }
    }

    /// The trace of `item` whose first symbol is the label of `edge`, and whose `rest` is empty.
    #[inline]
    fn start(&mut self, grammar: &Grammar, item: u32, edge: Edge, rest: u32) -> u32 {
        let fresh = self.reductions.started.len() as u32;
        if let Some(known) = self.reductions.by_label.get_or_insert((item, edge.label), fresh) {
            return self.reductions.started[known as usize];
        }
        let goal = Goal::new(grammar, item);
        let trace = if goal.rule == NONE && rest == NONE {
            // A tail of one symbol needs no vertex of its own.
            self.new_trace(goal.key, edge.label, edge.below.level)
        } else {
            let trace = self.trace(goal.key, edge.below.level);
            let vertex = self.reductions.traces[trace as usize].vertex;
            self.add_packing(vertex, Packing { rule: goal.rule, first: edge.label, rest });
            trace
        };
        self.reductions.started.push(trace);
        trace
    }

    /// The trace with a vertex of its own for `key` at `level`.
    #[inline(always)]
    fn trace(&mut self, key: u32, level: u32) -> u32 {
        let last = self.stack.levels[level as usize].last_trace;
        match self.reductions.traces.get(last as usize) {
            Some(trace) if trace.key == key && trace.level == level => last,
            _ => self.find_trace(key, level),
        }
    }

    #[inline(never)]
    fn find_trace(&mut self, key: u32, level: u32) -> u32 {
        let fresh = self.reductions.traces.len() as u32;
        let trace =
            self.reductions.by_level.get_or_insert((key, level), fresh).unwrap_or_else(|| {
                let vertex = self.new_vertex();
                self.new_trace(key, vertex, level)
            });
        self.stack.levels[level as usize].last_trace = trace;
        trace
    }

    fn new_trace(&mut self, key: u32, vertex: u32, level: u32) -> u32 {
        let Reductions { traces, members, .. } = &mut self.reductions;
        let start = members.len();
        members
            .resize(start + self.stack.levels[level as usize].words as usize, Members::default());
        let members = start as u32;
        let (is_waiting, has_had_turn) = (false, false);
        traces.push(Trace { key, vertex, level, members, is_waiting, has_had_turn, next: NONE });
        traces.len() as u32 - 1
    }

    /// Adds `group` to a trace, which waits for a turn if any of those nodes is new to it.
    #[inline(always)]
    fn join(&mut self, index: u32, group: Group) {
        let trace = &mut self.reductions.traces[index as usize];
        let members = &mut self.reductions.members[(trace.members + group.word) as usize];
        if group.bits & !members.all == 0 {
            return;
        }
        members.all |= group.bits;
        if !trace.is_waiting {
            let waiting = &mut self.stack.levels[trace.level as usize].waiting;
            if *waiting == [NONE; 2] {
                self.reductions.levels.push(trace.level);
            }
            // Phrases go first, since they may add nodes to the tails at their level.
            let queue = &mut waiting[usize::from(trace.key & 1 == 0)];
            (trace.next, trace.is_waiting) = (core::mem::replace(queue, index), true);
        }
    }

    /// Joins `group` to the trace of `goal` at its level. Gives that trace's vertex, and which of
    /// the level's first 64 nodes it has.
    #[inline(always)]
    pub(super) fn arrive(&mut self, goal: Goal, group: Group) -> (u32, u64) {
        let index = self.trace(goal.key, group.level);
        self.join(index, group);
        let Trace { vertex, members, .. } = self.reductions.traces[index as usize];
        (vertex, self.reductions.members[members as usize].all)
    }

    /// Gives every waiting trace its turn.
    pub(super) fn reduce(&mut self, actions: Actions<'_>) {
        while let Some(&level) = self.reductions.levels.peek() {
            let waiting = &mut self.stack.levels[level as usize].waiting;
            let queue = usize::from(waiting[0] == NONE);
            let stored = &mut self.reductions.traces[waiting[queue] as usize];
            let trace = *stored;
            (stored.is_waiting, stored.has_had_turn) = (false, true);
            waiting[queue] = trace.next;
            if *waiting == [NONE; 2] {
                self.reductions.levels.pop();
            }
            match trace.key & 1 {
                0 => self.lengthen(&actions.tables.grammar, trace),
                _ => self.take_gotos(actions, trace),
            }
        }
    }

    /// The nodes in one word of `trace` that it has not dealt with, and is now going to.
    #[inline]
    fn take_new_members(&mut self, trace: Trace, word: u32) -> Group {
        let members = &mut self.reductions.members[(trace.members + word) as usize];
        let bits = members.all & !core::mem::replace(&mut members.done, members.all);
        Group { level: trace.level, word, bits }
    }

    fn take_gotos(&mut self, actions: Actions<'_>, trace: Trace) {
        let (symbol, level) = (trace.key >> 1, self.stack.levels[trace.level as usize]);
        if let Some(phrases) = self.phrases.as_mut().filter(|_| !trace.has_had_turn) {
            phrases.push(Phrase { symbol, from: level.position, vertex: trace.vertex });
        }
        for word in 0..level.words {
            let group = self.take_new_members(trace, word);
            for bit in ones(group.bits) {
                let state = self.stack.nodes[(level.first_node + word * 64 + bit) as usize].state;
                let index = self.top(actions, actions.tables.automaton.goto(state, symbol));
                let top = &mut self.tops.list[index as usize];
                if top.batch == 0 {
                    self.reductions.batched.push(index);
                }
                top.batch |= 1 << bit;
            }
            while let Some(top) = self.reductions.batched.pop() {
                let bits = core::mem::take(&mut self.tops.list[top as usize].batch);
                let edge = Edge { label: trace.vertex, below: Group { bits, ..group } };
                self.connect(actions, top, edge);
            }
        }
    }

    /// Takes a tail across the symbol before it. The pair of label and tail must be packed once, so
    /// on a later turn the edges of the earlier ones are first crossed again, without packing.
    fn lengthen(&mut self, grammar: &Grammar, trace: Trace) {
        let goal = Goal::new(grammar, (trace.key >> 1) - 1);
        let words = self.stack.levels[trace.level as usize].words;
        self.crossings.next_turn();
        if trace.has_had_turn {
            for word in 0..words {
                let bits = self.reductions.members[(trace.members + word) as usize].done;
                self.cross_edges(Group { level: trace.level, word, bits }, goal, None);
            }
        }
        for word in 0..words {
            let group = self.take_new_members(trace, word);
            self.cross_edges(group, goal, Some(trace.vertex));
        }
    }
}
