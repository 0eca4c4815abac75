//! Python's syntax that the regex crate lacks.
//!
//! That crate's parser stops at each piece of it. The piece is noted and replaced by a stand-in,
//! and the parser runs again. So nothing here needs to know of classes, escapes or comments.

use regex_syntax::ast::{Ast, Error, ErrorKind, parse::ParserBuilder};
use rustc_hash::FxHashMap;
use unicode_normalization::{UnicodeNormalization, is_nfd};

use super::{Fault, Look};

/// The most extensions in one pattern. Each costs a run of the parser.
const MAX_EXTENSIONS: usize = 500;

/// What a stand-in stands for.
#[derive(Clone)]
pub enum Extension {
    Look(Look),
    Atomic,
    Numbered(u32),
    Named(String),
    EndOfText,
}

pub struct Parsed {
    /// The pattern with its stand-ins: `(?:` opens a group, and `\A` is anything else.
    pub text: String,
    pub ast: Ast,
    /// By the offset of their stand-ins.
    pub extensions: FxHashMap<usize, Extension>,
}

pub fn parse(pattern: &str) -> Result<Parsed, Fault> {
    let (mut text, mut extensions) = (pattern.to_owned(), FxHashMap::default());
    while extensions.len() <= MAX_EXTENSIONS {
        let error = match ParserBuilder::new().empty_min_range(true).build().parse(&text) {
            Ok(ast) => return Ok(Parsed { text, ast, extensions }),
            Err(error) => error,
        };
        // Saved with its accents decomposed, `[à-ÿ]` has a range from an accent down to `y`.
        if *error.kind() == ErrorKind::ClassRangeInvalid && is_nfd(pattern) {
            let composed: String = pattern.nfc().collect();
            if composed != pattern {
                return parse(&composed);
            }
        }
        let (start, len, extension) = recognise(&text, &error)?;
        let opens_group = matches!(extension, Extension::Look(_) | Extension::Atomic);
        text.replace_range(start..start + len, if opens_group { "(?:" } else { r"\A" });
        extensions.insert(start, extension);
    }
    let cause = format!("it has more than {MAX_EXTENSIONS} look-arounds and backreferences");
    Err(Fault::new(cause, "split it into several spellings"))
}

/// The start and the length of the extension at which the parser stopped.
fn recognise(text: &str, error: &Error) -> Result<(usize, usize, Extension), Fault> {
    let span = error.span().start.offset..error.span().end.offset;
    let (before, rest) = text.split_at(span.start);
    match error.kind() {
        ErrorKind::UnsupportedLookAround => {
            let opener = &text[span.clone()];
            let look = Look { is_behind: opener.contains('<'), is_negated: opener.ends_with('!') };
            Ok((span.start, span.len(), Extension::Look(look)))
        }
        ErrorKind::UnsupportedBackreference => {
            let digits = rest[1..].bytes().take_while(u8::is_ascii_digit).count();
            match rest[1..=digits].parse() {
                Ok(group) if digits <= 2 && !rest.starts_with(r"\0") => {
                    Ok((span.start, 1 + digits, Extension::Numbered(group)))
                }
                _ => Err(Fault::new(
                    format!("`{}` is no backreference", &rest[..=digits]),
                    r"write a character's code as in `\x1B`, and `(?:\1)0` for a digit after `\1`",
                )),
            }
        }
        ErrorKind::EscapeUnrecognized if rest.starts_with(r"\Z") => {
            Ok((span.start, 2, Extension::EndOfText))
        }
        ErrorKind::FlagUnrecognized if before.ends_with("(?") => {
            let named = rest.strip_prefix("P=").and_then(|rest| rest.split_once(')'));
            match named {
                Some((name, _)) => {
                    Ok((span.start - 2, "(?P=)".len() + name.len(), Extension::Named(name.into())))
                }
                None if rest.starts_with('>') => Ok((span.start - 2, 3, Extension::Atomic)),
                None => Err(Fault::new(error.kind(), FLAGS)),
            }
        }
        kind => Err(Fault::of_syntax(kind)),
    }
}

const FLAGS: &str = "the flags are `i`, `m`, `s`, `x`, `U`, and `-u` for ASCII; \
    there are no conditional groups, and comments need `(?x)` and `#`";
