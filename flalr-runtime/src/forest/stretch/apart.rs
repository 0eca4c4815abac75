//! A stretch with a cycle, or with a tie that the ends of tokens settle. It is copied to a forest of
//! its own, which is ranked as a whole one is.

use alloc::vec::Vec;

use super::Stretch;
use crate::{
    base::{Algebra, Id, key_map::KeyMap},
    forest::{
        Packed,
        sppf::{Content, Packing, Sppf, VertexId},
    },
    source::Source,
    tables::{NONE, Run},
    tree::{FlatNode, Label},
};

/// The vertices to be copied, in the order of their new numbers.
#[derive(Default)]
struct Originals {
    list: Vec<VertexId>,
    numbers: KeyMap,
}

impl Originals {
    fn copy_of(&mut self, vertex: VertexId) -> VertexId {
        if vertex.is_none() {
            return vertex;
        }
        let fresh = self.list.len() as u32;
        VertexId(self.numbers.get_or_insert((vertex.0, 0), fresh).unwrap_or_else(|| {
            self.list.push(vertex);
            fresh
        }))
    }
}

/// The same as [`StretchRanker::rank`](super::StretchRanker::rank). Under `min` it gives up unless
/// the best trees have degree 1.
#[cold]
pub fn rank(
    source: &Source<'_>,
    graph: &mut Sppf,
    stretch: Stretch,
    roots: impl Iterator<Item = VertexId>,
) -> Option<usize> {
    let (mut copy, mut originals) = (Sppf::default(), Originals::default());
    let roots: Vec<_> = roots.map(|root| originals.copy_of(root)).collect();
    while let Some(&vertex) = originals.list.get(copy.vertices.len()) {
        let end = graph.vertices[vertex].end;
        match graph.content(vertex) {
            _ if stretch.is_before(graph, vertex) => {
                copy.add_packed([Packing::tail(VertexId::NONE, VertexId::NONE)], end)
            }
            Content::Packed(packings) => {
                let copied = packings.iter().map(|&Packing { rule, first, rest }| Packing {
                    rule,
                    first: originals.copy_of(first),
                    rest: originals.copy_of(rest),
                });
                copy.add_packed(copied, end)
            }
            Content::Flat(nodes) => {
                copy.flat.extend(nodes.iter().map(|&node| match node.label() {
                    Label::Vertex(child) => FlatNode::vertex(originals.copy_of(child)),
                    _ => node,
                }));
                copy.add_vertex(Run { start: copy.flat.len() as u32 - 1, len: 0 }, end)
            }
        };
    }
    let root = copy.add_phrase(NONE, roots.into_iter(), 0);
    let forest = Packed::new(copy, root);
    let ranking = forest.ranking(source);
    if source.settings().algebra == Algebra::Min && !ranking.weights[root].is_perfect() {
        return None;
    }
    for (&vertex, &choice) in originals.list.iter().zip(ranking.choices.iter()) {
        graph.put_first(vertex, choice as usize);
    }
    Some(originals.list.len())
}
