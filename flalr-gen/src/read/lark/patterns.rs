//! Lark's strings, ranges and regular expressions.

use regex_automata::hybrid::regex::Regex;

/// What a terminal matches.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Pattern {
    String {
        text: String,
        ignores_case: bool,
    },
    /// In flalr's syntax.
    Regex(String),
}

impl Pattern {
    pub fn string(body: &str, ignores_case: bool) -> Result<Self, String> {
        match unescape(body)? {
            text if text.is_empty() => Err("a string cannot be empty".into()),
            text => Ok(Self::String { text, ignores_case }),
        }
    }

    pub fn range(first: &str, last: &str) -> Result<Self, String> {
        let code = |body| match Vec::from_iter(unescape(body)?.chars())[..] {
            [only] => Ok(u32::from(only)),
            _ => Err(String::from("each end of a range must be one character")),
        };
        let end = |body| code(body).map(written);
        Ok(Self::Regex(format!("[{}-{}]", end(first)?, end(last)?)))
    }

    pub fn regex(body: &str, flags: &str) -> Result<Self, String> {
        if flags.contains('l') {
            return Err("Lark's flag `l`, for the locale, is not supported".into());
        }
        if body.contains('\n') && !flags.contains('x') {
            return Err("a regular expression can span lines only with the flag `x`".into());
        }
        let body = from_python(body, flags.contains('x'));
        Ok(Self::Regex(match flags.replace(['x', 'u'], "") {
            flags if flags.is_empty() => body,
            flags => format!("(?{flags}:{body})"),
        }))
    }

    pub fn to_regex(&self) -> String {
        match self {
            Self::String { text, ignores_case: false } => regex_syntax::escape(text),
            Self::String { text, .. } => format!("(?i:{})", regex_syntax::escape(text)),
            Self::Regex(regex) => regex.clone(),
        }
    }

    /// The same as one item of a larger pattern.
    pub fn grouped(&self) -> String {
        format!("(?:{})", self.to_regex())
    }

    /// The most and the fewest bytes of a match. Lark tries the widest choice first.
    pub fn widths(&self) -> (usize, usize) {
        let hir = regex_syntax::parse(&without_assertions(&self.to_regex()));
        let widths =
            hir.map(|hir| (hir.properties().maximum_len(), hir.properties().minimum_len()));
        let (most, fewest) = widths.unwrap_or_default();
        (most.unwrap_or(usize::MAX), fewest.unwrap_or(0))
    }

    /// Tells whether a regular expression can match all of a text, whatever lies around that.
    pub fn tester(&self) -> Option<impl FnMut(&str) -> bool + use<>> {
        let Self::Regex(regex) = self else { return None };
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
