//! `flalr.Repair`.

use std::{convert::Infallible, sync::Arc};

use pyo3::prelude::*;

use crate::{errors, input::Input, lark::Style, tree::Tree};

/// An accepted text, and the edits that made it from the input.
#[pyclass(module = "flalr", frozen, get_all)]
pub struct Repair {
    /// The text after the edits.
    text: String,
    /// The degree of its tree together with those of the edits.
    degree: f64,
    /// The edits, with their spans in the input.
    edits: Vec<Py<PyAny>>,
    /// Whether it is proved that no repair has a higher degree.
    optimal: bool,
    /// The best tree of `text`.
    tree: Py<Tree>,
}

impl Repair {
    pub fn new(
        py: Python<'_>,
        repair: flalr_runtime::Repair,
        style: &Arc<Style>,
        input: &Input,
    ) -> PyResult<Self> {
        let edits = repair.edits().iter().map(|edit| {
            let (kind, span) = (edit.kind().to_string(), input.span(edit.span()));
            let fields = (kind, span, edit.old_text(), edit.new_text(), edit.degree());
            errors::make(py, "Edit", fields).map(Bound::unbind)
        });
        let edits = edits.collect::<PyResult<_>>()?;
        let (text, degree, optimal) = (repair.text().into(), repair.degree(), repair.is_optimal());
        let repaired = Input::new(repair.text());
        let Ok(tree) =
            Tree::new(Arc::new(repair), style, &repaired, |it| Ok::<_, Infallible>(it.tree()));
        Ok(Self { text, degree, edits, optimal, tree: Py::new(py, tree)? })
    }

    pub fn unchanged(tree: Py<Tree>) -> Self {
        let (text, degree) = (tree.get().input.text.clone(), tree.get().get().degree());
        Self { text, degree, edits: Vec::new(), optimal: true, tree }
    }
}
