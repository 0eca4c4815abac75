//! The encodings that a user can name.
//!
//! Unicode's and Windows-1252 are decoded here. The tables of the others are slow to compile, so
//! they come only with the feature `encodings`.

use std::{fmt, str::FromStr};

use crate::Error;

/// What Windows-1252 has at 0x80 to 0x9F, where it differs from Latin-1.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// The encoding of a file, parsed from a name such as `"windows-1251"`, `"gbk"` or `"shift_jis"`.
///
/// All but UTF-8, UTF-16 and Windows-1252 need this crate's feature `encodings`.
///
/// ```
/// let options = flalr_gen::Options::new().encoding("utf-16le".parse()?);
/// # Ok::<(), flalr_gen::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
    #[cfg(feature = "encodings")]
    Other(&'static encoding_rs::Encoding),
}

impl Encoding {
    pub(super) const UTF_8: Self = Self(Kind::Utf8);
    pub(super) const WINDOWS_1252: Self = Self(Kind::Windows1252);

    /// The encoding whose byte-order mark `bytes` start with.
    pub(super) fn by_mark(bytes: &[u8]) -> Option<Self> {
        let marked = [Kind::Utf8, Kind::Utf16Le, Kind::Utf16Be].map(Self);
        marked.into_iter().find(|encoding| bytes.starts_with(encoding.mark()))
    }

    /// Its byte-order mark, which is empty unless it is one of Unicode's.
    #[doc(hidden)]
    pub fn mark(self) -> &'static [u8] {
        match self.0 {
            Kind::Utf8 => b"\xEF\xBB\xBF",
            Kind::Utf16Le => b"\xFF\xFE",
            Kind::Utf16Be => b"\xFE\xFF",
            _ => b"",
        }
    }

    pub(super) fn is_utf16(self) -> bool {
        matches!(self.0, Kind::Utf16Le | Kind::Utf16Be)
    }

    /// The text without its mark, and with U+FFFD for bytes that are no character.
    pub(super) fn decode(self, bytes: &[u8]) -> String {
        let bytes = bytes.strip_prefix(self.mark()).unwrap_or(bytes);
        match self.0 {
            Kind::Utf8 => String::from_utf8_lossy(bytes).into_owned(),
            Kind::Utf16Le => utf16(bytes, u16::from_le_bytes),
            Kind::Utf16Be => utf16(bytes, u16::from_be_bytes),
            Kind::Windows1252 => bytes.iter().copied().map(windows_1252).collect(),
            #[cfg(feature = "encodings")]
            Kind::Other(encoding) => encoding.decode_without_bom_handling(bytes).0.into_owned(),
        }
    }

    /// The code page in which `sample`, which is not UTF-8, reads most like some language.
    #[cfg(feature = "encodings")]
    pub(super) fn likeliest(sample: &[u8]) -> Option<Self> {
        use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        // The sample may end inside a character, so it is not declared to be all.
        detector.feed(sample, false);
        Self::named(detector.guess(None, Utf8Detection::Deny).name())
    }

    #[cfg(not(feature = "encodings"))]
    pub(super) fn likeliest(_: &[u8]) -> Option<Self> {
        None
    }

    fn named(name: &str) -> Option<Self> {
        let name = name.trim().to_ascii_lowercase();
        Some(Self(match name.replace(['-', '_'], "").as_str() {
            "utf8" | "utf8sig" => Kind::Utf8,
            "utf16" | "utf16le" => Kind::Utf16Le,
            "utf16be" => Kind::Utf16Be,
            "windows1252" | "cp1252" | "latin1" | "iso88591" => Kind::Windows1252,
            _ => return Self::from_library(&name),
        }))
    }

    #[cfg(feature = "encodings")]
    fn from_library(name: &str) -> Option<Self> {
        // The Encoding Standard lacks the numbers by which Windows and Python know these.
        let label = match name {
            "cp874" => "windows-874",
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            label => label,
        };
        let encoding = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())?;
        let is_own = matches!(encoding.name(), "UTF-8" | "UTF-16LE" | "UTF-16BE" | "windows-1252");
        if is_own { Self::named(encoding.name()) } else { Some(Self(Kind::Other(encoding))) }
    }

    #[cfg(not(feature = "encodings"))]
    fn from_library(_: &str) -> Option<Self> {
        None
    }
}

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let advice = if cfg!(feature = "encodings") {
            "write a name such as utf-16le, windows-1251, gbk or shift_jis"
        } else {
            "all but utf-8, utf-16 and windows-1252 need the Cargo feature `encodings`"
        };
        Self::named(name)
            .ok_or_else(|| Error::unlocated(format!("unknown encoding `{name}`: {advice}")))
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self.0 {
            Kind::Utf8 => "UTF-8",
            Kind::Utf16Le => "UTF-16LE",
            Kind::Utf16Be => "UTF-16BE",
            Kind::Windows1252 => "windows-1252",
            #[cfg(feature = "encodings")]
            Kind::Other(encoding) => encoding.name(),
        })
    }
}

fn windows_1252(byte: u8) -> char {
    match byte {
        0x80..=0x9F => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd_byte) = bytes.as_chunks();
    char::decode_utf16(pairs.iter().copied().map(unit))
        .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
        .chain(odd_byte.iter().map(|_| char::REPLACEMENT_CHARACTER))
        .collect()
}
