//! Which parts of the state matter at each vertex.
//!
//! A vertex is split once for each pair of states that it can stand between. Most prefixes make no
//! difference to most vertices, and leaving them out keeps those in one piece.

use super::{
    judge::{Judge, Side},
    sets::Set,
};
use crate::{
    base::{Id, IdVec},
    forest::{
        order::Order,
        sppf::{Content, Packing, Sppf, VertexId},
    },
    source::Source,
    tables::NONE,
};

/// What is known of a vertex before it is split.
#[derive(Clone, Copy, Default)]
pub struct Mask {
    /// The prefixes before it that any of its trees looks at.
    pub reads: Set,
    /// The prefixes after it that anything looks at.
    pub is_read: Set,
    /// The strongly connected component that it is in, from 1; or 0 if it is on no cycle.
    pub cycle: u32,
    /// Whether one of its trees has no token.
    is_nullable: bool,
}

pub type Masks = IdVec<VertexId, Mask>;

/// The children of `packing`, starting from `side`. The far one is absent before the near one is.
#[inline]
pub fn near_and_far(side: Side, packing: Packing) -> (VertexId, VertexId) {
    match side {
        Side::Right if packing.rest.is_some() => (packing.rest, packing.first),
        _ => (packing.first, packing.rest),
    }
}

/// The mask of each vertex of an unfolded graph.
pub fn masks(
    source: &Source<'_>,
    judge: &mut Judge<'_>,
    side: Side,
    (graph, root): (&Sppf, VertexId),
) -> Masks {
    let order = Order::new(graph, root);
    let mut masks = Masks::filled(Mask::default(), graph.vertices.len());
    for (cycle, number) in order.cycles.iter().zip(1..) {
        order.vertices[cycle.clone()].iter().for_each(|&at| masks[at].cycle = number);
    }
    order.relax(|vertex| {
        let (reads, is_nullable) = match graph.content(vertex) {
            Content::Flat(leaf) if leaf[0].is_skip(source) => (Set::EMPTY, true),
            Content::Flat(token) => (judge.reads(side, token[0].symbol(source), NONE), false),
            Content::Packed(packings) => gather(judge, side, packings, &masks),
        };
        let mask = &mut masks[vertex];
        let is_new = (mask.reads, mask.is_nullable) != (reads, is_nullable);
        (mask.reads, mask.is_nullable) = (reads, is_nullable);
        is_new
    });
    order.reversed().relax(|vertex| match graph.content(vertex) {
        Content::Flat(_) => false,
        Content::Packed(packings) => {
            let is_read = masks[vertex].is_read;
            hand_down(judge, side, packings, is_read, &mut masks)
        }
    });
    masks
}

/// The mask of a child. One that is absent is as one that is empty.
#[inline]
fn of(masks: &Masks, child: VertexId) -> Mask {
    masks.get(child).copied().unwrap_or(Mask { is_nullable: true, ..Mask::default() })
}

/// What a vertex with `packings` reads, and whether it is nullable.
fn gather(judge: &mut Judge<'_>, side: Side, packings: &[Packing], masks: &Masks) -> (Set, bool) {
    let (mut reads, mut is_nullable, mut last_label) = (Set::EMPTY, false, NONE);
    for &packing in packings {
        if packing.rule != last_label && packing.rule != NONE {
            last_label = packing.rule;
            let own = judge.reads(side, judge.symbol(packing.rule), packing.rule);
            reads = judge.sets.union(reads, own);
        }
        let (near, far) = near_and_far(side, packing);
        let near = of(masks, near);
        reads = judge.sets.union(reads, near.reads);
        if near.is_nullable {
            let far = of(masks, far);
            reads = judge.sets.union(reads, far.reads);
            is_nullable |= far.is_nullable;
        }
    }
    (reads, is_nullable)
}

/// Tells the children in `packings` what is read after them, and returns whether any of it is new.
fn hand_down(
    judge: &mut Judge<'_>,
    side: Side,
    packings: &[Packing],
    is_read: Set,
    masks: &mut Masks,
) -> bool {
    let mut is_new = false;
    for &packing in packings {
        let (near, far) = near_and_far(side, packing);
        let far_mask = of(masks, far);
        let beyond = if far_mask.is_nullable { is_read } else { Set::EMPTY };
        for (child, is_read) in [(near, judge.sets.union(far_mask.reads, beyond)), (far, is_read)] {
            if let Some(mask) = masks.get_mut(child) {
                let wider = judge.sets.union(mask.is_read, is_read);
                is_new |= core::mem::replace(&mut mask.is_read, wider) != wider;
            }
        }
    }
    is_new
}
