//! A tree on one line.

use core::fmt::{self, Write};

use super::{Node, Step};

/// Writes `(S (NP (propn john)) "(" x)`: a literal as its text, anything else under its name.
pub(super) fn write(root: Node<'_, '_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut separator = "";
    for step in root.walk() {
        match step {
            Step::Enter(node) => {
                f.write_str(core::mem::replace(&mut separator, " "))?;
                write_opening(node, f)?;
            }
            Step::Leave(node) if node.is_literal() => {}
            Step::Leave(_) => f.write_char(')')?,
        }
    }
    Ok(())
}

fn write_opening(node: Node<'_, '_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    // An own token may come without its text.
    let text = node.is_token().then(|| node.text()).filter(|text| !text.is_empty());
    if node.is_literal() {
        return write_atom(text.unwrap_or(node.symbol()), f);
    }
    f.write_char('(')?;
    write_atom(node.symbol(), f)?;
    text.map_or(Ok(()), |text| f.write_char(' ').and_then(|()| write_atom(text, f)))
}

/// Writes `text` bare, or as a JSON string if it holds a blank, a bracket or a quote.
fn write_atom(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let needs_quotes = |c: char| c.is_whitespace() || c.is_control() || "()[]{}\"".contains(c);
    if !text.is_empty() && !text.contains(needs_quotes) {
        return f.write_str(text);
    }
    f.write_char('"')?;
    for character in text.chars() {
        match character {
            '"' | '\\' => write!(f, "\\{character}")?,
            '\n' => f.write_str("\\n")?,
            '\r' => f.write_str("\\r")?,
            '\t' => f.write_str("\\t")?,
            _ if character.is_control() => write!(f, "\\u{:04x}", u32::from(character))?,
            _ => f.write_char(character)?,
        }
    }
    f.write_char('"')
}
