//! A tree drawn with lines, one node a row.

use std::{
    fmt::{self, Display, Write as _},
    io::{self, Write},
};

use anstyle::{AnsiColor, Style};
use flalr_report::model::Decimal;
use flalr_runtime::Node;

use super::Printer;
use crate::output::Printable;

/// Subtrees at this depth are written in brackets, since margins would make the output quadratic.
const DEEPEST: usize = 32;

/// How much of a tree had room.
#[derive(PartialEq)]
pub enum Drawn {
    Whole,
    Start,
}

pub fn write(printer: &Printer, root: Node, out: &mut impl Write) -> io::Result<Drawn> {
    let mut page = Page { printer, out, room: printer.max_tree_bytes, is_cut: false };
    page.row("", root, false)?;
    let mut margin = String::new();
    let mut levels = vec![(root.children().peekable(), 0)];
    while let Some((siblings, margin_len)) = levels.last_mut().filter(|_| !page.is_cut) {
        let Some(node) = siblings.next() else {
            levels.pop();
            continue;
        };
        let (branch, trunk) =
            if siblings.peek().is_some() { ("├─ ", "│  ") } else { ("└─ ", "   ") };
        margin.truncate(*margin_len);
        let is_in_brackets = levels.len() >= DEEPEST && !node.is_token();
        let dim = printer.style(Style::new().dimmed());
        page.row(&format!("{dim}{margin}{branch}{dim:#}"), node, is_in_brackets)?;
        if !is_in_brackets {
            margin.push_str(trunk);
            levels.push((node.children().peekable(), margin.len()));
        }
    }
    if !page.is_cut {
        return Ok(Drawn::Whole);
    }
    let most = printer.max_tree_bytes;
    writeln!(out, "… cut after {most} bytes; raise --max-tree-bytes, or use --format json")?;
    Ok(Drawn::Start)
}

/// Where the rows of one tree go, until there is no room for more.
struct Page<'a, W> {
    printer: &'a Printer,
    out: &'a mut W,
    room: usize,
    is_cut: bool,
}

impl<W: Write> Page<'_, W> {
    fn row(&mut self, margin: &str, node: Node, is_in_brackets: bool) -> io::Result<()> {
        if self.room == 0 {
            self.is_cut = true;
            return Ok(());
        }
        let label = if is_in_brackets { self.start_of(node) } else { self.label(node) };
        self.room = self.room.saturating_sub(margin.len() + label.len() + 1);
        writeln!(self.out, "{margin}{label}")
    }

    fn label(&mut self, node: Node) -> String {
        let mut parts = Vec::new();
        if !node.is_literal() {
            parts.push(Printable(node.symbol()).to_string());
        }
        if node.is_token() {
            let style = self.printer.style(AnsiColor::Green.on_default());
            parts.push(format!("{style}{}{style:#}", self.start_of(node.text())));
        }
        if node.own_degree() < 1.0 {
            let style = self.printer.style(AnsiColor::Yellow.on_default());
            parts.push(format!("{style}[{}]{style:#}", Decimal::new(node.own_degree())));
        }
        parts.join(" ")
    }

    /// As much of `text` as there is room for, made printable. The rest is never formatted.
    fn start_of(&mut self, text: impl Display) -> String {
        let mut start = Start { text: String::new(), most: self.room };
        self.is_cut |= write!(start, "{text}").is_err();
        Printable(&start.text).to_string()
    }
}

/// Keeps the first bytes that are written to it, and then fails.
struct Start {
    text: String,
    most: usize,
}

impl fmt::Write for Start {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        let room = piece.len().min(self.most - self.text.len());
        let end = (0..=room).rfind(|&end| piece.is_char_boundary(end)).unwrap_or(0);
        self.text.push_str(&piece[..end]);
        if end == piece.len() { Ok(()) } else { Err(fmt::Error) }
    }
}
