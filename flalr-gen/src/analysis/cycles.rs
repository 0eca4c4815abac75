//! The two ways in which a parser can reduce for ever without a shift.

use super::{Analysis, Groups, graph::Components};
use crate::ir::{Cfg, IdVec, NonterminalId, Rule, RuleId, Symbol};

/// Whether each nonterminal derives itself.
pub(super) fn cyclic(cfg: &Cfg, analysis: &Analysis) -> IdVec<NonterminalId, bool> {
    let mut is_cyclic: IdVec<_, _> = vec![false; cfg.nonterminals.len()].into();
    for (rule, _) in turns(cfg, analysis) {
        is_cyclic[cfg.rules[rule].lhs] = true;
    }
    is_cyclic
}

/// Whether a parse can use each rule any number of times without reading more text: on a cycle, or
/// in an empty phrase beside one.
pub fn repeatable_rules(cfg: &Cfg, analysis: &Analysis) -> IdVec<RuleId, bool> {
    let mut is_repeatable: IdVec<_, _> = vec![false; cfg.rules.len()].into();
    let mut pending = Vec::new();
    for turns in turns(cfg, analysis).chunk_by(|one, other| one.0 == other.0) {
        let (rule, position) = turns[0];
        is_repeatable[rule] = true;
        // If two children can go round the cycle, each can be empty beside the other.
        let children = cfg.rules[rule].rhs.iter().enumerate();
        let beside = children.filter(|&(other, _)| other != position || turns.len() > 1);
        pending.extend(beside.filter_map(|(_, symbol)| symbol.nonterminal()));
    }
    let can_be_empty = |&(id, rule): &(RuleId, &Rule)| {
        analysis.reach[id] > 0.0 && rule.rhs.iter().all(|&symbol| analysis.is_nullable(symbol))
    };
    let empty_rules = cfg.rules.enumerate().filter(can_be_empty).map(|(id, rule)| (rule.lhs.0, id));
    let empty_rules = Groups::new(cfg.nonterminals.len(), empty_rules);
    let mut is_seen: IdVec<_, _> = vec![false; cfg.nonterminals.len()].into();
    while let Some(empty) = pending.pop() {
        if !std::mem::replace(&mut is_seen[empty], true) {
            for &rule in empty_rules.get(empty.0) {
                is_repeatable[rule] = true;
                pending.extend(cfg.rules[rule].nonterminals());
            }
        }
    }
    is_repeatable
}

/// Whether the node of each rule counts where a tie goes to the smaller tree. A hidden one counts
/// only so that every turn of a cycle adds to the size.
pub fn counted_rules(cfg: &Cfg, analysis: &Analysis) -> IdVec<RuleId, bool> {
    let counts = |rule: &Rule, analysis: &Analysis| {
        !cfg.nonterminals[rule.lhs].is_hidden || analysis.is_cyclic[rule.lhs]
    };
    let as_written = || cfg.rules.iter().map(|rule| counts(rule, analysis)).collect();
    if !cfg.nonterminals.enumerate().any(|(id, it)| it.is_hidden && analysis.is_cyclic[id]) {
        return as_written();
    }
    // A cycle that needs a mistake must not change the sizes of the trees that have none.
    let mut correct = cfg.clone();
    correct.rules.iter_mut().for_each(|rule| rule.degree = rule.degree.floor());
    let (correct, is_repeatable) = (Analysis::new(&correct), repeatable_rules(cfg, analysis));
    let is_correct = |id: RuleId, rule: &Rule| {
        rule.degree >= 1.0 && correct.reach[rule.twin.unwrap_or(id)] > 0.0
    };
    let is_changed =
        |(id, rule)| is_correct(id, rule) && counts(rule, analysis) != counts(rule, &correct);
    if !cfg.rules.enumerate().any(is_changed) {
        return as_written();
    }
    let is_counted = |(id, rule): (RuleId, &Rule)| match is_correct(id, rule) {
        true => counts(rule, &correct),
        false => counts(rule, analysis) || is_repeatable[rule.twin.unwrap_or(id)],
    };
    cfg.rules.enumerate().map(is_counted).collect()
}

/// The rules on cycles, in order, each with the position of a child that leads back to its left side.
fn turns(cfg: &Cfg, analysis: &Analysis) -> Vec<(RuleId, usize)> {
    let mut steps = Vec::new();
    for (id, rule) in cfg.rules.enumerate().filter(|&(id, _)| analysis.reach[id] > 0.0) {
        let all = 0..rule.rhs.len();
        let mut solid = all.clone().filter(|&position| !analysis.is_nullable(rule.rhs[position]));
        let sole_children = match (solid.next(), solid.next()) {
            (None, _) => all,
            (Some(position), None) => position..position + 1,
            _ => continue,
        };
        steps.extend(sole_children.filter_map(|position| {
            Some(((rule.lhs.0, rule.rhs[position].nonterminal()?.0), (id, position)))
        }));
    }
    let edges = steps.iter().map(|&(edge, _)| edge);
    let components = Components::new(&Groups::new(cfg.nonterminals.len(), edges));
    steps.retain(|&((parent, child), _)| components.of(parent) == components.of(child));
    steps.into_iter().map(|(_, turn)| turn).collect()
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
