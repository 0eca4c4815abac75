//! The fuzzy LALR parser generator: grammar text to tables and Rust source.

#[doc(hidden)]
pub mod ir;
