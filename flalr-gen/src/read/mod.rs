//! From a file of any format to a grammar that is yet to be checked.

mod degrees;
mod gr;
mod lark;
pub(crate) mod lexicon;
mod nltk;
mod word_grammar;
mod yacc;

use std::{
    io,
    path::{Path, PathBuf},
};

pub(crate) use degrees::Degrees;

pub use self::lark::{Indenter, LarkOptions};
use crate::{
    Options,
    decode::Decoder,
    diagnostics::{Diagnostic, Sources},
    ir::{Cfg, Place},
};

const FEATURES_HELP: &str = "write the grammar as `.flalr`, where a context states agreement: \
    `V -> Vsg / Nsg _;`";

/// The notation of a grammar.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// flalr's own language, for any extension that is not listed below.
    #[default]
    Flalr,
    /// NLTK's context-free grammars, `.cfg`.
    Cfg,
    /// NLTK's probabilistic grammars, `.pcfg`.
    Pcfg,
    /// Lines of `weight lhs rhs…`, `.gr`.
    Gr,
    /// yacc and Bison, `.y`, `.yy`, `.ypp` or `.yxx`.
    Yacc,
    /// Lark, `.lark`.
    Lark,
}

impl Format {
    /// The format in which the file at `path` would be read, unless it would be refused.
    #[doc(hidden)]
    pub fn by_extension(path: &Path) -> Option<Self> {
        Self::of(path, Place::default()).ok()
    }

    /// The format that the extension of `path` names. A refusal is reported at `place`.
    pub(crate) fn of(path: &Path, place: Place) -> Result<Self, Diagnostic> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        Ok(match extension.as_str() {
            "cfg" => Self::Cfg,
            "pcfg" => Self::Pcfg,
            "gr" => Self::Gr,
            "y" | "yy" | "ypp" | "yxx" => Self::Yacc,
            "lark" => Self::Lark,
            "fcfg" => {
                let path = path.display();
                let message =
                    format!("{path} is a feature grammar (.fcfg), which is not supported");
                return Err(Diagnostic::new(place, message).help(FEATURES_HELP));
            }
            _ => Self::Flalr,
        })
    }
}

/// A grammar in another tool's format, with the reader's warnings; `None` for flalr's own.
pub(crate) fn foreign(
    format: Format,
    source: u32,
    sources: &mut Sources,
    options: &Options,
) -> Result<Option<(Cfg, Vec<Diagnostic>)>, Vec<Diagnostic>> {
    let (text, degrees) = (sources.text(source), Degrees::of_rules(options));
    Ok(Some(match format {
        Format::Flalr => return Ok(None),
        Format::Cfg => (nltk::read(text, source, None)?, Vec::new()),
        Format::Pcfg => (nltk::read(text, source, Some(degrees))?, Vec::new()),
        Format::Gr => (gr::read(text, source, degrees)?, Vec::new()),
        Format::Yacc => yacc::read(text, source)?,
        Format::Lark => lark::read(source, sources, options)?,
    }))
}

/// Adds the file at `path` to `sources`, and returns its number. A failure is reported at `place`.
/// `naming` says how a user would name its encoding.
pub(crate) fn file(
    path: &Path,
    place: Place,
    decoder: Decoder,
    naming: fn(&str) -> String,
    sources: &mut Sources,
) -> Result<u32, Diagnostic> {
    let name = path.display().to_string();
    if let Some(readable) = &sources.readable
        && !readable.iter().any(|known| identity(known) == identity(path))
    {
        return Err(Diagnostic::new(place, format!("only a saved grammar may name `{name}`"))
            .help("put this line in a file, and open that with `flalr play FILE`"));
    }
    let read = || {
        // A place holds 32 bits of offset, and decoding can triple the size.
        if path.metadata()?.len() > u64::from(u32::MAX / 3) {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        decoder.read(path)?.checked()
    };
    match read() {
        Ok(decoded) => {
            let (source, warning) = decoded.add_to(sources, path, naming);
            sources.warnings.extend(warning);
            Ok(source)
        }
        Err(error) => Err(Diagnostic::new(place, format!("cannot read {name}: {error}"))),
    }
}

/// The fault to report if `character` is a word processor's quote.
pub(crate) fn curly_quote(character: char, place: Place) -> Option<Diagnostic> {
    "“”„‟‘’‚‛«»".contains(character).then(|| {
        Diagnostic::new(place, format!("`{character}` is a curly quote")).help(
            "replace the curly quotes with straight ones (\"), and turn off smart quotes in the editor",
        )
    })
}

/// The fault to report if a literal that went wrong was meant to end at a word processor's quote.
/// `rest` is the part of `text` after its opening quote.
pub(crate) fn curly_closing_quote(source: u32, text: &str, rest: &str) -> Option<Diagnostic> {
    let line = rest.lines().next()?;
    let (at, quote) = line.char_indices().find(|(_, character)| "”’“‘".contains(*character))?;
    curly_quote(quote, Place::of(source, text, &line[at..at + quote.len_utf8()]))
}

/// What is the same for every path to one file.
pub(crate) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}
