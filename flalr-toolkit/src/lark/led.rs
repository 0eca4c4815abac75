//! A forest, with the tree that Lark chooses put first.

use std::iter;

use flalr_runtime::{
    Count, Forest, Tree,
    tree::{FlatNode, Label},
};

/// In a forest with more trees than this, the first is taken to be among them.
const MOST_SEARCHED: u64 = 256;

pub struct Led<'input> {
    pub first: Tree<'input>,
    /// Lark's lexer can make tokens that the dynamic lexer does not, so GLR may have rejected the text.
    pub forest: Option<Forest<'input>>,
}

impl<'input> Led<'input> {
    pub fn count(&self) -> Count {
        let Some(count) = self.ambiguous().map(Forest::count) else {
            return Count::new(Some(1.into()));
        };
        match count.to_u64() {
            Some(..=MOST_SEARCHED) => Count::new(Some((self.trees().count() as u64).into())),
            _ => count,
        }
    }

    pub fn trees(&self) -> impl Iterator<Item = Tree<'input>> + Send {
        let others = self.ambiguous().into_iter().flat_map(Forest::trees);
        iter::once(self.first.clone()).chain(others.filter(|tree| !self.is_first(tree)))
    }

    /// The forest, unless its only tree is the dynamic lexer's version of the first.
    fn ambiguous(&self) -> Option<&Forest<'input>> {
        self.forest.as_ref().filter(|forest| forest.count() != 1)
    }

    /// The two lexers give the tokens for layout different spans.
    fn is_first(&self, tree: &Tree<'_>) -> bool {
        let layout = &tree.source().tables().lexer.dynamic.layout_tokens;
        let key = |node: &FlatNode| match node.label() {
            Label::Token(token) if !layout.iter().any(|it| it == token) => {
                (node.label(), node.token_span())
            }
            label => (label, 0..0),
        };
        tree.nodes().iter().map(key).eq(self.first.nodes().iter().map(key))
    }
}
