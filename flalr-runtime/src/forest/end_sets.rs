//! Immutable sets of token ends, which are joined and compared in logarithmic time.
//!
//! A set is a big-endian Patricia tree (Okasaki and Gill) with 64 members to a leaf. Its shape
//! depends only on its members, so two sets can be walked together. Each subtree has a
//! *fingerprint*, the sum of a hash of each member, by which the walk passes over what is equal.

use core::cmp::Ordering;

use crate::base::{Id, IdVec, ids};

ids! {
    /// A tree in [`EndSets`]. The empty one is `NONE`.
    NodeId,
}

#[derive(Clone, Copy)]
struct Node {
    fingerprint: u64,
    /// The number of one of its leaves.
    leaf: u32,
    content: Content,
}

#[derive(Clone, Copy)]
enum Content {
    /// A bit for each member, in two halves so that a node needs no padding.
    Leaf([u32; 2]),
    /// Its leaves agree in all but the lowest `height` bits of their numbers.
    Branch { height: u8, halves: [NodeId; 2] },
}

/// The sets, which share their subtrees.
#[derive(Default)]
pub struct EndSets(IdVec<NodeId, Node>);

/// A tree, and one more leaf. A list that grows a token at a time so takes one node for each, and
/// copies a path of the tree only when it comes to another leaf.
#[derive(Clone, Copy)]
pub struct Set {
    trunk: NodeId,
    fringe: NodeId,
}

impl Set {
    pub const EMPTY: Self = Self { trunk: NodeId::NONE, fringe: NodeId::NONE };
}

impl EndSets {
    /// The set of `members`, which cost least if they come in order.
    pub fn of(&mut self, members: impl Iterator<Item = u64>) -> Set {
        let (mut set, mut members) = (Set::EMPTY, members.peekable());
        while let Some(first) = members.next() {
            let mut bits = 1 << (first % 64);
            while let Some(member) = members.next_if(|member| member / 64 == first / 64) {
                bits |= 1 << (member % 64);
            }
            let leaf = (first / 64) as u32;
            let fringe = self.add_leaf(leaf, bits, fingerprint(leaf, bits));
            set = self.join(set, Set { fringe, ..Set::EMPTY });
        }
        set
    }

    /// The union.
    pub fn join(&mut self, one: Set, other: Set) -> Set {
        let trunk = self.union(one.trunk, other.trunk);
        let leaves = self.0.get(one.fringe).zip(self.0.get(other.fringe));
        if leaves.is_none_or(|(ours, theirs)| ours.leaf == theirs.leaf) {
            return Set { trunk, fringe: self.union(one.fringe, other.fringe) };
        }
        // The smaller set is at the end that grows.
        let (old, new) = if one.trunk.is_none() { (other, one) } else { (one, other) };
        Set { trunk: self.union(trunk, old.fringe), fringe: new.fringe }
    }

    /// Compares two unions as sorted lists: by the first difference, or else by length.
    pub fn compare(&mut self, one: [Set; 2], other: [Set; 2]) -> Ordering {
        let both = |sets: [Set; 2]| {
            self.fingerprint_of(sets[0]).wrapping_add(self.fingerprint_of(sets[1]))
        };
        if both(one) == both(other) {
            return Ordering::Equal;
        }
        let kept = self.0.len();
        let trees = [one, other].map(|[first, rest]| {
            let Set { trunk, fringe } = self.join(first, rest);
            self.union(trunk, fringe)
        });
        let order = self.first_difference(trees);
        self.0.truncate(kept);
        order
    }

    /// The fingerprint of a set: a number that as good as never is that of another.
    pub fn fingerprint_of(&self, set: Set) -> u64 {
        self.sum([set.trunk, set.fringe])
    }

    /// It recurses once for each bit of a leaf's number.
    fn union(&mut self, one: NodeId, other: NodeId) -> NodeId {
        if one.is_none() || other.is_none() {
            return if one.is_some() { one } else { other };
        }
        let (leaf, height) = (self.0[one].leaf, self.height_of_both(one, other));
        if height == 0 {
            let (ours, theirs) = (self.bits(one), self.bits(other));
            let twice = fingerprint(leaf, ours & theirs);
            return self.add_leaf(leaf, ours | theirs, self.sum([one, other]).wrapping_sub(twice));
        }
        let (ours, theirs) = (self.halves(one, height), self.halves(other, height));
        let halves = [0, 1].map(|half| self.union(ours[half], theirs[half]));
        let content = Content::Branch { height, halves };
        self.0.push(Node { fingerprint: self.sum(halves), leaf, content })
    }

