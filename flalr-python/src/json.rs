//! The native half of `flalr.json`.

use flalr_json::Mender;
use pyo3::prelude::*;

use crate::{errors, input::Input, settings};

/// The best reading of `text` as strict JSON, or raises `MendError`.
#[pyfunction]
pub fn mend_json<'py>(py: Python<'py>, text: &str, min_degree: f64) -> PyResult<Bound<'py, PyAny>> {
    let mender = Mender::new().min_degree(settings::degree("min_degree", min_degree)?);
    let mended = py.detach(|| mender.mend(text));
    let mended = mended
        .map_err(|error| errors::raise(errors::make(py, "MendError", (error.to_string(),))))?;
    let mistakes = errors::mistakes(py, &mended.mistakes, &Input::new(text))?;
    errors::make(py, "Mended", (mended.json, mended.degree, mistakes, mended.optimal))
}
