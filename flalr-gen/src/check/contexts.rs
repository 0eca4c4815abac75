//! Checks that contexts can hold.

use rustc_hash::FxHashSet;

use super::Findings;
use crate::{
    analysis::{self, AdmissibleTrees},
    diagnostics::Diagnostic,
    ir::{Cfg, IdVec, NonterminalId, Symbol},
};

/// What may be spent on finding out whether contexts leave any sentence. Past it, nothing is said.
const MAX_BYTES: usize = 4 << 20;

/// Checks the contexts, given which nonterminals a start symbol leads to.
pub(super) fn check(cfg: &Cfg, mentioned: &IdVec<NonterminalId, bool>, out: &mut Findings) {
    if cfg.rules.iter().all(|rule| rule.context.is_none()) {
        return;
    }
    let nullable = analysis::nullable(cfg);
    let used = cfg.rules.iter().filter(|rule| mentioned[rule.lhs]).flat_map(|rule| &rule.rhs);
    let used: FxHashSet<_> = used.collect();
    for rule in cfg.rules.iter() {
        for &symbol in rule.context.iter().flat_map(|sides| sides.left.iter().chain(&sides.right)) {
            let name = cfg.describe(symbol);
            if matches!(symbol, Symbol::Nonterminal(id) if nullable[id]) {
                let message = format!("the context symbol `{name}` can be empty");
                let help = "name a symbol that always takes at least one token";
                out.faults.push(Diagnostic::new(rule.place, message).help(help));
            } else if mentioned[rule.lhs] && !used.contains(&symbol) {
                let message =
                    format!("this context never holds: no rule puts a `{name}` in a tree");
                let help =
                    "a context is a token or phrase of the same tree, so some rule must use it";
                out.warnings.push(Diagnostic::new(rule.place, message).help(help));
            }
        }
    }
    if out.faults.is_empty() {
        warn_of_empty_languages(cfg, out);
    }
}

fn warn_of_empty_languages(cfg: &Cfg, out: &mut Findings) {
    let Ok(trees) = AdmissibleTrees::new(cfg, MAX_BYTES) else { return };
    for (&start, _) in cfg.starts.iter().zip(trees.starts).filter(|(_, vertex)| vertex.is_none()) {
        out.warnings.push(no_sentence(cfg, start));
    }
}

/// Says that no tree of `start` is admissible.
pub fn no_sentence(cfg: &Cfg, start: NonterminalId) -> Diagnostic {
    let start = &cfg.nonterminals[start];
    Diagnostic::new(start.place, format!("contexts leave `{}` no sentence", start.name))
        .help("in each of its trees some phrase lacks its context; parse a sentence to see which")
}
