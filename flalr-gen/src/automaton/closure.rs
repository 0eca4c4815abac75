//! Closure: which nonterminals a kernel predicts, and with which lookaheads.

use super::{KernelItem, Predicted, Prefixes};
use crate::{
    analysis::{Inclusions, SetId, TokenSets},
    ir::{IdVec, NonterminalId, Symbol},
};

const ABSENT: u32 = u32::MAX;

/// Computes closures, in time proportional to their size.
pub struct Closure<'a> {
    prefixes: &'a Prefixes,
    /// Each nonterminal's position in the closure under way.
    positions: IdVec<NonterminalId, u32>,
}

impl<'a> Closure<'a> {
    /// Prepares to close item sets over `prefixes`.
    pub fn new(prefixes: &'a Prefixes) -> Self {
        Self { prefixes, positions: vec![ABSENT; prefixes.nonterminal_count()].into() }
    }

    /// The nonterminals just after a dot in `kernel`, in order, each with the tokens that can
    /// follow it there. Without `sets`, lookaheads are left empty.
    pub fn seeds(&self, kernel: &[KernelItem], mut sets: Option<&mut TokenSets>) -> Vec<Predicted> {
        let mut seeds = Vec::new();
        for item in kernel {
            for child in self.prefixes.children(item.prefix).map(|child| &self.prefixes[child]) {
                if let Symbol::Nonterminal(nonterminal) = child.symbol {
                    let inherited = child.is_tail_nullable.then_some(item.lookahead);
                    let lookahead = sets.as_mut().map_or(SetId::EMPTY, |sets| {
                        sets.union(inherited.into_iter().chain([child.tail_first]))
                    });
                    seeds.push(Predicted { nonterminal, lookahead });
                }
            }
        }
        seeds.sort_unstable();
        seeds.dedup_by(|later, kept| {
            let is_repeat = later.nonterminal == kept.nonterminal;
            if is_repeat && let Some(sets) = &mut sets {
                kept.lookahead = sets.union([kept.lookahead, later.lookahead]);
            }
            is_repeat
        });
        seeds
    }

    /// `seeds` and every nonterminal that a rule of one of them begins with, in order. Without
    /// `sets`, lookaheads are left empty.
    pub fn close(&mut self, seeds: &[Predicted], sets: Option<&mut TokenSets>) -> Vec<Predicted> {
        let mut closure = seeds.to_vec();
        for (seed, position) in seeds.iter().zip(0..) {
            self.positions[seed.nonterminal] = position;
        }
        let mut next = 0;
        while let Some(&Predicted { nonterminal, .. }) = closure.get(next) {
            for &(corner, _) in self.prefixes.corners(nonterminal) {
                if self.positions[corner] == ABSENT {
                    self.positions[corner] = closure.len() as u32;
                    closure.push(Predicted { nonterminal: corner, lookahead: SetId::EMPTY });
                }
            }
            next += 1;
        }
        if let Some(sets) = sets {
            self.spread_lookaheads(&mut closure, sets);
        }
        closure.iter().for_each(|predicted| self.positions[predicted.nonterminal] = ABSENT);
        closure.sort_unstable_by_key(|predicted| predicted.nonterminal);
        closure
    }

    fn spread_lookaheads(&self, closure: &mut [Predicted], sets: &mut TokenSets) {
        let mut lookaheads = Inclusions::new(closure.len());
        for (predicted, position) in closure.iter().zip(0..) {
            lookaheads.seed(position, predicted.lookahead);
            for &(corner, prefix) in self.prefixes.corners(predicted.nonterminal) {
                let prefix = &self.prefixes[prefix];
                lookaheads.seed(self.positions[corner], prefix.tail_first);
                if prefix.is_tail_nullable {
                    lookaheads.include(self.positions[corner], position);
                }
            }
        }
        for (predicted, lookahead) in closure.iter_mut().zip(lookaheads.solve(sets)) {
            predicted.lookahead = lookahead;
        }
    }
}
