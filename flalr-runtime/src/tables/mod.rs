//! The static data that the generator writes and the driver reads.
//!
//! Every array is a little-endian byte string, read in place. rustc compiles one long byte string
//! far faster than a million integer literals, and nothing is decoded at start-up.

mod actions;
mod array;
mod automaton;
mod byte_ranges;
mod contexts;
mod dfa;
mod dfa_start;
mod dynamic;
mod fast_cells;
mod grammar;
mod hints;
mod lexer;
mod link;
mod matchers;
mod model;

pub use alloc::borrow::Cow;

pub use actions::Actions;
pub use array::{Array, Record, Run};
pub use automaton::{Automaton, Exception, Reduction, State};
pub use byte_ranges::ByteRanges;
pub use contexts::{Contexts, Extension, Prefixes, Twin};
pub use dfa::{Dfa, DfaStep};
pub use dfa_start::{DfaStart, Keywords};
pub use dynamic::{
    DynamicLexer, Modes, Pattern, Spelling, TokenTraits, Trie, TrieNode, TypoTarget,
};
pub use fast_cells::{Cell, FastCells};
pub use grammar::{END, Grammar, Item, NONE, Rule, Symbol};
pub use hints::{Description, Hints, Role, TokenDegree, Usage};
pub use lexer::{
    Lexer, Meaning, Reading, Reservation, Sample, Word, fold_case, letter_set, word_hash,
};
pub use link::Link;
pub use matchers::{CharRange, Class, Instruction, Matcher, Matchers, Op};
pub use model::{History, Model, ModelEntry};

/// Everything that a parser reads.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tables {
    /// Symbols and rules.
    pub grammar: Grammar,
    /// ACTION and GOTO.
    pub automaton: Automaton,
    /// The lexer.
    pub lexer: Lexer,
    /// The cells that the plain LR loop acts on.
    pub fast: FastCells,
    /// What recovery and messages go by.
    pub hints: Hints,
    /// The general driver, unless the plain LR loop can parse every input alone.
    pub general: Option<Link>,
    /// What totals a forest, if the algebra is `sum`.
    pub totaller: Option<Link>,
    /// What grades a tree of text, if a rule, a token or a skip can have a degree below 1.
    pub grader: Option<Link>,
}

impl Tables {
    /// The text of the [`Sample`] of `token`.
    pub fn sample(&self, token: u32) -> &str {
        self.lexer.samples.get(token).text.of(&self.grammar.strings)
    }

    /// The text of `token` where an edit adds it: its sample, or for want of one its name.
    pub fn placeholder(&self, token: u32) -> &str {
        match self.lexer.dynamic.layout_tokens.iter().position(|layout| layout == token) {
            Some(layout) => ["\n", "", ""][layout],
            None if self.sample(token).is_empty() => self.grammar.name(token),
            None => self.sample(token),
        }
    }
}
