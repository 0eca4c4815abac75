//! The two ways in which a parser can reduce for ever without a shift.

use super::{Analysis, Groups, graph::Components};
use crate::ir::{Cfg, IdVec, NonterminalId, Symbol};

/// Whether each nonterminal derives itself.
pub(super) fn cyclic(cfg: &Cfg, analysis: &Analysis) -> IdVec<NonterminalId, bool> {
    let mut edges = Vec::new();
    for rule in analysis.usable_rules(cfg) {
        let mut solid = rule.rhs.iter().filter(|&&symbol| !analysis.is_nullable(symbol));
        let sole_children = match (solid.next(), solid.next()) {
            (None, _) => &rule.rhs[..],
            (Some(symbol), None) => std::slice::from_ref(symbol),
            _ => continue,
        };
        edges.extend(Symbol::nonterminals(sole_children).map(|child| (rule.lhs.0, child.0)));
    }
    let components = Components::new(&Groups::new(cfg.nonterminals.len(), edges.iter().copied()));
    let mut is_cyclic = vec![false; cfg.nonterminals.len()];
    for (parent, child) in edges {
        is_cyclic[parent as usize] |= components.of(parent) == components.of(child);
    }
    is_cyclic.into()
}

/// Whether some nonterminal can begin with itself after a nullable symbol.
pub(super) fn has_hidden_left_recursion(cfg: &Cfg, analysis: &Analysis) -> bool {
    let corners_from = |position: usize| {
        analysis.usable_rules(cfg).flat_map(move |rule| {
            let corners = analysis.left_corners(&rule.rhs).get(position..).unwrap_or_default();
            Symbol::nonterminals(corners).map(|corner| (rule.lhs.0, corner.0))
        })
    };
    let components = Components::new(&Groups::new(cfg.nonterminals.len(), corners_from(0)));
    corners_from(1).any(|(parent, corner)| components.of(parent) == components.of(corner))
}
