//! Word input: split at white space, look up whole, and peel punctuation off what is not known.

use alloc::{string::String, vec::Vec};
use core::ops::Range;

use super::{Lexeme, Sorter};
use crate::tables::{NONE, Tables};

/// The most marks that stay together as one piece (`...`) or stay on a word (`p.m.`) when others
/// are peeled off. The bound keeps a long run of marks from taking quadratic time.
const MAX_KEPT_MARKS: usize = 4;

/// Takes a word and its meaning by the word list and the DFA, and gives its meaning in the end.
type Rivals<'a, 't> = &'a mut dyn FnMut(&mut Sorter<'t>, &str, u32) -> u32;

/// The first `most` lexemes of `text`.
pub(super) fn split_words<'t>(
    text: &str,
    most: usize,
    sorter: &mut Sorter<'t>,
    rivals: Rivals<'_, 't>,
) -> Vec<Lexeme> {
    let mut splitter =
        Splitter { text, folded: String::new(), sorter, rivals, lexemes: Vec::new(), most };
    for word in text.split_whitespace() {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        splitter.word(start..start + word.len());
    }
    splitter.lexemes
}

struct Splitter<'a, 't> {
    text: &'a str,
    folded: String,
    sorter: &'a mut Sorter<'t>,
    rivals: Rivals<'a, 't>,
    lexemes: Vec<Lexeme>,
    most: usize,
}

impl Splitter<'_, '_> {
    fn word(&mut self, word: Range<usize>) {
        if let Some(meaning) = self.meaning(word.clone()) {
            return self.push(meaning, word);
        }
        let text = &self.text[word.clone()];
        let start = word.end - text.trim_start_matches(is_mark).len();
        if start == word.end {
            return self.marks(word);
        }
        let end = word.start + text.trim_end_matches(is_mark).len();
        let (meaning, kept) = self.widest_known(&word, start..end).unwrap_or((NONE, start..end));
        self.marks(word.start..kept.start);
        self.push(meaning, kept.clone());
        self.marks(kept.end..word.end);
    }

    /// The longest known word that is `core` with some of the marks around it.
    fn widest_known(
        &mut self,
        word: &Range<usize>,
        core: Range<usize>,
    ) -> Option<(u32, Range<usize>)> {
        let text = self.text;
        let starts = text[word.start..core.start].char_indices().rev().take(MAX_KEPT_MARKS);
        let mut widest: Option<(u32, Range<usize>)> = None;
        for start in [core.start].into_iter().chain(starts.map(|(index, _)| word.start + index)) {
            for end in [core.end].into_iter().chain(mark_ends(text, core.end..word.end)) {
                if widest.as_ref().is_none_or(|(_, widest)| end - start > widest.len())
                    && let Some(meaning) = self.meaning(start..end)
                {
                    widest = Some((meaning, start..end));
                }
            }
        }
        widest
    }

    /// Splits a run of marks into the longest pieces that are known.
    fn marks(&mut self, mut run: Range<usize>) {
        while let Some(first_end) = mark_ends(self.text, run.clone()).next() {
            let known = mark_ends(self.text, run.clone())
                .filter_map(|end| Some((self.meaning(run.start..end)?, end)));
            let (meaning, end) = known.last().unwrap_or((NONE, first_end));
            self.push(meaning, run.start..end);
            run.start = end;
        }
    }

    fn meaning(&mut self, span: Range<usize>) -> Option<u32> {
        let Tables { grammar, lexer, .. } = self.sorter.tables;
        let word = &self.text[span];
        let meaning = lexer.word_meaning(word, &grammar.strings, &mut self.folded);
        let meaning = (self.rivals)(self.sorter, word, meaning);
        (meaning != NONE).then_some(meaning)
    }

    fn push(&mut self, meaning: u32, span: Range<usize>) {
        if self.lexemes.len() < self.most {
            self.lexemes.extend(self.sorter.sort(meaning, span.start as u32, span.end as u32));
        }
    }
}

/// Where in `word` a phrase may start, and where one may end: at its letters, or a few marks off.
pub(super) fn edges_of(word: &str) -> (impl Iterator<Item = usize>, impl Iterator<Item = usize>) {
    let start = word.len() - word.trim_start_matches(is_mark).len();
    let end = word.trim_end_matches(is_mark).len();
    let starts = word[..start].char_indices().rev().take(MAX_KEPT_MARKS).map(|(index, _)| index);
    let (start, ends) = (Some(start).filter(|_| end > 0), mark_ends(word, end..word.len()));
    (starts.chain(start), ends.chain(Some(end).filter(|_| end > 0)))
}

/// Where each of the first few characters of `run` ends.
fn mark_ends(text: &str, run: Range<usize>) -> impl Iterator<Item = usize> {
    let start = run.start;
    let marks = text[run].char_indices().take(MAX_KEPT_MARKS);
    marks.map(move |(index, mark)| start + index + mark.len_utf8())
}

/// Whether `character` is punctuation or a symbol. Combining accents belong to their word.
fn is_mark(character: char) -> bool {
    let is_in_block_of_marks = matches!(
        character,
        '\u{A1}'..='\u{BF}' | '×' | '÷' // Latin-1
            | '\u{37E}' | '\u{589}' | '\u{60C}' | '\u{61B}' | '\u{61F}' | '\u{6D4}' | '।' | '॥'
            | '\u{2010}'..='\u{2027}' | '\u{2030}'..='\u{205E}' // general punctuation
            | '\u{20A0}'..='\u{20C0}' // currencies
            | '\u{2190}'..='\u{2BFF}' // arrows, operators and shapes
            | '\u{3001}'..='\u{3020}' | '\u{FF01}'..='\u{FF65}' // East Asian forms
    );
    character.is_ascii_punctuation() || is_in_block_of_marks && !character.is_alphanumeric()
}
