//! Spellings to the lexer's tables: a DFA, matchers for what it cannot do, and for word input a word list.

mod dfa;
pub mod dynamic;
mod first_match;
mod hidden;
mod literals;
mod matchers;
mod meanings;
mod minimise;
mod patterns;
mod rows;
mod samples;
mod starts;
mod typed_forms;
mod word_list;

use flalr_runtime::{
    base::Settings,
    tables::{Lexer, Matchers},
    tokens::matchers::Matching,
};

pub use self::typed_forms::is_phrase;
use self::{dfa::Dfa, matchers::MatcherSet, meanings::Meanings};
pub use self::{first_match::FirstMatches, hidden::hidden_tokens};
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
        self.spelling.kind.is_pattern()
    }
}

/// The spellings that can match, tokens first. Those of `~X` are those of `X`.
fn candidates(cfg: &Cfg) -> Vec<Candidate<'_>> {
    let tokens = cfg.tokens.enumerate().filter(|(_, token)| token.loose.is_none()).flat_map(
        |(id, token)| {
            token.spellings.iter().map(move |spelling| Candidate { token: Some(id), spelling })
        },
    );
    let skips = cfg.skips.iter().map(|spelling| Candidate { token: None, spelling });
    tokens.chain(skips).filter(|candidate| candidate.spelling.degree > 0.0).collect()
}

/// Builds the lexer of `cfg`. Words and messages are added to `strings`.
pub fn build(cfg: &Cfg, strings: &mut String, max_states: usize) -> Result<Lexer, Diagnostic> {
    let (words, scanned): (Vec<_>, Vec<_>) =
        candidates(cfg).into_iter().partition(|candidate| cfg.is_words && !candidate.is_pattern());
    let mut matchers = MatcherSet::new(cfg.ignores_case, max_states);
    let (mut regular, mut matched) = (Vec::new(), Vec::new());
    for candidate in scanned {
        match matchers.add(candidate.spelling)? {
            Some(_) => matched.push(candidate),
            None => regular.push(candidate),
        }
    }

    let dfa = Dfa::new(&regular, cfg.ignores_case, max_states)?;
    let mut meanings = Meanings::new(cfg, strings, !matched.is_empty());
    let matchers = matchers.finish(|index| meanings.of([matched[index]].into_iter()));
    note_reservations(cfg, &matchers, &matched, &mut meanings);
    let matches = |state: usize| dfa.matches[state].iter().map(|&index| regular[index as usize]);
    let by_state: Vec<u32> = (0..dfa.len()).map(|state| meanings.of(matches(state))).collect();
    let has_phrases = words.iter().any(|word| is_phrase(&word.spelling.text));
    let words =
        word_list::build(&words, cfg.ignores_case, &mut meanings, |word| matches(dfa.run(word)));
    let unknown = meanings.unknown();
    let minimal = minimise::minimise(&dfa, &by_state, 1);
    let mut dfa = rows::pack(minimal.clone(), unknown).ok_or_else(|| {
        Diagnostic::new(Place::default(), "the lexer has more steps than the table format holds")
            .help("use `%words`, which keeps literals in a list, or fewer patterns")
    })?;
    starts::add(&mut dfa, 1, cfg.tokens.len() as u32);
    let lexer = Lexer { dfa, matchers, words, has_phrases, ..meanings.finish() };
    Ok(Lexer { samples: samples::build(cfg, &minimal, &matched, &lexer, strings), ..lexer })
}

fn too_large(place: Place, max_states: usize) -> Diagnostic {
    Diagnostic::new(place, format!("the lexer exceeds the limit of {max_states} states"))
        .help("counted repeats such as `{100}` multiply states, most of all over `\\w`")
        .help("raise the limit with `--max-lexer-states` or `Limits::lexer_states`")
}

/// Notes the literals that keep their text from a matcher, so that a rejection can say so.
fn note_reservations(
    cfg: &Cfg,
    matchers: &Matchers,
    matched: &[Candidate<'_>],
    meanings: &mut Meanings<'_>,
) {
    let settings = Settings::new(cfg.algebra);
    let mut matching = Matching::new(matchers, &settings);
    for (id, token) in cfg.tokens.enumerate() {
        for spelling in token.spellings.iter().filter(|it| it.kind == SpellingKind::Exact) {
            for (index, &loser) in (0..).zip(matched) {
                if matching.end_of(index, &spelling.text, 0) == Ok(Some(spelling.text.len())) {
                    meanings.reserve(&[Candidate { token: Some(id), spelling }], &[loser]);
                }
            }
        }
    }
}
