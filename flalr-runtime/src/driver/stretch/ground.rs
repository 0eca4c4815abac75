//! The plain stack as the bottom of the GSS, and the way back down to it.
//!
//! Each frame but the top becomes a node, whose number is the frame's index. Nodes stay for as long
//! as their frames do, so a deep stack is not converted again at each conflict.

use alloc::vec::Vec;
use core::mem::swap;

use super::settle::{Entry, Mark, Settler};
use crate::{
    base::Id,
    driver::{
        glr::{
            Glr,
            gss::{Edge, Group, Gss, Head, LevelId},
        },
        lr::Frame,
    },
    forest::sppf::VertexId,
    tables::Tables,
};

#[derive(Default)]
pub struct Ground {
    /// The frames, while the GLR gear has them.
    pub frames: Vec<Frame>,
    /// Where that began, until it is over.
    pub mark: Option<Mark>,
    /// For each frame that has a node, where its subtree ends. Flat nodes are only appended, so a
    /// frame that still ends there has not changed, nor has any beneath it.
    ends: Vec<u32>,
    /// Their vertices.
    labels: Vec<VertexId>,
    /// For each, how many vertices there were once it had its own.
    vertex_counts: Vec<u32>,
    /// Which of the later nodes are known to have more than one way down.
    is_branched: Vec<bool>,
}

impl Ground {
    /// Takes `frames`, whose top is a token that ends at `last_end`, and gives the one head.
    pub fn enter(
        &mut self,
        tables: &Tables,
        (frames, Glr { graph, gss, .. }): (&mut Vec<Frame>, &mut Glr),
        settler: &Settler<'_>,
        last_end: u32,
    ) -> Head {
        let top = frames.len() - 1;
        let is_same = |&index: &usize| self.ends[index] == frames[index + 1].first;
        let unchanged = (0..self.ends.len().min(top)).rfind(is_same).map_or(0, |index| index + 1);
        self.forget(unchanged);
        gss.nodes.truncate(unchanged);
        gss.levels.truncate(unchanged);
        gss.edges.truncate(unchanged.saturating_sub(1));
        let needed = self.vertex_counts.last().map_or(0, |&count| count as usize);
        graph.vertices.truncate(needed.max(settler.remains.vertices));

        let mut head = Head::entry(frames[0].row.state(tables));
        for index in unchanged..=top {
            let end = frames.get(index + 1).map_or(graph.flat.len() as u32, |next| next.first);
            if index == top {
                self.mark = Some(settler.mark(graph, last_end, !tables.lexer.is_dynamic()));
            }
            if let Some(below) = index.checked_sub(1) {
                let label = graph.wrap(end - 1, graph.flat[end as usize - 1].end());
                let below = Group { level: LevelId::new(below), word: 0, bits: 1 };
                head = Head { state: frames[index].row.state(tables), edge: Edge { label, below } };
            }
            if index < top {
                gss.add_lone_node(head.state, (index > 0).then_some(head.edge));
                self.ends.push(end);
                self.labels.push(if index > 0 { head.edge.label } else { VertexId::NONE });
                self.vertex_counts.push(graph.vertices.len() as u32);
            }
        }
        self.is_branched.clear();
        swap(&mut self.frames, frames);
        head
    }

    /// If `head` has only one way down to the frames, gives those back with the rest of its stack
    /// on top, and says so.
    pub fn leave(
        &mut self,
        head: Head,
        (frames, Glr { graph, gss, .. }): (&mut Vec<Frame>, &mut Glr),
        settler: &mut Settler<'_>,
    ) -> bool {
        let Some(mark) = self.mark else { return false };
        let Some(kept) = self.way_down(gss, head, &mut settler.entries) else { return false };
        swap(&mut self.frames, frames);
        let taken = self.labels.get(kept..).unwrap_or_default();
        // The top entry is a token, so no empty phrase asks where the next one starts.
        settler.settle((frames, graph), &mark, (kept, taken), 0);
        self.forget(kept);
        self.mark = None;
        true
    }

    /// Hears that only the first `kept` frames are as they were.
    #[inline]
    pub fn forget(&mut self, kept: usize) {
        self.ends.truncate(kept);
        self.labels.truncate(kept);
        self.vertex_counts.truncate(kept);
    }

    /// Lists the entries under `head`, and gives the number of frames beneath them.
    fn way_down(&mut self, gss: &Gss, head: Head, entries: &mut Vec<Entry>) -> Option<usize> {
        let first = self.ends.len();
        self.is_branched.resize(gss.nodes.len() - first, false);
        entries.clear();
        let Head { mut state, mut edge } = head;
        loop {
            entries.push(Entry { state, label: edge.label });
            let node = gss.first_of(edge.below);
            if node.index() < first {
                return Some(node.index() + 1);
            }
            // At the start of the input, the GLR gear makes the bottom node itself.
            if gss.edges_of(node).is_empty() {
                return Some(1);
            }
            // The mark is wrong only if the way goes on to the frames, which ends the stretch.
            if core::mem::replace(&mut self.is_branched[node.index() - first], true) {
                return None;
            }
            (state, edge) = (gss.nodes[node].state, gss.only_edge(node)?);
        }
    }
}
