//! The listed words, as a hash table whose look-up does not slow down as it grows.

use flalr_runtime::tables::{Array, NONE, Run, Word, fold_case};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Candidate, meanings::Meanings};
use crate::pattern::unicode_forms;

/// `patterns` gives the patterns that match a word, which a soft word leaves in play.
pub fn build<'a, Patterns: Iterator<Item = Candidate<'a>>>(
    words: &[Candidate<'a>],
    ignores_case: bool,
    meanings: &mut Meanings<'a>,
    patterns: impl Fn(&str) -> Patterns,
) -> Array<Word> {
    let mut by_text: IndexMap<String, Vec<Candidate<'a>>, FxBuildHasher> = IndexMap::default();
    for &word in words {
        for mut form in unicode_forms(&word.spelling.text) {
            if ignores_case {
                fold_case(&form.clone(), &mut form);
            }
            by_text.entry(form).or_default().push(word);
        }
    }
    // Half the slots stay free, so that a search ends after a probe or two.
    let len = by_text.len() * 2;
    let mut slots = vec![Word { text: Run::default(), meaning: NONE }; len];
    for (text, candidates) in by_text {
        let meaning = meanings.of(candidates.into_iter().chain(patterns(&text)));
        let mut slot = Word::home(&text, len as u32) as usize;
        while slots[slot].meaning != NONE {
            slot = (slot + 1) % len;
        }
        slots[slot] = Word { text: meanings.store(&text), meaning };
    }
    slots.into_iter().collect()
}
