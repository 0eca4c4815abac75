//! Single tokens as JSON writes them.

use std::borrow::Cow;

use flalr_runtime::Node;

pub fn mend<'input>(token: Node<'_, 'input>) -> Cow<'input, str> {
    let text = token.text();
    match token.symbol() {
        "String" | "Number" if token.own_degree() == 1.0 => text.into(),
        "String" => {
            string(&text[..text.char_indices().last().map_or(0, |(at, _)| at)], false).into()
        }
        // The last line break is the file's, not the string's.
        "CutString" => string(text.trim_end_matches(['\n', '\r']), true).into(),
        "Number" | "CutNumber" => number(text).into(),
        "undefined" | "NaN" | "Infinity" | "-Infinity" => "null".into(),
        "True" | "False" | "None" | "CutWord" => match text.as_bytes()[0].to_ascii_lowercase() {
            b't' => "true".into(),
            b'f' => "false".into(),
            _ => "null".into(),
        },
        _ => text.into(),
    }
}

/// `text` has its opening quote, of any kind, and no closing one.
fn string(text: &str, is_cut: bool) -> String {
    let mut mended = String::from('"');
    let mut characters = text.chars();
    characters.next();
    while let Some(character) = characters.next() {
        let rest = characters.as_str();
        match character {
            '\\' if is_cut && is_unfinished_escape(rest) => break,
            '\\' if rest.starts_with(['\'', '”']) => {}
            '\\' if rest.starts_with(['"', '\\', '/', 'b', 'f', 'n', 'r', 't'])
                || code_unit(rest).is_some() =>
            {
                mended.push('\\');
                mended.extend(characters.next());
            }
            // Any other backslash stands for itself, as in a Windows path.
            '\\' | '"' => mended.extend(['\\', character]),
            '\n' => mended += "\\n",
            '\t' => mended += "\\t",
            ..' ' => mended += &format!("\\u{:04x}", u32::from(character)),
            _ => mended.push(character),
        }
    }
    mended + "\""
}

/// The value of the `\u` escape that `after_backslash` starts with.
fn code_unit(after_backslash: &str) -> Option<u16> {
    let digits = after_backslash.strip_prefix('u')?.get(..4)?;
    u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

/// Whether the text ends inside this escape, or before the second half of its surrogate pair.
fn is_unfinished_escape(after_backslash: &str) -> bool {
    match code_unit(after_backslash) {
        Some(0xD800..0xDC00) => after_backslash.len() < r"uD83D\uDE00".len(),
        Some(_) => false,
        None => {
            after_backslash.is_empty()
                || after_backslash.starts_with('u') && after_backslash.len() < 5
        }
    }
}

fn number(text: &str) -> String {
    let sign = if text.starts_with('-') { "-" } else { "" };
    let unsigned = text.trim_start_matches(['+', '-']).trim_end_matches(['e', 'E', '+', '-']);
    if unsigned.is_empty() {
        return "null".into();
    }
    let (digits, exponent) = unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
    let digits = digits.trim_start_matches('0').trim_end_matches('.');
    let zero = if digits.is_empty() || digits.starts_with('.') { "0" } else { "" };
    [sign, zero, digits, exponent].concat()
}
