//! A whole parse in the plain LR loop, for tables that never leave a choice.
//!
//! It gives what the [general driver](super::parse) would. Nothing here leads to the GSS, the
//! SPPF, thresholds or word input, so a program that needs none of them does not contain them.

use alloc::{sync::Arc, vec::Vec};

use super::{
    Goal,
    lr::{self, Cursor, Everything, Exit, Frame},
};
use crate::{
    base::Limit,
    rejection::{Rejection, Stop},
    source::{Setup, Source},
    tables::Actions,
    tokens::{InOrder, Input, ListScanner, Scanner, TextScanner},
    tree::{FlatNode, Tree},
};

/// The one tree of `text`.
pub fn parse_text<'input>(
    setup: &Setup,
    text: &'input str,
    goal: Goal,
) -> Result<Tree<'input>, Rejection> {
    setup.settings.limits.check_input(text.len()).map_err(|limit| Rejection::over(setup, limit))?;
    parse(Input::new(setup, text), goal, Tree::of_text, |input, cutoff| {
        let scanner = TextScanner::new(setup.tables(), text, 0.0);
        let mut tokens = InOrder::new(scanner, input, cutoff);
        let outcome = pass(input, cutoff, &mut tokens);
        input.skipped = tokens.scanner.into_skipped();
        outcome
    })
}

/// The one tree of the user's own tokens.
pub fn parse_tokens(input: Input<'_>, goal: Goal) -> Result<Tree<'_>, Rejection> {
    parse(input, goal, Tree::graded_if, |input, cutoff| {
        let scanner = ListScanner::new(input.lexemes.as_deref().unwrap_or_default(), input.end());
        pass(input, cutoff, &mut InOrder::new(scanner, input, cutoff))
    })
}

enum Failure {
    Stuck(Cursor, Vec<Frame>),
    Limit(Limit),
}

fn parse<'input>(
    mut input: Input<'input>,
    goal: Goal,
    tree: impl Fn(Arc<Source<'input>>, Vec<FlatNode>, bool) -> Tree<'input>,
    mut pass: impl FnMut(&mut Input<'input>, f64) -> Result<Vec<FlatNode>, Failure>,
) -> Result<Tree<'input>, Rejection> {
    // A tree that is found with only the actions of degree 1 needs no grading.
    let may_be_graded = input.least_degree() < 1.0;
    let mut cutoff = if may_be_graded && goal == Goal::Best { 1.0 } else { 0.0 };
    let stop = loop {
        match pass(&mut input, cutoff) {
            Ok(nodes) => {
                let is_graded = may_be_graded && cutoff < 1.0;
                return Ok(tree(Arc::new(input.source), nodes, is_graded));
            }
            Err(Failure::Stuck(..)) if cutoff > 0.0 => cutoff = 0.0,
            Err(Failure::Stuck(cursor, frames)) => break stop(&input, cursor, &frames),
            Err(Failure::Limit(limit)) => break Err(limit),
        }
    };
    Err(match stop {
        Ok(stop) => Rejection::plain(input, stop),
        Err(limit) => Rejection::over(&input.setup, limit),
    })
}

/// Parses with everything under `cutoff` switched off.
fn pass(
    input: &Input<'_>,
    cutoff: f64,
    tokens: &mut InOrder<'_, impl Scanner>,
) -> Result<Vec<FlatNode>, Failure> {
    let actions = Actions { tables: input.tables(), cutoff };
    let mut stack = lr::Stack::new(input, input.end());
    let (exit, cursor, mut nodes) =
        stack.run_to_end(actions, input, Everything, tokens).map_err(Failure::Limit)?;
    stack.check_limits(input, &nodes).map_err(Failure::Limit)?;
    if let Exit::Accepted = exit {
        return Ok(nodes);
    }
    stack.rewind(actions.tables, &mut nodes);
    Err(Failure::Stuck(cursor, stack.frames))
}

/// The stop at `cursor`, with the tokens that `frames` could have shifted there.
fn stop(source: &Source<'_>, cursor: Cursor, frames: &[Frame]) -> Result<Stop, Limit> {
    let actions = Actions { tables: source.tables(), cutoff: 0.0 };
    let mut expected = Vec::new();
    for token in 0..source.grammar().token_count {
        source.settings().check(0)?;
        if leads_to_shift(actions, frames, token) {
            expected.push(token);
        }
    }
    Ok(Stop { tokens_parsed: cursor.shifted, found: cursor.lookahead, expected })
}

/// Whether the reductions on `token` end in its shift. With merged lookaheads, some do not.
fn leads_to_shift(actions: Actions<'_>, mut frames: &[Frame], token: u32) -> bool {
    // The states that reductions have put on top of what is left of `frames`.
    let mut above = Vec::new();
    let top = |frames: &[Frame], above: &[u32]| match above.last() {
        Some(&state) => state,
        None => frames[frames.len() - 1].row.state(actions.tables),
    };
    loop {
        let state = top(frames, &above);
        let Some((_, rule)) = actions.reductions(state, [token].into_iter()).next() else {
            return actions.shift(state, token).is_some();
        };
        let len = rule.rhs.len as usize;
        frames = &frames[..frames.len() - len.saturating_sub(above.len())];
        above.truncate(above.len().saturating_sub(len));
        above.push(actions.tables.automaton.goto(top(frames, &above), rule.lhs));
    }
}
