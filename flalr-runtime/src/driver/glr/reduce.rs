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
    gss::{Edge, Group, Gss, LevelId, NodeId, ones},
    tops::TopId,
};
use crate::{
    base::{Id, IdVec, ids, key_map::KeyMap},
    forest::sppf::{Packing, VertexId},
    tables::{Actions, Grammar, NONE},
};

/// What the symbols after an item's dot make up.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    /// The rule if they are all of it, and so a phrase; else [`NONE`].
    pub rule: u32,
    pub lhs: u32,
    pub key: GoalKey,
}

impl Goal {
    #[inline]
    pub fn new(grammar: &Grammar, item: u32) -> Self {
        let number = grammar.items.get(item).rule;
        let rule = grammar.rules.get(number);
        if item == rule.rhs.start {
            Self { rule: number, lhs: rule.lhs, key: GoalKey::phrase(rule.lhs) }
        } else {
            Self { rule: NONE, lhs: rule.lhs, key: GoalKey::tail(item) }
        }
    }

    #[inline]
    pub fn is_tail(self) -> bool {
        self.rule == NONE
    }
}

/// Equal for goals that share a vertex: a [`GoalKind`] in one word, so that it is quick to compare.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct GoalKey(pub u32);

enum GoalKind {
    /// A phrase of this nonterminal: a symbol node of the SPPF.
    Phrase(u32),
    /// What follows the dot of this item: an intermediate node.
    Tail(u32),
}

impl GoalKey {
    #[inline]
    pub fn phrase(nonterminal: u32) -> Self {
        Self(nonterminal << 1 | 1)
    }

    #[inline]
    pub fn tail(item: u32) -> Self {
        Self(item << 1)
    }

    #[inline]
    fn kind(self) -> GoalKind {
        if self.0 & 1 == 1 { GoalKind::Phrase(self.0 >> 1) } else { GoalKind::Tail(self.0 >> 1) }
    }
}

ids! {
    /// A [`Trace`].
    TraceId,
}

/// The traces that wait at one level: two lists, linked by [`Trace::next`].
#[derive(Clone, Copy, Debug)]
pub struct Queues {
    phrases: TraceId,
    tails: TraceId,
    /// The trace last looked up here, which may since have been replaced. It saves hashing.
    last_found: TraceId,
}

impl Queues {
    pub const EMPTY: Self =
        Self { phrases: TraceId::NONE, tails: TraceId::NONE, last_found: TraceId::NONE };

    #[inline]
    fn is_empty(&self) -> bool {
        self.phrases.is_none() && self.tails.is_none()
    }
}

#[derive(Clone, Copy, Debug)]
struct Trace {
    key: GoalKey,
    vertex: VertexId,
    level: LevelId,
    /// Where its nodes start in [`Reductions::members`].
    members: u32,
    is_waiting: bool,
    has_had_turn: bool,
    /// The next trace that waits at the same level.
    next: TraceId,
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
    traces: IdVec<TraceId, Trace>,
    members: Vec<Members>,
    /// Traces by goal and level.
    by_level: KeyMap,
    /// The entries of `started`, by an item and the label after its dot.
    by_label: KeyMap,
    /// The traces that new edges have started or joined.
    started: Vec<TraceId>,
    /// The levels at which traces wait.
    levels: BinaryHeap<LevelId>,
    /// The tops that have a batch.
    batched: Vec<TopId>,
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
    pub(super) fn connect(&mut self, actions: Actions<'_>, top: TopId, edge: Edge) {
        debug_assert!(
            self.crossings.is_finished(edge.below.level),
            "reductions walk finished levels"
        );
        let top = self.tops.list[top];
        if top.node.is_some() {
            self.add_edge(top.node, edge);
        }
        let mut tails = top.tails;
        while let Some((item, rest)) = self.tops.tails.next(&mut tails) {
            let trace = self.start(&actions.tables.grammar, item - 1, edge, rest);
            self.join(trace, edge.below);
        }
    }

    /// The trace of `item` whose first symbol is the label of `edge`, and whose `rest` is empty.
    #[inline]
    fn start(&mut self, grammar: &Grammar, item: u32, edge: Edge, rest: VertexId) -> TraceId {
        let fresh = self.reductions.started.len() as u32;
        if let Some(known) = self.reductions.by_label.get_or_insert((item, edge.label.0), fresh) {
            return self.reductions.started[known as usize];
        }
        let goal = Goal::new(grammar, item);
        let trace = if goal.is_tail() && rest.is_none() {
            // A tail of one symbol needs no vertex of its own.
            self.new_trace(goal.key, edge.label, edge.below.level)
        } else {
            let trace = self.trace(goal.key, edge.below.level);
            let vertex = self.reductions.traces[trace].vertex;
            self.add_packing(vertex, Packing { rule: goal.rule, first: edge.label, rest });
            trace
        };
        self.reductions.started.push(trace);
        trace
    }

