//! The fuzzy LALR parser generator: grammar text to tables and Rust source.

#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod automaton;
#[doc(hidden)]
pub mod compile;
#[doc(hidden)]
pub mod decode;
#[doc(hidden)]
pub mod diagnostics;
#[doc(hidden)]
pub mod ir;
mod options;
#[doc(hidden)]
pub mod pack;

pub use diagnostics::{Error, Location, Warning};
pub use options::{Limits, Method, Options};
