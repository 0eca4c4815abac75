//! Makes a pattern match an accented letter whether it is saved as one character or as several.

use std::ops::RangeInclusive;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use unicode_normalization::{UnicodeNormalization, char::canonical_combining_class};

use super::{Node, Repeat};

/// The blocks that hold the letters which decompose: Latin to Greek Extended, and the kana.
const COMPOSED: [RangeInclusive<char>; 2] = ['\u{C0}'..='\u{1FFF}', '\u{3040}'..='\u{30FF}'];

/// The commonest combining accent.
const ACUTE: char = '\u{301}';

/// A class with more such letters stands for a script, and any of their accents may follow any of
/// its members. Listing them would give every base letter states of its own.
const MAX_LISTED: usize = 256;

/// The most accents that one letter decomposes into.
pub const MAX_ACCENTS: u32 = 3;

/// `text` with its accents composed and decomposed, where either differs: people's tools save both,
/// and the runtime has no Unicode tables to tell that they are the same.
pub fn unicode_forms(text: &str) -> Vec<String> {
    let mut forms = vec![text.to_owned()];
    if !text.is_ascii() {
        forms.extend([text.nfc().collect(), text.nfd().collect()]);
        forms.sort_unstable();
        forms.dedup();
    }
    forms
}

/// Whether `letter` and `next` compose into no more characters than `letter` alone.
pub fn composes(letter: &str, next: char) -> bool {
    !next.is_ascii() && letter.chars().chain([next]).nfc().count() <= letter.nfc().count()
}

/// Whether `next` is a part of the same letter, so that the two are normalised together.
pub fn continues(letter: &str, next: char) -> bool {
    // Past the bound, a long run of accents would take quadratic time.
    letter.len() < 64 && (canonical_combining_class(next) != 0 || composes(letter, next))
}

/// `class`, which also matches the decomposed form of its letters, and tries that form first.
pub fn or_decomposed(class: ClassUnicode, max_accents: Option<u32>) -> Node {
    // Such a class, as `\w`, `.` and `[^"]` are, already takes a letter's parts one by one.
    if members(&class, ACUTE..=ACUTE).next().is_some() {
        return Node::Class(class);
    }
    let letters = COMPOSED.into_iter().flat_map(|block| members(&class, block));
    let forms =
        letters.filter(|letter| letter.is_alphabetic()).map(|letter| letter.nfd().collect());
    let forms: Vec<String> = forms.filter(|form: &String| form.chars().count() > 1).collect();
    if forms.len() <= MAX_LISTED {
        // A letter with two accents goes before the one that has only the first.
        let mut forms = forms;
        forms.sort_by_key(|form| std::cmp::Reverse(form.len()));
        let forms =
            forms.iter().map(|it| Node::Sequence(it.chars().map(Node::character).collect()));
        return Node::joined(forms.chain([Node::Class(class)]).collect(), Node::Choice);
    }
    let accents = forms.iter().flat_map(|form| form.chars().skip(1));
    let accents = ClassUnicode::new(accents.map(|accent| ClassUnicodeRange::new(accent, accent)));
    let any = Repeat { min: 0, max: max_accents, is_lazy: false };
    Node::Sequence(vec![Node::Class(class), Node::Repeat(any, Node::Class(accents).into())])
}

fn members(class: &ClassUnicode, within: RangeInclusive<char>) -> impl Iterator<Item = char> {
    let (first, last) = within.into_inner();
    class.iter().flat_map(move |range| range.start().max(first)..=range.end().min(last))
}
