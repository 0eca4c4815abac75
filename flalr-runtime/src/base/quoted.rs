//! Text inside a message.

use core::fmt::{self, Write};

/// Text in double quotes. Unlike `Debug`, it leaves accents and vowel signs on their letters.
pub struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `escape_debug` would escape an apostrophe too.
        for (index, part) in self.0.split('\'').enumerate() {
            f.write_char(if index == 0 { '"' } else { '\'' })?;
            write!(f, "{}", part.escape_debug())?;
        }
        f.write_char('"')
    }
}
