//! The fuzzy LALR parser generator: grammar text to tables and Rust source.

#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod automaton;
#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod compile;
#[doc(hidden)]
pub mod decode;
#[doc(hidden)]
pub mod diagnostics;
#[doc(hidden)]
pub mod emit;
mod grammar;
#[doc(hidden)]
pub mod ir;
mod lexer;
#[expect(dead_code, reason = "typed values are not emitted yet")]
mod lower;
mod options;
#[doc(hidden)]
pub mod pack;
mod read;
#[expect(dead_code, unused_imports, reason = "the macro is not written yet")]
mod syntax;
#[doc(hidden)]
pub mod write;

pub use diagnostics::{Error, Location, Warning};
pub use grammar::Grammar;
pub use options::{Limits, Method, Options};
pub use read::Format;
