//! Cells with more than one action.

use std::fmt;

use super::{Automaton, State};
use crate::ir::{RuleId, StateId, Symbol, TokenId};

/// The conflicts of a table, counted as Bison counts them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    /// The cells with a shift and at least one reduction.
    pub shift_reduce: usize,
    /// The reductions that are not the first in their cell.
    pub reduce_reduce: usize,
}

impl fmt::Display for ConflictCounts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} shift/reduce, {} reduce/reduce", self.shift_reduce, self.reduce_reduce)
    }
}

/// The actions of one state on one token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    /// The token.
    pub token: TokenId,
    /// Whether it is shifted; for the end marker, whether the input is accepted.
    pub shifts: bool,
    /// The rules that are reduced, in the order written.
    pub reductions: Vec<RuleId>,
}

impl Automaton {
    /// The conflicts of the whole table.
    pub fn conflict_counts(&self) -> ConflictCounts {
        self.states.ids().map(|state| self.conflict_counts_in(state)).fold(
            ConflictCounts::default(),
            |total, counts| ConflictCounts {
                shift_reduce: total.shift_reduce + counts.shift_reduce,
                reduce_reduce: total.reduce_reduce + counts.reduce_reduce,
            },
        )
    }

    /// The conflicts of one state. Those on `!` and just after it do not count, since only recovery
    /// meets them.
    pub fn conflict_counts_in(&self, state: StateId) -> ConflictCounts {
        let State { kernel, shifts, reductions, .. } = &self.states[state];
        let mut counts = ConflictCounts::default();
        let last = kernel.first().map(|item| &self.prefixes[item.prefix]).filter(|it| it.dot > 0);
        if self
            .error_token
            .is_some_and(|it| last.is_some_and(|last| last.symbol == Symbol::Token(it)))
        {
            return counts;
        }
        let mut reduced = Vec::new();
        for reduction in reductions {
            let (offset, words) = self.sets.words(reduction.lookahead);
            reduced.resize(reduced.len().max(offset + words.len()), 0);
            for (seen, word) in reduced[offset..].iter_mut().zip(words) {
                counts.reduce_reduce += (*seen & word).count_ones() as usize;
                *seen |= word;
            }
        }
        let (offset, words) = self.sets.words(*shifts);
        for (reduced, shifted) in reduced.iter().skip(offset).zip(words) {
            counts.shift_reduce += (reduced & shifted).count_ones() as usize;
        }
        if let Some(cell) = self.error_token.map(|token| self.cell(state, token)) {
            counts.shift_reduce -= usize::from(cell.shifts && !cell.reductions.is_empty());
            counts.reduce_reduce -= cell.reductions.len().saturating_sub(1);
        }
        counts
    }

    /// The actions of `state` on `token`.
    pub fn cell(&self, state: StateId, token: TokenId) -> Cell {
        let state = &self.states[state];
        let reductions =
            state.reductions.iter().filter(|it| self.sets.contains(it.lookahead, token));
        Cell {
            token,
            shifts: self.sets.contains(state.shifts, token),
            reductions: reductions.map(|reduction| reduction.rule).collect(),
        }
    }
}
