//! A tree on one line.

use alloc::string::String;
use core::fmt::{self, Write};

use super::{Node, Step};

/// The pieces are a few bytes each, and a call to the formatter for each would be most of the time.
const BUFFER_BYTES: usize = 1024;

/// Writes `(S (NP (propn john)) "(" x)`: a literal as its text, anything else under its name.
pub(super) fn write(root: Node<'_, '_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let (mut buffer, mut is_first) = (String::with_capacity(BUFFER_BYTES), true);
    for step in root.walk() {
        match step {
            Step::Enter(node) => {
                if !core::mem::take(&mut is_first) {
                    buffer.push(' ');
                }
                push_opening(node, &mut buffer)?;
            }
            Step::Leave(node) if node.is_token() => {}
            Step::Leave(_) => buffer.push(')'),
        }
        if buffer.len() > BUFFER_BYTES / 2 {
            f.write_str(&buffer)?;
            buffer.clear();
        }
    }
    f.write_str(&buffer)
}

/// A whole token, or what goes before a phrase's children.
fn push_opening(node: Node<'_, '_>, buffer: &mut String) -> fmt::Result {
    // An own token may come without its text.
    let text = node.is_token().then(|| node.text()).filter(|text| !text.is_empty());
    if node.is_literal() {
        return push_atom(text.unwrap_or_else(|| node.symbol()), buffer);
    }
    buffer.push('(');
    push_atom(node.symbol(), buffer)?;
    if let Some(text) = text {
        buffer.push(' ');
        push_atom(text, buffer)?;
    }
    buffer.extend(node.is_token().then_some(')'));
    Ok(())
}

/// Writes `text` bare, or as a JSON string if it holds a blank, a bracket or a quote.
fn push_atom(text: &str, buffer: &mut String) -> fmt::Result {
    let needs_quotes = |c: char| {
        matches!(c, '(' | ')' | '[' | ']' | '{' | '}' | '"') || c.is_whitespace() || c.is_control()
    };
    if !text.is_empty() && !text.contains(needs_quotes) {
        buffer.push_str(text);
        return Ok(());
    }
    buffer.push('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => buffer.extend(['\\', character]),
            '\n' => buffer.push_str("\\n"),
            '\r' => buffer.push_str("\\r"),
            '\t' => buffer.push_str("\\t"),
            _ if character.is_control() => write!(buffer, "\\u{:04x}", u32::from(character))?,
            _ => buffer.push(character),
        }
    }
    buffer.push('"');
    Ok(())
}
