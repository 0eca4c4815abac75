//! The states at the level being built, and what they can derive from no input.
//!
//! A *top* is a state at this level. Its *tails* are the items that it can finish without input:
//! the complete ones, and those whose remaining symbols it can reduce to empty phrases. They depend
//! only on the state and the lookahead, so they are all found when the top is made, and each edge
//! that it gains later starts one reduction for each.

use alloc::vec::Vec;

use super::{
    Glr,
    stack::{Edge, Group},
};
use crate::{
    base::key_map::KeyMap,
    driver::actions::Actions,
    forest::graph::Packing,
    tables::{NONE, Run},
};

/// Each join of two empty phrases can double a tree. Up to this many at a level are harmless.
const HARMLESS_JOINS: usize = 12;

#[derive(Clone, Copy, Debug)]
pub struct Top {
    pub state: u32,
    /// Its node, or [`NONE`]. A top that can only reduce is never looked at again, and has none.
    pub node: u32,
    /// The node as a group.
    place: Group,
    shifts: bool,
    /// The first of its tails in [`Tops::links`]: an item, and the vertex for what follows the dot.
    pub tails: u32,
    /// The first of its edges over empty phrases: the top below, and the phrase's vertex.
    empty_edges: u32,
    /// The nodes of one group that it is about to be connected to.
    pub batch: u64,
}

/// An entry in a top's list of tails or of empty edges.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub subject: u32,
    pub vertex: u32,
    pub next: u32,
}

/// `top` can finish `item` without input: the symbol after the dot as `first`, the others as `rest`.
#[derive(Clone, Copy, Debug)]
struct Finding {
    top: u32,
    item: u32,
    first: u32,
    rest: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Tops {
    pub list: Vec<Top>,
    pub links: Vec<Link>,
    /// For each state, its place in `list` counted from 1, or 0.
    places: Vec<u32>,
    findings: Vec<Finding>,
    /// The empty vertices, by what they stand for and their level.
    vertices: KeyMap,
    /// The packings made, by item and vertex.
    packed: KeyMap,
    /// What each top is known to finish.
    finished: KeyMap,
    /// The packings made of two empty phrases.
    joins: usize,
}

impl Tops {
    pub fn clear(&mut self, state_count: u32) {
        if self.places.is_empty() {
            self.places = alloc::vec![0; state_count as usize];
        }
        for top in self.list.drain(..) {
            self.places[top.state as usize] = 0;
        }
        self.links.clear();
        self.vertices.clear();
        self.packed.clear();
        self.finished.clear();
        self.joins = 0;
    }

    /// The states that shift some token of the lookahead, each with its node.
    pub fn shifters(&self) -> impl Iterator<Item = (u32, Group)> {
        self.list.iter().filter(|top| top.shifts).map(|top| (top.state, top.place))
    }

    fn link(&mut self, subject: u32, vertex: u32, next: u32) -> u32 {
        self.links.push(Link { subject, vertex, next });
        self.links.len() as u32 - 1
    }

    /// Calls `find` for each entry of a list, and keeps its findings.
    fn follow(&mut self, mut link: u32, find: impl Fn(u32, u32) -> Finding) {
        while let Some(&Link { subject, vertex, next }) = self.links.get(link as usize) {
            self.findings.push(find(subject, vertex));
            link = next;
        }
    }
}

impl Glr {
    /// The top for `state`, with all its tails.
    #[inline]
    pub(super) fn top(&mut self, actions: Actions<'_>, state: u32) -> u32 {
        match self.tops.places[state as usize] {
            0 => {
                let top = self.new_top(actions, state);
                while let Some(finding) = self.tops.findings.pop() {
                    self.record(actions, finding);
                }
                top
            }
            place => place - 1,
        }
    }

    fn new_top(&mut self, actions: Actions<'_>, state: u32) -> u32 {
        let index = self.tops.list.len() as u32;
        self.tops.places[state as usize] = index + 1;
        let automaton = &actions.tables.automaton;
        let lookahead = self.lookahead.iter().copied();
        let shift_set = automaton.states.get(state).shifts;
        let shifts = lookahead.clone().any(|token| automaton.contains(shift_set, token));
        let (mut tails, mut needs_node) = (NONE, shifts);
        for (_, rule) in actions.reductions(state, lookahead) {
            let item = rule.rhs.start + rule.rhs.len;
            if rule.rhs.len == 0 {
                self.tops.findings.push(Finding { top: index, item, first: NONE, rest: NONE });
                needs_node = true;
            } else {
                tails = self.tops.link(item, NONE, tails);
            }
        }
        let (mut node, mut place) = (NONE, Group::default());
        if needs_node {
            if automaton.is_pruned {
                self.stack.open_level(self.position);
            }
            node = self.stack.nodes.len() as u32;
            place = self.stack.add_node(state, Run::default());
        }
        self.tops.list.push(Top { state, node, place, shifts, tails, empty_edges: NONE, batch: 0 });
        index
    }

    /// Adds a finding to the forest and, if it is new to its top, draws what follows from it.
    fn record(&mut self, actions: Actions<'_>, Finding { top, item, first, rest }: Finding) {
        let goal = super::reduce::Goal::new(&actions.tables.grammar, item);
        let Top { state, place, tails, empty_edges, .. } = self.tops.list[top as usize];
        let vertex = if goal.rule == NONE && rest == NONE {
            first
        } else {
            let fresh = self.graph.vertices.len() as u32;
            let known = self.tops.vertices.get_or_insert((goal.key, place.level), fresh);
            let packing = Packing { rule: goal.rule, first, rest };
            let vertex = known.unwrap_or_else(|| self.new_vertex());
            if self.tops.packed.insert((item, vertex)) {
                self.add_packing(vertex, packing);
                self.tops.joins += usize::from(rest != NONE);
                self.graph.may_multiply |= self.tops.joins > HARMLESS_JOINS;
            }
            vertex
        };
        if !self.tops.finished.insert((goal.key, top)) {
            return;
        }
        if goal.rule == NONE {
            self.tops.list[top as usize].tails = self.tops.link(item, vertex, tails);
            let item = item - 1;
            self.tops.follow(empty_edges, |top, first| Finding { top, item, first, rest: vertex });
            return;
        }
        let target = actions.tables.automaton.goto(state, goal.lhs);
        let above = match self.tops.places[target as usize] {
            0 => self.new_top(actions, target),
            place => place - 1,
        } as usize;
        let Top { node, tails, empty_edges, .. } = self.tops.list[above];
        if node != NONE {
            self.add_edge(node, Edge { label: vertex, below: place });
        }
        self.tops.list[above].empty_edges = self.tops.link(top, vertex, empty_edges);
        self.tops.follow(tails, |item, rest| Finding { top, item: item - 1, first: vertex, rest });
    }
}
