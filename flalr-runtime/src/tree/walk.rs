//! Depth-first traversal on a stack of its own.

use alloc::{vec, vec::Vec};

use super::Node;

/// One step of a walk through a tree. Every node, a token too, is entered and later left.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Step<'tree, 'input> {
    /// The node's children come next.
    Enter(Node<'tree, 'input>),
    /// Its children are done.
    Leave(Node<'tree, 'input>),
}

/// A walk through every node, helpers included.
pub(super) struct Walk<'tree, 'input> {
    waiting: Vec<Step<'tree, 'input>>,
}

impl<'tree, 'input> Walk<'tree, 'input> {
    pub fn new(root: Node<'tree, 'input>) -> Self {
        Self { waiting: vec![Step::Enter(root)] }
    }
}

impl<'tree, 'input> Iterator for Walk<'tree, 'input> {
    type Item = Step<'tree, 'input>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let step = self.waiting.pop()?;
        if let Step::Enter(node) = step {
            self.waiting.push(Step::Leave(node));
            self.waiting.extend(node.all_children_backwards().map(Step::Enter));
        }
        Some(step)
    }
}
