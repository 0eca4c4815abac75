//! The bounds on an automaton's size.

/// The working memory that each state of the limit allows for. A grammar can exhaust memory with
/// few states, since each may have a transition on every symbol and a lookahead of every token.
const BYTES_PER_STATE: usize = 4_000;

/// The working memory that is allowed however low the limit on states is.
const LEAST_BYTES: usize = 8_000_000;

/// The limit that an automaton would exceed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TooLarge {
    /// This many states.
    States(usize),
    /// This many bytes of working memory, which grow with the limit on states.
    Bytes(usize),
}

/// What the construction may use.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    states: usize,
    bytes: usize,
    bytes_left: usize,
}

impl Budget {
    pub(super) fn new(states: usize) -> Self {
        let bytes = states.saturating_mul(BYTES_PER_STATE).max(LEAST_BYTES);
        Self { states, bytes, bytes_left: bytes }
    }

    pub(super) fn allow_states(self, count: usize) -> Result<(), TooLarge> {
        if count > self.states { Err(TooLarge::States(self.states)) } else { Ok(()) }
    }

    /// What is left beside `bytes`.
    #[inline]
    pub(super) fn less(self, bytes: usize) -> Result<Self, TooLarge> {
        let bytes_left = self.bytes_left.checked_sub(bytes).ok_or(TooLarge::Bytes(self.bytes))?;
        Ok(Self { bytes_left, ..self })
    }
}
