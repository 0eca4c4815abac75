//! A Lark file as it is written. Expressions nest exactly as in Lark's own tree, since Lark numbers
//! its anonymous terminals by their depth there.

use super::patterns::Pattern;
use crate::ir::Place;

#[derive(Default)]
pub struct File {
    pub definitions: Vec<(Definition, Mode)>,
    pub imports: Vec<Import>,
    pub ignored: Vec<Expr>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Define,
    Override,
    Extend,
}

/// A rule, a template or a terminal.
pub struct Definition {
    pub name: String,
    pub is_terminal: bool,
    pub parameters: Vec<String>,
    pub priority: i32,
    /// `?rule`
    pub collapses: bool,
    /// `!rule`
    pub keeps_tokens: bool,
    /// A terminal that is only declared has none.
    pub alternatives: Vec<Expr>,
    /// For a terminal of Lark's library, the [length](Pattern::length) of Lark's own spelling.
    pub length: Option<usize>,
    pub place: Place,
}

/// All that is imported from one file.
pub struct Import {
    pub path: Vec<String>,
    pub is_relative: bool,
    /// Each name there, with what it is called here and where that is said.
    pub names: Vec<(String, String, Place)>,
    pub place: Place,
}

pub struct Expr {
    pub kind: Kind,
    pub parts: Vec<Expr>,
    pub place: Place,
}

pub enum Kind {
    /// A rule, a terminal or a parameter. With parts, a template and its arguments.
    Name(String),
    Pattern(Pattern),
    Choice,
    Sequence,
    /// `… -> name`
    Alias(String),
    /// `[…]`
    Maybe,
    /// `?`, `*`, `+` or `~`, as the least and the most turns.
    Repeat(usize, Option<usize>),
}

impl Expr {
    /// Calls `visit` on each name and alias in it.
    pub fn visit_names(&mut self, visit: &mut impl FnMut(&mut String)) {
        if let Kind::Name(name) | Kind::Alias(name) = &mut self.kind {
            visit(name);
        }
        self.parts.iter_mut().for_each(|part| part.visit_names(visit));
    }
}
