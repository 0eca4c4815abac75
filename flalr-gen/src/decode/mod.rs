//! Text from files as people save them. Every reader of a file decodes it here.

mod doubt;
mod encoding;

use std::{borrow::Cow, fs, io, path::Path};

use unicode_normalization::{UnicodeNormalization, is_nfd};

pub use self::{doubt::Doubt, encoding::Encoding};
use crate::{
    diagnostics::{Diagnostic, Sources},
    ir::Place,
};

/// What the user has said of a file's encoding. A byte-order mark overrules it.
#[derive(Clone, Copy, Debug, Default)]
pub enum Decoder {
    /// Nothing: the file is UTF-8 if it can be, else Windows-1252.
    #[default]
    Guessing,
    /// The file is in this encoding.
    Exactly(Encoding),
    /// The file is in this encoding unless it is UTF-8.
    UnlessUtf8(Encoding),
}

impl Decoder {
    /// The text of a file, with no byte-order mark and with its line breaks as they are.
    pub fn characters(self, bytes: Vec<u8>) -> String {
        match self.named(&bytes) {
            Some(encoding) => encoding.decode(&bytes),
            None => String::from_utf8(bytes)
                .unwrap_or_else(|error| Encoding::WINDOWS_1252.decode(error.as_bytes())),
        }
    }

    /// Reads a grammar, a lexicon or a treebank.
    pub fn read(self, path: &Path) -> io::Result<Decoded> {
        let bytes = fs::read(path)?;
        let doubt = self.doubt(&bytes).map(|doubt| {
            let text = self.characters(bytes.clone());
            (doubt, tidy(text[..doubt.offset(&bytes, &text)].into()).len())
        });
        Ok(Decoded { text: tidy(self.characters(bytes)), doubt })
    }

    /// The encoding that a mark or the user gives to `bytes`.
    fn named(self, bytes: &[u8]) -> Option<Encoding> {
        Encoding::by_mark(bytes).or_else(|| match self {
            Self::Guessing => None,
            Self::Exactly(encoding) => Some(encoding),
            Self::UnlessUtf8(encoding) => {
                let is_utf8 = str::from_utf8(bytes).is_ok() && !doubt::starts_with_nul(bytes);
                (!is_utf8).then_some(encoding)
            }
        })
    }
}

/// How the command names an encoding, for [`Doubt::cure`].
pub fn by_flag(name: &str) -> String {
    format!("`--encoding {name}`")
}

/// A grammar, a lexicon or a treebank as text.
pub struct Decoded {
    /// The text, with every line break made `\n`.
    pub text: String,
    /// Why it may be misread, and from which byte of `text`.
    doubt: Option<(Doubt, usize)>,
}

impl Decoded {
    /// Refuses what is no text in the encoding that it was read in.
    pub fn checked(self) -> io::Result<Self> {
        if doubt::starts_with_nul(self.text.as_bytes()) {
            let message = format!("{}; {}", Doubt::NulBytes, Doubt::NulBytes.cure(by_flag));
            return Err(io::Error::new(io::ErrorKind::InvalidData, message));
        }
        Ok(self)
    }

    /// Adds the text to `sources`. Returns its number, and a warning if its encoding is in doubt.
    /// `naming` is as for [`Doubt::cure`].
    pub fn add_to(
        self,
        sources: &mut Sources,
        path: &Path,
        naming: fn(&str) -> String,
    ) -> (u32, Option<Diagnostic>) {
        let source = sources.add(path.display().to_string(), Some(path.into()), Some(self.text));
        let warning = self.doubt.map(|(doubt, at)| {
            Diagnostic::new(Place::new(source, at..at), doubt.to_string()).help(doubt.cure(naming))
        });
        (source, warning)
    }
}

/// Unifies line breaks, and drops the marks that files have when they are joined end to end.
fn tidy(text: String) -> String {
    let text = unify_line_breaks(text);
    if text.contains("\n\u{feff}") { text.replace("\n\u{feff}", "\n") } else { text }
}

/// A name or a word with its accents composed, so that it is the same however it was saved.
///
/// Text that is not wholly decomposed stays as it is: a literal matches only the form that it has
/// and the two normal ones, so composing it would lose the form that was written.
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || !is_nfd(text) { text.into() } else { text.nfc().collect() }
}

/// Reads and [`decode`]s a file.
pub fn read(path: &Path) -> io::Result<String> {
    fs::read(path).map(decode)
}

/// The text of a file, with no byte-order mark and with every line break made `\n`.
pub fn decode(bytes: Vec<u8>) -> String {
    unify_line_breaks(Decoder::Guessing.characters(bytes))
}

/// Makes each CRLF and each lone CR a `\n`.
pub fn unify_line_breaks(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let text = "café\r\n“5 €”\rend";
        let utf16 = |bytes: fn(u16) -> [u8; 2]| {
            format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
        };
        let files: [Vec<u8>; 5] = [
            text.into(),
            format!("\u{feff}{text}").into(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            b"caf\xe9\r\n\x935 \x80\x94\rend".into(),
        ];
        for file in files {
            assert_eq!(decode(file), "café\n“5 €”\nend");
        }
    }

    #[test]
    fn broken_utf16_is_marked() {
        assert_eq!(decode(b"\xff\xfea\0\0\xd8b".into()), "a\u{fffd}\u{fffd}");
    }
}
