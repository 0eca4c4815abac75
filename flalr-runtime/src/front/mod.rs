//! What users call. Nothing else in the crate depends on it.

pub mod include;
pub mod parser;
