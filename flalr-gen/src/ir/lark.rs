//! What it takes to turn a tree into the one that Lark builds.

/// Lark's view of a grammar that was read from its format.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LarkTrees {
    /// One for each rule.
    pub shapes: Vec<LarkShape>,
    /// Lark's name for each token.
    pub token_names: Vec<String>,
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
