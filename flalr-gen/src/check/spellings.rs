//! Checks what tokens and skips match.

use std::collections::HashMap;

use super::Findings;
use crate::{
    diagnostics::Diagnostic,
    ir::{Cfg, IdVec, Spelling, SpellingKind, Symbol, TokenId},
    lexer::is_phrase,
    pattern::Pattern,
};

pub(super) fn check(cfg: &Cfg, findings: &mut Findings) {
    for (id, token) in cfg.tokens.enumerate() {
        let owner = || format!("the token `{}`", cfg.describe(Symbol::Token(id)));
        token.spellings.iter().for_each(|spelling| check_one(spelling, owner, findings));
        let has_stray_blank = token.name.contains(char::is_whitespace) && !is_phrase(&token.name);
        if cfg.is_words && token.is_literal && has_stray_blank {
            let message = format!("{} holds white space, so no word can match it", owner());
            let help = "in word input a literal may have spaces only between its words";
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
            is_used[cfg.tokens[token].loose.unwrap_or(token)] = true;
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

/// Whether a literal starts with a class that has a range, and ends with a repeat of one.
fn looks_like_pattern(text: &str) -> bool {
    text.starts_with('[')
        && ["]+", "]*"].iter().any(|end| text.ends_with(end))
        && ["a-z", "A-Z", "0-9"].iter().any(|range| text.contains(range))
}

fn check_one(spelling: &Spelling, owner: impl Fn() -> String, findings: &mut Findings) {
    let fault = |message, help: &str| Diagnostic::new(spelling.place, message).help(help);
    let can_be_empty = match spelling.kind {
        SpellingKind::Exact | SpellingKind::Soft => {
            if looks_like_pattern(&spelling.text) {
                let message = format!("{} matches only the text {:?}", owner(), spelling.text);
                let help = "put an `r` before the quotes to make it a pattern";
                findings.warnings.push(fault(message, help));
            }
            spelling.text.is_empty()
        }
        _ => match Pattern::new(spelling, false) {
            Ok(pattern) => {
                if let Some(accent) = pattern.doubtful_accent.map(char::escape_unicode) {
                    let message = format!(
                        "the accent `{accent}` could stand alone, or belong to the letter before it"
                    );
                    let help = "write the accent as that escape, or the letter as one character";
                    findings.warnings.push(fault(message, help));
                }
                pattern.root.width().min == 0
            }
            Err(fault) => return findings.faults.push(fault),
        },
    };
    if can_be_empty {
        findings.faults.push(fault(
            format!("{} can match nothing (the empty text)", owner()),
            "make it take at least one character, as with `+` for `*`, and write `?` in the rule",
        ));
    }
}
