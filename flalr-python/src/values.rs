//! From a tree to Python's values, from the leaves up and without recursion.

use flalr_runtime::{Node, Step, Tree};
use flalr_toolkit::EngineParser;
use pyo3::{
    exceptions::{PyTypeError, PyValueError},
    intern,
    prelude::*,
    types::{PyList, PyMapping, PyString},
};

pub type Value<'py> = Bound<'py, PyAny>;

/// How many nodes are built between two looks for Ctrl-C.
pub const BETWEEN_CHECKS: usize = 1 << 16;

/// From this size it pays to prepare for many objects.
pub const LONG_TEXT_BYTES: usize = 4 << 10;

/// Refuses actions that would be passed over, or be given other children than they expect.
pub fn check_actions(parser: &EngineParser, actions: &Value<'_>) -> PyResult<()> {
    let Ok(items) = actions.cast::<PyMapping>() else {
        if actions.get_type().hasattr(intern!(actions.py(), "__default_token__"))? {
            let advice =
                "give a Transformer of Lark's its own tree: transformer.transform(tree.to_lark())";
            return Err(PyTypeError::new_err(advice));
        }
        return Ok(());
    };
    for key in items.keys()? {
        check_symbol(parser, key.cast()?)?;
    }
    Ok(())
}

/// Refuses a name that is no symbol's, since it would match nothing.
pub fn check_symbol(parser: &EngineParser, name: &Bound<'_, PyString>) -> PyResult<()> {
    match parser.node_kind(name.to_str()?) {
        Some(_) => Ok(()),
        None => Err(PyValueError::new_err(format!("the grammar has no symbol {}", name.repr()?))),
    }
}

pub fn transform<'py>(tree: &Tree, actions: &Value<'py>, literals: bool) -> PyResult<Value<'py>> {
    let py = actions.py();
    let find = |symbol: &str| match actions.cast::<PyMapping>() {
        Ok(items) => items.contains(symbol)?.then(|| items.get_item(symbol)).transpose(),
        Err(_) => actions.getattr_opt(symbol),
    };
    fold(py, tree, literals, find, |action, node, children| {
        let plain = match children {
            _ if node.is_token() => PyString::new(py, word(node)).into_any(),
            [only] if action.is_none() => only.clone(),
            _ => PyList::new(py, children)?.into_any(),
        };
        match action {
            Some(action) if !node.is_literal() => action.call1((plain,)),
            _ => Ok(plain),
        }
    })
}

pub fn to_nltk<'py>(py: Python<'py>, tree: &Tree) -> PyResult<Value<'py>> {
    let class = py.import("nltk")?.getattr("Tree")?;
    let label = |symbol: &str| Ok(PyString::new(py, symbol));
    fold(py, tree, true, label, |label, node, children| match node.is_token() {
        true if node.is_literal() => Ok(PyString::new(py, word(node)).into_any()),
        true => class.call1((label, [word(node)])),
        false => class.call1((label, PyList::new(py, children)?)),
    })
}

/// The text of a token, which for one that recovery added is a placeholder.
fn word<'a>(token: Node<'a, 'a>) -> &'a str {
    token.placeholder().unwrap_or(token.text())
}

/// Calls `prepare` once for each symbol, and `build` with its result for each node.
pub fn fold<'py, T>(
    py: Python<'py>,
    tree: &Tree,
    literals: bool,
    prepare: impl Fn(&str) -> PyResult<T>,
    build: impl Fn(&T, Node, &[Value<'py>]) -> PyResult<Value<'py>>,
) -> PyResult<Value<'py>> {
    let (mut prepared, mut values, mut starts) = (Vec::<Option<T>>::new(), Vec::new(), Vec::new());
    for (count, step) in tree.walk().enumerate() {
        if count % BETWEEN_CHECKS == 0 {
            py.check_signals()?;
        }
        let Step::Leave(node) = step else {
            starts.push(values.len());
            continue;
        };
        let start = starts.pop().expect("a node is entered before it is left");
        if !literals && node.is_literal() {
            continue;
        }
        let kind = node.kind() as usize;
        prepared.resize_with(prepared.len().max(kind + 1), || None);
        let for_symbol = match &mut prepared[kind] {
            Some(known) => known,
            unknown => unknown.insert(prepare(node.symbol())?),
        };
        let value = build(for_symbol, node, &values[start..])?;
        values.truncate(start);
        values.push(value);
    }
    Ok(values.pop().expect("the root is a phrase"))
}

/// Keeps Python's collector of cycles off until it is dropped. Values under construction have none.
pub struct PausedCollector<'py>(Option<Bound<'py, PyModule>>);

impl<'py> PausedCollector<'py> {
    /// It pauses only for a long text, whose many objects it would look at again and again.
    pub fn for_text(py: Python<'py>, text: &str) -> Self {
        let pause = || {
            let gc = py.import(intern!(py, "gc"))?;
            let was_on = gc.call_method0(intern!(py, "isenabled"))?.is_truthy()?;
            gc.call_method0(intern!(py, "disable"))?;
            PyResult::Ok(was_on.then_some(gc))
        };
        // It only saves time.
        Self((text.len() > LONG_TEXT_BYTES).then(pause).and_then(|paused| paused.unwrap_or(None)))
    }
}

impl Drop for PausedCollector<'_> {
    fn drop(&mut self) {
        if let Some(gc) = &self.0
            && let Err(error) = gc.call_method0(intern!(gc.py(), "enable"))
        {
            error.write_unraisable(gc.py(), None);
        }
    }
}
