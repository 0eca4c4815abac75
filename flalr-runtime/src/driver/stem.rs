//! The start of a tree, from which the driver can go on.
//!
//! The plain loop writes nodes in postorder, so they are their own checkpoints: cut them after any
//! token, and the subtrees that have no parent are the stack that the loop had there.

use alloc::vec::Vec;

use super::lr::{self, Cursor, Everything, Exit, Frame, Row};
use crate::{
    base::Limit,
    source::Source,
    tokens::{Lexeme, TokenStream},
    tree::{FlatNode, Label, flat::graded},
};

/// The nodes of some tokens in which no choice is left open, so that the best parse starts with them.
#[derive(Clone, Default)]
pub struct Stem {
    /// The last is a token.
    pub nodes: Vec<FlatNode>,
}

/// How far a stem has grown.
pub struct Growth {
    pub tokens: usize,
    /// Whether the end came after them, and was accepted.
    pub is_accepted: bool,
}

impl Stem {
    /// The longest one that `nodes` start with. A vertex among them is a choice that is still open.
    pub(super) fn within(nodes: &[FlatNode]) -> Self {
        let open = nodes.iter().position(|node| matches!(node.label(), Label::Vertex(_)));
        let settled = &nodes[..open.unwrap_or(nodes.len())];
        let len = settled.iter().rposition(|node| node.rule().is_none()).map_or(0, |last| last + 1);
        Self { nodes: settled[..len].to_vec() }
    }

    /// The byte at which its last token ends.
    pub fn end(&self) -> u32 {
        self.nodes.last().map_or(0, |last| last.end())
    }

    /// Whether it has no rule or token of a degree below 1.
    pub fn is_perfect(&self, source: &Source<'_>) -> bool {
        graded(&self.nodes, source).next().is_none()
    }

    /// Takes off its last token.
    pub fn pop(&mut self, source: &Source<'_>) -> Option<Lexeme> {
        let last = self.nodes.pop()?;
        while self.nodes.pop_if(|node| node.rule().is_some()).is_some() {}
        let Label::Token(reading) = last.label() else { unreachable!("a stem ends with a token") };
        Some(Lexeme::read_as(
            last.symbol(source),
            reading,
            last.token_span().start as u32,
            last.end(),
        ))
    }

    /// The indices of the roots of the subtrees on its stack, from the bottom up.
    pub fn roots(&self) -> Vec<usize> {
        let before = |&root: &usize| root.checked_sub(self.nodes[root].size());
        let mut roots =
            Vec::from_iter(core::iter::successors(self.nodes.len().checked_sub(1), before));
        roots.reverse();
        roots
    }

    /// Gives its nodes to `flat`, and their stack to the new `stack`. It returns the state on top.
    pub(super) fn unpack(
        &mut self,
        source: &Source<'_>,
        stack: &mut lr::Stack,
        flat: &mut Vec<FlatNode>,
    ) -> u32 {
        let mut row = Row::of(source.tables(), source.setup.entry());
        for root in self.roots() {
            row = row.after(source.tables(), self.nodes[root].symbol(source));
            stack.frames.push(Frame { row, first: (root + 1 - self.nodes[root].size()) as u32 });
        }
        *flat = core::mem::take(&mut self.nodes);
        row.state(source.tables())
    }

    /// Adds `tokens`, up to the first that the plain loop has no single action for.
    pub fn grow(
        &mut self,
        source: &Source<'_>,
        tokens: &mut impl TokenStream,
    ) -> Result<Growth, Limit> {
        let (mut stack, end) = (lr::Stack::new(source, source.text.len() as u32), self.end());
        let (actions, mut nodes) = (source.setup.actions(), Vec::new());
        let state = self.unpack(source, &mut stack, &mut nodes);
        let mut cursor = Cursor::new(tokens, state, end, 0);
        let is_accepted = loop {
            match stack.run(actions, source, Everything, tokens, &mut cursor, &mut nodes) {
                Exit::Full => stack.check_limits(source, &nodes)?,
                exit => break matches!(exit, Exit::Accepted),
            }
        };
        stack.rewind(actions.tables, &mut nodes);
        self.nodes = nodes;
        Ok(Growth { tokens: cursor.shifted, is_accepted })
    }
}
