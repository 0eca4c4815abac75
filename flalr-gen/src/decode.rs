//! Text from files as people save them. Every reader of a file decodes it here.

use std::{borrow::Cow, fs, io, path::Path};

use unicode_normalization::{UnicodeNormalization, is_nfd};

use crate::{
    diagnostics::{Diagnostic, Sources},
    ir::Place,
};

/// How many characters from the start are searched for a NUL. Later ones may be meant.
const SNIFFED: usize = 4;

const NUL_BYTES: &str =
    "it holds NUL bytes; if it is UTF-16 with no byte-order mark, or UTF-32, save it as UTF-8";

/// What Windows-1252 has at 0x80 to 0x9F, where it differs from Latin-1.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// A [`decode`]d grammar, lexicon or treebank.
pub struct Decoded {
    /// The text.
    pub text: String,
    /// Where in `text` the first byte is that kept a file with UTF-8 in it from being read as that.
    stray_byte: Option<usize>,
}

impl Decoded {
    /// Reads a file.
    pub fn read(path: &Path) -> io::Result<Self> {
        let bytes = fs::read(path)?;
        let stray_byte =
            stray_byte(&bytes).map(|at| unify_line_breaks(windows_1252(&bytes[..at])).len());
        let mut text = decode(bytes);
        // Files that were joined end to end have a mark where each began.
        if text.contains("\n\u{feff}") {
            text = text.replace("\n\u{feff}", "\n");
        }
        Ok(Self { text, stray_byte })
    }

    /// Refuses what is no text in any encoding that can be told.
    pub fn checked(self) -> io::Result<Self> {
        if self.text.chars().take(SNIFFED).any(|character| character == '\0') {
            return Err(io::Error::new(io::ErrorKind::InvalidData, NUL_BYTES));
        }
        Ok(self)
    }

    /// Adds the text to `sources`. Returns its number, and a warning if its encoding is in doubt.
    pub fn add_to(self, sources: &mut Sources, path: &Path) -> (u32, Option<Diagnostic>) {
        let source = sources.add(path.display().to_string(), Some(path.into()), Some(self.text));
        let warning = self.stray_byte.map(|at| {
            let message = "this byte is not UTF-8, so the whole file is read as Windows-1252";
            Diagnostic::new(Place::new(source, at..at), message).help(
                "other letters in the file look like UTF-8, and are misread: save it as UTF-8",
            )
        });
        (source, warning)
    }
}

/// Why an input may be misread. It is still parsed, since a grammar can ask for any character.
pub fn doubt(bytes: &[u8]) -> Option<&'static str> {
    if !has_mark(bytes) && bytes.iter().take(SNIFFED).any(|&byte| byte == 0) {
        return Some(NUL_BYTES);
    }
    stray_byte(bytes).map(
        |_| "it looks like UTF-8 with a stray byte, but is read as Windows-1252; save it as UTF-8",
    )
}

fn has_mark(bytes: &[u8]) -> bool {
    matches!(bytes, [0xEF, 0xBB, 0xBF, ..] | [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..])
}

/// A name or a word with its accents composed, so that it is the same however it was saved.
///
/// Text that is not wholly decomposed stays as it is: a literal matches only the form that it has
/// and the two normal ones, so composing it would lose the form that was written.
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || !is_nfd(text) { text.into() } else { text.nfc().collect() }
}

/// The first byte that is not UTF-8, if the file has no mark and as many letters that are.
fn stray_byte(bytes: &[u8]) -> Option<usize> {
    let first = str::from_utf8(bytes).err()?.valid_up_to();
    let letters = |text: &str| text.chars().filter(|character| !character.is_ascii()).count();
    let valid: usize = bytes.utf8_chunks().map(|chunk| letters(chunk.valid())).sum();
    let invalid = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    (valid >= invalid && !has_mark(bytes)).then_some(first)
}

/// Reads and [`decode`]s a file.
pub fn read(path: &Path) -> io::Result<String> {
    fs::read(path).map(decode)
}

/// The text of a file, with no byte-order mark and with every line break made `\n`.
pub fn decode(bytes: Vec<u8>) -> String {
    unify_line_breaks(decode_characters(bytes))
}

/// The text of a file, with no byte-order mark and with its line breaks as they are.
///
/// A mark selects UTF-8 or UTF-16. With none, the text is UTF-8 if it can be, else Windows-1252.
pub fn decode_characters(bytes: Vec<u8>) -> String {
    match bytes.as_slice() {
        [0xEF, 0xBB, 0xBF, rest @ ..] => String::from_utf8_lossy(rest).into_owned(),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| windows_1252(error.as_bytes())),
    }
}

/// Makes each CRLF and each lone CR a `\n`.
pub fn unify_line_breaks(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// Decodes bytes that are known not to be UTF-8.
pub fn windows_1252(bytes: &[u8]) -> String {
    let character = |&byte: &u8| match byte {
        0x80..=0x9F => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    bytes.iter().map(character).collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd_byte) = bytes.as_chunks();
    char::decode_utf16(pairs.iter().copied().map(unit))
        .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
        .chain(odd_byte.iter().map(|_| char::REPLACEMENT_CHARACTER))
        .collect()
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
