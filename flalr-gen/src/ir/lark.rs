//! What it takes to choose the parse that Lark chooses, and to turn it into Lark's tree.

use super::{Spelling, TokenId};

/// Lark's view of a grammar that was read from its format.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lark {
    /// One for each rule.
    pub shapes: Vec<LarkShape>,
    /// Lark's name for each token.
    pub token_names: Vec<String>,
    /// What its lexer looks for, in the order tried.
    pub terminals: Vec<LarkTerminal>,
    /// Whether the grammar is for its LALR parser, if that was said.
    pub is_lalr: Option<bool>,
    /// How many spaces a tab counts as, if an `Indenter` was given.
    pub tab_len: Option<usize>,
}

/// A terminal with a pattern.
#[derive(Clone, Debug, PartialEq)]
pub struct LarkTerminal {
    /// Lark's name for it.
    pub name: String,
    /// Its token, if a rule has it.
    pub token: Option<TokenId>,
    /// What it matches.
    pub spelling: Spelling,
    /// Its text, if it is a string and not a regular expression.
    pub string: Option<String>,
    /// Whether it has the flag `i`.
    pub ignores_case: bool,
    /// The number after its name.
    pub priority: i32,
    /// Whether `%ignore` names it.
    pub is_ignored: bool,
    /// Whether it is looked for even in a state that has no use for it.
    pub is_always_tried: bool,
}

/// What a use of one rule becomes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LarkShape {
    /// The tree's `data`.
    pub name: String,
    /// Whether its children stand in its place, as for `_rule`.
    pub is_inlined: bool,
    /// Whether an only child stands in its place, as for `?rule`.
    pub collapses: bool,
    /// Whether it is an alternative with `-> name`, to which a rule of one symbol leads.
    pub is_alias: bool,
    /// The number after the rule's name.
    pub priority: i32,
    /// The rule's symbols in order, with placeholders among them.
    pub slots: Vec<LarkSlot>,
}

/// A place among a rule's children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LarkSlot {
    /// A symbol that the tree shows.
    Kept,
    /// A token that it leaves out.
    Filtered,
    /// No symbol, but the `None` of an absent `[…]`.
    Placeholder,
}
