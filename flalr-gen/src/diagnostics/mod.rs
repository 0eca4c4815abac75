//! What is wrong with a grammar, and where.
//!
//! A pass reports a [`Diagnostic`], which holds only [`Place`]s. Joined with the [`Sources`] that
//! the places point into, it becomes the [`Error`] or [`Warning`] that a user sees.

mod render;
mod sources;

use std::fmt;

pub use sources::{Location, Source, Sources};

use crate::ir::Place;

/// One fault or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// What is wrong, in lower case and with no full stop.
    pub message: String,
    /// Where; the default is nowhere.
    pub place: Place,
    /// Other places that bear on it.
    pub labels: Vec<(Place, String)>,
    /// What to do about it.
    pub help: Vec<String>,
}

impl Diagnostic {
    /// A diagnostic with no labels and no help.
    pub fn new(place: Place, message: impl Into<String>) -> Self {
        Self { message: message.into(), place, labels: Vec::new(), help: Vec::new() }
    }

    /// Adds a remark on another place.
    #[must_use]
    pub fn label(mut self, place: Place, text: impl Into<String>) -> Self {
        self.labels.push((place, text.into()));
        self
    }

    /// Adds advice.
    #[must_use]
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }
}

impl From<Diagnostic> for Vec<Diagnostic> {
    fn from(diagnostic: Diagnostic) -> Self {
        vec![diagnostic]
    }
}

/// Why a grammar could not be read, compiled or written.
///
/// `Display` shows each fault with its file, line, column, source line and remedy. So does `Debug`,
/// so that a build script can return the error from `main`.
///
/// ```
/// let error = flalr_gen::Grammar::from_text("S -> Missing;").unwrap_err();
/// assert!(error.message().contains("Missing"));
/// assert_eq!(error.location().map(|place| (place.line, place.column)), Some((1, 6)));
/// ```
#[derive(Clone)]
pub struct Error {
    /// Never empty.
    faults: Vec<Diagnostic>,
    sources: Sources,
}

impl Error {
    /// The most faults that are shown; past the first few they only hide the first.
    const SHOWN: usize = 20;

    /// An error made of one [`Diagnostic`] or of a non-empty `Vec` of them.
    #[doc(hidden)]
    pub fn new(faults: impl Into<Vec<Diagnostic>>, sources: &Sources) -> Self {
        let faults = faults.into();
        assert!(!faults.is_empty(), "an error needs a fault");
        Self { faults, sources: sources.clone() }
    }

    /// An error that lies in no source.
    #[doc(hidden)]
    pub fn unlocated(message: impl Into<String>) -> Self {
        Self::new(Diagnostic::new(Place::default(), message), &Sources::default())
    }

    #[doc(hidden)]
    pub fn faults(&self) -> &[Diagnostic] {
        &self.faults
    }

    #[doc(hidden)]
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// The first fault, in one line.
    pub fn message(&self) -> &str {
        &self.faults[0].message
    }

    /// Where the first fault is, unless it concerns a whole file.
    pub fn location(&self) -> Option<Location<'_>> {
        self.sources.locate(self.faults[0].place)
    }

    /// The same text as `Display`, coloured for a terminal.
    pub fn to_ansi(&self) -> String {
        self.render(true)
    }

    fn render(&self, is_coloured: bool) -> String {
        let shown = self.faults.iter().take(Self::SHOWN);
        let mut parts: Vec<_> =
            shown.map(|fault| render::error(fault, &self.sources, is_coloured)).collect();
        if self.faults.len() > Self::SHOWN {
            parts.push(format!("and {} more errors", self.faults.len() - Self::SHOWN));
        }
        parts.join("\n\n")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `main` and `unwrap` have already begun a line.
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}

/// Something in a grammar that is legal but probably not meant, such as an unused rule.
///
/// `Display` shows it with its file, line, column, source line and remedy.
#[derive(Clone)]
pub struct Warning {
    diagnostic: Diagnostic,
    sources: Sources,
}

impl Warning {
    #[doc(hidden)]
    pub fn new(diagnostic: Diagnostic, sources: &Sources) -> Self {
        Self { diagnostic, sources: sources.clone() }
    }

    #[doc(hidden)]
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }

    /// The warning in one line.
    pub fn message(&self) -> &str {
        &self.diagnostic.message
    }

    /// Where it applies, unless it concerns the whole grammar.
    pub fn location(&self) -> Option<Location<'_>> {
        self.sources.locate(self.diagnostic.place)
    }

    /// The same text as `Display`, coloured for a terminal.
    pub fn to_ansi(&self) -> String {
        render::warning(&self.diagnostic, &self.sources, true)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&render::warning(&self.diagnostic, &self.sources, false))
    }
}

impl fmt::Debug for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
