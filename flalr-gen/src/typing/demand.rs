//! Finds the values that are used, so that no other is built or kept.

use super::types::Types;
use crate::{
    analysis::Groups,
    ir::{Cfg, IdVec, NonterminalId, Symbol},
    lower::{Annotations, Origin},
    syntax::ast::Bound,
};

/// Whether the value of each nonterminal goes on a stack: it is a start symbol's, an action binds
/// it, or it is part of such a value.
pub fn demanded(cfg: &Cfg, annotations: &Annotations, types: &Types) -> IdVec<NonterminalId, bool> {
    let mut pending: Vec<_> = cfg.starts.iter().copied().map(Symbol::Nonterminal).collect();
    let mut passing = Vec::new();
    for (id, rule) in cfg.rules.enumerate() {
        let code = &annotations.rules[id];
        if code.action.is_some() {
            pending.extend(code.bindings.iter().filter_map(|binding| match binding.bound {
                Bound::Child(child) => Some(rule.rhs[child]),
                _ => None,
            }));
        } else if !is_unit(rule.lhs, annotations) {
            passing.push((rule.lhs.0, id));
        }
    }
    let passing = Groups::new(cfg.nonterminals.len(), passing.iter().copied());
    let mut is_demanded: IdVec<_, _> = vec![false; cfg.nonterminals.len()].into();
    while let Some(symbol) = pending.pop() {
        if let Symbol::Nonterminal(id) = symbol
            && !types.is_text(symbol)
            && !std::mem::replace(&mut is_demanded[id], true)
        {
            pending.extend(passing.get(id.0).iter().flat_map(|&rule| &cfg.rules[rule].rhs));
        }
    }
    is_demanded
}

/// Whether an alternative of `nonterminal` needs no action because it has nothing to return.
pub fn is_unit(nonterminal: NonterminalId, annotations: &Annotations) -> bool {
    match &annotations.origins[nonterminal] {
        Origin::Named { ty: Some(ty), .. } => ty.len() == 2 && ty[0].text == "(",
        Origin::Named { ty: None, .. } => true,
        Origin::Group | Origin::Repeat(..) | Origin::AnyOrder { .. } => false,
    }
}
