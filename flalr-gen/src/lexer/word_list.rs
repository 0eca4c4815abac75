//! The listed words, as a hash table whose look-up does not slow down as it grows.

use flalr_runtime::tables::{Array, NONE, Run, Word, fold_case};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{
    Candidate,
    meanings::Meanings,
    typed_forms::{is_phrase, single_spaced, with_any_apostrophe},
};
use crate::pattern::unicode_forms;

/// `patterns` gives the patterns that match a word, which a soft word leaves in play.
pub fn build<'a, Patterns: Iterator<Item = Candidate<'a>>>(
    words: &[Candidate<'a>],
    ignores_case: bool,
    meanings: &mut Meanings<'a>,
    patterns: impl Fn(&str) -> Patterns,
) -> Array<Word> {
    let mut by_text = by_form(words.iter().copied(), ignores_case, unicode_forms);
    // A word that is listed with two kinds of apostrophe keeps what each entry says.
    let with_marks = words
        .iter()
        .filter(|word| !word.spelling.text.chars().all(|it| it.is_ascii_alphanumeric()));
    for (text, candidates) in by_form(with_marks.copied(), ignores_case, with_any_apostrophe) {
        by_text.entry(text).or_insert(candidates);
    }
    let phrases = by_text.keys().filter(|text| is_phrase(text));
    let starts = phrases.flat_map(|text| text.match_indices(' ').map(|(at, _)| text[..=at].into()));
    for start in Vec::<String>::from_iter(starts) {
        by_text.entry(start).or_default();
    }
    // Half the slots stay free, so that a search ends after a probe or two.
    let len = by_text.len() * 2;
    let mut slots = vec![Word { text: Run::default(), meaning: NONE }; len];
    for (text, candidates) in by_text {
        let meaning = match text.contains(' ') {
            true if candidates.is_empty() => meanings.unknown(),
            true => meanings.of(candidates.into_iter()),
            false => meanings.of(candidates.into_iter().chain(patterns(&text))),
        };
        let mut slot = Word::home(&text, len as u32) as usize;
        while slots[slot].meaning != NONE {
            slot = (slot + 1) % len;
        }
        slots[slot] = Word { text: meanings.store(&text), meaning };
    }
    slots.into_iter().collect()
}

/// The words that each form of their texts stands for.
fn by_form<'a>(
    words: impl Iterator<Item = Candidate<'a>>,
    ignores_case: bool,
    forms: fn(&str) -> Vec<String>,
) -> IndexMap<String, Vec<Candidate<'a>>, FxBuildHasher> {
    let mut by_form: IndexMap<_, Vec<_>, _> = IndexMap::default();
    for word in words {
        for mut form in forms(&word.spelling.text) {
            if is_phrase(&form) {
                form = single_spaced(&form);
            }
            if ignores_case {
                fold_case(&form.clone(), &mut form);
            }
            by_form.entry(form).or_default().push(word);
        }
    }
    by_form
}
