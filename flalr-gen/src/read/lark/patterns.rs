//! Lark's strings, ranges and regular expressions.

use regex_automata::hybrid::regex::Regex;

use crate::{
    ir::{Place, Spelling, SpellingKind},
    pattern,
};

/// What Python's `re.escape` puts a backslash before.
const ESCAPED_BY_PYTHON: &str = "()[]{}?*+-|^$\\.&~# \t\n\r\x0B\x0C";

/// What a terminal matches.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Pattern {
    /// A string, or a regular expression in flalr's syntax that has its flags within it.
    pub text: String,
    pub is_string: bool,
    pub flags: String,
    /// The characters of the same in Lark, without the flags. Of equally wide patterns, Lark tries
    /// the longer first.
    pub length: usize,
}

impl Pattern {
    pub fn string(body: &str, ignores_case: bool) -> Result<Self, String> {
        match unescape(body)? {
            text if text.is_empty() => Err("a string cannot be empty".into()),
            text => Ok(Self {
                length: text.chars().count(),
                text,
                is_string: true,
                flags: if ignores_case { "i" } else { "" }.into(),
            }),
        }
    }

    pub fn range(first: &str, last: &str) -> Result<Self, String> {
        let code = |body| match Vec::from_iter(unescape(body)?.chars())[..] {
            [only] => Ok(u32::from(only)),
            _ => Err(String::from("each end of a range must be one character")),
        };
        let end = |body| code(body).map(written);
        let length = "[-]".len() + first.chars().count() + last.chars().count();
        Ok(Self::joined(format!("[{}-{}]", end(first)?, end(last)?), length))
    }

    pub fn regex(body: &str, flags: &str) -> Result<Self, String> {
        if flags.contains('l') {
            return Err("Lark's flag `l`, for the locale, is not supported".into());
        }
        if body.contains('\n') && !flags.contains('x') {
            return Err("a regular expression can span lines only with the flag `x`".into());
        }
        let length = unescape(body).map_or(body.len(), |text| text.chars().count());
        let length = length + body.matches(r"\\").count();
        let text = match from_python(body, flags.contains('x')) {
            body if flags.is_empty() => body,
            body => format!("(?{}:{body})", flags.replace(['x', 'u'], "")),
        };
        Ok(Self { flags: flags.into(), ..Self::joined(text, length) })
    }

    /// One after another. As in Lark they are not put in brackets, so `/a|b/ "c"` is `a|bc`.
    pub fn sequence(parts: &[Self]) -> Self {
        let length = parts.iter().map(Self::length_as_part).sum();
        Self::joined(parts.iter().map(Self::to_regex).collect(), length)
    }

    /// Any one of them. Lark tries the widest first.
    pub fn choice(mut parts: Vec<Self>) -> Self {
        parts.sort_by_cached_key(|part| std::cmp::Reverse((part.widths(), part.length)));
        let text = Vec::from_iter(parts.iter().map(Self::to_regex)).join("|");
        let length: usize = parts.iter().map(|part| part.length_as_part() + "|".len()).sum();
        Self::joined(format!("(?:{text})"), length + "(?:)".len() - "|".len())
    }

    /// The same as often as `turns`, such as `*`, says.
    pub fn repeated(self, turns: &str) -> Self {
        let length = self.length_as_part() + "(?:)".len() + turns.len();
        let text = format!("(?:{}){turns}", self.to_regex());
        Self { flags: self.flags, ..Self::joined(text, length) }
    }

    fn joined(text: String, length: usize) -> Self {
        Self { text, is_string: false, flags: String::new(), length }
    }

    fn length_as_part(&self) -> usize {
        let escapes = self.text.matches(|it| self.is_string && ESCAPED_BY_PYTHON.contains(it));
        self.length + escapes.count() + self.flags.len() * "(?i:)".len()
    }

    pub fn ignores_case(&self) -> bool {
        self.flags.contains('i')
    }

    /// Its text, if it is a string.
    pub fn as_string(&self) -> Option<&str> {
        self.is_string.then_some(&self.text)
    }

    fn to_regex(&self) -> String {
        match self.as_string().map(regex_syntax::escape) {
            Some(text) if self.ignores_case() => format!("(?i:{text})"),
            Some(text) => text,
            None => self.text.clone(),
        }
    }

    pub fn spelling(&self, place: Place) -> Spelling {
        match self.as_string().filter(|_| !self.ignores_case()) {
            Some(text) => Spelling::new(text, SpellingKind::Soft, place),
            None => Spelling::new(&self.to_regex(), SpellingKind::Pattern, place),
        }
    }

    /// The most and the fewest characters of a match.
    pub fn widths(&self) -> (u32, u32) {
        if self.is_string {
            return (self.length as u32, self.length as u32);
        }
        let read = pattern::Pattern::as_written(&self.spelling(Place::default()));
        let width = read.ok().map(|pattern| pattern.root.width());
        width.map_or((u32::MAX, 0), |width| (width.max.unwrap_or(u32::MAX), width.min))
    }

