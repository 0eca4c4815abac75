//! Checks that the rules can be used.

use super::{Findings, contexts, did_you_mean};
use crate::{
    analysis::{self, Groups},
    diagnostics::Diagnostic,
    ir::{Cfg, IdVec, NonterminalId, Place, RuleId, Symbol},
};

/// How many nonterminals without rules get a suggestion, which takes a pass over all names.
const SUGGESTIONS: usize = 20;

pub(super) fn check(cfg: &Cfg, is_borrowed: impl Fn(NonterminalId) -> bool, out: &mut Findings) {
    if cfg.starts.is_empty() {
        let start = Place { source: 1, ..Place::default() };
        let fault = Diagnostic::new(start, "the grammar has no rule to start with");
        return out
            .faults
            .push(fault.help("add one that has no parameters, such as `S -> \"a\";`"));
    }
    let rules = cfg.rules.enumerate().map(|(id, rule)| (rule.lhs.0, id));
    let rules = Groups::new(cfg.nonterminals.len(), rules);
    let (productive, mentioned) = (analysis::productive(cfg), mentioned(cfg, &rules));
    let mut suggestions = 0..SUGGESTIONS;
    for (id, nonterminal) in cfg.nonterminals.enumerate() {
        let (name, place) = (&nonterminal.name, nonterminal.place);
        let is_start = cfg.starts.contains(&id);
        let role = if is_start { "the start symbol " } else { "" };
        let findings = if is_start { &mut out.faults } else { &mut out.warnings };
        if rules.get(id.0).is_empty() {
            let mut finding = Diagnostic::new(place, format!("{role}`{name}` is not defined"));
            if suggestions.next().is_some() {
                let defined =
                    cfg.nonterminals.enumerate().filter(|(id, _)| !rules.get(id.0).is_empty());
                finding.help.extend(did_you_mean(name, defined.map(|(_, other)| &*other.name), ""));
            }
            findings.push(finding.help("give it a rule, or put it in quotes if it is a word"));
        } else if !productive[id] && (is_start || !nonterminal.is_hidden) {
            findings.push(Diagnostic::new(place, format!("{role}`{name}` derives nothing")).help(
                "each of its rules has degree 0 or needs a symbol that derives nothing: \
                 add one that ends the recursion",
            ));
        } else if !mentioned[id] && !is_borrowed(id) {
            findings.push(unused(name, place));
        }
    }
    for rule in cfg.rules.iter().filter(|rule| rule.degree == 0.0) {
        let message = format!("the rule `{}` has degree 0, so no parse uses it", cfg.show(rule));
        out.warnings
            .push(Diagnostic::new(rule.place, message).help("raise its degree, or remove it"));
    }
    contexts::check(cfg, &mentioned, out);
}

pub(crate) fn unused(name: &str, place: Place) -> Diagnostic {
    Diagnostic::new(place, format!("unused rule `{name}`: no start symbol leads to it"))
        .help("use it in a rule, make it a start symbol, or remove it")
}

/// Whether a start symbol leads to each nonterminal, by any rules at all. One useless rule thus
/// draws one warning, not one for all that it names.
fn mentioned(cfg: &Cfg, rules: &Groups<RuleId>) -> IdVec<NonterminalId, bool> {
    let mut is_mentioned: IdVec<_, _> = vec![false; cfg.nonterminals.len()].into();
    let mut pending: Vec<_> = cfg.starts.iter().copied().map(Symbol::Nonterminal).collect();
    while let Some(symbol) = pending.pop() {
        if let Symbol::Nonterminal(id) = symbol
            && !std::mem::replace(&mut is_mentioned[id], true)
        {
            pending.extend(rules.get(id.0).iter().flat_map(|&rule| &cfg.rules[rule].rhs));
        }
    }
    is_mentioned
}
