//! Reads JSON from standard input into a typed value.
//!
//! `echo '{"a": [1, "two"]}' | cargo run -p json-value`

#![forbid(unsafe_code)]

use std::{borrow::Cow, fmt, io, process::ExitCode};

mod json {
    use std::borrow::Cow;

    use super::{LoneSurrogate, Value, unescape};

    flalr_runtime::include_grammar!("json");
}

/// A string without escapes is not copied.
#[derive(Debug, PartialEq)]
enum Value<'input> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'input, str>),
    Array(Vec<Value<'input>>),
    Object(Vec<(Cow<'input, str>, Value<'input>)>),
}

/// Half of a UTF-16 pair, which no Rust string can hold.
#[derive(Debug, PartialEq)]
struct LoneSurrogate;

impl fmt::Display for LoneSurrogate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string has half of a surrogate pair")
    }
}

/// The lexer has already checked that each escape is well formed.
fn unescape(text: &str) -> Result<Cow<'_, str>, LoneSurrogate> {
    if !text.contains('\\') {
        return Ok(Cow::Borrowed(text));
    }
    let (mut units, mut rest) = (Vec::new(), text);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (unit, length) = match escape.as_bytes()[0] {
            b'u' => (u16::from_str_radix(&escape[1..5], 16).expect("four hex digits"), 5),
            b'b' => (0x08, 1),
            b'f' => (0x0C, 1),
            b'n' => (0x0A, 1),
            b'r' => (0x0D, 1),
            b't' => (0x09, 1),
            itself => (itself.into(), 1),
        };
        units.extend(plain.encode_utf16().chain([unit]));
        rest = &escape[length..];
    }
    units.extend(rest.encode_utf16());
    String::from_utf16(&units).map(Cow::Owned).map_err(|_| LoneSurrogate)
}

fn main() -> io::Result<ExitCode> {
    let text = io::read_to_string(io::stdin())?;
    match json::parse_value(&text) {
        Ok(graded) => println!("{:#?}", graded.value),
        Err(error) => {
            eprintln!("{error}");
            return Ok(ExitCode::FAILURE);
        }
    }
    Ok(ExitCode::SUCCESS)
}

#[cfg(test)]
mod tests {
    use flalr_runtime::ValueError;

    use super::{LoneSurrogate, Value, json};

    #[test]
    fn every_kind_of_value_is_read() {
        let value = json::parse_value(r#"{"a\n\ud83d\ude00": [null, true, -1e2, "", {}]}"#);
        let (text, object) = (Value::String("".into()), Value::Object(Vec::new()));
        let items = vec![Value::Null, Value::Bool(true), Value::Number(-100.0), text, object];
        assert_eq!(
            value.unwrap().value,
            Value::Object(vec![("a\n😀".into(), Value::Array(items))])
        );
    }

    #[test]
    fn a_failed_action_gives_its_error_and_span() {
        let error = json::parse_value(r#"[1, "\ud83d"]"#).unwrap_err();
        assert!(matches!(error, ValueError::Action { error: LoneSurrogate, .. }));
        assert_eq!(error.span(), Some(4..12));
    }
}
