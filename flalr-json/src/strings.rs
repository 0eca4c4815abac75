//! Strings as JSON writes them.
//!
//! The hard part is the backslash. An escape that JSON and JSON5 both lack shows that the writer
//! did not escape backslashes, so the `\t` of `C:\Users\tom` and the `\f` of `\sqrt{\frac12}` are
//! no escapes either.

use std::{fmt::Write, str::Chars};

use crate::scan::plain_len;

/// Commands of LaTeX that look like a line break and a word.
const LATEX_COMMANDS: [&str; 18] = [
    "nabla",
    "ncong",
    "ne",
    "neg",
    "neq",
    "newcommand",
    "newline",
    "nexists",
    "ngeq",
    "ni",
    "nleq",
    "nmid",
    "noindent",
    "nonumber",
    "not",
    "notin",
    "nsubseteq",
    "nu",
];

/// The string that has just these characters.
pub fn verbatim(text: &str) -> String {
    let mut json = String::from('"');
    text.chars().for_each(|character| push(&mut json, character));
    json + "\""
}

/// The string that was meant by `body`, which stood between quotes of any kind.
pub fn mend(body: &str) -> String {
    let habit = Habit::of(body);
    let mut json = String::with_capacity(body.len() + body.len() / 8 + 2) + "\"";
    let mut characters = body.chars();
    while let Some(character) = copy_plain(&mut characters, &mut json) {
        let rest = characters.as_str();
        if character != '\\' {
            push(&mut json, character);
        } else if let Some((meant, len)) = escape(rest).filter(|_| habit.means_escape(rest, &json))
        {
            match meant {
                Meant::AsWritten => json.extend(["\\", &rest[..len]]),
                Meant::Character(character) => push(&mut json, character),
                Meant::Nothing => {}
            }
            characters = rest[len..].chars();
        } else {
            json += r"\\";
            // The second of two backslashes starts no escape either.
            if let Some(after) = rest.strip_prefix('\\') {
                json += r"\\";
                characters = after.chars();
            }
        }
    }
    json + "\""
}

/// Copies what needs no escape, and takes the character after that.
fn copy_plain(characters: &mut Chars, json: &mut String) -> Option<char> {
    let (plain, rest) = characters.as_str().split_at(plain_len(characters.as_str().as_bytes()));
    *json += plain;
    *characters = rest.chars();
    characters.next()
}

/// The same for a body that was escaped once more, along with its quotes.
pub fn mend_escaped(body: &str) -> String {
    let pieces: Vec<_> = body.split(r"\\").map(|piece| piece.replace("\\\"", "\"")).collect();
    mend(&pieces.join("\\"))
}

/// The same for a body in which the text ends, perhaps amid an escape.
pub fn mend_cut(body: &str) -> String {
    // The last line break is the file's, not the string's.
    let body = body.trim_end_matches(['\n', '\r']);
    let unfinished = after_backslashes(body).find(|rest| is_unfinished(rest));
    mend(unfinished.map_or(body, |rest| &body[..body.len() - rest.len() - 1]))
}

fn push(json: &mut String, character: char) {
    match character {
        '\\' | '"' => json.extend(['\\', character]),
        '\n' => *json += r"\n",
        '\r' => *json += r"\r",
        '\t' => *json += r"\t",
        ..' ' => write!(json, r"\u{:04x}", u32::from(character)).expect("a string has room"),
        _ => json.push(character),
    }
}

/// What an escape stands for.
enum Meant {
    AsWritten,
    Character(char),
    Nothing,
}

