//! Tables to Rust source.

pub mod tables;