    /// Tells whether a regular expression can match all of a text, whatever lies around that.
    pub fn tester(&self) -> Option<impl FnMut(&str) -> bool + use<>> {
        let regex = Some(&self.text).filter(|_| !self.is_string)?;
        let regex = Regex::new(&format!("^(?:{})$", without_assertions(regex))).ok()?;
        let mut cache = regex.create_cache();
        Some(move |text: &str| regex.is_match(&mut cache, text))
    }
}

fn written(code: u32) -> String {
    let plain = char::from_u32(code).filter(char::is_ascii_alphanumeric);
    plain.map_or_else(|| format!("\\x{{{code:X}}}"), String::from)
}

/// Lark knows only some of Python's escapes, and keeps the backslash of any other.
fn unescape(body: &str) -> Result<String, String> {
    let (mut text, mut characters) = (String::new(), body.chars());
    while let Some(character) = characters.next() {
        let Some(letter) = (character == '\\').then(|| characters.next()).flatten() else {
            text.push(character);
            continue;
        };
        let mut hex = |length| {
            let digits = String::from_iter(characters.by_ref().take(length));
            let code = u32::from_str_radix(&digits, 16).ok().filter(|_| digits.len() == length);
            code.and_then(char::from_u32).ok_or(format!("`\\{letter}{digits}` is no character"))
        };
        match letter {
            'n' => text.push('\n'),
            't' => text.push('\t'),
            'r' => text.push('\r'),
            'f' => text.push('\x0C'),
            'x' => text.push(hex(2)?),
            'u' => text.push(hex(4)?),
            'U' => text.push(hex(8)?),
            '"' | '\\' => text.push(letter),
            _ => text.extend(['\\', letter]),
        }
    }
    Ok(text)
}

/// Escapes what is plain text to Python's `re` but syntax to the regex crate.
fn from_python(body: &str, is_verbose: bool) -> String {
    let (mut out, mut rest) = (String::new(), body.chars());
    // Where the members of the open class start in `out`.
    let mut class = None;
    while let Some(character) = rest.next() {
        match (character, class) {
            ('\\', _) => match rest.next() {
                Some('b') if class.is_some() => out.push_str(r"\x08"),
                Some('0') if !rest.as_str().starts_with(|c: char| c.is_digit(8)) => {
                    out.push_str(r"\x00");
                }
                Some(next) if "<>".contains(next) || !next.is_ascii() => out.push(next),
                next => out.extend(['\\'].into_iter().chain(next)),
            },
            ('[', None) => {
                out.push('[');
                out.extend(rest.as_str().starts_with('^').then(|| rest.next()).flatten());
                class = Some(out.len());
            }
            (']', Some(start)) if out.len() > start => {
                out.push(']');
                class = None;
            }
            ('[' | ']' | '&' | '~', Some(_)) => out.extend(['\\', character]),
            ('-', Some(start)) if out.len() == start || ends_in_range_sign(&out) => {
                out.push_str(r"\-");
            }
            ('{', None) if !out.ends_with(r"\p") && !out.ends_with(r"\P") => {
                let bounds = rest.as_str().split_once('}').map_or("", |(bounds, _)| bounds);
                let is_repeat = ["", ","].contains(&&*bounds.replace(char::is_numeric, ""));
                out.push_str(match bounds {
                    _ if bounds.is_empty() || !is_repeat => r"\{",
                    _ if bounds.starts_with(',') => "{0",
                    _ => "{",
                });
            }
            ('#', None) if is_verbose => drop(rest.find(|&next| next == '\n')),
            (_, None) if is_verbose && character.is_ascii_whitespace() => {}
            _ => out.push(character),
        }
    }
    out
}

fn ends_in_range_sign(class: &str) -> bool {
    class.ends_with('-') && !class.ends_with(r"\-")
}

/// Drops look-around and word edges, which the regex crate's DFA lacks.
fn without_assertions(regex: &str) -> String {
    let (mut out, mut rest) = (String::new(), regex.chars());
    // For each open group, where it starts in `out` if it is a look-around.
    let (mut groups, mut is_in_class) = (Vec::new(), false);
    while let Some(character) = rest.next() {
        let start = out.len();
        out.push(character);
        match character {
            '\\' => match rest.next() {
                Some('b' | 'B' | 'Z') => out.truncate(start),
                next => out.extend(next),
            },
            '[' | ']' => is_in_class = character == '[',
            '(' if !is_in_class => {
                let looks =
                    ["?=", "?!", "?<=", "?<!"].iter().any(|it| rest.as_str().starts_with(it));
                groups.push(looks.then_some(start));
            }
            ')' if !is_in_class => out.truncate(groups.pop().flatten().unwrap_or(out.len())),
            _ => {}
        }
    }
    out
}
