//! Checks that preferences leave every input a first tree.

use rustc_hash::FxHashSet;

use super::Findings;
use crate::{
    analysis::{Analysis, repeatable_rules},
    diagnostics::Diagnostic,
    ir::Cfg,
};

/// Refuses each positive preference that a tree could collect without end.
pub(super) fn check(cfg: &Cfg, out: &mut Findings) {
    if cfg.rules.iter().all(|rule| rule.preference <= 0) {
        return;
    }
    let is_repeatable = repeatable_rules(cfg, &Analysis::new(cfg));
    // The instances of a parameterised rule share a place.
    let mut blamed = FxHashSet::default();
    for (id, rule) in cfg.rules.enumerate().filter(|(_, rule)| rule.preference > 0) {
        // A twin is used only where its better lacks a context.
        let is_used = rule.twin.is_none_or(|better| cfg.rules[better].context.is_some());
        if is_used
            && rule.degree > 0.0
            && is_repeatable[rule.twin.unwrap_or(id)]
            && blamed.insert(rule.place)
        {
            let message = format!(
                "a cycle can repeat the `%prefer {}` of `{}` without reading text",
                rule.preference,
                cfg.show(rule)
            );
            out.faults.push(Diagnostic::new(rule.place, message).help(
                "each turn would give a better tree: remove the cycle, \
                 or give the other alternatives a negative preference instead",
            ));
        }
    }
}
