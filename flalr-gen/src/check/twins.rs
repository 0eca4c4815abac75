//! Rules with the same two sides, which give one parse.

use rustc_hash::FxHashMap;

use super::Findings;
use crate::{
    diagnostics::Diagnostic,
    ir::{Cfg, RuleId},
};

/// Points each rule at the one with the same sides that has the most merit, then comes first.
pub fn mark_twins(cfg: &mut Cfg) {
    let mut chosen: FxHashMap<_, RuleId> = FxHashMap::default();
    for (id, rule) in cfg.rules.enumerate() {
        let best = chosen.entry((rule.lhs, &rule.rhs)).or_insert(id);
        if rule.merit() > cfg.rules[*best].merit() {
            *best = id;
        }
    }
    let twin = |(id, rule): (RuleId, &crate::ir::Rule)| {
        Some(chosen[&(rule.lhs, &rule.rhs)]).filter(|&twin| twin != id)
    };
    let twins: Vec<_> = cfg.rules.enumerate().map(twin).collect();
    cfg.rules.iter_mut().zip(twins).for_each(|(rule, twin)| rule.twin = twin);
}

/// Warns of twins that no context tells apart.
pub(super) fn warn(cfg: &Cfg, findings: &mut Findings) {
    let mut first = FxHashMap::default();
    for (id, rule) in cfg.rules.enumerate() {
        let earlier = *first.entry((rule.twin.unwrap_or(id), &rule.context)).or_insert(id);
        if earlier != id {
            let help = match rule.preference == cfg.rules[earlier].preference {
                true => "remove one; a parse uses the one of higher degree, then the earlier",
                false => "remove one; a parse uses the one of higher degree, then preference",
            };
            let warning =
                Diagnostic::new(rule.place, format!("duplicate rule `{}`", cfg.show(rule)))
                    .label(cfg.rules[earlier].place, "first written here")
                    .help(help);
            findings.warnings.push(warning);
        }
    }
}
