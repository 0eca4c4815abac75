//! `flalr.PushParser`.

use std::sync::Arc;

use pyo3::prelude::*;

use crate::{errors, input::Input, lark::Style, tree::Tree};

/// An input that grows piece by piece, and is always the start of a sentence.
#[pyclass(module = "flalr")]
pub struct PushParser {
    parser: flalr_runtime::PushParser,
    style: Arc<Style>,
}

impl PushParser {
    pub fn new(parser: flalr_runtime::PushParser, style: Arc<Style>) -> Self {
        Self { parser, style }
    }
}

#[pymethods]
impl PushParser {
    /// Adds the tokens of `text`, or raises `Rejection` and changes nothing.
    fn push(&mut self, py: Python<'_>, text: &str) -> PyResult<()> {
        py.detach(|| self.parser.push(text))
            .map_err(|rejection| errors::rejection(py, &rejection, &Input::new(rejection.text())))
    }

    /// Takes back the last push, and says whether there was one.
    fn undo(&mut self) -> bool {
        self.parser.undo()
    }

    /// The tokens that can come next, from the highest degree down.
    fn prospects<'py>(&mut self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let prospects = self.parser.prospects().into_iter();
        let fields = prospects.map(|it| (it.expected().name(), it.spelling(), it.degree()));
        fields.map(|fields| errors::make(py, "Prospect", fields)).collect()
    }

    /// The best tree of the input so far, or raises `Rejection`.
    fn parse_best(&self, py: Python<'_>) -> PyResult<Tree> {
        let (pushed, input) = (Arc::new(self.parser.clone()), Input::new(self.parser.text()));
        let tree =
            py.detach(|| Tree::new(pushed, &self.style, &input, |it| Ok(it.parse()?.best())));
        tree.map_err(|rejection| errors::rejection(py, &rejection, &input))
    }

    /// The pieces so far, with blanks between them. Spans refer to this.
    #[getter]
    fn text(&self) -> &str {
        self.parser.text()
    }
}
