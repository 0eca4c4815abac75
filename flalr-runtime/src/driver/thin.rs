//! A tree for the actions alone.
//!
//! Most nodes of a tree mean nothing to its actions: punctuation, and the chains of rules that only
//! pass a value on. Correct input that needs no other gear is parsed without them.

use alloc::{sync::Arc, vec::Vec};

use super::{
    actions::Actions,
    lr::{self, Cursor, Exit, Keep},
};
use crate::{Parser, Rejection, Tree, lex::TextScanner, source::Source};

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

/// The best tree of `text`, perhaps without the nodes that are not needed: see
/// [`Source::is_thin`]. The grammar must take text input, and have no contexts.
pub fn parse_for_actions<'input>(
    parser: &Parser,
    text: &'input str,
    needs: Needs<'_>,
) -> Result<Tree<'input>, Rejection> {
    thin_tree(parser, text, needs).map_or_else(|| parser.parse_best(text), Ok)
}

fn thin_tree<'input>(parser: &Parser, text: &'input str, needs: Needs<'_>) -> Option<Tree<'input>> {
    let mut source = Source { is_thin: true, ..Source::from_text(parser, text).ok()? };
    let actions = Actions { tables: parser.tables(), cutoff: 1.0 };
    let mut scanner = TextScanner::new(actions.tables, text, 0.0);
    let (mut stack, mut cursor) = (lr::Stack::new(&source), Cursor::new(&mut scanner));
    let mut nodes = Vec::new();
    loop {
        match stack.run(actions, &source, needs, &mut scanner, &mut cursor, &mut nodes) {
            Exit::Full => {
                parser.settings.check(size_of_val(&*nodes) + size_of_val(&*stack.frames)).ok()?
            }
            Exit::Stuck => return None,
            Exit::Accepted => break,
        }
    }
    source.skipped = scanner.into_skipped();
    Some(Tree::graded_if(Arc::new(source), nodes, false))
}
