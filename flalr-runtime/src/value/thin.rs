//! A tree for the actions alone.
//!
//! Most nodes of a tree mean nothing to its actions: punctuation, and the chains of rules that only
//! pass a value on. Correct input that needs no other gear is parsed without them.

use alloc::{sync::Arc, vec::Vec};

use crate::{
    driver::{
        lr::{self, Needs},
        splits::Driver,
    },
    source::{Setup, Source},
    tables::Actions,
    tokens::{Coded, InOrder, Scan, TextScanner},
    tree::{FlatNode, Tree},
};

/// The best tree of `text` without the nodes that are not needed, if the plain loop alone finds it.
/// The grammar must take text input, and have no contexts.
pub(crate) fn thin_tree<'input>(
    setup: &Setup,
    text: &'input str,
    needs: Needs<'_>,
) -> Option<Tree<'input>> {
    let lexer = &setup.tables().lexer;
    if lexer.matchers.machine.is_some() && !lexer.is_dynamic() {
        return None;
    }
    tree_by(setup, text, |source| {
        if let Some(driver) = Driver::of(source) {
            return (driver.run_alone)(source, needs);
        }
        let actions = Actions { tables: setup.tables(), cutoff: 1.0 };
        let mut tokens = InOrder::new(TextScanner::new(actions.tables, text, 0.0), source, 1.0);
        let nodes = lr::run_alone(actions, source, needs, &mut tokens)?;
        source.skipped = tokens.scanner.into_skipped();
        Some(nodes)
    })
}

/// The same for a grammar whose whole lexer is a DFA, with `scan` in place of its table.
pub(crate) fn thin_tree_by<'input>(
    setup: &Setup,
    text: &'input str,
    needs: Needs<'_>,
    scan: impl Scan,
) -> Option<Tree<'input>> {
    tree_by(setup, text, |source| {
        let actions = Actions { tables: setup.tables(), cutoff: 1.0 };
        let scanner = Coded { by_table: TextScanner::new(actions.tables, text, 0.0), scan };
        let mut tokens = InOrder::new(scanner, source, 1.0);
        let nodes = lr::run_alone(actions, source, needs, &mut tokens)?;
        source.skipped = tokens.scanner.by_table.into_skipped();
        Some(nodes)
    })
}

fn tree_by<'input>(
    setup: &Setup,
    text: &'input str,
    parse: impl FnOnce(&mut Source<'input>) -> Option<Vec<FlatNode>>,
) -> Option<Tree<'input>> {
    setup.settings.limits.check_input(text.len()).ok()?;
    let mut source = Source::new(setup, text);
    let nodes = parse(&mut source)?;
    let mut tree = Tree::of_text(Arc::new(source), nodes, false);
    tree.is_thin = true;
    Some(tree)
}
