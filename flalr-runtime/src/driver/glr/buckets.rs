//! The packings of the level being built.
//!
//! Most vertices have one or two, which are staged together and sorted afterwards. A vertex of a
//! dense forest gets a bucket of its own instead, which is filled and then copied in one piece.

use alloc::vec::Vec;

use super::staging::Staging;
use crate::{
    base::ids,
    forest::sppf::{Packing, Sppf, Vertex, VertexId},
    tables::Run,
};

/// A vertex with this many packings is worth a bucket.
const MANY_PACKINGS: u32 = 3;

ids! {
    /// A bucket of [`NewPackings`].
    BucketId,
}

/// Until they are laid out, a new vertex's run has the number of its bucket for a start, and
/// counts its staged packings.
#[derive(Clone, Debug, Default)]
pub struct NewPackings {
    staged: Staging<VertexId, Packing>,
    /// Those in use, and then empty ones that keep their room.
    pub buckets: Vec<Vec<Packing>>,
    /// The vertex of each that is in use.
    owners: Vec<VertexId>,
}

impl NewPackings {
    /// The run of a new vertex.
    pub const EMPTY: Run = Run { start: BucketId::NONE.0, len: 0 };

    #[inline]
    pub fn add(&mut self, graph: &mut Sppf, vertex: VertexId, packing: Packing) {
        let run = &mut graph.vertices[vertex].packings;
        if let Some(bucket) = self.buckets.get_mut(run.start as usize) {
            return bucket.push(packing);
        }
        run.len += 1;
        self.staged.push(vertex, packing);
    }

    /// The bucket of `vertex`, unless it has too few packings.
    #[inline]
    pub fn bucket_of(&mut self, graph: &mut Sppf, vertex: VertexId) -> BucketId {
        let run = &mut graph.vertices[vertex].packings;
        if run.len >= MANY_PACKINGS {
            *run = Run { start: self.open(vertex, run.len), len: 0 };
        }
        BucketId(run.start)
    }

    /// Starts a bucket with room for the packings that `vertex` has `staged`.
    fn open(&mut self, vertex: VertexId, staged: u32) -> u32 {
        let index = self.owners.len();
        self.owners.push(vertex);
        if index == self.buckets.len() {
            self.buckets.push(Vec::with_capacity(16));
        }
        self.buckets[index].resize(staged as usize, Packing::default());
        index as u32
    }

    /// Gives each vertex from `first_vertex` on its packings, in the order in which they came.
    pub fn lay_out(&mut self, graph: &mut Sppf, first_vertex: VertexId) {
        let Self { staged, buckets, owners } = self;
        let Sppf { vertices, packings, .. } = graph;
        if !owners.is_empty() {
            staged.retain(|vertex, packing| {
                let run = &mut vertices[vertex].packings;
                let Some(bucket) = buckets.get_mut(run.start as usize) else { return true };
                bucket[run.len as usize] = packing;
                run.len += 1;
                false
            });
            owners.iter().for_each(|&vertex| vertices[vertex].packings.len = 0);
        }
        staged.lay_out(packings, vertices, first_vertex, |it: &mut Vertex| &mut it.packings);
        for (vertex, bucket) in owners.drain(..).zip(buckets) {
            let (start, len) = (packings.len() as u32, bucket.len() as u32);
            vertices[vertex].packings = Run { start, len };
            packings.append(bucket);
        }
    }
}
