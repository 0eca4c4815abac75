//! `flalr.Node`.

use std::{collections::HashMap, iter, ops::Range, sync::Arc};

use flalr_runtime::Step;
use pyo3::{prelude::*, types::PyString};

use crate::{input::Input, lark::Style, tree::Tree, values};

/// A tree's nodes in preorder. Unlike the runtime's nodes, it borrows nothing.
pub struct Outline {
    entries: Vec<Entry>,
    names: HashMap<u32, String>,
    input: Arc<Input>,
    style: Arc<Style>,
}

struct Entry {
    kind: u32,
    span: Range<usize>,
    parent: Option<usize>,
    /// The first entry that is not below it.
    end: usize,
    own_degree: f64,
    is_token: bool,
    is_literal: bool,
    is_missing: bool,
}

impl Outline {
    pub fn new(tree: &Tree) -> Self {
        let (mut entries, mut names, mut open) = (Vec::<Entry>::new(), HashMap::new(), None);
        for step in tree.get().walk() {
            let index = entries.len();
            if let Step::Enter(node) = step {
                names.entry(node.kind()).or_insert_with(|| node.symbol().to_owned());
                entries.push(Entry {
                    kind: node.kind(),
                    span: node.span(),
                    parent: open.replace(index),
                    end: 0,
                    own_degree: node.own_degree(),
                    is_token: node.is_token(),
                    is_literal: node.is_literal(),
                    is_missing: node.is_missing(),
                });
            } else if let Some(left) = open {
                entries[left].end = index;
                open = entries[left].parent;
            }
        }
        Self { entries, names, input: tree.input.clone(), style: tree.style.clone() }
    }
}

/// A phrase or a token of a tree.
#[pyclass(module = "flalr", frozen)]
pub struct Node {
    outline: Arc<Outline>,
    index: usize,
}

impl Node {
    pub fn root(outline: Arc<Outline>) -> Self {
        Self { outline, index: 0 }
    }

    fn entry(&self) -> &Entry {
        &self.outline.entries[self.index]
    }

    fn at(&self, index: usize) -> Self {
        Self { outline: self.outline.clone(), index }
    }
}

#[pymethods]
impl Node {
    /// The name of its rule or token; for a literal, the text in the grammar.
    #[getter]
    fn symbol(&self) -> &str {
        &self.outline.names[&self.entry().kind]
    }

    /// The input that it covers.
    #[getter]
    fn text(&self) -> &str {
        self.outline.input.text.get(self.entry().span.clone()).unwrap_or_default()
    }

    /// Its start and end in the input, in characters.
    #[getter]
    fn span(&self) -> (usize, usize) {
        self.outline.input.span(self.entry().span.clone())
    }

    /// The degree of its own rule or token, whatever lies below it.
    #[getter]
    fn own_degree(&self) -> f64 {
        self.entry().own_degree
    }

    /// Whether it is a token rather than a phrase.
    #[getter]
    fn is_token(&self) -> bool {
        self.entry().is_token
    }

    /// Whether it is a token that the grammar writes in quotes.
    #[getter]
    fn is_literal(&self) -> bool {
        self.entry().is_literal
    }

    /// Whether it is a token that `Parser.recover` put in. Its text is empty.
    #[getter]
    fn is_missing(&self) -> bool {
        self.entry().is_missing
    }

    /// The phrase that it is a child of, or None for the root.
    #[getter]
    fn parent(&self) -> Option<Self> {
        self.entry().parent.map(|index| self.at(index))
    }

    /// Its children. The parts of a group or a repeat stand in its place.
    #[getter]
    fn children(&self) -> Vec<Self> {
        let next = |&index: &usize| self.outline.entries.get(index).map(|entry| entry.end);
        let indices = iter::successors(Some(self.index + 1), next);
        indices.take_while(|&index| index < self.entry().end).map(|index| self.at(index)).collect()
    }

    /// This node and all below it in reading order, or just those of `symbol`.
    #[pyo3(signature = (symbol = None))]
    fn walk(&self, symbol: Option<&Bound<'_, PyString>>) -> PyResult<Vec<Self>> {
        if let Some(name) = symbol {
            values::check_symbol(&self.outline.style.parser, name)?;
        }
        let symbol = symbol.map(|name| name.to_str()).transpose()?;
        let nodes = (self.index..self.entry().end).map(|index| self.at(index));
        Ok(nodes.filter(|node| symbol.is_none_or(|symbol| node.symbol() == symbol)).collect())
    }

    fn __repr__(&self) -> String {
        format!("<flalr.Node {} at {:?}>", self.symbol(), self.span())
    }

    fn __eq__(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.outline, &other.outline) && self.index == other.index
    }

    fn __hash__(&self) -> usize {
        self.index
    }
}
