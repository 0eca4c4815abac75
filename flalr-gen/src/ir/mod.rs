//! The checked grammar: what every reader produces and every later pass takes.
//!
//! It is plain data, free of Rust types and actions, so it can cross threads. Groups, repeats,
//! parameters and imports are already expanded into ordinary rules.

mod cfg;
mod constructors;
mod index;
mod lark;

pub use cfg::*;
pub use index::{Id, IdVec, NonterminalId, PredictionId, PrefixId, RuleId, StateId, TokenId};
pub use lark::{Lark, LarkShape, LarkSlot, LarkTerminal};