    /// The trace with a vertex of its own for `key` at `level`.
    #[inline(always)]
    fn trace(&mut self, key: GoalKey, level: LevelId) -> TraceId {
        let last = self.gss.levels[level].queues.last_found;
        match self.reductions.traces.get(last) {
            Some(trace) if trace.key == key && trace.level == level => last,
            _ => self.find_trace(key, level),
        }
    }

    #[inline(never)]
    fn find_trace(&mut self, key: GoalKey, level: LevelId) -> TraceId {
        let fresh = self.reductions.traces.next_id();
        let trace = match self.reductions.by_level.get_or_insert((key.0, level.0), fresh.0) {
            Some(known) => TraceId(known),
            None => {
                let vertex = self.new_vertex();
                self.new_trace(key, vertex, level)
            }
        };
        self.gss.levels[level].queues.last_found = trace;
        trace
    }

    fn new_trace(&mut self, key: GoalKey, vertex: VertexId, level: LevelId) -> TraceId {
        let Reductions { traces, members, .. } = &mut self.reductions;
        let start = members.len();
        members.resize(start + self.gss.levels[level].words as usize, Members::default());
        let members = start as u32;
        let (is_waiting, has_had_turn) = (false, false);
        traces.push(Trace {
            key,
            vertex,
            level,
            members,
            is_waiting,
            has_had_turn,
            next: TraceId::NONE,
        })
    }

    /// Adds `group` to a trace, which waits for a turn if any of those nodes is new to it.
    #[inline(always)]
    fn join(&mut self, index: TraceId, group: Group) {
        let trace = &mut self.reductions.traces[index];
        let members = &mut self.reductions.members[(trace.members + group.word) as usize];
        if group.bits & !members.all == 0 {
            return;
        }
        members.all |= group.bits;
        if !trace.is_waiting {
            let queues = &mut self.gss.levels[trace.level].queues;
            if queues.is_empty() {
                self.reductions.levels.push(trace.level);
            }
            let queue = match trace.key.kind() {
                GoalKind::Phrase(_) => &mut queues.phrases,
                GoalKind::Tail(_) => &mut queues.tails,
            };
            (trace.next, trace.is_waiting) = (core::mem::replace(queue, index), true);
        }
    }

    /// Joins `group` to the trace of `goal` at its level. Gives that trace's vertex, and which of
    /// the level's first 64 nodes it has.
    #[inline(always)]
    pub(super) fn arrive(&mut self, goal: Goal, group: Group) -> (VertexId, u64) {
        let index = self.trace(goal.key, group.level);
        self.join(index, group);
        let Trace { vertex, members, .. } = self.reductions.traces[index];
        (vertex, self.reductions.members[members as usize].all)
    }

    /// Gives every waiting trace its turn.
    pub(super) fn reduce(&mut self, actions: Actions<'_>) {
        while let Some(&level) = self.reductions.levels.peek() {
            let queues = &mut self.gss.levels[level].queues;
            // Phrases go first, since they may add nodes to the tails at their level.
            let queue =
                if queues.phrases.is_some() { &mut queues.phrases } else { &mut queues.tails };
            let stored = &mut self.reductions.traces[*queue];
            let trace = *stored;
            (stored.is_waiting, stored.has_had_turn) = (false, true);
            *queue = trace.next;
            if queues.is_empty() {
                self.reductions.levels.pop();
            }
            match trace.key.kind() {
                GoalKind::Phrase(symbol) => self.take_gotos(actions, trace, symbol),
                GoalKind::Tail(item) => self.lengthen(&actions.tables.grammar, trace, item),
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

    fn take_gotos(&mut self, actions: Actions<'_>, trace: Trace, symbol: u32) {
        let level = self.gss.levels[trace.level];
        if let Some(phrases) = self.phrases.as_mut().filter(|_| !trace.has_had_turn) {
            phrases.push(Phrase { symbol, from: level.position, vertex: trace.vertex });
        }
        for word in 0..level.words {
            let group = self.take_new_members(trace, word);
            let state_of =
                |gss: &Gss, bit| gss.nodes[NodeId(level.first_node.0 + word * 64 + bit)].state;
            if !group.is_one_node() {
                let states = ones(group.bits).map(|bit| state_of(&self.gss, bit));
                actions.tables.automaton.fetch_gotos(states, symbol);
            }
            for bit in ones(group.bits) {
                let state = state_of(&self.gss, bit);
                let index = self.top(actions, actions.tables.automaton.goto(state, symbol));
                let top = &mut self.tops.list[index];
                if top.batch == 0 {
                    self.reductions.batched.push(index);
                }
                top.batch |= 1 << bit;
            }
            while let Some(top) = self.reductions.batched.pop() {
                let bits = core::mem::take(&mut self.tops.list[top].batch);
                let edge = Edge { label: trace.vertex, below: Group { bits, ..group } };
                self.connect(actions, top, edge);
            }
        }
    }

    /// Takes a tail across the symbol before it. The pair of label and tail must be packed once, so
    /// on a later turn the edges of the earlier ones are first crossed again, without packing.
    fn lengthen(&mut self, grammar: &Grammar, trace: Trace, item: u32) {
        let goal = Goal::new(grammar, item - 1);
        let words = self.gss.levels[trace.level].words;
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
