//! The grammar and the automaton in the runtime's static form.

mod automaton;
mod grammar;
mod rows;
mod token_sets;

pub use automaton::automaton;
pub use grammar::grammar;
