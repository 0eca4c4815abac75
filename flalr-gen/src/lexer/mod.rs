//! Spellings to the lexer's tables: a DFA, and for word input a word list.

mod dfa;
mod literals;
mod meanings;
mod minimise;
mod patterns;
mod rows;
mod samples;
mod word_list;

use flalr_runtime::tables::Lexer;

use self::{dfa::Dfa, meanings::Meanings};
use crate::{
    diagnostics::Diagnostic,
    ir::{Cfg, Place, Spelling, SpellingKind, TokenId},
};

/// A spelling, with its token unless it is skipped.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    token: Option<TokenId>,
    spelling: &'a Spelling,
}

impl Candidate<'_> {
    fn is_pattern(&self) -> bool {
        self.spelling.kind == SpellingKind::Pattern
    }
}

/// Builds the lexer of `cfg`. Words and messages are added to `strings`.
pub fn build(cfg: &Cfg, strings: &mut String, max_states: usize) -> Result<Lexer, Diagnostic> {
    let tokens = cfg.tokens.enumerate().flat_map(|(id, token)| {
        token.spellings.iter().map(move |spelling| Candidate { token: Some(id), spelling })
    });
    let skips = cfg.skips.iter().map(|spelling| Candidate { token: None, spelling });
    let (words, scanned): (Vec<_>, Vec<_>) = tokens
        .chain(skips)
        .filter(|candidate| candidate.spelling.degree > 0.0)
        .partition(|candidate| cfg.is_words && !candidate.is_pattern());

    let dfa = Dfa::new(&scanned, cfg.ignores_case, max_states)?;
    let mut meanings = Meanings::new(cfg, strings);
    let matches = |state: usize| dfa.matches[state].iter().map(|&index| scanned[index as usize]);
    let by_state: Vec<u32> = (0..dfa.len()).map(|state| meanings.of(matches(state))).collect();
    let words =
        word_list::build(&words, cfg.ignores_case, &mut meanings, |word| matches(dfa.run(word)));
    let unknown = cfg.tokens.len() as u32 + Lexer::UNKNOWN;
    let minimal = minimise::minimise(&dfa, &by_state);
    let dfa = rows::pack(minimal.clone(), unknown).ok_or_else(|| {
        Diagnostic::new(Place::default(), "the lexer has more steps than the table format holds")
            .help("use `%words`, which keeps literals in a list, or fewer patterns")
    })?;
    let lexer = Lexer { dfa, words, ..meanings.finish() };
    Ok(Lexer { samples: samples::build(cfg, &minimal, &lexer, strings), ..lexer })
}
