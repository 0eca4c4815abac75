//! From Rust's errors and mistakes to the classes that `_types.py` defines.

use std::path::Path;

use flalr_gen::{Format, Grammar, Options};
use flalr_runtime::{Mistake, Reason, Rejection};
use pyo3::{call::PyCallArgs, prelude::*};

use crate::{input::Input, settings::FORMATS};

/// An instance of a class of `_types.py`.
pub fn make<'py>(
    py: Python<'py>,
    class: &str,
    fields: impl PyCallArgs<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    py.import("flalr._types")?.getattr(class)?.call1(fields)
}

pub fn raise(made: PyResult<Bound<'_, PyAny>>) -> PyErr {
    made.map_or_else(|failure| failure, PyErr::from_value)
}

pub fn grammar(py: Python<'_>, error: &flalr_gen::Error) -> PyErr {
    let at = error.location();
    let (file, line, column) = (at.map(|at| at.file), at.map(|at| at.line), at.map(|at| at.column));
    // Each field of Rust's limits is a keyword here.
    let report = error.to_string().replace("` or `Limits::", "` or the keyword `");
    raise(make(py, "GrammarError", (report, error.message(), file, line, column)))
}

/// `error`, with a hint if `text` is no grammar in the format `given`, but a path or one in another.
pub fn with_likely_format(py: Python<'_>, error: PyErr, text: &str, given: Format) -> PyErr {
    let reads = |format| Grammar::from_text_with("", text, format, &Options::new()).is_ok();
    let hint = || match FORMATS.iter().find(|(_, format)| reads(*format)) {
        Some((name, _)) => Some(format!("this text can be read with format={name:?}")),
        None => Path::new(text).is_file().then(|| "to read a file, use Parser.load".into()),
    };
    let add_hint = || {
        let class = py.import("flalr._types")?.getattr("GrammarError")?;
        if error.is_instance(py, &class)
            && let Some(hint) = hint()
            && !reads(given)
        {
            let mut fields: Vec<Bound<PyAny>> = error.value(py).getattr("args")?.extract()?;
            fields[0] = fields[0].add(format!("\nhelp: {hint}"))?;
            error.value(py).setattr("args", fields)?;
        }
        PyResult::Ok(())
    };
    add_hint().err().unwrap_or(error)
}

pub fn rejection(py: Python<'_>, rejection: &Rejection, input: &Input) -> PyErr {
    let reason = match rejection.reason() {
        Reason::UnexpectedToken => "unexpected_token",
        Reason::UnexpectedEnd => "unexpected_end",
        Reason::UnknownToken => "unknown_token",
        Reason::Reserved => "reserved",
        Reason::BelowMinDegree(_) => "below_min_degree",
        Reason::UnmetContext => "unmet_context",
        Reason::BadIndentation => "bad_indentation",
        Reason::Limit(_) => "limit",
        _ => "other",
    };
    let expected: Vec<_> = rejection.expected().map(|token| token.name()).collect();
    let (span, line, column) = (input.span(rejection.span()), rejection.line(), rejection.column());
    raise(make(py, "Rejection", (rejection.to_string(), span, line, column, expected, reason)))
}

/// The exception itself if it is a `Rejection`. Any other is raised again.
pub fn caught_rejection(py: Python<'_>, error: PyErr) -> PyResult<Py<PyAny>> {
    let is_rejection = error.is_instance(py, &py.import("flalr._types")?.getattr("Rejection")?);
    if is_rejection { Ok(error.into_value(py).into_any()) } else { Err(error) }
}

pub fn mistakes<'py>(
    py: Python<'py>,
    mistakes: &[Mistake],
    input: &Input,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let convert = |it: &Mistake| {
        make(py, "Mistake", (it.to_string(), input.span(it.span()), it.degree(), it.symbol()))
    };
    mistakes.iter().map(convert).collect()
}
