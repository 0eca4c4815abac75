//! From a tree to Lark's.

use std::iter;

use flalr_gen::ir::{LarkSlot, LarkTrees};
use flalr_runtime::Node;
use pyo3::{
    intern,
    prelude::*,
    types::{PyList, PyString},
};

use crate::{
    input::Input,
    tree::Tree,
    values::{self, BETWEEN_CHECKS, Value},
};

pub fn convert<'py>(py: Python<'py>, tree: &Tree) -> PyResult<Value<'py>> {
    let maker = Maker::new(py, &tree.input)?;
    if let Some(lark) = &tree.grammar.cfg().lark {
        return shape(&maker, tree.get(), lark);
    }
    let name = |symbol: &str| Ok(PyString::new(py, symbol));
    values::fold(py, tree.get(), false, name, |name, node, children| match node.is_token() {
        true => maker.token(name, node),
        false => maker.tree_class.call1((name, PyList::new(py, children)?)),
    })
}

/// A child whose parent is yet to come. A token is made only once it is known to be kept.
enum Child<'py> {
    Made(Value<'py>),
    /// By its index among the tree's nodes.
    Token(usize),
}

fn shape<'py>(
    maker: &Maker<'py, '_>,
    tree: &flalr_runtime::Tree,
    lark: &LarkTrees,
) -> PyResult<Value<'py>> {
    let (py, nodes) = (maker.tree_class.py(), tree.nodes());
    let (mut rule_names, mut token_names) = (Names::default(), Names::default());
    let mut make = |child| match child {
        Child::Made(value) => Ok(value),
        Child::Token(index) => {
            let node = Node::new(tree.source(), nodes, index);
            // Each token has a name of its own, so its kind is its number.
            let number = node.kind() as usize;
            maker.token(token_names.get(py, number, &lark.token_names[number]), node)
        }
    };
    // Each node that waits for its parent has a stretch of `children`, which may be of any length.
    let (mut children, mut starts) = (Vec::new(), Vec::new());
    for (index, node) in nodes.iter().enumerate() {
        if index % BETWEEN_CHECKS == 0 {
            py.check_signals()?;
        }
        let Some(rule) = node.rule() else {
            starts.push(children.len());
            children.push(Child::Token(index));
            continue;
        };
        let shape = &lark.shapes[rule as usize];
        let mut start = children.len();
        for slot in shape.slots.iter().rev() {
            if *slot == LarkSlot::Placeholder {
                children.insert(start, Child::Made(py.None().into_bound(py)));
                continue;
            }
            start = starts.pop().expect("a rule has a child for each symbol");
            if *slot == LarkSlot::Filtered {
                children.remove(start);
            }
        }
        starts.push(start);
        let is_inlined = shape.is_inlined && index + 1 < nodes.len();
        if !(is_inlined || shape.collapses && children.len() == start + 1) {
            let list = PyList::empty(py);
            children.drain(start..).try_for_each(|child| list.append(make(child)?))?;
            let name = rule_names.get(py, rule as usize, &shape.name);
            children.push(Child::Made(maker.tree_class.call1((name, list))?));
        }
    }
    make(children.pop().expect("the root is never inlined"))
}

/// Python's strings for numbered names, each made once.
#[derive(Default)]
struct Names<'py>(Vec<Option<Bound<'py, PyString>>>);

impl<'py> Names<'py> {
    fn get(&mut self, py: Python<'py>, number: usize, name: &str) -> &Bound<'py, PyString> {
        self.0.resize(self.0.len().max(number + 1), None);
        self.0[number].get_or_insert_with(|| PyString::new(py, name))
    }
}

struct Maker<'py, 'a> {
    tree_class: Value<'py>,
    token_class: Value<'py>,
    new_string: Value<'py>,
    input: &'a Input,
    /// In characters.
    line_starts: Vec<usize>,
}

impl<'py, 'a> Maker<'py, 'a> {
    fn new(py: Python<'py>, input: &'a Input) -> PyResult<Self> {
        let lark = py.import(intern!(py, "lark"))?;
        let later = input.text.match_indices('\n').map(|(at, _)| input.span(at..at + 1).1);
        Ok(Self {
            tree_class: lark.getattr(intern!(py, "Tree"))?,
            token_class: lark.getattr(intern!(py, "Token"))?,
            new_string: py.get_type::<PyString>().getattr(intern!(py, "__new__"))?,
            input,
            line_starts: iter::once(0).chain(later).collect(),
        })
    }

    /// Fills in the fields itself, since `Token`'s constructor is slower than the whole parse.
    fn token(&self, name: &Bound<'py, PyString>, node: Node) -> PyResult<Value<'py>> {
        let py = name.py();
        let text = PyString::new(py, node.text());
        let token = self.new_string.call1((&self.token_class, &text))?;
        token.setattr(intern!(py, "type"), name)?;
        token.setattr(intern!(py, "value"), text)?;
        let (start, end) = self.input.span(node.span());
        let places = [
            (start, intern!(py, "start_pos"), intern!(py, "line"), intern!(py, "column")),
            (end, intern!(py, "end_pos"), intern!(py, "end_line"), intern!(py, "end_column")),
        ];
        for (offset, offset_field, line_field, column_field) in places {
            let line = self.line_starts.partition_point(|&start| start <= offset);
            token.setattr(offset_field, offset)?;
            token.setattr(line_field, line)?;
            token.setattr(column_field, offset - self.line_starts[line - 1] + 1)?;
        }
        Ok(token)
    }
}
