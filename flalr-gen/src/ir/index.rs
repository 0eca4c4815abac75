//! An index type for each kind of thing in a grammar and its automaton.

pub use flalr_runtime::base::{Id, IdVec};

flalr_runtime::ids! {
    /// A token.
    TokenId,
    /// A nonterminal.
    NonterminalId,
    /// A rule.
    RuleId,
    /// A state of the LR automaton.
    StateId,
    /// The items of one left side that have the same symbols before the dot.
    PrefixId,
    /// The items that closure adds to some kernels.
    PredictionId,
}

impl TokenId {
    /// The end marker.
    pub const END: Self = Self(flalr_runtime::tables::END);
}
