//! A piece of text for each token, which a repair writes when it adds one.

use std::collections::VecDeque;

use flalr_runtime::tables::{Array, END, Lexer, Meaning, NONE, Run, Sample, fold_case};

use super::{
    Candidate,
    dfa::{DEAD, START},
    matchers,
    minimise::Minimal,
    typed_forms::{is_phrase, single_spaced},
};
use crate::ir::Cfg;

/// In word input a listed word hides the patterns, so a pattern's shortest match may not do. This
/// many ways into each state are tried: more than there are letters and digits.
pub const WAYS_IN_FOR_WORDS: u8 = 64;

/// The plainest text of each token's best degree; and for the end marker, a blank.
pub fn build(
    cfg: &Cfg,
    dfa: &Minimal,
    matched: &[Candidate<'_>],
    lexer: &Lexer,
    strings: &mut String,
) -> Array<Sample> {
    let mut best = Best { lexer, texts: vec![None; cfg.tokens.len()] };
    let spellings = cfg.tokens.iter().flat_map(|token| &token.spellings);
    let exact = spellings.filter(|spelling| !spelling.kind.is_pattern());
    let mut folded = String::new();
    for text in exact.map(|spelling| &*spelling.text).chain([" ", "\n"]) {
        best.offer(text, meaning(lexer, strings, text, &mut folded));
    }
    if lexer.is_words {
        best.texts[END as usize] = Some((1.0, " ".into()));
    }

    if !best.is_complete() {
        for text in plainest_matches(dfa, if lexer.is_words { WAYS_IN_FOR_WORDS } else { 1 }) {
            if best.offer(&text, meaning(lexer, strings, &text, &mut folded)) && best.is_complete()
            {
                break;
            }
        }
    }
    for (index, candidate) in (0..).zip(matched) {
        let is_free = |text: &str| match meaning(lexer, strings, text, &mut folded) {
            NONE => !lexer.is_words || !text.contains(char::is_whitespace),
            rival => candidate.token.is_some() && !best.listed(rival).is_reserved,
        };
        if let Some(text) = matchers::example(&lexer.matchers, index, candidate.spelling, is_free) {
            best.offer(&text, lexer.matchers.list.get(index).meaning);
        }
    }

    let sample = |best: Option<(f64, String)>| {
        let (degree, text) = best.unwrap_or_default();
        strings.push_str(&text);
        let len = text.len() as u32;
        Sample { text: Run { start: strings.len() as u32 - len, len }, degree }
    };
    best.texts.into_iter().map(sample).collect()
}

/// Texts that `dfa` matches, the shortest first, with at most `ways_in` through any one state.
pub fn plainest_matches(dfa: &Minimal, ways_in: u8) -> impl Iterator<Item = String> {
    let mut bytes: Vec<u8> = (0..=u8::MAX).collect();
    bytes.sort_by_key(|byte| {
        let is_plain = [u8::is_ascii_lowercase, u8::is_ascii_digit, u8::is_ascii_graphic];
        is_plain.map(|test| !test(byte))
    });
    let mut ways_left = vec![ways_in; dfa.meanings.len()];
    ways_left[DEAD] = 0;
    let mut queue = VecDeque::from([(START, Vec::new())]);
    let visits = std::iter::from_fn(move || {
        let (state, text) = queue.pop_front()?;
        for &byte in &bytes {
            let next = dfa.steps.next(state, byte);
            if ways_left[next] > 0 {
                ways_left[next] -= 1;
                queue.push_back((next, [&text[..], &[byte]].concat()));
            }
        }
        Some((state, text))
    });
    let matches = visits.filter(|&(state, _)| dfa.meanings[state] != NONE);
    matches.filter_map(|(_, text)| String::from_utf8(text).ok())
}

/// The meaning of `text` as one token, or [`NONE`].
fn meaning(lexer: &Lexer, strings: &str, text: &str, folded: &mut String) -> u32 {
    match lexer.is_words {
        true if is_phrase(text) => {
            let phrase = single_spaced(text);
            fold_case(&phrase, folded);
            lexer.look_up(if lexer.ignores_case { folded } else { &phrase }, strings)
        }
        true if text.contains(char::is_whitespace) => NONE,
        true => lexer.word_meaning(text, strings, folded),
        false => lexer.dfa.match_whole(text),
    }
}

/// For each token, the first text of the highest degree so far.
struct Best<'a> {
    lexer: &'a Lexer,
    texts: Vec<Option<(f64, String)>>,
}

impl Best<'_> {
    /// Returns whether `text` was kept.
    fn offer(&mut self, text: &str, meaning: u32) -> bool {
        let token_count = self.texts.len() as u32;
        let readings = self.lexer.readings.run(self.lexer.readings_of(meaning, token_count));
        let Meaning { is_skipped, readings: graded, .. } = self.listed(meaning);
        let blank = (is_skipped && graded.len == 0).then_some((END, 1.0));
        let mut is_kept = false;
        for (token, degree) in readings.map(|reading| (reading.token, reading.degree)).chain(blank)
        {
            let best = &mut self.texts[token as usize];
            if best.as_ref().is_none_or(|&(known, _)| degree > known) {
                (*best, is_kept) = (Some((degree, text.into())), true);
            }
        }
        is_kept
    }

    /// The entry for `meaning` in the lexer's list, or an empty one.
    fn listed(&self, meaning: u32) -> Meaning {
        let index = meaning.checked_sub(self.texts.len() as u32).filter(|_| meaning != NONE);
        index.map(|index| self.lexer.meanings.get(index)).unwrap_or_default()
    }

    fn is_complete(&self) -> bool {
        let degrees =
            self.texts.iter().map(|best| best.as_ref().map_or(0.0, |&(degree, _)| degree));
        degrees.zip(self.lexer.best_degrees.iter()).all(|(found, best)| found >= best)
    }
}
