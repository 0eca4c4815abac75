//! One turn of a tail: across the edges of its nodes, and so to earlier levels.
//!
//! This is the cubic part of a parse. In a dense forest nearly every edge leads to nodes that
//! another turn has just reached with the same goal, and adds nothing but a packing. So each level
//! remembers its last arrival, and such edges are crossed without a look at any trace.

use core::ops::Range;

use super::{
    Glr,
    buckets::BucketId,
    gss::{Edge, Group, LevelId},
    reduce::{Goal, GoalKey},
};
use crate::{
    base::{Id, IdVec, key_map::KeyMap},
    forest::sppf::{Packing, VertexId},
};

/// A node with this many edges is worth a loop of its own.
const MANY_EDGES: u32 = 4;

/// The last turn that led to a level.
#[derive(Clone, Copy, Debug, Default)]
struct Arrival {
    turn: u32,
    /// The first label over which it came.
    label: VertexId,
    /// Its [`Goal::key`], and the bucket of that goal's vertex at this level, if it has one.
    key: GoalKey,
    bucket: BucketId,
    /// Some of the level's first 64 nodes, all of which the goal's trace has.
    known: u64,
}

#[derive(Clone, Debug, Default)]
pub struct Crossings {
    /// For each finished level.
    arrivals: IdVec<LevelId, Arrival>,
    turn: u32,
    /// The first turn at the level being built. Earlier arrivals are out of date.
    first_turn: u32,
    /// The pairs of turn and label that no [`Arrival`] has room for. It is rare for two labels to
    /// lead to one level, as the readings of a token do.
    other_labels: KeyMap,
}

impl Crossings {
    pub fn clear(&mut self, finished_levels: usize) {
        if self.turn > u32::MAX / 2 {
            self.turn = 0;
            self.arrivals.clear();
        }
        self.first_turn = self.turn + 1;
        self.arrivals.resize(finished_levels, Arrival::default());
        self.other_labels.clear();
    }

    pub fn is_finished(&self, level: LevelId) -> bool {
        level.index() < self.arrivals.len()
    }

    pub fn next_turn(&mut self) {
        self.turn += 1;
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.arrivals)
    }
}

impl Glr {
    /// Follows the edges of `group` towards `goal`, and packs each label that is new to this turn
    /// with `rest`, if there is one.
    #[inline(always)]
    pub(super) fn cross_edges(&mut self, group: Group, goal: Goal, rest: Option<VertexId>) {
        for node in self.gss.nodes_of(group) {
            let mut edges = self.gss.nodes[node].edges.indices();
            loop {
                if let Some(rest) = rest.filter(|_| edges.end - edges.start >= MANY_EDGES) {
                    edges.start += self.cross_to_known_nodes(edges.clone(), goal, rest);
                }
                let Some(index) = edges.next() else { break };
                self.cross(self.gss.edges[index as usize], goal, rest);
            }
        }
    }

    #[inline(always)]
    fn cross(&mut self, Edge { label, below }: Edge, goal: Goal, rest: Option<VertexId>) {
        let (vertex, known) = self.arrive(goal, below);
        let Crossings { arrivals, turn, other_labels, .. } = &mut self.crossings;
        let arrival = &mut arrivals[below.level];
        if arrival.turn != *turn {
            let bucket = self.new_packings.bucket_of(&mut self.graph, vertex);
            *arrival = Arrival { turn: *turn, label, key: goal.key, bucket, known };
        } else if arrival.label == label || !other_labels.insert((*turn, label.0)) {
            return;
        }
        if let Some(rest) = rest {
            self.add_packing(vertex, Packing { rule: goal.rule, first: label, rest });
        }
    }

    /// Crosses `edges` for as long as each adds just a packing, and says how many those were. The
    /// loop calls nothing, so that its vectors stay in registers.
    #[inline(never)]
    fn cross_to_known_nodes(&mut self, edges: Range<u32>, goal: Goal, rest: VertexId) -> u32 {
        let edges = &self.gss.edges[edges.start as usize..edges.end as usize];
        let Crossings { turn, first_turn, .. } = self.crossings;
        let (arrivals, buckets) = (&mut *self.crossings.arrivals, &mut *self.new_packings.buckets);
        let mut crossed = 0;
        for &Edge { label, below } in edges {
            let arrival = &mut arrivals[below.level.index()];
            if arrival.turn.wrapping_sub(first_turn) >= turn - first_turn
                || arrival.key != goal.key
                || below.bits & !arrival.known | u64::from(below.word) != 0
            {
                break;
            }
            let bucket = buckets.get_mut(arrival.bucket.index());
            let Some(bucket) = bucket.filter(|it| it.len() < it.capacity()) else { break };
            bucket.push(Packing { rule: goal.rule, first: label, rest });
            (arrival.turn, arrival.label) = (turn, label);
            crossed += 1;
        }
        crossed
    }
}
