//! A tree for the actions alone.
//!
//! Most nodes of a tree mean nothing to its actions: punctuation, and the chains of rules that only
//! pass a value on. Correct input that needs no other gear is parsed without them.

use alloc::{sync::Arc, vec::Vec};

use crate::{
    driver::{
        actions::Actions,
        lr::{self, Cursor, Exit, Keep},
    },
    source::Setup,
    tokens::{InOrder, Input, TextScanner},
    tree::Tree,
};

/// For each token and each rule, 1 if the actions need its nodes and 0 if not.
#[derive(Clone, Copy, Debug)]
pub struct Needs<'a> {
    /// By token.
    pub tokens: &'a [u8],
    /// By rule.
    pub rules: &'a [u8],
}

impl Keep for Needs<'_> {
    #[inline(always)]
    fn token(self, token: u32) -> bool {
        self.tokens[token as usize] != 0
    }

    #[inline(always)]
    fn rule(self, rule: u32) -> bool {
        self.rules[rule as usize] != 0
    }
}

/// The best tree of `text` without the nodes that are not needed, if the plain loop alone finds it.
/// The grammar must take text input, and have no contexts.
pub(crate) fn thin_tree<'input>(
    setup: &Setup,
    text: &'input str,
    needs: Needs<'_>,
) -> Option<Tree<'input>> {
    if setup.tables().lexer.matchers.machine.is_some() {
        return None;
    }
    let mut source = Input::from_text(setup, text).ok()?.source;
    let actions = Actions { tables: setup.tables(), cutoff: 1.0 };
    let mut tokens = InOrder::new(TextScanner::new(actions.tables, text, 0.0), &source, 1.0);
    let mut stack = lr::Stack::new(&source, text.len() as u32);
    let mut cursor = Cursor::new(actions, &mut tokens, setup.entry(), 0, 0);
    let mut nodes = Vec::new();
    loop {
        match stack.run(actions, &source, needs, &mut tokens, &mut cursor, &mut nodes) {
            Exit::Full => {
                setup.settings.check(size_of_val(&*nodes) + size_of_val(&*stack.frames)).ok()?
            }
            Exit::Stuck => return None,
            Exit::Accepted => break,
        }
    }
    source.skipped = tokens.scanner.into_skipped();
    let mut tree = Tree::graded_if(Arc::new(source), nodes, false);
    tree.is_thin = true;
    Some(tree)
}
