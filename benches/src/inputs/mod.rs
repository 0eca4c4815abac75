//! Inputs: the public data, and seeded generators that give the same text on every run.

pub mod json;
pub mod script;
pub mod slips;
pub mod sources;
