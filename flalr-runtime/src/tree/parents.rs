//! The way up a tree. A flat tree has only the way down, so this is worked out when first asked for.

use alloc::{vec, vec::Vec};

use super::{FlatNode, Node, flat::children_backwards};
use crate::{source::Source, tables::NONE};

/// For each node, the nearest one above it that the tree shows. Without `std` there is no cell that
/// threads can share, so nothing is kept.
#[derive(Default)]
pub struct Parents(#[cfg(feature = "std")] std::sync::OnceLock<Vec<u32>>);

impl Parents {
    fn of(&self, source: &Source<'_>, nodes: &[FlatNode], index: usize) -> u32 {
        #[cfg(feature = "std")]
        return self.0.get_or_init(|| parents(source, nodes))[index];
        #[cfg(not(feature = "std"))]
        return parents(source, nodes)[index];
    }
}

fn parents(source: &Source<'_>, nodes: &[FlatNode]) -> Vec<u32> {
    let mut parents = vec![NONE; nodes.len()];
    for (index, node) in nodes.iter().enumerate().rev() {
        let is_hidden = source.grammar().symbols.get(node.symbol(source)).is_hidden;
        let parent =
            if is_hidden && parents[index] != NONE { parents[index] } else { index as u32 };
        children_backwards(nodes, index).for_each(|child| parents[child] = parent);
    }
    parents
}

impl Node<'_, '_> {
    /// The phrase of which it is one of the [`children`](Self::children); none for the root.
    ///
    /// The first call on a tree takes a pass over it, and without the feature `std` so does each.
    pub fn parent(&self) -> Option<Self> {
        let index = self.parents?.of(self.source, self.nodes, self.index as usize);
        (index != NONE).then_some(Self { index, ..*self })
    }
}
