//! A dense copy of the cells that the plain LR loop can act on at once.

use super::array::Array;

/// ACTION and GOTO as one matrix, a row for each state and a column for each symbol.
///
/// It only saves time: a cell of 0 sends the driver to the [`Automaton`](super::Automaton), and a
/// grammar whose matrix would be large has none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FastCells {
    /// The number of columns.
    pub width: u32,
    /// Under a nonterminal, the next state. Under a token, flags and then a state or a rule.
    pub cells: Array<u32>,
}

impl FastCells {
    /// Marks a shift; the rest of the cell is the next state.
    pub const SHIFT: u32 = 1;
    /// Marks a reduction; the rest of the cell is the rule.
    pub const REDUCE: u32 = 2;
    /// Marks a lone action of degree below 1, which holds only while nothing is switched off.
    pub const WEAK: u32 = 4;
    /// Marks an action of degree 1 that stands alone only while all weaker ones are switched off.
    pub const RIVALLED: u32 = 8;
    /// How many low bits the flags take.
    pub const FLAG_BITS: u32 = 4;
}
