//! The fuzzy LALR parser generator: grammar text to tables and Rust source.
//!
//! [`Builder`] generates parsers in a build script, and [`Grammar`] loads one at run time. A
//! [`Draft`] puts a grammar together from values.
//!
//! The passes, in order: `decode`, then `syntax` and `lower` for flalr's own language or `read` for
//! the others, give the `ir`. `check` and `typing` judge it. `compile` runs `analysis`, `automaton`,
//! `lexer` and `pack` to get the tables, and `emit` writes them as Rust.

#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod automaton;
mod builder;
#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod compile;
mod compiled;
#[doc(hidden)]
pub mod decode;
#[doc(hidden)]
pub mod diagnostics;
mod draft;
#[doc(hidden)]
pub mod emit;
mod grammar;
#[doc(hidden)]
pub mod ir;
mod lexer;
mod lower;
mod options;
#[doc(hidden)]
pub mod pack;
#[doc(hidden)]
pub mod pattern;
mod read;
mod syntax;
mod typing;
#[doc(hidden)]
pub mod write;

pub use builder::Builder;
pub use compiled::Compiled;
pub use decode::Encoding;
pub use diagnostics::{Error, Location, Warning};
pub use draft::{Draft, Term};
pub use grammar::Grammar;
pub use options::{Limits, Method, Options};
pub use read::{Format, Indenter, LarkOptions};
