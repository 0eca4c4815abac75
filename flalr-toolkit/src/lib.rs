//! Work on flalr grammars that needs no LR table: normal forms, chart engines, probability,
//! sampling and learning.

mod best_first;
mod cyk;
mod descent;
mod engine;
mod expand;
mod intersect;
mod learn;
mod normal;
mod probability;
mod rewrite;
mod sample;
mod tree_checker;
mod treebank;

pub use engine::{Engine, EngineOptions, EngineParser, Parses};
pub use expand::expand_contexts;
pub use intersect::FuzzyAutomaton;
pub use learn::Learnt;
pub use normal::{NormalForm, Transform};
pub use probability::Probability;
pub use sample::{Sample, Sampler};
pub use tree_checker::{CheckedTree, TreeChecker, TreeFault, TreeFaultKind};
pub use treebank::{BracketTree, Score, Treebank};
