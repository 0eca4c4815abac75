//! Programs for the spellings that no DFA can match.

mod example;
mod first_bytes;
mod program;

use flalr_runtime::{
    tables::{CharRange, Class, Instruction, Matcher, Matchers, NONE},
    tokens::matchers::LINK,
};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

pub use self::{example::example, first_bytes::first_characters};
use crate::{
    diagnostics::Diagnostic,
    ir::{Spelling, SpellingKind},
    pattern::Pattern,
};

/// The distinct sets of characters, each as its ranges.
type Classes = IndexSet<Vec<(char, char)>, FxBuildHasher>;

/// Collects the matchers of a grammar.
pub struct MatcherSet {
    ignores_case: bool,
    max_instructions: usize,
    list: Vec<Matcher>,
    first_bytes: Vec<u8>,
    code: Vec<Instruction>,
    classes: Classes,
    /// Patterns that need no matcher. Many tokens may share one.
    regular: FxHashSet<String>,
}

impl MatcherSet {
    pub fn new(ignores_case: bool, max_instructions: usize) -> Self {
        let (list, first_bytes, code, classes, regular) = Default::default();
        Self { ignores_case, max_instructions, list, first_bytes, code, classes, regular }
    }

    /// Adds a matcher for `spelling` and returns its number, unless the spelling belongs in a DFA.
    pub fn add(&mut self, spelling: &Spelling) -> Result<Option<u32>, Diagnostic> {
        let is_known =
            spelling.kind == SpellingKind::Pattern && self.regular.contains(&spelling.text);
        if is_known || !spelling.kind.is_pattern() {
            return Ok(None);
        }
        let pattern = Pattern::new(spelling, self.ignores_case)?;
        if pattern.is_regular() {
            self.regular.insert(spelling.text.clone());
            return Ok(None);
        }
        let (entry, most) = (self.code.len() as u32, self.max_instructions);
        let slot_count = program::compile(&pattern.root, &mut self.code, &mut self.classes, most)
            .ok_or_else(|| super::too_large(spelling.place, most))?;
        self.first_bytes.extend(first_bytes::of(&pattern.root));
        self.list.push(Matcher { entry, slot_count, meaning: NONE });
        Ok(Some(self.list.len() as u32 - 1))
    }

    /// The tables. `meaning` gives the [`Matcher::meaning`] for each number.
    pub fn finish(self, mut meaning: impl FnMut(usize) -> u32) -> Matchers {
        let list = self.list.iter().enumerate();
        let mut matchers = Matchers {
            list: list.map(|(index, &it)| Matcher { meaning: meaning(index), ..it }).collect(),
            first_bytes: self.first_bytes.into_iter().collect(),
            code: self.code.into_iter().collect(),
            machine: (!self.list.is_empty()).then_some(LINK),
            ..Matchers::default()
        };
        for ranges in self.classes {
            let ascii = ranges.iter().flat_map(|&(first, last)| first..=last.min('\x7F'));
            let ascii = ascii.fold(0u128, |bits, member| bits | 1 << u32::from(member));
            let others = ranges.iter().filter(|(_, last)| !last.is_ascii());
            let others = others.map(|&(a, b)| CharRange { first: a.into(), last: b.into() });
            let ranges = matchers.ranges.append(others);
            matchers.classes.append([Class {
                low: ascii as u64,
                high: (ascii >> 64) as u64,
                ranges,
            }]);
        }
        matchers
    }
}
