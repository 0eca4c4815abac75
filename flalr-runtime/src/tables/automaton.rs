//! ACTION and GOTO, compressed.
//!
//! A cell is not stored but looked up: its shift if the token is in the state's shift set, and
//! each of the state's reductions whose lookahead set has the token. So a cell keeps all its
//! actions, and equal sets and rows are stored once.

use super::{
    NONE,
    array::{Array, Record, Run, record},
};

/// The LR automaton.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Automaton {
    /// Every state. There is none after the end marker: to accept is to be able to shift it.
    pub states: Array<State>,
    /// The first state for each start symbol.
    pub entries: Array<u32>,
    /// Sets of tokens, a bit each, lowest bit first. A set is named by its first byte's index. With
    /// [`Automaton::LISTED`] added, it is instead a count and the tokens in order, as `u32`s.
    pub token_sets: Array<u8>,
    /// For each symbol, the state that most transitions on it lead to.
    pub usual_targets: Array<u32>,
    /// The other transitions, in rows that are hash tables: see [`Exception::home`].
    pub exceptions: Array<Exception>,
    /// The states' reductions.
    pub reductions: Array<Reduction>,
    /// Whether precedence removed an action. A phrase's parses then depend on the stack beneath
    /// it and the token after it, so the driver shares less.
    pub is_pruned: bool,
    /// The method and the precedences that it was built with. Only reports read this.
    pub recipe: Array<u32>,
}

record! {
    /// A state of the automaton.
    pub struct State {
        /// The set of tokens that it shifts.
        pub shifts: u32,
        /// Its row of [`Automaton::exceptions`] for tokens.
        pub shift_row: Run,
        /// Its row of [`Automaton::exceptions`] for nonterminals.
        pub goto_row: Run,
        /// Its entries in [`Automaton::reductions`].
        pub reductions: Run,
        /// The degree of the shifts and gotos that lead here: the best reach of a kernel rule.
        pub degree: f64,
    }
}

record! {
    /// A transition that does not lead to its symbol's usual target.
    pub struct Exception {
        /// The symbol, or [`NONE`] in a free slot.
        pub symbol: u32,
        /// The state that it leads to.
        pub target: u32,
    }
}

record! {
    /// A rule that a state reduces by.
    pub struct Reduction {
        /// The rule.
        pub rule: u32,
        /// The set of tokens on which it does.
        pub lookahead: u32,
    }
}

impl Exception {
    /// Where the search for `symbol` starts in a row of `len` slots. It goes on to the right and
    /// wraps round. A row is either empty or has a free slot.
    #[inline(always)]
    pub fn home(symbol: u32, len: u32) -> u32 {
        ((u64::from(symbol.wrapping_mul(0x9E37_79B1)) * u64::from(len)) >> 32) as u32
    }
}

impl Automaton {
    /// Marks a set that is listed, because it has a few tokens far apart among thousands.
    pub const LISTED: u32 = 1 << 31;

    /// Whether `token` is in `set`.
    #[inline(always)]
    pub fn contains(&self, set: u32, token: u32) -> bool {
        if set >= Self::LISTED {
            return self.lists(set - Self::LISTED, token);
        }
        self.token_sets.get(set + token / 8) >> (token % 8) & 1 != 0
    }

    /// Adds the tokens of `set` to `bits`, which has a bit for each token.
    #[inline]
    pub fn add_set(&self, set: u32, bits: &mut [u8]) {
        if set >= Self::LISTED {
            for token in (0..bits.len() as u32 * 8).filter(|&token| self.contains(set, token)) {
                bits[token as usize / 8] |= 1 << (token % 8);
            }
        } else {
            let members = &self.token_sets.bytes()[set as usize..];
            bits.iter_mut().zip(members).for_each(|(bits, more)| *bits |= more);
        }
    }

    fn lists(&self, start: u32, token: u32) -> bool {
        self.list(start).binary_search_by_key(&token, |&bytes| u32::from_le_bytes(bytes)).is_ok()
    }

    fn list(&self, start: u32) -> &[[u8; 4]] {
        let (numbers, _) = self.token_sets.bytes()[start as usize..].as_chunks();
        &numbers[1..][..u32::from_le_bytes(numbers[0]) as usize]
    }

    /// The tokens in `set`, in a grammar that has `token_count`.
    pub fn members(&self, set: u32, token_count: u32) -> impl Iterator<Item = u32> {
        let listed = set.checked_sub(Self::LISTED).map(|start| self.list(start));
        let all = 0..if listed.is_some() { 0 } else { token_count };
        let listed = listed.into_iter().flatten().map(|&bytes| u32::from_le_bytes(bytes));
        listed.chain(all.filter(move |&token| self.contains(set, token)))
    }

    /// The state after shifting `token`, if `state` shifts it. For the end marker the target
    /// means nothing.
    #[inline]
    pub fn shift(&self, state: u32, token: u32) -> Option<u32> {
        let state = self.states.get(state);
        self.contains(state.shifts, token).then(|| self.target(state.shift_row, token))
    }

    /// The state after `nonterminal`, which `state` must have a transition on.
    #[inline]
    pub fn goto(&self, state: u32, nonterminal: u32) -> u32 {
        self.target(self.states.get(state).goto_row, nonterminal)
    }

    /// Brings the gotos of `states` on `nonterminal` into the cache. With no branch on what is
    /// read, the misses of a large table overlap, as those of [`Self::goto`] cannot.
    #[inline]
    pub(crate) fn fetch_gotos(&self, states: impl Iterator<Item = u32>, nonterminal: u32) {
        let first_byte = |state| {
            let row = self.states.get(state).goto_row;
            let slot = row.start + Exception::home(nonterminal, row.len);
            self.exceptions.bytes().get(slot as usize * Exception::SIZE).copied().unwrap_or(0)
        };
        core::hint::black_box(states.map(first_byte).fold(0, |all, byte| all ^ byte));
    }

    #[inline]
    fn target(&self, row: Run, symbol: u32) -> u32 {
        if row.len > 0 {
            let mut slot = Exception::home(symbol, row.len);
            loop {
                let exception = self.exceptions.get(row.start + slot);
                if exception.symbol == symbol {
                    return exception.target;
                }
                if exception.symbol == NONE {
                    break;
                }
                slot = if slot + 1 == row.len { 0 } else { slot + 1 };
            }
        }
        self.usual_targets.get(symbol)
    }
}
