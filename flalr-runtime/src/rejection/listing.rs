//! How a message names what could have come next.

use alloc::vec::Vec;
use core::fmt;

use super::Rejection;
use crate::{
    base::quoted::Quoted,
    tables::{END, Role, Tables},
};

/// How many things a message lists, unless more than that are closers and separators.
const MAX_LISTED: usize = 12;
/// What a message calls the tokens of `%indentation`, which have no text to quote.
pub const LAYOUT: [&str; 3] = ["end of line", "indent", "end of block"];

/// Puts described phrases in the place of the expected tokens that only start them.
pub struct Describer(pub fn(&Rejection, &[u32]) -> Option<Vec<u32>>);

/// A symbol as a message names it.
pub struct Name<'a>(pub &'a Tables, pub u32);

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Tables { grammar, lexer, hints, .. } = self.0;
        let symbol =
            if self.1 < grammar.token_count { lexer.dynamic.loose(self.1) } else { self.1 };
        let layout = lexer.dynamic.layout_tokens.iter().position(|token| token == symbol);
        match (hints.description(symbol), layout) {
            (Some(words), _) => f.write_str(words.of(&grammar.strings)),
            (_, Some(layout)) => f.write_str(
                ["the end of the line", "an indented block", "the end of the block"][layout],
            ),
            _ if symbol == END => f.write_str("the end of the input"),
            _ if grammar.symbols.get(symbol).is_literal => Quoted(grammar.name(symbol)).fmt(f),
            _ => f.write_str(grammar.name(symbol)),
        }
    }
}

/// Writes `; expected a, b or c`. Of a long list it leaves out what is least often forgotten.
pub fn write(tables: &Tables, symbols: &[u32], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let usages = &tables.hints.usages;
    let is_vital = |symbol: u32| symbol >= usages.len() || usages.get(symbol).role >= Role::Closer;
    let rank = |symbol: u32| match is_vital(symbol) || symbol == END {
        true => 0,
        false => 1 + usize::from(usages.get(symbol).role != Role::Sequel),
    };
    let mut room = [0; 3];
    symbols.iter().for_each(|&symbol| room[rank(symbol)] += 1);
    room[1] = room[1].min(MAX_LISTED.saturating_sub(room[0]));
    room[2] = room[2].min(MAX_LISTED.saturating_sub(room[0] + room[1]));
    let mut listed = 0;
    for &symbol in symbols {
        let Some(left) = room[rank(symbol)].checked_sub(1) else { continue };
        (room[rank(symbol)], listed) = (left, listed + 1);
        let separator = match listed {
            1 => "; expected ",
            _ if listed == symbols.len() => " or ",
            _ => ", ",
        };
        write!(f, "{separator}{}", Name(tables, symbol))?;
    }
    if listed < symbols.len() { write!(f, " or {} more", symbols.len() - listed) } else { Ok(()) }
}