/// The escape of JSON or JSON5 that `rest` starts with after a backslash, and its length.
fn escape(rest: &str) -> Option<(Meant, usize)> {
    let first = rest.chars().next()?;
    let goes_on = rest[first.len_utf8()..].starts_with(|next: char| next.is_ascii_alphanumeric());
    Some(match first {
        '"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' => (Meant::AsWritten, 1),
        'u' => hex(&rest[1..], 4).map(|_| (Meant::AsWritten, 5))?,
        'x' => (Meant::Character(char::from_u32(hex(&rest[1..], 2)?)?), 3),
        '\'' | '`' | '“' | '”' | '‘' | '’' => (Meant::Character(first), first.len_utf8()),
        'v' if !goes_on => (Meant::Character('\x0B'), 1),
        '0' if !goes_on => (Meant::Character('\0'), 1),
        '\r' if rest.starts_with("\r\n") => (Meant::Nothing, 2),
        '\n' | '\r' | '\u{2028}' | '\u{2029}' => (Meant::Nothing, first.len_utf8()),
        _ => return None,
    })
}

fn hex(text: &str, len: usize) -> Option<u32> {
    text.get(..len)?.chars().try_fold(0, |value, digit| Some(value * 16 + digit.to_digit(16)?))
}

/// What follows each backslash that is not itself escaped.
fn after_backslashes(mut body: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        let rest = loop {
            let (stop, rest) = body[plain_len(body.as_bytes())..].split_at_checked(1)?;
            body = rest;
            if stop == "\\" {
                break rest;
            }
        };
        body = rest.strip_prefix('\\').unwrap_or(rest);
        Some(rest)
    })
}

/// Whether the text ends inside this escape, or before the second half of its surrogate pair.
fn is_unfinished(rest: &str) -> bool {
    let Some(digits) = rest.strip_prefix('u') else { return rest.is_empty() };
    match hex(digits, 4) {
        Some(0xD800..0xDC00) => digits.len() < r"D83D\uDE00".len(),
        Some(_) => false,
        None => digits.len() < 4 && hex(digits, digits.len()).is_some(),
    }
}

/// How the writer of a string used backslashes.
enum Habit {
    /// All are escapes.
    Escapes,
    /// They stand for themselves, as in a path or in LaTeX.
    Literal {
        /// Yet it is prose in which `\n` ends lines.
        breaks_lines: bool,
        /// Yet some are doubled.
        doubles: bool,
    },
}

impl Habit {
    fn of(body: &str) -> Self {
        let all = after_backslashes(body);
        // Nobody means a form feed or a backspace in `\frac{` or `\boxed{`.
        let is_command = |rest: &str| {
            rest.starts_with(['b', 'f'])
                && word_of(rest).len() > 1
                && rest[word_of(rest).len()..].starts_with('{')
        };
        if all.clone().all(|rest| escape(rest).is_some() && !is_command(rest)) {
            return Self::Escapes;
        }
        let is_path = body.get(1..3) == Some(r":\") || body.starts_with(r"\\");
        let is_break = |rest: &str| rest.strip_prefix('n').is_some_and(|it| !starts_word(it));
        // LaTeX ends a row with two and a blank, and the path of a server starts with two.
        let is_doubled = |rest: &str| {
            let next = rest.strip_prefix('\\').and_then(|after| after.chars().next());
            next.is_some_and(|next| !next.is_whitespace()) && rest.len() + 1 < body.len()
        };
        let doubles = all.clone().any(is_doubled);
        let is_prose = (doubles || !is_path) && body.contains(' ');
        Self::Literal { breaks_lines: is_prose && all.clone().any(is_break), doubles }
    }

    /// Whether the well-formed escape before `rest` was meant as one, after `written`.
    fn means_escape(&self, rest: &str, written: &str) -> bool {
        let Self::Literal { breaks_lines, doubles } = *self else { return true };
        match rest.as_bytes()[0] {
            b'\\' => doubles,
            b'n' => breaks_lines && !LATEX_COMMANDS.contains(&word_of(rest)),
            b'r' => breaks_lines && rest.starts_with(r"r\n"),
            b't' => {
                let is_indent = written.ends_with(r"\n") || written.ends_with(r"\t");
                breaks_lines && is_indent && !rest.starts_with("text")
            }
            b'b' | b'f' | b'v' | b'x' | b'0' | b'\n' | b'\r' => false,
            _ => true,
        }
    }
}

fn starts_word(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_lowercase())
}

/// The letters that `text` starts with.
fn word_of(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_alphabetic).count()]
}
