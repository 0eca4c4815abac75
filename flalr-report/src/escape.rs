//! Text that stays text in XML, HTML and DOT.

use std::fmt::{self, Write};

/// Displays text for an XML or HTML element, or an attribute in double quotes.
pub struct Xml<'a>(pub &'a str);

/// Displays text for a DOT string in double quotes.
pub struct Dot<'a>(pub &'a str);

impl fmt::Display for Xml<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        visible(self.0).try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            _ => f.write_char(character),
        })
    }
}

impl fmt::Display for Dot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        visible(self.0).try_for_each(|character| match character {
            // Graphviz reads entities even in a plain string.
            '&' => f.write_str("&amp;"),
            '"' | '\\' => write!(f, "\\{character}"),
            _ => f.write_char(character),
        })
    }
}

/// Whether a terminal or a browser would act on `character`, or XML forbids it.
pub fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// The characters of `text`, with the unprintable ones escaped as in Rust.
pub fn visible(text: &str) -> impl Iterator<Item = char> {
    text.chars().flat_map(|character| {
        let escape = is_unprintable(character).then(|| character.escape_default());
        let plain = escape.is_none().then_some(character);
        escape.into_iter().flatten().chain(plain)
    })
}
