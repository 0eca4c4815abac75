//! Which slips are usual, as far as can be said with no training.
//!
//! A slip's *surprise* is the negative logarithm of how likely it is, in hundredths.

use alloc::vec::Vec;

use super::problem::Problem;
use crate::{
    tables::{NONE, Role},
    tokens::{Lexeme, typos::is_within},
};

/// Spellings that people carry over from one language to another.
const SYNONYMS: [&[&str]; 9] = [
    &["!=", "~=", "<>", "/=", "!=="],
    &["==", "==="],
    &["=", ":=", "<-"],
    &["and", "&&"],
    &["or", "||"],
    &["not", "!"],
    &["elif", "elseif", "elsif", "else if"],
    &["null", "nil", "None", "NULL", "undefined"],
    &["function", "def", "fn", "func", "fun"],
];

/// The quotes that open a string, each with those that close it.
const QUOTES: [(char, &[char]); 7] = [
    ('"', &['"', '”']),
    ('\'', &['\'', '’']),
    ('`', &['`']),
    ('“', &['”', '"']),
    ('‘', &['’', '\'']),
    ('„', &['“', '”']),
    ('«', &['»']),
];

/// What comments start with in the common languages, and what ends them if not a line break.
const COMMENTS: [(&str, Option<&str>); 4] =
    [("#", None), ("//", None), ("--", None), ("/*", Some("*/"))];

pub fn starts_with_quote(text: &str) -> bool {
    QUOTES.iter().any(|&(opener, _)| text.starts_with(opener))
}

/// Whether `text` starts with a quote and ends with its partner, which no backslash escapes.
pub fn is_quoted(text: &str) -> bool {
    let mut bodies = QUOTES
        .iter()
        .filter_map(|&(opener, closers)| text.strip_prefix(opener)?.strip_suffix(closers));
    bodies.any(|body| (body.len() - body.trim_end_matches('\\').len()).is_multiple_of(2))
}

/// The marks of the kind of comment that `text` starts with.
pub fn comment_marks(text: &str) -> Option<(&'static str, Option<&'static str>)> {
    COMMENTS.into_iter().find(|(opener, _)| text.starts_with(opener))
}

/// The surprise at having to put `new` in the place of `old`, by the parts that they play. An
/// insertion has no `old`, and for a deletion `new` is [`NONE`].
pub fn by_role(problem: &Problem<'_>, old: Option<Lexeme>, new: u32) -> i32 {
    let Some(old) = old else { return of_omission(problem, new) };
    let token = problem.token_of(old);
    let role = (token != NONE).then(|| problem.role(token));
    // What took longer to type is less likely to be there by accident.
    let typed = (old.end - old.start).min(20) as i32 * 5;
    let of_excess = match role {
        None | Some(Role::Separator | Role::Closer) => 300,
        Some(Role::Opener) => 420,
        Some(Role::Sequel | Role::Operator) => 550 + typed,
        Some(Role::Content) => 600 + typed,
    };
    match role {
        _ if new == NONE => of_excess,
        Some(role @ (Role::Separator | Role::Closer | Role::Opener))
            if role == problem.role(new) =>
        {
            340
        }
        _ => of_excess + of_omission(problem, new) - 100,
    }
}

fn of_omission(problem: &Problem<'_>, token: u32) -> i32 {
    let sample = problem.sample(token);
    match problem.role(token) {
        _ if problem.source.tables().hints.is_error(token) => 260,
        _ if problem.layout(token).is_some() => 230,
        Role::Separator if sample == "," => 190,
        Role::Closer => 200,
        Role::Separator | Role::Sequel => 220,
        Role::Content => 400 + sample.len().min(20) as i32,
        Role::Opener => 440,
        Role::Operator => 500 + sample.len().min(20) as i32,
    }
}

/// How much less surprising it is to replace `old` with `new`, for their spellings being near.
pub fn by_spelling(problem: &Problem<'_>, old: Option<Lexeme>, new: u32) -> i32 {
    let Some(old) = old.filter(|_| new != NONE && !problem.is_named(new)) else { return 0 };
    let slip = of_misspelling(problem.text_in(old), problem.sample(new));
    slip.map_or(0, |slip| (by_role(problem, Some(old), new) - slip).max(0))
}

/// The surprise at `typed` for the literal `meant`, if they are near.
pub fn of_misspelling(typed: &str, meant: &str) -> Option<i32> {
    if typed.is_empty() || typed.len() > 24 || typed == meant {
        return None;
    }
    if typed.eq_ignore_ascii_case(meant) {
        return Some(40);
    }
    if SYNONYMS.iter().any(|names| names.contains(&meant) && names.contains(&typed)) {
        return Some(60);
    }
    let is_word = |text: &str| text.starts_with(char::is_alphabetic);
    let shares_a_letter = typed.chars().any(|letter| meant.contains(letter));
    if typed.len().abs_diff(meant.len()) > 8 || is_word(typed) != is_word(meant) || !shares_a_letter
    {
        return None;
    }
    let [ours, theirs] = [typed, meant].map(|text| Vec::from_iter(text.chars()));
    let has_same_letters =
        ours.iter().all(|it| theirs.contains(it)) && theirs.iter().all(|it| ours.contains(it));
    let len = ours.len().max(theirs.len());
    match is_within(&ours, &theirs, 1) {
        // One is doubled, as in `==`, or two have changed places.
        true if has_same_letters => Some(50),
        true if is_word(typed) && len >= 4 => Some(80),
        true if is_word(typed) && ours.len() == 1 => None,
        true => Some(280),
        false => (is_word(typed) && len >= 6 && is_within(&ours, &theirs, 2)).then_some(180),
    }
}
