//! Lists every syntax error of a Lua file, and still prints its functions.
//!
//! ```sh
//! cargo run -p lua-outline -- examples/lua-outline/broken.lua
//! ```

use std::{env, error::Error, fs, io, process::ExitCode};

use ariadne::{Config, IndexType, Label, Report, ReportKind, Source};
use flalr_runtime::{Mistake, Node, Step, Tree};

mod lua {
    flalr_runtime::include_grammar!("lua");
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let path = env::args().nth(1).ok_or("name a Lua file")?;
    let text = fs::read_to_string(&path)?;
    let tree = lua::parser().recover(&text)?;
    let (mistakes, source) = (tree.mistakes(), Source::from(&text));
    for mistake in &mistakes {
        // With no library for it: `eprintln!("{}", mistake.diagnostic(&text).path(&path))`.
        report(mistake, &path).write((&*path, &source), io::stderr())?;
    }
    outline(&tree).iter().for_each(|line| println!("{line}"));
    Ok(if mistakes.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn report<'a>(mistake: &Mistake, path: &'a str) -> Report<'a, (&'a str, std::ops::Range<usize>)> {
    let is_coloured = io::IsTerminal::is_terminal(&io::stderr());
    Report::build(ReportKind::Error, (path, mistake.span()))
        .with_config(Config::new().with_index_type(IndexType::Byte).with_color(is_coloured))
        .with_message(mistake)
        .with_label(Label::new((path, mistake.span())).with_message("here"))
        .finish()
}

/// The name of each function, indented by the functions around it.
fn outline(tree: &Tree<'_>) -> Vec<String> {
    let (mut lines, mut depth) = (Vec::new(), 0);
    for step in tree.walk() {
        match step {
            Step::Enter(node) => {
                lines.extend(function_name(node).map(|name| format!("{:depth$}{name}", "")));
                depth += if node.symbol() == "FunctionBody" { 2 } else { 0 };
            }
            Step::Leave(node) => depth -= if node.symbol() == "FunctionBody" { 2 } else { 0 },
            _ => {}
        }
    }
    lines
}

fn function_name<'input>(node: Node<'_, 'input>) -> Option<&'input str> {
    let mut parts = node.children().rev();
    parts.next().filter(|last| node.symbol() == "Statement" && last.symbol() == "FunctionBody")?;
    parts.next().map(|name| if name.text().is_empty() { "(no name)" } else { name.text() })
}

#[test]
fn a_broken_file_has_its_errors_and_its_outline() {
    let text = include_str!("../broken.lua");
    let tree = lua::parser().recover(text).unwrap();
    let line = |mistake: &Mistake| text[..mistake.span().start].matches('\n').count() + 1;
    let errors = Vec::from_iter(tree.mistakes().iter().map(|it| format!("{}: {it}", line(it))));
    let expected = [
        r#"3: expected "function", found "fucntion""#,
        r#"4: expected ",""#,
        r#"8: expected "~=", found "!=""#,
        r#"10: expected "end""#,
        "15: expected an expression",
        r#"18: expected ")""#,
    ];
    assert_eq!(errors, expected);
    assert_eq!(outline(&tree), ["stack.new", "stack:push", "stack:drain", "  pop"]);
}
