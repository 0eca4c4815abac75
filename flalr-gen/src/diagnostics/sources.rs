//! The texts that a grammar was read from.

use std::{
    fmt,
    ops::Range,
    path::PathBuf,
    sync::{Arc, OnceLock},
};

use super::Diagnostic;
use crate::ir::Place;

/// The texts that [`Place`]s point into. Cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    list: Vec<Arc<Source>>,
    /// Doubts about how the files were read, until the grammar takes them.
    pub(crate) warnings: Vec<Diagnostic>,
    /// If present, the only files that may be read.
    pub(crate) readable: Option<Vec<PathBuf>>,
}

/// A grammar, an imported grammar or a lexicon.
#[derive(Debug)]
pub struct Source {
    /// What messages call it.
    pub name: String,
    /// The file, if it came from one.
    pub path: Option<PathBuf>,
    /// The decoded text. The body of a macro has none: its places count tokens.
    pub text: Option<String>,
    line_starts: OnceLock<Vec<usize>>,
}

/// A position in a grammar or a lexicon. It displays as `file:line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location<'a> {
    /// The file's path as it was given, or a name for text that came from no file.
    pub file: &'a str,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

impl Sources {
    /// Adds a source, and returns the number that its places carry.
    pub fn add(&mut self, name: String, path: Option<PathBuf>, text: Option<String>) -> u32 {
        self.list.push(Arc::new(Source { name, path, text, line_starts: OnceLock::new() }));
        self.list.len() as u32
    }

    /// The source with this number.
    pub fn get(&self, source: u32) -> Option<&Arc<Source>> {
        self.list.get((source as usize).checked_sub(1)?)
    }

    /// The text of the source with this number.
    pub fn text(&self, source: u32) -> &str {
        self.get(source).map_or("", |source| source.as_str())
    }

    /// Every source, in the order read.
    pub fn iter(&self) -> impl Iterator<Item = &Source> {
        self.list.iter().map(Arc::as_ref)
    }

    /// The file and line of `place`, without the cost of its column.
    pub(crate) fn locate_line(&self, place: Place) -> Option<(&str, usize)> {
        let source = self.get(place.source).filter(|source| source.text.is_some())?;
        Some((&source.name, source.line_of(source.range(place).start) + 1))
    }

    /// Where `place` starts, if it lies in a text.
    pub fn locate(&self, place: Place) -> Option<Location<'_>> {
        let source = self.get(place.source)?;
        let text = source.text.as_deref()?;
        let start = source.range(place).start;
        let line = source.line_of(start);
        let column = text[source.line(line).start..start].chars().count() + 1;
        Some(Location { file: &source.name, line: line + 1, column })
    }
}

impl Source {
    /// The text, which is empty for a macro.
    pub fn as_str(&self) -> &str {
        self.text.as_deref().unwrap_or_default()
    }

    /// The bytes of `place`, kept within the text and on character boundaries.
    pub(super) fn range(&self, place: Place) -> Range<usize> {
        let text = self.as_str();
        let floor = |offset: u32| {
            let offsets = 0..=text.len().min(offset as usize);
            offsets.rev().find(|&offset| text.is_char_boundary(offset)).unwrap_or(0)
        };
        floor(place.start)..floor(place.end.max(place.start))
    }

    /// The line, from 0, that holds the byte at `offset`.
    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset) - 1
    }

    /// The bytes of a line, without its line break.
    pub(super) fn line(&self, line: usize) -> Range<usize> {
        let starts = self.line_starts();
        starts[line]..starts.get(line + 1).map_or(self.as_str().len(), |next| next - 1)
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let later = self.as_str().match_indices('\n').map(|(offset, _)| offset + 1);
            std::iter::once(0).chain(later).collect()
        })
    }
}
