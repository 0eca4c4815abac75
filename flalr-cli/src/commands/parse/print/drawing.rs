//! A tree drawn with lines, one node a row.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use flalr_report::model::Decimal;
use flalr_runtime::Node;

use super::Printer;
use crate::output::Printable;

/// Subtrees at this depth are written in brackets, since margins would make the output quadratic.
const DEEPEST: usize = 32;

pub fn write(printer: &Printer, root: Node, out: &mut impl Write) -> io::Result<()> {
    label(printer, &root, out)?;
    let mut margin = String::new();
    let mut levels = vec![(root.children().peekable(), 0)];
    while let Some((siblings, margin_len)) = levels.last_mut() {
        let Some(node) = siblings.next() else {
            levels.pop();
            continue;
        };
        let (branch, trunk) =
            if siblings.peek().is_some() { ("├─ ", "│  ") } else { ("└─ ", "   ") };
        margin.truncate(*margin_len);
        let dim = printer.style(Style::new().dimmed());
        write!(out, "{dim}{margin}{branch}{dim:#}")?;
        if levels.len() >= DEEPEST && !node.is_token() {
            writeln!(out, "{}", Printable(&node.to_string()))?;
        } else {
            label(printer, &node, out)?;
            margin.push_str(trunk);
            levels.push((node.children().peekable(), margin.len()));
        }
    }
    Ok(())
}

fn label(printer: &Printer, node: &Node, out: &mut impl Write) -> io::Result<()> {
    if !node.is_literal() {
        write!(out, "{}{}", Printable(node.symbol()), if node.is_token() { " " } else { "" })?;
    }
    if node.is_token() {
        let style = printer.style(AnsiColor::Green.on_default());
        write!(out, "{style}{}{style:#}", Printable(node.text()))?;
    }
    if node.own_degree() < 1.0 {
        let style = printer.style(AnsiColor::Yellow.on_default());
        write!(out, " {style}[{}]{style:#}", Decimal::new(node.own_degree()))?;
    }
    writeln!(out)
}
