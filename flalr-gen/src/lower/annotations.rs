//! What the grammar language says beyond a [`Cfg`](crate::ir::Cfg): types, bindings and actions.

use std::collections::BTreeMap;

use crate::{
    ir::{IdVec, NonterminalId, RuleId, Symbol, TokenId},
    syntax::{
        Code,
        ast::{Action, Binding, ExternalArm, Repeat, State},
    },
};

#[derive(Clone, Debug, Default)]
pub struct Annotations {
    pub origins: IdVec<NonterminalId, Origin>,
    pub rules: IdVec<RuleId, RuleCode>,
    pub state: Option<State>,
    pub error: Option<Code>,
    /// Whether `parse_value` runs actions while it parses.
    pub is_eager: bool,
    /// The type of the user's tokens.
    pub external: Option<Code>,
    /// In the order written, which is the order of matching.
    pub external_arms: Vec<(TokenId, ExternalArm)>,
}

/// What a nonterminal was made from.
#[derive(Clone, Debug)]
pub enum Origin {
    Named {
        /// Its declared type, in which parameters stand for their arguments' types.
        ty: Option<Code>,
        arguments: BTreeMap<String, Symbol>,
        is_imported: bool,
    },
    Group,
    /// A repeat of these symbols. Its first rule takes one more turn, and its second starts it.
    Repeat(Repeat, Vec<Symbol>),
    /// These parts in any order. A rule has one of `present`, which are the parts without their empty
    /// choices, and then the other parts.
    AnyOrder {
        parts: Vec<Symbol>,
        present: Vec<Symbol>,
    },
}

#[derive(Clone, Debug, Default)]
pub struct RuleCode {
    pub bindings: Vec<Binding>,
    pub action: Option<Action>,
}
