//! A grammar with its tables.

use std::sync::Arc;

use flalr_runtime::Parser;

use crate::{
    Warning,
    diagnostics::Sources,
    emit::{self, Interface},
};

/// A grammar whose tables are built, from [`Grammar::compile`](crate::Grammar::compile).
///
/// ```
/// let compiled = flalr_gen::Grammar::from_text(r#"S -> "a"; Spare -> "b";"#)?.compile()?;
/// assert!(compiled.warnings()[0].message().starts_with("unused rule `Spare`"));
/// assert!(compiled.parser().parse("a").is_ok() && compiled.to_rust().contains("pub fn parse"));
/// # Ok::<(), flalr_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Compiled {
    pub(crate) parser: Parser,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) interface: Arc<Interface>,
    pub(crate) sources: Sources,
}

impl Compiled {
    /// The parser: the same that generated code has. Only generated code runs actions.
    pub fn parser(&self) -> Parser {
        self.parser.clone()
    }

    /// The grammar's warnings, and those that only its tables can show.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The parser as Rust items, to be the body of a module. The text is the same on every run.
    pub fn to_rust(&self) -> String {
        emit::source(&self.interface, self.parser.tables(), &self.sources)
    }
}
