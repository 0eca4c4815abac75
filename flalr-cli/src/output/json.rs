//! JSON, one value a line, written as it is produced.

use std::{
    fmt::Display,
    io::{self, Write},
};

use flalr_gen::Warning;
use flalr_report::model::is_unprintable;
use serde::{Serialize, Serializer};
use serde_json::{Value, json, ser::Formatter};

/// Writes `value` and a line break.
pub fn write_line(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, Escaping))?;
    out.write_all(b"\n")
}

/// A warning with its place.
pub fn warning(warning: &Warning) -> Value {
    let location = warning.location();
    json!({
        "message": warning.message(),
        "file": location.map(|location| location.file),
        "line": location.map(|location| location.line),
        "column": location.map(|location| location.column),
    })
}

/// Serializes as the string that the value displays as, without building that string.
pub struct Displayed<T>(pub T);

impl<T: Display> Serialize for Displayed<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// Serializes as a list of what the function yields, without collecting it.
pub struct Listed<F>(pub F);

impl<F: Fn() -> I, I: IntoIterator<Item: Serialize>> Serialize for Listed<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

/// Also escapes the characters that JSON allows but a terminal or a reader of lines acts on.
struct Escaping;

impl Formatter for Escaping {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        mut rest: &str,
    ) -> io::Result<()> {
        if !rest.is_ascii() || rest.contains('\x7f') {
            while let Some((at, found)) = rest.char_indices().find(|&(_, c)| is_unprintable(c)) {
                write!(out, "{}\\u{:04x}", &rest[..at], u32::from(found))?;
                rest = &rest[at + found.len_utf8()..];
            }
        }
        out.write_all(rest.as_bytes())
    }
}
