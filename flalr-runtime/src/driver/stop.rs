//! Where an input really stops being the start of a sentence.
//!
//! With rules switched off, the table may shift a token that no sentence has. A [`Prefix`] does not,
//! but reading the whole input into one takes tens of times as long as a parse. So if the table
//! stopped with a single stack, the prefix first reads just the symbols of that stack. If some
//! sentence starts with those, the table stopped in the right place.

use alloc::vec::Vec;

use super::{
    Goal,
    gears::Outcome,
    glr::{Glr, gss::Head},
    prefix::Prefix,
    run_gears,
};
use crate::{
    base::Limit,
    forest::sppf::Content,
    rejection::Stop,
    tokens::{Input, Lexeme},
    tree::{FlatNode, Label},
};

/// A symbol on a stack, as a node without its children, and the state after it.
#[derive(Clone, Copy)]
pub struct StackEntry {
    pub state: u32,
    pub leaf: FlatNode,
}

/// The stack under `heads` from the bottom up, unless it branches.
pub fn only_stack(glr: &Glr, heads: &[Head]) -> Option<Vec<StackEntry>> {
    let &[Head { mut state, mut edge }] = heads else { return None };
    let mut entries = Vec::new();
    while edge.below.is_one_node() {
        let phrase = |rule| FlatNode::empty(rule, 0, 0);
        let leaf = match glr.graph.content(edge.label) {
            Content::Packed(packings) => phrase(packings[0].rule),
            Content::Flat(nodes) => match nodes.last()?.label() {
                Label::Rule(rule) => phrase(rule),
                _ => *nodes.last()?,
            },
        };
        entries.push(StackEntry { state, leaf });
        let node = glr.gss.first_of(edge.below);
        if glr.gss.edges_of(node).is_empty() {
            entries.reverse();
            return Some(entries);
        }
        (state, edge) = (glr.gss.nodes[node].state, glr.gss.only_edge(node)?);
    }
    None
}

/// The true stop of `input`, on which the table came to `stop` with `stack`.
pub fn confirm(
    input: &Input<'_>,
    stop: Stop,
    stack: Option<Vec<StackEntry>>,
) -> Result<Stop, Limit> {
    let Some(stack) = stack else { return by_reading(input) };
    let mut prefix = Prefix::new(input, input.has_own_tokens);
    for entry in stack {
        prefix.push_entry(input, entry);
        input.settings().check(prefix.bytes())?;
    }
    let expected = expected_after(&mut prefix, input);
    if expected.is_empty() { by_reading(input) } else { Ok(Stop { expected, ..stop }) }
}

/// The stop of an input that the table accepts.
pub fn of_sentence(input: &Input<'_>) -> Result<Stop, Limit> {
    // An unknown token in place of the end halts the table with its last stack.
    let (mut halted, end) = (input.clone(), Lexeme::end_of(input.end()));
    halted.find_lexemes_within_limit()?;
    let unknown = Lexeme::unknown(end.start, end.end);
    halted.lexemes.get_or_insert_default().push(unknown);
    match run_gears(None, &mut halted, Goal::Best, input.settings().min_degree, false)? {
        Outcome::Rejected(stop, stack) => {
            let found = if stop.found == unknown { end } else { stop.found };
            confirm(input, Stop { found, ..stop }, stack)
        }
        _ => unreachable!("no sentence has an unknown token"),
    }
}

fn by_reading(input: &Input<'_>) -> Result<Stop, Limit> {
    let mut prefix = Prefix::new(input, input.has_own_tokens);
    let (mut tokens_parsed, mut found) = (0, Lexeme::end_of(input.end()));
    for lexeme in input.scan() {
        if !prefix.push(input, lexeme) {
            found = lexeme;
            break;
        }
        input.settings().check(prefix.bytes())?;
        tokens_parsed += 1;
    }
    Ok(Stop { tokens_parsed, found, expected: expected_after(&mut prefix, input) })
}

fn expected_after(prefix: &mut Prefix, input: &Input<'_>) -> Vec<u32> {
    prefix.prospects(input).into_iter().map(|(token, _)| token).collect()
}
