//! A text, and its offsets as Python counts them.

use std::{
    ops::Range,
    sync::{Arc, OnceLock},
};

use pyo3::{
    exceptions::PyTypeError,
    prelude::*,
    types::{PyByteArray, PyBytes, PyList, PyString, PyTuple},
};

/// The bytes between two places whose offsets in characters are kept.
const STRIDE: usize = 64;

pub struct Input {
    pub text: String,
    /// The characters before each multiple of [`STRIDE`], unless the text is ASCII.
    counts: OnceLock<Option<Vec<usize>>>,
    /// Where each line but the first starts, in characters.
    line_starts: OnceLock<Vec<usize>>,
}

impl Input {
    pub fn new(text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { text: text.into(), counts: OnceLock::new(), line_starts: OnceLock::new() })
    }

    /// A range of bytes, in characters.
    pub fn span(&self, bytes: Range<usize>) -> (usize, usize) {
        (self.offset(bytes.start), self.offset(bytes.end))
    }

    /// The line and the column of a character that is not before the line `least`. All count from 1.
    pub fn line_and_column(&self, offset: usize, least: usize) -> (usize, usize) {
        let starts = self.line_starts.get_or_init(|| {
            self.text.match_indices('\n').map(|(at, _)| self.offset(at + 1)).collect()
        });
        let breaks = match starts.get(least - 1) {
            Some(&next) if next <= offset => starts.partition_point(|&start| start <= offset),
            _ => least - 1,
        };
        (breaks + 1, offset - starts[..breaks].last().unwrap_or(&0) + 1)
    }

    fn offset(&self, byte: usize) -> usize {
        let bytes = self.text.as_bytes();
        let byte = byte.min(bytes.len());
        let counts = self.counts.get_or_init(|| {
            (!bytes.is_ascii()).then(|| {
                let totals = bytes.chunks(STRIDE).scan(0, |total, chunk| {
                    *total += characters(chunk);
                    Some(*total)
                });
                [0].into_iter().chain(totals).collect()
            })
        });
        let Some(counts) = counts else { return byte };
        counts[byte / STRIDE] + characters(&bytes[byte - byte % STRIDE..byte])
    }
}

/// An argument that must be a `str`. What is often given in its place gets advice.
pub fn text<'a>(given: &'a Bound<'_, PyAny>) -> PyResult<&'a str> {
    if let Ok(text) = given.cast::<PyString>() {
        return text.to_str();
    }
    let advice = if given.is_instance_of::<PyBytes>() || given.is_instance_of::<PyByteArray>() {
        "; decode it first"
    } else if given.is_instance_of::<PyList>() || given.is_instance_of::<PyTuple>() {
        "; join the words with blanks, or give several texts to parse_many"
    } else if given.hasattr("__fspath__")? {
        "; read the file first, or for a grammar use Parser.load"
    } else if given.hasattr("productions")? {
        "; give the text that NLTK's grammar was made from"
    } else {
        ""
    };
    Err(PyTypeError::new_err(format!("expected a str, not {}{advice}", given.get_type().name()?)))
}

fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}
