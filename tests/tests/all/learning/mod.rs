//! Treebanks, the grammars learnt from them, and scores.

mod grammars;
mod scores;
mod shared_masc;
mod treebanks;

use flalr_toolkit::{EngineParser, Learnt};

fn parser(learnt: &Learnt) -> EngineParser {
    let grammar = learnt.grammar().unwrap();
    assert!(grammar.warnings().is_empty(), "{}", grammar.warnings()[0]);
    EngineParser::new(&grammar).unwrap()
}
