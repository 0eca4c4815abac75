//! Signs that a file is being read in the wrong encoding.

use std::fmt;

use super::{Decoder, Encoding};

/// How many bytes are searched for signs of another code page.
const SAMPLE: usize = 1 << 16;

/// Why a text may be misread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// It starts as UTF-16 with no mark does, or UTF-32.
    NulBytes,
    /// It is UTF-8 but for a few bytes, which made all of it be read as Windows-1252.
    StrayByte,
    /// Some bytes are no character in the encoding that its mark or the user named.
    Malformed(Encoding),
    /// It is sound UTF-8, and the user named this encoding.
    LooksLikeUtf8(Encoding),
    /// It reads badly as Windows-1252; with the encoding in which it reads best, if that is known.
    OtherCodePage(Option<Encoding>),
}

impl Doubt {
    /// What to do about it. `naming` says how a user names the given encoding for such a file.
    pub fn cure(self, naming: fn(&str) -> String) -> String {
        let name = match self {
            Self::StrayByte | Self::Malformed(Encoding::UTF_8) => {
                return "retype the damaged character, and save the file as UTF-8".into();
            }
            Self::LooksLikeUtf8(_) => return "if it is UTF-8, name no encoding for it".into(),
            Self::NulBytes => "utf-16le".into(),
            Self::OtherCodePage(Some(likely)) => likely.to_string().to_lowercase(),
            Self::OtherCodePage(None) | Self::Malformed(_) => "NAME".into(),
        };
        format!("save it as UTF-8, or name its encoding with {}", naming(&name))
    }

    /// Where in `text`, which was decoded from `bytes`, the trouble starts.
    pub(super) fn offset(self, bytes: &[u8], text: &str) -> usize {
        let first = match self {
            Self::StrayByte => {
                let sound = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
                Some(Encoding::WINDOWS_1252.decode(sound.as_bytes()).len())
            }
            Self::Malformed(_) => text.find(char::REPLACEMENT_CHARACTER),
            _ => text.find(|character: char| !character.is_ascii()),
        };
        first.unwrap_or(0)
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const READ: &str = "the file is read as Windows-1252, but looks like";
        match self {
            Self::NulBytes => {
                f.write_str("it holds NUL bytes, like UTF-16 with no byte-order mark, or UTF-32")
            }
            Self::StrayByte => write!(f, "{READ} UTF-8 with a stray byte"),
            Self::Malformed(encoding) => {
                write!(f, "the file has a stray byte that is not {encoding}, which is read as �")
            }
            Self::LooksLikeUtf8(named) => {
                write!(f, "the file is read as {named}, but looks like UTF-8")
            }
            Self::OtherCodePage(Some(likely)) => write!(f, "{READ} {likely}"),
            Self::OtherCodePage(None) => {
                write!(f, "{READ} another code page, such as windows-1251, GBK or Shift_JIS")
            }
        }
    }
}

impl Decoder {
    /// Why the whole file `bytes` may be misread.
    pub fn doubt(self, bytes: &[u8]) -> Option<Doubt> {
        self.damage(bytes).or_else(|| self.misfit(bytes))
    }

    /// The doubts that one line is enough to raise.
    pub fn damage(self, bytes: &[u8]) -> Option<Doubt> {
        let named = self.named(bytes);
        if !named.is_some_and(Encoding::is_utf16) && starts_with_nul(bytes) {
            return Some(Doubt::NulBytes);
        }
        let Some(named) = named else { return has_stray_byte(bytes).then_some(Doubt::StrayByte) };
        let is_malformed = match named {
            Encoding::UTF_8 => str::from_utf8(bytes).is_err(),
            _ => named.decode(bytes).contains(char::REPLACEMENT_CHARACTER),
        };
        let is_utf8 = named.mark().is_empty() && str::from_utf8(bytes).is_ok();
        is_malformed.then_some(if is_utf8 { Doubt::LooksLikeUtf8 } else { Doubt::Malformed }(named))
    }

    /// The doubts that come of statistics, and so want all the text that is at hand.
    pub fn misfit(self, bytes: &[u8]) -> Option<Doubt> {
        match (self.named(bytes), str::from_utf8(bytes)) {
            (Some(named), Ok(text)) if named.mark().is_empty() && !text.is_ascii() => {
                Some(Doubt::LooksLikeUtf8(named))
            }
            (None, Err(_)) => other_code_page(bytes),
            _ => None,
        }
    }
}

/// Only the first few bytes count. A later NUL may be meant.
pub(super) fn starts_with_nul(bytes: &[u8]) -> bool {
    bytes.iter().take(4).any(|&byte| byte == 0)
}

/// Whether `bytes` are not UTF-8, but have as many letters that are as sequences that are not.
fn has_stray_byte(bytes: &[u8]) -> bool {
    if str::from_utf8(bytes).is_ok() {
        return false;
    }
    let letters = |text: &str| text.chars().filter(|character| !character.is_ascii()).count();
    let valid: usize = bytes.utf8_chunks().map(|chunk| letters(chunk.valid())).sum();
    valid >= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

fn other_code_page(bytes: &[u8]) -> Option<Doubt> {
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    let from_first_sign = lines.flat_map(|line| {
        let first = line.iter().position(|byte| !byte.is_ascii()).unwrap_or(0);
        // A long line is entered a word or so before it.
        &line[first.saturating_sub(32)..]
    });
    let sample: Vec<u8> = from_first_sign.copied().take(SAMPLE).collect();
    let western = Encoding::WINDOWS_1252.decode(&sample);
    let likely = Encoding::likeliest(&sample).filter(|likely| likely.decode(&sample) != western);
    (likely.is_some() || is_garbled(&western)).then_some(Doubt::OtherCodePage(likely))
}

/// Whether a third of the words that go beyond ASCII are such as no Western language has.
fn is_garbled(text: &str) -> bool {
    let words = text.split(|character: char| character.is_ascii() && !character.is_alphabetic());
    let words: Vec<_> = words.filter(|word| !word.is_ascii()).collect();
    3 * words.iter().filter(|word| is_garbled_word(word)).count() >= words.len().max(1)
}

/// Other scripts come out as runs of accented letters, and other Latin letters as signs.
fn is_garbled_word(word: &str) -> bool {
    let is_punctuation = |character| "‘’‚“”„‹›«»´–—…·¡¿\u{a0}\u{ad}".contains(character);
    let letters: Vec<_> = word.chars().filter(|&character| !is_punctuation(character)).collect();
    let is_sign = |character: char| !character.is_alphabetic() || character == 'ƒ';
    letters.windows(3).any(|three| {
        three.iter().all(|letter| !letter.is_ascii()) || is_sign(three[1]) && !is_sign(three[2])
    })
}

#[cfg(test)]
mod tests {
    use super::is_garbled;

    #[test]
    fn other_code_pages_are_told_from_western_text_without_tables() {
        for text in ["âðåìÿ,n", "Ê±¼ä,n", "ƒeƒŒƒr,n", "ma³y,adj", "‚±‚ñ‚É‚¿‚Í"]
        {
            assert!(is_garbled(text), "{text}");
        }
        for text in ["informação", "«été»", "jäätelö größe", "5 € 20°C m² ½", "l’œuvre…", "¿Él?"]
        {
            assert!(!is_garbled(text), "{text}");
        }
    }
}
