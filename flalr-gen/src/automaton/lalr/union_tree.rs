//! Unknowns arranged so that the union of any run of them takes only a few inclusions.

use std::ops::Range;

use crate::analysis::{Inclusions, SetId};

/// A segment tree. Node `n` is the unknown `first + n - 1`, and includes nodes `2n` and `2n + 1`.
#[derive(Clone, Copy)]
pub(super) struct UnionTree {
    first: u32,
    leaves: u32,
}

impl UnionTree {
    pub(super) fn new(leaves: u32, inclusions: &mut Inclusions) -> Self {
        let tree = Self { first: inclusions.add(SetId::EMPTY), leaves };
        for node in 2..2 * leaves {
            let unknown = inclusions.add(SetId::EMPTY);
            inclusions.include(tree.unknown(node / 2), unknown);
        }
        tree
    }

    /// The unknown that includes every leaf.
    pub(super) fn root(self) -> u32 {
        self.first
    }

    pub(super) fn leaf(self, index: u32) -> u32 {
        self.unknown(self.leaves + index)
    }

    /// Makes `unknown` include the leaves of `run`.
    pub(super) fn include_run(self, run: Range<u32>, unknown: u32, inclusions: &mut Inclusions) {
        let (mut start, mut end) = (self.leaves + run.start, self.leaves + run.end);
        while start < end {
            if start % 2 == 1 {
                inclusions.include(unknown, self.unknown(start));
            }
            if end % 2 == 1 {
                inclusions.include(unknown, self.unknown(end - 1));
            }
            (start, end) = (start.div_ceil(2), end / 2);
        }
    }

    fn unknown(self, node: u32) -> u32 {
        self.first + node - 1
    }
}
