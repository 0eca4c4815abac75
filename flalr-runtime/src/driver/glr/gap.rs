//! Skips of a degree below 1, in the forest of a dynamic grammar.
//!
//! They are no symbols of any rule. Each is a token leaf whose token is the end marker, and packings
//! without a rule join it to the token after it, or at the end of the input to the root. So they
//! count, weigh and multiply like any other part of a parse, and only unpacking takes them out.

use super::Glr;
use crate::{
    forest::sppf::{Packing, Sppf, VertexId},
    tokens::GapStep,
    tree::FlatNode,
};

impl Glr {
    /// Adds a vertex for each stop that `steps` lead to.
    #[inline]
    pub fn pack_gap(&mut self, steps: &[GapStep]) {
        self.gap.clear();
        for steps in steps.chunk_by(|a, b| a.to == b.to) {
            let graph = &mut self.graph;
            let first_leaf = graph.vertices.next_id().0;
            for GapStep { skip, .. } in steps {
                graph.flat.push(FlatNode::token(skip.reading, skip.start, skip.end));
                graph.wrap(graph.flat.len() as u32 - 1, skip.end);
            }
            let ways =
                steps.iter().zip((first_leaf..).map(VertexId)).map(|(step, leaf)| match vertex_of(
                    &self.gap, step.from,
                ) {
                    Some(earlier) => Packing::tail(earlier, leaf),
                    None => Packing::tail(leaf, VertexId::NONE),
                });
            let vertex = graph.add_packed(ways, steps[0].skip.end);
            self.gap.push(vertex);
        }
    }

    /// The vertex for the parses under `earlier`, and for `root` with the gap up to each of `stops`.
    pub fn join_roots(
        &mut self,
        earlier: Option<VertexId>,
        root: VertexId,
        stops: &[u32],
    ) -> VertexId {
        if earlier.is_none() && stops == [0] {
            return root;
        }
        let gaps = stops.iter().map(|&stop| vertex_of(&self.gap, stop).unwrap_or(VertexId::NONE));
        let earlier = earlier.map(|earlier| Packing::tail(earlier, VertexId::NONE));
        let ways = gaps.map(|gap| Packing::tail(root, gap)).chain(earlier);
        self.graph.add_packed(ways, self.position)
    }
}

/// The vertex for `token` with the gap up to `stop` before it.
#[inline]
pub fn before(graph: &mut Sppf, gap: &[VertexId], stop: u32, token: VertexId) -> VertexId {
    let end = graph.vertices[token].end;
    vertex_of(gap, stop).map_or(token, |gap| graph.add_packed([Packing::tail(gap, token)], end))
}

fn vertex_of(gap: &[VertexId], stop: u32) -> Option<VertexId> {
    Some(gap[stop.checked_sub(1)? as usize])
}
