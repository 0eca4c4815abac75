//! Text inside a message.

use core::fmt::{self, Write};

/// Text in double quotes. Unlike `Debug`, it leaves accents and vowel signs on their letters.
pub struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `escape_debug` would escape an apostrophe too.
        for (index, part) in self.0.split('\'').enumerate() {
            f.write_char(if index == 0 { '"' } else { '\'' })?;
            // The `Display` of the escaped text is several times as much code.
            for letter in part.escape_debug() {
                f.write_char(letter)?;
            }
        }
        f.write_char('"')
    }
}

/// The same for a piece of the input, of which only the start is shown if it is long.
pub struct Excerpt<'a>(pub &'a str);

impl fmt::Display for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MAX_CHARACTERS: usize = 40;
        match self.0.char_indices().nth(MAX_CHARACTERS) {
            Some((cut, _)) => write!(f, "{}…", Quoted(&self.0[..cut])),
            None => Quoted(self.0).fmt(f),
        }
    }
}
