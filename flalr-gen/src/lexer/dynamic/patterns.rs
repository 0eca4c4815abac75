//! The patterns, each with a DFA or a matcher of its own, so that only the wanted ones are run.

use flalr_runtime::tables::{self, ByteRanges, NONE};
use rustc_hash::FxHashMap;

use super::{Builder, ByteSet};
use crate::{
    diagnostics::Diagnostic,
    ir::Spelling,
    lexer::{
        Candidate,
        dfa::{DEAD, Dfa, START},
        matchers::MatcherSet,
        minimise::{Minimal, minimise},
        rows, too_large,
    },
};

/// The DFAs of the spellings that have one. A state that accepts has the meaning 0.
pub type Dfas = FxHashMap<usize, Minimal>;

impl Minimal {
    pub(super) fn accepts(&self, text: &str) -> bool {
        self.meanings[text.bytes().fold(START, |state, byte| self.steps.next(state, byte))] != NONE
    }
}

impl Builder<'_> {
    pub(super) fn add_patterns(&mut self, max_states: usize) -> Result<Dfas, Diagnostic> {
        let mut matchers = MatcherSet::new(self.cfg.ignores_case, max_states);
        let (mut dfas, mut known) = (Dfas::default(), FxHashMap::default());
        let candidates = self.candidates.clone().into_iter().enumerate();
        for (index, candidate) in candidates.filter(|(_, it)| it.is_pattern()) {
            let record = match matchers.add(candidate.spelling)? {
                Some(matcher) => tables::Pattern { matcher, ..tables::Pattern::default() },
                None => {
                    let text = &candidate.spelling.text;
                    if !known.contains_key(text) {
                        known.insert(text, self.add_dfa(candidate, max_states)?);
                    }
                    let (record, dfa) = &known[text];
                    self.first_bytes[index] =
                        ByteSet::of(|byte| dfa.steps.next(START, byte) != DEAD);
                    dfas.insert(index, dfa.clone());
                    *record
                }
            };
            self.tables().patterns.append([tables::Pattern { spelling: index as u32, ..record }]);
        }
        self.lexer.matchers = matchers.finish(|_| NONE);

        let tables::Lexer { dynamic, matchers, .. } = &mut self.lexer;
        for pattern in dynamic.patterns.iter().filter(|pattern| pattern.matcher != NONE) {
            let bytes = ByteSet::of(|byte| matchers.may_start(pattern.matcher, byte));
            self.first_bytes[pattern.spelling as usize] = bytes;
        }
        for byte in 0..=u8::MAX {
            let starters = (0..).zip(dynamic.patterns.iter());
            let starters =
                starters.filter(|(_, it)| self.first_bytes[it.spelling as usize].contains(byte));
            let run = dynamic.starters.append(starters.map(|(index, _)| index));
            dynamic.patterns_by_byte.append([run]);
        }
        Ok(dfas)
    }

    fn add_dfa(
        &mut self,
        candidate: Candidate<'_>,
        max_states: usize,
    ) -> Result<(tables::Pattern, Minimal), Diagnostic> {
        let dfa = Dfa::new(&[candidate], self.cfg.ignores_case, max_states)?;
        append_dfa(&mut self.tables().dfas, &dfa, candidate.spelling, max_states)
    }
}

/// Adds the `dfa` of one spelling to `all`.
pub fn append_dfa(
    all: &mut tables::Dfa,
    dfa: &Dfa,
    spelling: &Spelling,
    max_states: usize,
) -> Result<(tables::Pattern, Minimal), Diagnostic> {
    let meanings = dfa.matches.iter().map(|found| if found.is_empty() { NONE } else { 0 });
    let minimal = minimise(dfa, &meanings.collect::<Vec<_>>(), 1);
    let packed = rows::pack(minimal.clone(), 1);
    let packed = packed.ok_or_else(|| too_large(spelling.place, max_states))?;
    let record = tables::Pattern {
        classes: all.classes.append(packed.classes.iter()).start,
        rows: all.rows.append(packed.rows.iter()).start,
        loops: all.loops.append(packed.loops.iter()).start / ByteRanges::SIZE as u32,
        matcher: NONE,
        spelling: NONE,
    };
    Ok((record, minimal))
}
