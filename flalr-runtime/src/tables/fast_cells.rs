//! A dense copy of the cells that the plain LR loop can act on at once.

use super::array::Array;

/// ACTION and GOTO with a row for each state, indexed by symbol.
///
/// It only saves time: an empty cell sends the driver to the [`Automaton`](super::Automaton), and a
/// grammar whose rows would be large has none. A state that can do nothing but reduce by one rule
/// has no row. Whatever leads to it holds that reduction instead, so the loop never enters it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FastCells {
    /// For each state with a row, its number and then its [`Cell`]s, as far as its last goto.
    pub cells: Array<u32>,
    /// For each state, the cell of a goto that leads to it.
    pub targets: Array<u32>,
}

/// An action: four flags, and then either a reduction or the row to go to. Under `%lexer dynamic`
/// the row comes with the modes of its state, so that the scanner need not wait to look them up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cell(pub u32);

impl Cell {
    /// The token is shifted first.
    pub const SHIFT: u32 = 1;
    /// The cell holds a reduction rather than a row.
    pub const REDUCE: u32 = 2;
    /// A lone action of degree below 1, which holds only while nothing is switched off.
    pub const WEAK: u32 = 4;
    /// An action of degree 1 that stands alone only while all weaker ones are switched off.
    pub const RIVALLED: u32 = 8;

    /// Goes to the row whose first cell is at `row`.
    pub fn to_row(row: u32) -> Self {
        Self(row << 14)
    }

    /// The same row with the [`Modes`](super::Modes) for degree 1 and for more, where they fit.
    pub fn with_modes(self, modes: [u8; 2]) -> Self {
        let [strict, lenient] = modes.map(|mode| if mode < 1 << 5 { u32::from(mode) } else { 0 });
        Self(self.0 & !(0x3FF << 4) | lenient << 9 | strict << 4)
    }

    /// Reduces by `rule`, if the numbers fit.
    pub fn reduction(rule: u32, lhs: u32, len: u32) -> Option<Self> {
        let fits = rule < 1 << 13 && lhs < 1 << 11 && len < 1 << 4;
        fits.then_some(Self(lhs << 21 | rule << 8 | len << 4 | Self::REDUCE))
    }

    /// Whether any of `flags` is set.
    #[inline(always)]
    pub fn has(self, flags: u32) -> bool {
        self.0 & flags != 0
    }

    /// Whether it reduces by a rule of one symbol, with no shift first and none of the flags `unusable`.
    #[inline(always)]
    pub fn is_unit_reduction(self, unusable: u32) -> bool {
        self.0 & (0xF << 4 | Self::SHIFT | Self::REDUCE | unusable) == 1 << 4 | Self::REDUCE
    }

    /// The row of a cell that holds no reduction.
    #[inline(always)]
    pub fn row(self) -> u32 {
        self.0 >> 14
    }

    /// One of the modes beside a row, or 0 if it has to be looked up.
    #[inline(always)]
    pub fn mode(self, is_lenient: bool) -> u8 {
        (self.0 >> if is_lenient { 9 } else { 4 }) as u8 & 0x1F
    }

    /// The rule of a reduction.
    #[inline(always)]
    pub fn rule(self) -> u32 {
        self.0 >> 8 & ((1 << 13) - 1)
    }

    /// Its left side.
    #[inline(always)]
    pub fn lhs(self) -> u32 {
        self.0 >> 21
    }

    /// The length of its right side.
    #[inline(always)]
    pub fn rhs_len(self) -> usize {
        usize::from(self.0 as u8 >> 4)
    }
}
