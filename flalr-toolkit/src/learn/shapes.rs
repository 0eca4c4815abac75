//! Classes of words by how they look, as patterns for the words that a treebank lacks.

use std::collections::BTreeSet;

/// Marks that an unknown word does not start or end with, so that the lexer peels them off.
const OPENERS: &str = "\"([{“‘«";
const CLOSERS: &str = "\"'.,;:!?)]}”’»…";

/// How many letters from the end of a word can make a class.
const LONGEST_SUFFIX: usize = 3;

/// How many letters beyond ASCII a pattern lists.
const MOST_LETTERS: usize = 100;

/// A class of words. Each but [`Shape::Any`] narrows the one before it in [`Shapes::of`].
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    Any,
    Marks,
    Abbreviation,
    WithDigit,
    Number,
    Capitalised,
    Hyphenated,
    Suffix { is_capitalised: bool, letters: String },
}

impl Shape {
    /// Where a word fits several patterns, the one with the least of this should decide.
    pub fn generality(&self) -> i32 {
        match self {
            Self::Marks | Self::Abbreviation | Self::Number => 0,
            Self::WithDigit | Self::Hyphenated => 1,
            Self::Suffix { letters, .. } => (1 + LONGEST_SUFFIX - letters.chars().count()) as i32,
            Self::Capitalised => 1 + LONGEST_SUFFIX as i32,
            Self::Any => 2 + LONGEST_SUFFIX as i32,
        }
    }
}

pub struct Shapes {
    /// The insides of character classes: the treebank's letters, since `\p{Lu}` and `\p{Ll}` would
    /// make the lexer far slower to build.
    capitals: String,
    small_letters: String,
}

impl Shapes {
    pub fn new<'a>(words: impl Iterator<Item = &'a str>) -> Self {
        let letters = words.flat_map(str::chars).filter(|c| !c.is_ascii() && c.is_alphabetic());
        let letters = letters.collect::<BTreeSet<_>>().into_iter();
        let (capitals, others): (String, String) = letters.partition(|c| c.is_uppercase());
        // A script with thousands of letters is left to the wider patterns.
        let others: String = others.chars().take(MOST_LETTERS).collect();
        Self { capitals: format!("A-Z{capitals}"), small_letters: format!("a-z{others}") }
    }

    /// The classes of `word`, from the widest to the narrowest.
    pub fn of(word: &str) -> Vec<Shape> {
        let mut shapes = vec![Shape::Any];
        let is_capitalised = word.starts_with(char::is_uppercase);
        if word.chars().all(|character| character.is_ascii_punctuation()) {
            shapes.push(Shape::Marks);
        } else if word.contains(|character: char| character.is_ascii_digit()) {
            shapes.push(Shape::WithDigit);
            shapes.extend((!word.contains(char::is_alphabetic)).then_some(Shape::Number));
        } else if word.ends_with('.') {
            shapes.push(Shape::Abbreviation);
        } else if !is_capitalised && word.trim_matches('-').contains('-') {
            shapes.push(Shape::Hyphenated);
        } else {
            shapes.extend(is_capitalised.then_some(Shape::Capitalised));
            // Two letters must remain as a stem.
            let starts = word.char_indices().skip(2).map(|(start, _)| start).collect::<Vec<_>>();
            let suffixes = starts.iter().rev().take(LONGEST_SUFFIX).map(|&start| &word[start..]);
            let suffixes = suffixes.take_while(|suffix| {
                suffix.chars().all(|c| c.is_alphabetic() && !c.is_uppercase())
            });
            shapes.extend(
                suffixes.map(|letters| Shape::Suffix { is_capitalised, letters: letters.into() }),
            );
        }
        shapes
    }

    pub fn pattern(&self, shape: &Shape) -> String {
        let escaped = |marks: &str| marks.replace('[', r"\[").replace(']', r"\]");
        let (openers, closers, capitals) = (escaped(OPENERS), escaped(CLOSERS), &self.capitals);
        let (small, last) = (format!("[{}]", self.small_letters), format!("[^{closers}]"));
        match shape {
            Shape::Any => {
                format!(r"([^{openers}{closers}]|[.'’][[:alnum:]]).*{last}|[.'’][[:alnum:]]|.")
            }
            Shape::Marks => format!(r"[[:punct:]--[{openers}{closers}]]+|\.+|[!?]+|[[:punct:]]"),
            Shape::Abbreviation => r"([A-Za-z]\.)+|[A-Z][a-z&&[^aeiou]]{1,3}\.".into(),
            Shape::WithDigit => "[-A-Za-z]*[0-9][-A-Za-z0-9]*".into(),
            Shape::Number => "[-+.]?[0-9]([-0-9.,:/]*[0-9])?".into(),
            Shape::Capitalised => format!("[{capitals}](.*{last})?"),
            Shape::Hyphenated => format!("{small}+(-{small}+)+"),
            Shape::Suffix { is_capitalised: true, letters } => {
                format!("[{capitals}]{small}+{letters}")
            }
            Shape::Suffix { is_capitalised: false, letters } => format!("{small}{small}+{letters}"),
        }
    }
}