    fn first_difference(&self, mut sets: [NodeId; 2]) -> Ordering {
        // Whether each list goes on after the members that are left in `sets`.
        let mut goes_on = [false; 2];
        let lacks_first = loop {
            if self.fingerprint(sets[0]) == self.fingerprint(sets[1]) {
                return Ordering::Equal;
            } else if let Some(empty) = sets.iter().position(|set| set.is_none()) {
                break empty;
            }
            let height = self.height_of_both(sets[0], sets[1]);
            if height == 0 {
                let bits = sets.map(|set| self.bits(set));
                let later = bits.map(|ours| ours >> (bits[0] ^ bits[1]).trailing_zeros());
                let side = (later[0] & 1) as usize;
                goes_on[side] |= later[side] != 0;
                break side;
            }
            let halves = sets.map(|set| self.halves(set, height));
            let half =
                usize::from(self.fingerprint(halves[0][0]) == self.fingerprint(halves[1][0]));
            for side in [0, 1] {
                sets[side] = halves[side][half];
                goes_on[side] |= half == 0 && halves[side][1].is_some();
            }
        };
        // The list that lacks the first difference has a greater member in its place, or none.
        if goes_on[lacks_first] == (lacks_first == 0) { Ordering::Greater } else { Ordering::Less }
    }

    fn fingerprint(&self, set: NodeId) -> u64 {
        self.0.get(set).map_or(0, |node| node.fingerprint)
    }

    fn sum(&self, [one, other]: [NodeId; 2]) -> u64 {
        self.fingerprint(one).wrapping_add(self.fingerprint(other))
    }

    fn add_leaf(&mut self, leaf: u32, bits: u64, fingerprint: u64) -> NodeId {
        let content = Content::Leaf([bits as u32, (bits >> 32) as u32]);
        self.0.push(Node { fingerprint, leaf, content })
    }

    fn bits(&self, set: NodeId) -> u64 {
        let Content::Leaf([low, high]) = self.0[set].content else { unreachable!("it is a leaf") };
        u64::from(high) << 32 | u64::from(low)
    }

    /// The height of the union of two sets that are not empty.
    fn height_of_both(&self, one: NodeId, other: NodeId) -> u8 {
        let apart = u32::BITS - (self.0[one].leaf ^ self.0[other].leaf).leading_zeros();
        [one, other].iter().fold(apart as u8, |most, &set| match self.0[set].content {
            Content::Leaf(_) => most,
            Content::Branch { height, .. } => most.max(height),
        })
    }

    /// The lower and the higher members of `set`, as part of a branch of `height`.
    fn halves(&self, set: NodeId, height: u8) -> [NodeId; 2] {
        match self.0[set].content {
            Content::Branch { height: own, halves } if own == height => halves,
            _ if self.0[set].leaf >> (height - 1) & 1 == 0 => [set, NodeId::NONE],
            _ => [NodeId::NONE, set],
        }
    }
}

fn fingerprint(leaf: u32, mut bits: u64) -> u64 {
    let mut sum = 0u64;
    while bits != 0 {
        // The finaliser of SplitMix64, which leaves only 0 at 0.
        let mut hash = u64::from(leaf) * 64 + u64::from(bits.trailing_zeros()) + 1;
        hash = hash.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        hash = (hash ^ hash >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        hash = (hash ^ hash >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        sum = sum.wrapping_add(hash ^ hash >> 31);
        bits &= bits - 1;
    }
    sum
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::EndSets;

    #[test]
    fn sets_compare_as_their_sorted_lists() {
        let members = [0, 5, 63, 64, 200, 4096, 1 << 32];
        let subset = |mask: u32| (0..7).filter(move |at| mask >> at & 1 == 1).map(|at| members[at]);
        let lists: Vec<Vec<u64>> = (0..1 << 7).map(|mask| subset(mask).collect()).collect();
        let mut sets = EndSets::default();
        // Each is cut in two at another place, and some halves overlap.
        let parts = lists.iter().enumerate().map(|(index, list)| {
            let cut = index % (list.len() + 1);
            let parts = [&list[..cut], &list[cut.saturating_sub(index % 2)..]];
            parts.map(|part| sets.of(part.iter().copied()))
        });
        let parts: Vec<_> = parts.collect();
        for (one, ours) in lists.iter().zip(&parts) {
            for (other, theirs) in lists.iter().zip(&parts) {
                assert_eq!(sets.compare(*ours, *theirs), one.cmp(other), "{one:?} {other:?}");
            }
        }
    }
}
