//! One way through the input to a head.

use alloc::vec::Vec;

use super::{
    Glr,
    gss::{Edge, Head},
};
use crate::{
    base::IdVec,
    forest::sppf::Content,
    tree::{FlatNode, Label},
};

impl Glr {
    /// The tokens of one stack that ends in `head`, in order.
    ///
    /// A node's lowest edge and a vertex's first packing lead to what was made before it, so
    /// following them never goes round a cycle.
    pub fn tokens_under(&self, head: Head) -> Vec<FlatNode> {
        let Self { graph, gss, .. } = self;
        let node_below = |edge: &Edge| gss.first_of(edge.below);
        let mut pending = Vec::new();
        let mut next = Some(head.edge).filter(|edge| !edge.below.is_empty());
        while let Some(edge) = next {
            pending.push(FlatNode::vertex(edge.label));
            let node = node_below(&edge);
            let edges = gss.edges_of(node).iter().copied();
            next = edges.filter(|edge| node_below(edge) < node).min_by_key(node_below);
        }
        let mut tokens = Vec::new();
        let mut is_seen = IdVec::filled(false, graph.vertices.len());
        while let Some(node) = pending.pop() {
            match node.label() {
                Label::Token(_) => tokens.push(node),
                Label::Rule(_) => {}
                // Only an empty phrase is met twice, and it may be a tree of any size.
                Label::Vertex(vertex) if core::mem::replace(&mut is_seen[vertex], true) => {}
                Label::Vertex(vertex) => match graph.content(vertex) {
                    Content::Packed(packings) => {
                        pending.extend(packings[0].children().rev().map(FlatNode::vertex));
                    }
                    Content::Flat(nodes) => pending.extend(nodes.iter().rev()),
                },
            }
        }
        tokens
    }
}
