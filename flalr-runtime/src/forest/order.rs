//! The vertices of a forest, children first.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::sppf::{Content, Sppf, VertexId};
use crate::{
    base::{Id, IdVec},
    tree::Label,
};

/// The vertices that a root reaches, each after its children except within a cycle.
#[derive(Clone, Debug, Default)]
pub struct Order {
    /// The vertices; the root's component is last.
    pub vertices: Vec<VertexId>,
    /// The stretches of `vertices` that are strongly connected, and so hold a cycle.
    pub cycles: Vec<Range<usize>>,
}

const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

struct Visit {
    vertex: VertexId,
    /// How many of its references have been followed.
    cursor: u32,
    /// The earliest open vertex that it reaches, by its number in `numbers`.
    low: u32,
}

impl Order {
    /// Tarjan's algorithm, on a stack of its own.
    pub fn new(graph: &Sppf, root: VertexId) -> Self {
        let mut order = Self::default();
        // An open vertex is numbered by its place in `open`, from 1.
        let mut numbers = IdVec::filled(UNSEEN, graph.vertices.len());
        let mut open = vec![root];
        let mut visits = vec![Visit { vertex: root, cursor: 0, low: DONE }];
        numbers[root] = 1;
        while let Some(visit) = visits.last_mut() {
            if let Some(child) = visit.next_unseen(graph, &numbers) {
                open.push(child);
                numbers[child] = open.len() as u32;
                visits.push(Visit { vertex: child, cursor: 0, low: DONE });
                continue;
            }
            let (number, low) = (numbers[visit.vertex], visit.low);
            visits.pop();
            if low >= number {
                let start = order.vertices.len();
                for vertex in open.drain(number as usize - 1..).rev() {
                    numbers[vertex] = DONE;
                    order.vertices.push(vertex);
                }
                if low == number {
                    order.cycles.push(start..order.vertices.len());
                }
            } else if let Some(parent) = visits.last_mut() {
                parent.low = parent.low.min(low);
            }
        }
        order
    }

    /// The same vertices, each before its children except within a cycle.
    pub fn reversed(mut self) -> Self {
        let len = self.vertices.len();
        self.vertices.reverse();
        self.cycles.reverse();
        self.cycles.iter_mut().for_each(|cycle| *cycle = len - cycle.end..len - cycle.start);
        self
    }

    /// Calls `improve` on every vertex, and again round each cycle until it changes nothing.
    pub fn relax(&self, mut improve: impl FnMut(VertexId) -> bool) {
        let mut sweep = |range: Range<usize>| {
            self.vertices[range].iter().fold(false, |changed, &vertex| improve(vertex) | changed)
        };
        let mut done = 0;
        for cycle in &self.cycles {
            sweep(done..cycle.start);
            while sweep(cycle.clone()) {}
            done = cycle.end;
        }
        sweep(done..self.vertices.len());
    }
}

impl Visit {
    /// The next child that has not been seen. Those that have lower `low` on the way.
    #[inline]
    fn next_unseen(&mut self, graph: &Sppf, numbers: &IdVec<VertexId, u32>) -> Option<VertexId> {
        let mut is_unseen = |&child: &VertexId| {
            let number = if child.is_none() { DONE } else { numbers[child] };
            if number != UNSEEN {
                self.low = self.low.min(number);
            }
            number == UNSEEN
        };
        let skipped = self.cursor as usize;
        let (index, child) = match graph.deciding_content(self.vertex) {
            Content::Packed(packings) => {
                packings[skipped..].iter().enumerate().find_map(|(index, packing)| {
                    Some((index, [packing.first, packing.rest].into_iter().find(&mut is_unseen)?))
                })
            }
            Content::Flat(nodes) => {
                nodes[skipped..].iter().enumerate().find_map(|(index, node)| match node.label() {
                    Label::Vertex(child) if is_unseen(&child) => Some((index, child)),
                    _ => None,
                })
            }
        }?;
        self.cursor += index as u32;
        Some(child)
    }
}
