//! The other ways in which people type a literal: with other apostrophes, or other blanks.

use crate::pattern::unicode_forms;

const APOSTROPHES: [char; 4] = ['\'', '’', '‘', 'ʼ'];

/// So many apostrophes of a literal vary on their own. Later ones are typed as the last of those.
const MOST_VARIED: usize = 3;

/// `text` in its Unicode forms, each with every kind of apostrophe. One that touches no letter is a
/// quote, and stays as it is.
pub fn with_any_apostrophe(text: &str) -> Vec<String> {
    let is_letter = |it: char| it.is_alphabetic() && !APOSTROPHES.contains(&it);
    let is_apostrophe = |&(at, mark): &(usize, &str)| {
        text[..at].ends_with(is_letter) || text[at + mark.len()..].starts_with(is_letter)
    };
    let marks: Vec<_> = text.match_indices(APOSTROPHES).filter(is_apostrophe).collect();
    let form = |number: usize| {
        let mut form = text.to_owned();
        for (index, &(at, mark)) in marks.iter().enumerate().rev() {
            let digit = number / APOSTROPHES.len().pow(index.min(MOST_VARIED - 1) as u32);
            let typed = APOSTROPHES[digit % APOSTROPHES.len()];
            form.replace_range(at..at + mark.len(), typed.encode_utf8(&mut [0; 4]));
        }
        unicode_forms(&form)
    };
    (0..APOSTROPHES.len().pow(marks.len().min(MOST_VARIED) as u32)).flat_map(form).collect()
}

/// Whether `text` is several words with spaces between. Tabs, line breaks and blanks at either end
/// are meant as they are.
pub fn is_phrase(text: &str) -> bool {
    text.contains(char::is_whitespace)
        && text.trim() == text
        && !text.contains(|it: char| it.is_whitespace() && it.is_control())
}

/// The words of `text` with one space between them.
pub fn single_spaced(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}
