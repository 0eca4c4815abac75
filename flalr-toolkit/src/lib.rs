//! Work on flalr grammars that needs no LR table: normal forms, chart engines, probability,
//! sampling and learning.

mod best_first;
#[expect(dead_code, reason = "the engine interface is not written yet")]
mod descent;
mod expand;
mod intersect;
mod normal;
mod probability;
mod rewrite;
mod sample;
mod tree_checker;

pub use expand::expand_contexts;
pub use intersect::FuzzyAutomaton;
pub use normal::{NormalForm, Transform};
pub use probability::Probability;
pub use sample::{Sample, Sampler};
pub use tree_checker::{CheckedTree, TreeChecker, TreeFault, TreeFaultKind};
