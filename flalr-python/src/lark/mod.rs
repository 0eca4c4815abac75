//! Lark's trees and post-lexers.

mod objects;
mod postlex;

use flalr_gen::{Format, Grammar};
use flalr_toolkit::{EngineParser, LarkNode, LarkTrees};
use pyo3::{
    prelude::*,
    sync::PyOnceLock,
    types::{PyList, PyString},
};

use self::objects::Maker;
pub use self::postlex::{PostLexer, parse_with};
use crate::{
    tree::Tree,
    values::{self, BETWEEN_CHECKS, PausedCollector, Value},
};

/// How one parser's trees become Python's values.
pub struct Style {
    pub parser: EngineParser,
    /// Only a grammar in Lark's format has them.
    shapes: Option<LarkTrees>,
    names: Vec<Py<PyString>>,
    /// The same as Lark's tokens, which need Lark to be installed.
    rule_names: PyOnceLock<Vec<Py<PyAny>>>,
    propagates_positions: bool,
    /// Whether the grammar's literals are the words of a sentence, and not punctuation.
    has_words: bool,
}

impl Style {
    pub fn new(
        py: Python<'_>,
        grammar: &Grammar,
        parser: EngineParser,
        propagates_positions: bool,
    ) -> Self {
        let shapes = LarkTrees::new(grammar);
        let names = shapes.iter().flat_map(LarkTrees::names);
        let names = names.map(|name| PyString::intern(py, name).unbind()).collect();
        let has_words =
            matches!(grammar.source_text(), Some((_, Format::Cfg | Format::Pcfg | Format::Gr)));
        let rule_names = PyOnceLock::new();
        Self { parser, shapes, names, rule_names, propagates_positions, has_words }
    }

    pub fn is_larks(&self) -> bool {
        self.shapes.is_some()
    }
}

pub fn convert<'py>(py: Python<'py>, tree: &Tree) -> PyResult<Value<'py>> {
    let (maker, style) = (Maker::new(py, &tree.input)?, &*tree.style);
    let _paused = PausedCollector::for_text(py, &tree.input.text);
    let Some(shapes) = &style.shapes else {
        let name = |symbol: &str| Ok(PyString::new(py, symbol));
        return values::fold(
            py,
            tree.get(),
            style.has_words,
            name,
            |name, node, children| match node.is_token() {
                true => maker.token(name, node.span(), node.placeholder()),
                false => maker.tree(name, PyList::new(py, children)?, None),
            },
        );
    };
    let rule_names = style.rule_names.get_or_try_init(py, || {
        style.names.iter().map(|name| maker.rule_name(name.bind(py))).collect()
    })?;
    let mut made = Vec::with_capacity(32);
    for (count, node) in (1..).zip(shapes.nodes(tree.get())) {
        if count % BETWEEN_CHECKS == 0 {
            py.check_signals()?;
        }
        let value = match node {
            LarkNode::Token { name, span, index, added, .. } => match tree.post_lexed.get(index) {
                Some(token) => token.bind(py).clone(),
                None => maker.token(style.names[name].bind(py), span, added.as_deref())?,
            },
            LarkNode::Tree { name, is_alias, span, children, .. } => {
                let children = PyList::new(py, made.drain(made.len() - children..))?;
                let span = span.filter(|_| style.propagates_positions);
                let name = if is_alias { style.names[name].as_any() } else { &rule_names[name] };
                maker.tree(name.bind(py), children, span)?
            }
            _ => py.None().into_bound(py),
        };
        made.push(value);
    }
    Ok(made.pop().expect("the root is never inlined"))
}
