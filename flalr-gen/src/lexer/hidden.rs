//! Tokens that rules use, but that no text is ever read as.

use flalr_runtime::tables::Lexer;

use super::{
    Candidate, candidates,
    dfa::{DEAD, Dfa, START},
};
use crate::{
    diagnostics::Diagnostic,
    ir::{Cfg, IdVec, Symbol, TokenId},
    pattern::Pattern,
};

/// A search that needs more states is given up: it only serves a warning.
const MAX_STATES: usize = 5_000;

/// A warning for each token that a literal or a skip always hides.
pub fn hidden_tokens(cfg: &Cfg, lexer: &Lexer) -> Vec<Diagnostic> {
    let mut is_used = IdVec::from(vec![false; cfg.tokens.len()]);
    for symbol in cfg.rules.iter().flat_map(|rule| &rule.rhs) {
        if let Symbol::Token(token) = *symbol {
            is_used[token] = cfg.tokens[token].loose.is_none();
        }
    }
    let all = candidates(cfg);
    let skips = sure_skips(cfg, &all);
    let mut warnings = Vec::new();
    for spellings in all.chunk_by(|a, b| a.token == b.token) {
        let Some(token) = spellings[0].token.filter(|&token| is_used[token]) else { continue };
        let describe = |token| cfg.describe(Symbol::Token(token));
        let warning = |cause: &str| {
            Diagnostic::new(
                cfg.tokens[token].place,
                format!("no text is ever read as `{}`: {cause}", describe(token)),
            )
        };
        let winner = lexer.reservations.iter().find(|it| it.loser == token.0);
        if let Some(winner) = winner.filter(|_| lexer.best_degrees.get(token.0) == 0.0) {
            let winner = TokenId(winner.winner);
            warnings.push(
                warning("literals take all that it matches")
                    .label(cfg.tokens[winner].place, format!("such as `{}`", describe(winner)))
                    .help("declare them `%soft`, or use `%lexer dynamic;`"),
            );
        } else if let Some(skip) = skips.iter().find(|(_, dfa)| hides(dfa, spellings, cfg)) {
            warnings.push(
                warning("a skip always comes first")
                    .label(skip.0.spelling.place, "it is skipped here")
                    .help("let `%skip` match less, or write `~` before the token"),
            );
        }
    }
    warnings
}

/// Under the dynamic lexer, the skips that are taken wherever their DFA accepts.
fn sure_skips<'a>(cfg: &Cfg, all: &[Candidate<'a>]) -> Vec<(Candidate<'a>, Dfa)> {
    let Some(dynamic) = &cfg.dynamic else { return Vec::new() };
    let may_be_cut = |skip: &Candidate<'_>| {
        !skip.is_pattern()
            && dynamic.keywords.is_some()
            && skip.spelling.text.contains(char::is_alphanumeric)
    };
    let skips =
        all.iter().filter(|it| it.token.is_none() && it.spelling.degree == 1.0 && !may_be_cut(it));
    skips.filter_map(|&skip| Some((skip, dfa_of(skip, cfg)?))).collect()
}

fn dfa_of(candidate: Candidate<'_>, cfg: &Cfg) -> Option<Dfa> {
    let is_regular =
        !candidate.is_pattern() || Pattern::new(candidate.spelling, false).ok()?.is_regular();
    is_regular.then(|| Dfa::new(&[candidate], cfg.ignores_case, MAX_STATES).ok())?
}

/// Whether every match of `spellings` starts with one of `skip`.
fn hides(skip: &Dfa, spellings: &[Candidate<'_>], cfg: &Cfg) -> bool {
    spellings.iter().all(|&candidate| {
        if !candidate.is_pattern() {
            let mut states = candidate.spelling.text.bytes().scan(START, |state, byte| {
                *state = skip.steps.next(*state, byte);
                Some(*state)
            });
            return states.any(|state| !skip.matches[state].is_empty());
        }
        dfa_of(candidate, cfg).is_some_and(|token| !matches_first(&token, skip))
    })
}

/// Whether some text takes `token` to a match before it takes `skip` to one.
fn matches_first(token: &Dfa, skip: &Dfa) -> bool {
    let mut pairs = indexmap::IndexSet::<_, rustc_hash::FxBuildHasher>::from_iter([(START, START)]);
    let mut explored = 0;
    while let Some(&(ours, theirs)) = pairs.get_index(explored) {
        if !token.matches[ours].is_empty() || pairs.len() > MAX_STATES {
            return true;
        }
        let steps =
            (0..=u8::MAX).map(|byte| (token.steps.next(ours, byte), skip.steps.next(theirs, byte)));
        pairs.extend(
            steps.filter(|&(ours, theirs)| ours != DEAD && skip.matches[theirs].is_empty()),
        );
        explored += 1;
    }
    false
}
