//! What every rewriting of a grammar's rules needs.

use flalr_gen::{
    diagnostics::Diagnostic,
    ir::{Cfg, IdVec, Nonterminal, NonterminalId, Rule, RuleId},
};
use rustc_hash::{FxHashMap, FxHashSet};

/// Fails if `cfg` has precedence or contexts, which `subject` cannot honour.
pub(crate) fn require_plain(cfg: &Cfg, subject: &str) -> Result<(), Diagnostic> {
    require_no_table_features(cfg, subject)?;
    match cfg.rules.iter().find(|rule| rule.context.is_some()) {
        Some(rule) => Err(Diagnostic::new(rule.place, format!("{subject} cannot honour contexts"))
            .help("expand them first, with `flalr transform --expand-contexts`")),
        None => Ok(()),
    }
}

/// Fails if `cfg` has precedence or the dynamic lexer, which `subject` cannot honour.
pub(crate) fn require_no_table_features(cfg: &Cfg, subject: &str) -> Result<(), Diagnostic> {
    if let Some(dynamic) = &cfg.dynamic {
        return Err(Diagnostic::new(dynamic.place, format!("{subject} cannot honour `%lexer dynamic`"))
            .help("other rules would reserve other keywords and split text in other ways: use the longest match"));
    }
    let Some(&place) = cfg.precedence_levels.first() else { return Ok(()) };
    Err(Diagnostic::new(place, format!("{subject} cannot honour precedence"))
        .help("precedence acts on the LR table: write each level as a nonterminal instead"))
}

/// Fails if `cfg` has preferences, which `subject` cannot honour.
pub(crate) fn require_no_preference(cfg: &Cfg, subject: &str) -> Result<(), Diagnostic> {
    let Some(rule) = cfg.rules.iter().find(|rule| rule.preference != 0) else { return Ok(()) };
    Err(Diagnostic::new(rule.place, format!("{subject} cannot honour `%prefer`")).help(
        "it keeps degrees, not the order of trees: remove the preference, which changes none",
    ))
}

/// The grammar that reads its input as `cfg` does, and has these rules.
pub(crate) fn with_rules(
    cfg: &Cfg,
    nonterminals: IdVec<NonterminalId, Nonterminal>,
    rules: IdVec<RuleId, Rule>,
    starts: Vec<NonterminalId>,
) -> Cfg {
    let Cfg { algebra, is_words, ignores_case, .. } = *cfg;
    let (tokens, skips) = (cfg.tokens.clone(), cfg.skips.clone());
    let lexical = Cfg { tokens, skips, is_words, ignores_case, ..Cfg::default() };
    Cfg { nonterminals, rules, starts, algebra, ..lexical }
}

/// Hands out names that no symbol of a grammar has.
pub(crate) struct Names {
    taken: FxHashSet<String>,
    last_numbers: FxHashMap<String, usize>,
}

impl Names {
    pub fn new(cfg: &Cfg) -> Self {
        let tokens = cfg.tokens.iter().filter(|token| !token.is_literal).map(|token| &token.name);
        let names = tokens.chain(cfg.nonterminals.iter().map(|nonterminal| &nonterminal.name));
        Self { taken: names.cloned().collect(), last_numbers: FxHashMap::default() }
    }

    /// `wanted`, with a number if it is taken.
    pub fn fresh(&mut self, wanted: &str) -> String {
        if self.taken.insert(wanted.into()) { wanted.into() } else { self.numbered(wanted) }
    }

    /// `stem` and a number.
    pub fn numbered(&mut self, stem: &str) -> String {
        let number = self.last_numbers.entry(stem.into()).or_default();
        loop {
            *number += 1;
            let name = format!("{stem}{number}");
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}
