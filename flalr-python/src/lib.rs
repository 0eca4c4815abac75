//! The native half of the Python package. Its documentation comments are the docstrings.

mod errors;
mod forest;
mod input;
mod interrupt;
mod json;
mod lark;
mod node;
mod parser;
mod push;
mod repair;
mod settings;
mod tree;
mod values;

#[pyo3::pymodule]
mod _flalr {
    use std::{ffi::OsString, io::Write, path::PathBuf};

    use flalr_toolkit::{Learnt, Treebank};
    use pyo3::prelude::*;

    use crate::errors;
    #[pymodule_export]
    use crate::{
        forest::{Forest, Trees},
        json::{load_json, mend_json},
        node::Node,
        parser::Parser,
        push::PushParser,
        repair::Repair,
        tree::Tree,
    };

    /// The text of a grammar learnt from treebanks, each a file or a folder.
    ///
    /// With `plain`, its rules are just those of the trees.
    #[pyfunction]
    #[pyo3(signature = (*paths, plain = false))]
    fn learn(py: Python<'_>, paths: Vec<PathBuf>, plain: bool) -> PyResult<String> {
        let learn = if plain { Learnt::plain } else { Learnt::new };
        let learnt = py.detach(|| learn(&Treebank::load(paths)?));
        Ok(learnt.map_err(|error| errors::grammar(py, &error))?.to_string())
    }

    /// Runs the `flalr` command and gives its exit status. It may end the process itself.
    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        let status = py.detach(|| flalr_cli::run(arguments));
        // Only a Rust program flushes at its exit. The command has reported any failure to write.
        let _ = std::io::stdout().flush();
        status
    }
}
