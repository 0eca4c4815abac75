//! What checking a tree finds.

use std::{fmt, ops::Range, sync::Arc};

use flalr_runtime::{Limit, Tree, source::Source, tree::FlatNode};

/// A written tree in which every node satisfies a rule.
#[derive(Clone, Debug)]
pub struct CheckedTree {
    /// The input, without its text.
    source: Source<'static>,
    sentence: String,
    nodes: Vec<FlatNode>,
    degree: f64,
}

impl CheckedTree {
    pub(super) fn new(tree: &Tree<'_>) -> Self {
        let (source, nodes) = (Source::clone(tree.source()), tree.nodes().to_vec());
        Self {
            sentence: source.text.into(),
            source: source.with_text(""),
            nodes,
            degree: tree.degree(),
        }
    }

    /// Its degree. If groups and repeats can make it in several ways, that of the best.
    pub fn degree(&self) -> f64 {
        self.degree
    }

    /// The natural logarithm of the degree, which never underflows.
    pub fn log_degree(&self) -> f64 {
        self.tree().log_degree()
    }

    /// Its words, with a blank between them.
    pub fn text(&self) -> &str {
        &self.sentence
    }

    /// It as a parse of its [`text`](Self::text), with its rules and mistakes.
    pub fn tree(&self) -> Tree<'_> {
        Tree::new(Arc::new(self.source.clone().with_text(&self.sentence)), self.nodes.clone())
    }
}

/// Why a written tree has no degree, and where.
///
/// `Display` writes one line, and `{:#}` leaves out the place.
#[derive(Clone, PartialEq, Eq)]
pub struct TreeError {
    kind: TreeErrorKind,
    span: Range<usize>,
    line: usize,
    column: usize,
    symbol: Option<String>,
    message: String,
}

/// What is wrong with a written tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TreeErrorKind {
    /// The text is not one tree in brackets.
    Malformed,
    /// No rule has the sides of a node, or the root is not a start symbol.
    NoRule,
    /// Some rules have the sides of a node, but it stands in the context of none.
    UnmetContext,
    /// The check was stopped before it had an answer.
    Limit(Limit),
}

impl TreeError {
    pub(super) fn new(
        kind: TreeErrorKind,
        text: &str,
        span: Range<usize>,
        message: String,
    ) -> Self {
        let before = &text[..span.start];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&character| character != '\n').count() + 1;
        Self { kind, span, line, column, symbol: None, message }
    }

    pub(super) fn over(limit: Limit) -> Self {
        Self::new(TreeErrorKind::Limit(limit), "", 0..0, limit.to_string())
    }

    pub(super) fn in_node(self, symbol: &str) -> Self {
        Self { symbol: Some(symbol.into()), ..self }
    }

    /// What is wrong.
    pub fn kind(&self) -> TreeErrorKind {
        self.kind
    }

    /// The label of the node that satisfies no rule, if that is what is wrong.
    pub fn symbol(&self) -> Option<&str> {
        self.symbol.as_deref()
    }

    /// The bytes of the written tree that are that node, or that are malformed.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The line on which [`span`](Self::span) starts, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column at which [`span`](Self::span) starts, in characters, from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for TreeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !f.alternate() && !matches!(self.kind, TreeErrorKind::Limit(_)) {
            write!(f, "line {}, column {}: ", self.line, self.column)?;
        }
        f.write_str(&self.message)
    }
}

/// The same as `Display`, since this is what `main` prints when it returns an error.
impl fmt::Debug for TreeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl std::error::Error for TreeError {}
