//! Work on flalr grammars that needs no LR table: normal forms, chart engines, probability,
//! sampling and learning.
//!
//! | to | use |
//! |---|---|
//! | Parse with the engine that suits a grammar | [`EngineParser`] |
//! | Make one [`Grammar`](flalr_gen::Grammar) of another | [`Transform`], [`FuzzyAutomaton`], [`expand_contexts`] |
//! | Read degrees as probabilities | [`Probability`], [`Sampler`] |
//! | Learn a grammar from trees, and score it | [`Treebank`], [`Learnt`], [`Score`] |
//! | Learn what is usual, for recovery and repair | [`ModelFitter`] |
//! | Get the tree that Lark builds, or run a post-lexer | [`LarkTrees`], [`LarkParse`] |
//! | Check a written tree against a grammar | [`TreeChecker`] |

mod cyk;
mod descent;
mod engine;
mod expand;
mod fit;
mod intersect;
mod lark;
mod learn;
mod normal;
mod probability;
mod rewrite;
mod sample;
mod tree_checker;
mod treebank;

pub use engine::{Engine, EngineOptions, EngineParser, Parses};
pub use expand::expand_contexts;
pub use fit::ModelFitter;
pub use intersect::FuzzyAutomaton;
pub use lark::{LarkNode, LarkParse, LarkTrees};
pub use learn::Learnt;
pub use normal::{NormalForm, Transform};
pub use probability::Probability;
pub use sample::{Sample, Sampler};
pub use tree_checker::{CheckedTree, TreeChecker, TreeError, TreeErrorKind};
pub use treebank::{BracketTree, Score, Treebank};
