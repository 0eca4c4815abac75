//! Grammars as NLTK prints them, which it cannot read back.
//!
//! It puts blanks between symbols, writes a name such as `PRP$`, `#` or `S|<NN-.>` as it is, and
//! quotes words as Python does. Such a name is known by being the left side of some line.

use rustc_hash::FxHashSet;

use super::ordinary_name_length;

/// What is known of a file that was printed.
pub struct Printed<'a> {
    /// The start symbol, if the file has the heading that names it.
    pub start: Option<&'a str>,
    /// Where the rules begin.
    pub offset: usize,
    names: FxHashSet<&'a str>,
}

impl<'a> Printed<'a> {
    /// `None` unless `text` has the heading, or a left side that NLTK would not read.
    pub fn recognise(text: &'a str) -> Option<Self> {
        let heading = text.trim_start().lines().next()?;
        let start = heading
            .strip_prefix("Grammar with ")
            .and_then(|rest| rest.split_once("(start state = ")?.1.trim_end().strip_suffix(')'));
        let offset = start.map_or(0, |_| text.len() - text.trim_start().len() + heading.len());
        let names: FxHashSet<_> = text.lines().filter_map(left_side).collect();
        // `# -> '#'` alone is a comment.
        let is_odd = |name: &&str| *name != "#" && ordinary_name_length(name) < name.len();
        (start.is_some() || names.iter().any(is_odd)).then_some(Self { start, offset, names })
    }

    /// The length of the name that `rest` starts with, up to a blank.
    pub fn name_length(&self, rest: &str) -> Option<usize> {
        let field = rest.split(char::is_whitespace).next()?;
        let is_undefined_name = self.start.is_some() && field != "|" && may_be_name(field);
        (self.names.contains(field) || is_undefined_name && field != "#").then_some(field.len())
    }
}

fn left_side(line: &str) -> Option<&str> {
    let mut fields = line.split_whitespace();
    let name = fields.next().filter(|name| may_be_name(name) && *name != "|")?;
    (fields.next() == Some("->")).then_some(name)
}

/// Anything but a word, a probability, features or a comment. `''` and `#` are Penn tags.
fn may_be_name(field: &str) -> bool {
    let is_other = field.starts_with(['\'', '"', '#', '\\']) || field.contains('[');
    matches!(field, "''" | "#") || !field.is_empty() && !is_other
}

/// The value and the length of the Python string that `text` starts with.
pub fn python_string(text: &str) -> Option<(String, usize)> {
    let mut characters = text.chars();
    let (quote, mut word) = (characters.next()?, String::new());
    loop {
        let character = characters.next().filter(|&character| character != '\n')?;
        if character == quote {
            return Some((word, text.len() - characters.as_str().len()));
        }
        word.push(if character == '\\' { escaped(&mut characters)? } else { character });
    }
}

fn escaped(characters: &mut std::str::Chars) -> Option<char> {
    let digits = match characters.next()? {
        itself @ ('\\' | '\'' | '"') => return Some(itself),
        'x' => 2,
        'u' => 4,
        'U' => 8,
        _ => return None,
    };
    let digits: String = characters.take(digits).collect();
    char::from_u32(u32::from_str_radix(&digits, 16).ok()?)
}
