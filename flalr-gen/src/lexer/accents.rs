//! Makes a pattern match an accented letter whether it is saved as one character or as several.

use std::ops::RangeInclusive;

use regex_syntax::hir::{
    Capture, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition,
};
use unicode_normalization::UnicodeNormalization;

use super::unicode_forms;

/// The blocks that hold the letters which decompose: Latin to Greek Extended, and the kana.
const COMPOSED: [RangeInclusive<char>; 2] = ['\u{C0}'..='\u{1FFF}', '\u{3040}'..='\u{30FF}'];

/// The commonest combining accent.
const ACUTE: char = '\u{301}';

/// A class with more such letters stands for a script, and any of their accents may follow any of
/// its members. Listing them would give every base letter states of its own.
const MAX_LISTED: usize = 256;

/// `hir`, which also matches the decomposed form of the letters that it names. The parser of
/// patterns bounds the depth.
pub fn or_decomposed(hir: &Hir) -> Hir {
    let all = |parts: &[Hir]| parts.iter().map(or_decomposed).collect();
    match hir.kind() {
        HirKind::Literal(literal) => {
            let forms = unicode_forms(&String::from_utf8_lossy(&literal.0));
            Hir::alternation(
                forms.into_iter().map(|form| Hir::literal(form.into_bytes())).collect(),
            )
        }
        HirKind::Class(Class::Unicode(class)) => widen(class),
        HirKind::Repetition(repetition) => {
            Hir::repetition(repetition.with(or_decomposed(&repetition.sub)))
        }
        HirKind::Capture(Capture { sub, .. }) => or_decomposed(sub),
        HirKind::Concat(parts) => Hir::concat(all(parts)),
        HirKind::Alternation(parts) => Hir::alternation(all(parts)),
        _ => hir.clone(),
    }
}

fn widen(class: &ClassUnicode) -> Hir {
    let itself = Hir::class(Class::Unicode(class.clone()));
    // Such a class, as `\w`, `.` and `[^"]` are, already takes a letter's parts one by one.
    if members(class, ACUTE..=ACUTE).next().is_some() {
        return itself;
    }
    let letters = COMPOSED.into_iter().flat_map(|block| members(class, block));
    let forms =
        letters.filter(|letter| letter.is_alphabetic()).map(|letter| letter.nfd().collect());
    let forms: Vec<String> = forms.filter(|form: &String| form.chars().count() > 1).collect();
    if forms.len() <= MAX_LISTED {
        let forms = forms.into_iter().map(|form| Hir::literal(form.into_bytes()));
        return Hir::alternation(forms.chain([itself]).collect());
    }
    let accents = forms.iter().flat_map(|form| form.chars().skip(1));
    let accents = ClassUnicode::new(accents.map(|accent| ClassUnicodeRange::new(accent, accent)));
    let sub = Box::new(Hir::class(Class::Unicode(accents)));
    Hir::concat(vec![itself, Hir::repetition(Repetition { min: 0, max: None, greedy: true, sub })])
}

fn members(class: &ClassUnicode, within: RangeInclusive<char>) -> impl Iterator<Item = char> {
    let (first, last) = within.into_inner();
    class.iter().flat_map(move |range| range.start().max(first)..=range.end().min(last))
}
