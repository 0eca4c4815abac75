//! Listed phrases in word input.
//!
//! The word list has a phrase with single spaces, and each start of it up to a space. So a search
//! goes on to the next word only while some phrase can match.
//!
//! A phrase takes the place of its words only if one of them is no token. Otherwise it is a *rival*,
//! and the grammar chooses between the two.

use alloc::{string::String, vec::Vec};
use core::ops::Range;

use super::{Input, Sorter, words::edges_of};
use crate::{
    base::Limit,
    source::{Skip, Source},
    tables::{Lexer, NONE, Tables, fold_case},
};

/// Puts the phrases of `input` among its lexemes or its rivals.
pub fn join_phrases(input: &mut Input<'_>) -> Result<(), Limit> {
    let Input { source, lexemes: Some(lexemes), rivals, .. } = input else { return Ok(()) };
    let matches = find(source)?;
    let Source { setup, skipped, .. } = source;
    let mut sorter = Sorter::new(setup.tables(), setup.settings.min_degree);
    let (words, old_skips) = (core::mem::take(lexemes), core::mem::take(skipped));
    let (mut words_done, mut skips_done, mut joined_to, mut has_rival) = (0, 0, 0, false);
    for (span, meaning) in matches {
        let inside = within(&words, &span, |word| word.start..word.end);
        let skips = within(&old_skips, &span, |skip: &Skip| skip.start..skip.end);
        let (Some(inside), Some(skips)) = (inside, skips) else { continue };
        // What is skipped is a mistake of every tree, so the grammar can have no say in it.
        let is_settled = !skips.is_empty() || sorter.meaning(meaning).is_skipped;
        let has_unknown = words[inside.clone()].iter().any(|word| word.readings.len == 0);
        if span.start >= joined_to && (is_settled || has_unknown || inside.is_empty()) {
            lexemes.extend(&words[words_done..inside.start]);
            sorter.skipped.extend(&old_skips[skips_done..skips.start]);
            lexemes.extend(sorter.sort(meaning, span.start, span.end));
            rivals.extend(words[inside.clone()].iter().filter(|_| !is_settled));
            (words_done, skips_done, joined_to) = (inside.end, skips.end, span.end);
        } else if !is_settled && !inside.is_empty() {
            rivals.extend(sorter.sort(meaning, span.start, span.end));
            has_rival = true;
        }
    }
    lexemes.extend(&words[words_done..]);
    sorter.skipped.extend(&old_skips[skips_done..]);
    *skipped = sorter.skipped;
    rivals.retain(|_| has_rival);
    Ok(())
}

/// Which of `items` lie in `span`, unless one of them crosses its edge.
fn within<T>(items: &[T], span: &Range<u32>, of: fn(&T) -> Range<u32>) -> Option<Range<usize>> {
    let first = items.partition_point(|item| of(item).end <= span.start);
    let end = items.partition_point(|item| of(item).start < span.end);
    let is_inside = |item| of(item).start >= span.start && of(item).end <= span.end;
    items[first..end].iter().all(is_inside).then_some(first..end)
}

/// The bytes and meaning of each phrase in the text, by their starts and then the longest first.
fn find(source: &Source<'_>) -> Result<Vec<(Range<u32>, u32)>, Limit> {
    let (Tables { grammar, lexer, .. }, text) = (source.tables(), source.text);
    let offset = |part: &str| (part.as_ptr().addr() - text.as_ptr().addr()) as u32;
    let mut key =
        Key { lexer, strings: &grammar.strings, text: String::new(), folded: String::new() };
    let (mut matches, mut words) = (Vec::new(), text.split_whitespace());
    while let Some(first) = words.next() {
        for start in edges_of(first).0 {
            key.text.clear();
            let (mut last, mut later) = (&first[start..], words.clone());
            while key.goes_on_after(last)
                && let Some(word) = later.next()
            {
                source.settings().check(size_of_val(&*matches))?;
                for end in edges_of(word).1 {
                    let span = offset(first) + start as u32..offset(word) + end as u32;
                    matches.extend(key.meaning_with(&word[..end]).map(|meaning| (span, meaning)));
                }
                last = word;
            }
        }
    }
    matches.sort_by_key(|(span, _)| (span.start, core::cmp::Reverse(span.end)));
    Ok(matches)
}

/// The words so far, as the word list would have them.
struct Key<'a> {
    lexer: &'a Lexer,
    strings: &'a str,
    text: String,
    folded: String,
}

impl Key<'_> {
    /// Adds `word`, and says whether some phrase has more.
    fn goes_on_after(&mut self, word: &str) -> bool {
        self.push(word);
        self.text.push(' ');
        self.lexer.look_up(&self.text, self.strings) != NONE
    }

    fn meaning_with(&mut self, last_word: &str) -> Option<u32> {
        let len = self.text.len();
        self.push(last_word);
        let meaning = self.lexer.look_up(&self.text, self.strings);
        self.text.truncate(len);
        (meaning != NONE).then_some(meaning)
    }

    fn push(&mut self, word: &str) {
        if self.lexer.ignores_case {
            fold_case(word, &mut self.folded);
        }
        self.text.push_str(if self.lexer.ignores_case { &self.folded } else { word });
    }
}
