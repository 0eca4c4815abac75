//! The states at the level being built, and what they can derive from no input.
//!
//! A *top* is a state at this level. Its *tails* are the items that it can finish without input:
//! the complete ones, and those whose remaining symbols it can reduce to empty phrases. They depend
//! only on the state and the lookahead, so they are all found when the top is made, and each edge
//! that it gains later starts one reduction for each.

use alloc::vec::Vec;

use super::{
    Glr,
    gss::{Edge, Group, NodeId},
    reduce::Goal,
};
use crate::{
    base::{Id, IdVec, ids, key_map::KeyMap},
    forest::sppf::{Packing, VertexId},
    tables::Actions,
    tables::Run,
};

/// Each join of two empty phrases can double a tree. Up to this many at a level are harmless.
const HARMLESS_JOINS: usize = 12;

ids! {
/// A [`Top`].
TopId,
/// An entry of [`Lists`], and so the list that starts with it.
ListId,
}

#[derive(Clone, Copy, Debug)]
pub struct Top {
    pub state: u32,
    /// Its node. A top that can only reduce is never looked at again, and has none.
    pub node: NodeId,
    /// The node as a group.
    place: Group,
    shifts: bool,
    /// Its list in [`Tops::tails`].
    pub tails: ListId,
    /// Its list in [`Tops::empty_edges`].
    empty_edges: ListId,
    /// The nodes of one group that it is about to be connected to.
    pub batch: u64,
}

/// Linked lists in one vector. Each entry is a `T` and a vertex.
#[derive(Clone, Debug, Default)]
pub struct Lists<T>(IdVec<ListId, (T, VertexId, ListId)>);

impl<T: Copy> Lists<T> {
    fn prepend(&mut self, subject: T, vertex: VertexId, list: ListId) -> ListId {
        self.0.push((subject, vertex, list))
    }

    /// Takes the first entry off `list`.
    #[inline]
    pub fn next(&self, list: &mut ListId) -> Option<(T, VertexId)> {
        let &(subject, vertex, rest) = self.0.get(*list)?;
        *list = rest;
        Some((subject, vertex))
    }

    fn iter(&self, mut list: ListId) -> impl Iterator<Item = (T, VertexId)> {
        core::iter::from_fn(move || self.next(&mut list))
    }
}

/// `top` can finish `item` without input: the symbol after the dot as `first`, the others as `rest`.
#[derive(Clone, Copy, Debug)]
struct Finding {
    top: TopId,
    item: u32,
    first: VertexId,
    rest: VertexId,
}

#[derive(Clone, Debug, Default)]
pub struct Tops {
    pub list: IdVec<TopId, Top>,
    /// Items, each with the vertex for what follows its dot.
    pub tails: Lists<u32>,
    /// Edges over empty phrases: the top below, and the phrase's vertex.
    empty_edges: Lists<TopId>,
    /// For each state, its top if it has one.
    of_state: Vec<TopId>,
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
        if self.of_state.is_empty() {
            self.of_state = alloc::vec![TopId::NONE; state_count as usize];
        }
        for top in self.list.iter() {
            self.of_state[top.state as usize] = TopId::NONE;
        }
        self.list.clear();
        self.tails.0.clear();
        self.empty_edges.0.clear();
        self.vertices.clear();
        self.packed.clear();
        self.finished.clear();
        self.joins = 0;
    }

    /// The states that shift some token of the lookahead, each with its node.
    pub fn shifters(&self) -> impl Iterator<Item = (u32, Group)> {
        self.list.iter().filter(|top| top.shifts).map(|top| (top.state, top.place))
    }
}

impl Glr {
    /// The top for `state`, with all its tails.
    #[inline]
    pub(super) fn top(&mut self, actions: Actions<'_>, state: u32) -> TopId {
        match self.tops.of_state[state as usize] {
            TopId::NONE => {
                let top = self.new_top(actions, state);
                while let Some(finding) = self.tops.findings.pop() {
                    self.record(actions, finding);
                }
                top
            }
            top => top,
        }
    }

    fn new_top(&mut self, actions: Actions<'_>, state: u32) -> TopId {
        let top = self.tops.list.next_id();
        self.tops.of_state[state as usize] = top;
        let automaton = &actions.tables.automaton;
        let lookahead = self.lookahead.iter().copied();
        let shift_set = automaton.states.get(state).shifts;
        let shifts = lookahead.clone().any(|token| automaton.contains(shift_set, token));
        let (mut tails, mut needs_node) = (ListId::NONE, shifts);
        for (_, rule) in actions.reductions(state, lookahead) {
            let item = rule.rhs.start + rule.rhs.len;
            if rule.rhs.len == 0 {
                let (first, rest) = (VertexId::NONE, VertexId::NONE);
                self.tops.findings.push(Finding { top, item, first, rest });
                needs_node = true;
            } else {
                tails = self.tops.tails.prepend(item, VertexId::NONE, tails);
            }
        }
        let (mut node, mut place) = (NodeId::NONE, Group::default());
        if needs_node {
            if automaton.is_pruned {
                self.gss.open_level(self.position);
            }
            node = self.gss.nodes.next_id();
            place = self.gss.add_node(state, Run::default());
        }
        self.tops.list.push(Top {
            state,
            node,
            place,
            shifts,
            tails,
            empty_edges: ListId::NONE,
            batch: 0,
        })
    }

    /// Adds a finding to the forest and, if it is new to its top, draws what follows from it.
    fn record(&mut self, actions: Actions<'_>, Finding { top, item, first, rest }: Finding) {
        let goal = Goal::new(&actions.tables.grammar, item);
        let Top { state, place, tails, empty_edges, .. } = self.tops.list[top];
        let vertex = if goal.is_tail() && rest.is_none() {
            first
        } else {
            let fresh = self.graph.vertices.next_id();
            let known = self.tops.vertices.get_or_insert((goal.key.0, place.level.0), fresh.0);
            let packing = Packing { rule: goal.rule, first, rest };
            let vertex = known.map_or_else(|| self.new_vertex(), VertexId);
            if self.tops.packed.insert((item, vertex.0)) {
                self.add_packing(vertex, packing);
                self.tops.joins += usize::from(rest.is_some());
                self.graph.may_multiply |= self.tops.joins > HARMLESS_JOINS;
            }
            vertex
        };
        if !self.tops.finished.insert((goal.key.0, top.0)) {
            return;
        }
        if goal.is_tail() {
            self.tops.list[top].tails = self.tops.tails.prepend(item, vertex, tails);
            let item = item - 1;
            let edges = self.tops.empty_edges.iter(empty_edges);
            self.tops.findings.extend(edges.map(|(top, first)| Finding {
                top,
                item,
                first,
                rest: vertex,
            }));
            return;
        }
        let target = actions.tables.automaton.goto(state, goal.lhs);
        let above = match self.tops.of_state[target as usize] {
            TopId::NONE => self.new_top(actions, target),
            top => top,
        };
        let Top { node, tails, empty_edges, .. } = self.tops.list[above];
        if node.is_some() {
            self.add_edge(node, Edge { label: vertex, below: place });
        }
        self.tops.list[above].empty_edges = self.tops.empty_edges.prepend(top, vertex, empty_edges);
        let longer = |(item, rest)| Finding { top, item: item - 1, first: vertex, rest };
        self.tops.findings.extend(self.tops.tails.iter(tails).map(longer));
    }
}
