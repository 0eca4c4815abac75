//! Instances of Lark's classes. Their fields are filled in here, since their constructors, which are
//! in Python, take longer than the whole parse.

use std::ops::Range;

use pyo3::{
    intern,
    prelude::*,
    sync::PyOnceLock,
    types::{PyList, PyString, PyTuple},
};

use crate::{input::Input, values::Value};

static CLASSES: PyOnceLock<Classes> = PyOnceLock::new();

struct Classes {
    token: Py<PyAny>,
    meta: Py<PyAny>,
    /// `Tree` alone, as the arguments of `new_object`.
    tree: Py<PyTuple>,
    new_object: Py<PyAny>,
    new_string: Py<PyAny>,
}

impl Classes {
    fn import(py: Python<'_>) -> PyResult<Self> {
        let lark = py.import("lark")?;
        Ok(Self {
            token: lark.getattr("Token")?.unbind(),
            meta: py.import("lark.tree")?.getattr("Meta")?.unbind(),
            tree: PyTuple::new(py, [lark.getattr("Tree")?])?.unbind(),
            new_object: py.get_type::<PyAny>().getattr("__new__")?.unbind(),
            new_string: py.get_type::<PyString>().getattr("__new__")?.unbind(),
        })
    }
}

/// Makes the objects for one text.
pub struct Maker<'py, 'a> {
    py: Python<'py>,
    classes: &'static Classes,
    input: &'a Input,
}

impl<'py, 'a> Maker<'py, 'a> {
    pub fn new(py: Python<'py>, input: &'a Input) -> PyResult<Self> {
        Ok(Self { py, classes: CLASSES.get_or_try_init(py, || Classes::import(py))?, input })
    }

    /// Its text is that of `span`, unless it was `added` by recovery.
    pub fn token(
        &self,
        name: &Bound<'py, PyString>,
        span: Range<usize>,
        added: Option<&str>,
    ) -> PyResult<Value<'py>> {
        let (py, Classes { token, new_string, .. }) = (self.py, self.classes);
        let text = added.or_else(|| self.input.text.get(span.clone()));
        let text = PyString::new(py, text.unwrap_or_default());
        let token = new_string.bind(py).call1((token, &text))?;
        token.setattr(intern!(py, "type"), name)?;
        token.setattr(intern!(py, "value"), text)?;
        self.place(&token, span)?;
        Ok(token)
    }

    /// The `data` of a rule's trees.
    pub fn rule_name(&self, name: &Bound<'py, PyString>) -> PyResult<Py<PyAny>> {
        self.classes.token.call1(self.py, (intern!(self.py, "RULE"), name))
    }

    /// With a `span`, the tree has its `meta`.
    pub fn tree(
        &self,
        name: &Value<'py>,
        children: Bound<'py, PyList>,
        span: Option<Range<usize>>,
    ) -> PyResult<Value<'py>> {
        let (py, Classes { tree, new_object, .. }) = (self.py, self.classes);
        let tree = new_object.bind(py).call1(tree.bind(py))?;
        tree.setattr(intern!(py, "data"), name)?;
        tree.setattr(intern!(py, "children"), children)?;
        tree.setattr(intern!(py, "_meta"), span.map(|span| self.meta(span)).transpose()?)?;
        Ok(tree)
    }

    fn meta(&self, span: Range<usize>) -> PyResult<Value<'py>> {
        let meta = self.classes.new_object.bind(self.py).call1((&self.classes.meta,))?;
        meta.setattr(intern!(self.py, "empty"), false)?;
        self.place(&meta, span)?;
        Ok(meta)
    }

    /// Tokens and metas call their places the same.
    fn place(&self, object: &Value<'py>, span: Range<usize>) -> PyResult<()> {
        let (py, (start, end)) = (self.py, self.input.span(span));
        let (line, column) = self.input.line_and_column(start, 1);
        let (end_line, end_column) = self.input.line_and_column(end, line);
        object.setattr(intern!(py, "start_pos"), start)?;
        object.setattr(intern!(py, "line"), line)?;
        object.setattr(intern!(py, "column"), column)?;
        object.setattr(intern!(py, "end_pos"), end)?;
        object.setattr(intern!(py, "end_line"), end_line)?;
        object.setattr(intern!(py, "end_column"), end_column)
    }
}
