//! Work on flalr grammars that needs no LR table: normal forms, chart engines, probability,
//! sampling and learning.

mod best_first;
#[expect(dead_code, reason = "the engine interface is not written yet")]
mod descent;
mod intersect;
mod normal;
mod probability;
mod rewrite;
mod sample;

pub use intersect::FuzzyAutomaton;
pub use normal::{NormalForm, Transform};
pub use probability::Probability;
pub use sample::{Sample, Sampler};
