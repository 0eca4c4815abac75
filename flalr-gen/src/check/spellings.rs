//! Checks what tokens and skips match.

use std::collections::HashMap;

use regex_syntax::hir::{Hir, HirKind};

use super::Findings;
use crate::{
    diagnostics::Diagnostic,
    ir::{Cfg, IdVec, Spelling, SpellingKind, Symbol, TokenId},
};

pub(super) fn check(cfg: &Cfg, findings: &mut Findings) {
    for (id, token) in cfg.tokens.enumerate() {
        let owner = || format!("the token `{}`", cfg.describe(Symbol::Token(id)));
        token.spellings.iter().for_each(|spelling| check_one(spelling, owner, findings));
        // A lexicon may well list phrases, and is not the grammar's author's to mend.
        if cfg.is_words && token.is_literal && token.name.contains(char::is_whitespace) {
            let message = format!("{} holds white space, so no word can match it", owner());
            let help =
                "word input is split at white space: write each word as a literal of its own";
            findings.warnings.push(Diagnostic::new(token.place, message).help(help));
        }
    }
    cfg.skips.iter().for_each(|skip| check_one(skip, || "this skip".into(), findings));
    warn_of_miscased(cfg, findings);
}

/// A grammar need not use every category of its lexicon, but `V` beside `v` is a slip.
fn warn_of_miscased(cfg: &Cfg, findings: &mut Findings) {
    let mut is_used: IdVec<TokenId, bool> = vec![false; cfg.tokens.len()].into();
    for symbol in cfg.rules.iter().flat_map(|rule| &rule.rhs) {
        if let Symbol::Token(token) = *symbol {
            is_used[token] = true;
        }
    }
    let named = |wanted: bool| {
        let is_used = &is_used;
        let tokens = cfg.tokens.enumerate().filter(move |&(id, _)| is_used[id] == wanted);
        tokens
            .map(|(_, token)| token)
            .filter(|token| !token.is_literal && !token.spellings.is_empty())
    };
    let used: HashMap<_, _> = named(true).map(|it| (it.name.to_lowercase(), &it.name)).collect();
    for token in named(false) {
        if let Some(meant) = used.get(&token.name.to_lowercase()) {
            let message = format!("no rule uses the token `{}`", token.name);
            let help = format!("did you mean `{meant}`?");
            findings.warnings.push(Diagnostic::new(token.place, message).help(help));
        }
    }
}

fn check_one(spelling: &Spelling, owner: impl Fn() -> String, findings: &mut Findings) {
    let fault = |message, help: &str| Diagnostic::new(spelling.place, message).help(help);
    let can_be_empty = match spelling.kind {
        SpellingKind::Exact | SpellingKind::Soft => spelling.text.is_empty(),
        SpellingKind::Pattern => match regex_syntax::parse(&spelling.text) {
            Ok(pattern) => matches_empty(&pattern),
            Err(error) => {
                let help =
                    "patterns are as in the regex crate; a backslash makes a sign plain text";
                return findings
                    .faults
                    .push(fault(format!("bad pattern: {}", cause(&error)), help));
            }
        },
    };
    if can_be_empty {
        findings.faults.push(fault(
            format!("{} can match nothing (the empty text)", owner()),
            "make it take at least one character, as with `+` for `*`, and write `?` in the rule",
        ));
    }
}

/// The library's `minimum_len` is unknown as soon as one branch matches nothing at all. Its parser
/// bounds the depth.
fn matches_empty(pattern: &Hir) -> bool {
    match pattern.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repeat) => repeat.min == 0 || matches_empty(&repeat.sub),
        HirKind::Capture(group) => matches_empty(&group.sub),
        HirKind::Concat(parts) => parts.iter().all(matches_empty),
        HirKind::Alternation(branches) => branches.iter().any(matches_empty),
    }
}

fn cause(error: &regex_syntax::Error) -> String {
    match error {
        regex_syntax::Error::Parse(error) => error.kind().to_string(),
        regex_syntax::Error::Translate(error) => error.kind().to_string(),
        other => other.to_string(),
    }
}
