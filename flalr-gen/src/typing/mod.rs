//! From types, bindings and actions to a plan for turning a tree into a value.
//!
//! `types` gives every symbol a Rust type, `demand` finds the values that some action uses, and
//! `plan` says what each rule does with which stack.

mod demand;
mod needs;
mod plan;
mod types;

use crate::{
    diagnostics::Diagnostic,
    ir::{Cfg, RuleId, Symbol, TokenId},
    lower::{Annotations, Origin},
    syntax::{Code, ast::Bound},
};

/// How to evaluate a tree.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The type of each stack. Symbols of one type share a stack.
    pub stacks: Vec<Code>,
    /// The rules that have something to do.
    pub steps: Vec<(RuleId, Step)>,
    /// The type of each start symbol, and where its value is at the end.
    pub starts: Vec<(Code, Carrier)>,
    /// What a thin tree holds, if `parse_value` may make one.
    pub needs: Option<needs::Needs>,
}

/// Where the value of a symbol is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Carrier {
    /// On top of this stack.
    Stack(usize),
    /// In the tree: the text of a token.
    Token,
    /// In the tree: the text of a phrase that has no type.
    Phrase,
    /// In a token of the user's lexer.
    Own(TokenId),
    /// Nowhere, since nothing uses it.
    Nothing,
}

/// What happens at a node of one rule.
#[derive(Clone, Debug)]
pub struct Step {
    pub rhs: Vec<Symbol>,
    pub children: Vec<Carrier>,
    pub work: Work,
    /// The stack that takes the result, if anything uses it.
    pub target: Option<usize>,
}

impl Step {
    /// Whether the work needs the value of the child at this position.
    pub fn uses(&self, child: usize) -> bool {
        match &self.work {
            Work::Call(call) => call.parameters.iter().any(|p| p.bound == Bound::Child(child)),
            work => !matches!(work, Work::Unit),
        }
    }

    pub fn is_fallible(&self) -> bool {
        matches!(self.work, Work::Call(Call { is_fallible: true, .. }))
    }
}

/// How a rule makes its value.
#[derive(Clone, Debug)]
pub enum Work {
    Call(Call),
    /// `()`, whatever the children are.
    Unit,
    /// The value of the only child, or else the tuple of all.
    Tuple,
    Some,
    None,
    EmptyList,
    /// A list of one turn.
    NewList,
    /// Adds a turn to the list that is the first child.
    Append,
    /// A tuple of `len` parts: the first child goes `at` its place among the others, which are the second.
    Insert {
        at: usize,
        len: usize,
    },
    /// A tuple of so many parts that are left out.
    LeftOut(usize),
}

/// An action, as a function.
#[derive(Clone, Debug)]
pub struct Call {
    pub parameters: Vec<Parameter>,
    pub ty: Code,
    pub block: Code,
    pub is_fallible: bool,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub pattern: Code,
    pub ty: Code,
    pub bound: Bound,
}

/// The plan, or `None` for a grammar with no types and no actions.
pub fn plan(cfg: &Cfg, annotations: &Annotations) -> Result<Option<Plan>, Vec<Diagnostic>> {
    let has_type = |origin: &Origin| matches!(origin, Origin::Named { ty: Some(_), .. });
    if !annotations.origins.iter().any(has_type)
        && annotations.rules.iter().all(|code| code.action.is_none())
    {
        return Ok(None);
    }
    let types = types::Types::new(cfg, annotations);
    let is_demanded = demand::demanded(cfg, annotations, &types);
    plan::Planner::new(cfg, annotations, &types, &is_demanded)?.plan().map(Some)
}
