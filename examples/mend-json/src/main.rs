//! Turns almost-JSON on standard input into JSON, and lists what it changed on standard error.
//!
//! ```sh
//! echo "{name: 'Ada', tags: [1, 2,], admin: True" | cargo run -q -p mend-json
//! ```
//!
//! The grammar finds and names the mistakes. What is left to do here is to write each one right.

mod scalars;
#[cfg(test)]
mod tests;

mod json {
    flalr_runtime::include_grammar!("json");
}

use std::{
    error::Error,
    io::{self, Write},
};

use flalr_runtime::{Node, Step, Tree};

fn main() -> Result<(), Box<dyn Error>> {
    let text = io::read_to_string(io::stdin())?;
    let tree = json::parse_best(&text)?;
    io::stdout().write_all(mend(&tree, &text).as_bytes())?;
    for change in changes(&tree, &text) {
        eprintln!("{change}");
    }
    Ok(())
}

/// A line for each mistake, in the order of the text.
fn changes(tree: &Tree, text: &str) -> Vec<String> {
    let (mut line, mut counted) = (1, 0);
    let changes = tree.mistakes().into_iter().map(|mistake| {
        let start = mistake.span().start;
        line += text[std::mem::replace(&mut counted, start)..start].matches('\n').count();
        format!("line {line}: {mistake} [{}]", mistake.degree())
    });
    changes.collect()
}

/// The text with each mistake put right, and all else as it was.
fn mend(tree: &Tree, text: &str) -> String {
    let (mut mended, mut copied) = (String::new(), 0);
    // The phrase that was entered last: for the token of a bare key or a trailing comma, its parent.
    let mut entered = "";
    for step in tree.walk() {
        match step {
            Step::Enter(token) if token.is_token() => {
                mended += without_comments(&text[copied..token.span().start]);
                copied = token.span().end;
                match std::mem::take(&mut entered) {
                    "TrailingComma" => {}
                    "BareKey" => mended.extend(["\"", token.text(), "\""]),
                    _ => mended += &scalars::mend(token),
                }
            }
            Step::Enter(phrase) => entered = phrase.symbol(),
            Step::Leave(node) => mended += lacking(node),
            _ => {}
        }
    }
    mended + without_comments(&text[copied..])
}

/// The blanks after the last comment between two tokens.
fn without_comments(gap: &str) -> &str {
    &gap[gap.trim_end_matches([' ', '\t', '\n', '\r']).len()..]
}

/// What the text leaves out at the end of `node`.
fn lacking(node: Node) -> &'static str {
    match node.symbol() {
        "MissingComma" => ",",
        "CutObject" => "}",
        "CutArray" => "]",
        "CutMember" => match node.children().len() {
            1 => ": null",
            2 => " null",
            _ => "",
        },
        _ => "",
    }
}
