//! Spellings that are matched one at a time, each as Python's `re` would, even if it is plain.

use flalr_runtime::tables::{self, Matchers, NONE};

use super::{
    Candidate,
    dfa::{DEAD, Dfa, START},
    dynamic::append_dfa,
    matchers::MatcherSet,
};
use crate::{diagnostics::Diagnostic, ir::Spelling, pattern::Pattern};

/// A DFA or a matcher for each of some spellings.
pub struct FirstMatches {
    /// One for each spelling.
    pub patterns: Vec<tables::Pattern>,
    /// Their DFAs, one after another.
    pub dfas: tables::Dfa,
    /// Their matchers.
    pub matchers: Matchers,
    /// For each byte, the spellings that can start with it, in order.
    pub by_first_byte: Vec<Vec<usize>>,
}

impl FirstMatches {
    /// Builds them, each with at most `max_states`.
    pub fn new<'a>(
        spellings: impl Iterator<Item = &'a Spelling>,
        max_states: usize,
    ) -> Result<Self, Diagnostic> {
        let (mut matchers, mut dfas) = (MatcherSet::new(false, max_states), tables::Dfa::default());
        let (mut patterns, mut minimals) = (Vec::new(), Vec::new());
        for spelling in spellings {
            let (pattern, minimal) = match matchers.add(spelling)? {
                Some(matcher) => (tables::Pattern { matcher, ..Default::default() }, None),
                None => {
                    let read = |it: &_| Ok(Pattern { is_plain: false, ..Pattern::as_written(it)? });
                    let candidates = [Candidate { token: None, spelling }];
                    let dfa = Dfa::reading(&candidates, false, max_states, read)?;
                    let (pattern, minimal) = append_dfa(&mut dfas, &dfa, spelling, max_states)?;
                    (pattern, Some(minimal))
                }
            };
            patterns.push(pattern);
            minimals.push(minimal);
        }
        let matchers = matchers.finish(|_| NONE);
        let starting_with = |byte| {
            let may_start = |&index: &usize| match &minimals[index] {
                Some(minimal) => minimal.steps.next(START, byte) != DEAD,
                None => matchers.may_start(patterns[index].matcher, byte),
            };
            (0..patterns.len()).filter(may_start).collect()
        };
        let by_first_byte = (0..=u8::MAX).map(starting_with).collect();
        Ok(Self { patterns, dfas, matchers, by_first_byte })
    }
}
