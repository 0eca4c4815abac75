//! The grammar and the automaton in the runtime's static form.

mod automaton;
mod contexts;
mod fast_cells;
mod grammar;
mod hints;
mod recipe;
mod rows;
mod token_sets;

pub use automaton::automaton;
pub use fast_cells::fast_cells;
pub use grammar::grammar;
pub use hints::hints;
pub use recipe::unpack;
