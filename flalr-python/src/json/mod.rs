//! The native half of `flalr.json`.

mod values;

use flalr_json::{Error, Limit, Limits, Mender};
use pyo3::prelude::*;

use crate::{errors, input::Input, interrupt, settings, values::Value};

/// As for a parse, a text of up to this size is first tried on the caller's thread, within a limit
/// that keeps the try short.
const TRIAL_INPUT_BYTES: usize = 16 << 10;
const TRIAL_FOREST_BYTES: usize = 16 << 20;

/// The best reading of `text` as strict JSON, or raises `MendError`.
#[pyfunction]
pub fn mend_json<'py>(py: Python<'py>, text: &str, min_degree: f64) -> PyResult<Value<'py>> {
    let mended = run(py, text, min_degree, |mender| mender.mend(text))?;
    let mistakes = errors::mistakes(py, &mended.mistakes, &Input::new(text))?;
    errors::make(py, "Mended", (mended.json, mended.degree, mistakes, mended.optimal))
}

/// The value of the best reading of `text`, or raises `MendError`.
#[pyfunction]
pub fn load_json<'py>(py: Python<'py>, text: &str, min_degree: f64) -> PyResult<Value<'py>> {
    settings::degree("min_degree", min_degree)?;
    if let Some(value) = values::read(py, text)? {
        return Ok(value);
    }
    let json = run(py, text, min_degree, |mender| mender.to_json(text))?;
    match values::read(py, &json)? {
        Some(value) => Ok(value),
        None => py.import("json")?.call_method1("loads", (json,)),
    }
}

/// Runs `work` without the GIL, and so that Ctrl-C stops it if it takes long.
fn run<T: Send>(
    py: Python<'_>,
    text: &str,
    min_degree: f64,
    work: impl Fn(Mender) -> Result<T, Error> + Send + Sync,
) -> PyResult<T> {
    let mender = Mender::new().min_degree(settings::degree("min_degree", min_degree)?);
    let mut limits = Limits::default();
    limits.forest_bytes = TRIAL_FOREST_BYTES;
    let trial = || py.detach(|| work(mender.clone().limits(limits)));
    let done = match (text.len() <= TRIAL_INPUT_BYTES).then(trial) {
        None | Some(Err(Error::Limit(Limit::ForestBytes(_)))) => {
            interrupt::with_flag(py, |flag| work(mender.cancel_flag(flag)))?
        }
        Some(done) => done,
    };
    done.map_err(|error| errors::raise(errors::make(py, "MendError", (error.to_string(),))))
}
