//! The literals: their trie, and how they stand to the token for names.

use std::collections::BTreeSet;

use flalr_runtime::{
    base::Settings,
    tables::{self, NONE, Reservation, TrieNode, TypoTarget, fold_case, letter_set},
    tokens::matchers::Matching,
};
use rustc_hash::FxHashMap;

use super::{Builder, ByteSet, patterns::Dfas};
use crate::lexer::{
    dfa::{DEAD, START},
    literals::{ROOT, Trie},
    typed_forms::{is_phrase, with_any_apostrophe},
};

impl Builder<'_> {
    pub(super) fn add_literals(&mut self, dfas: &Dfas) {
        let mut trie = Trie::new(self.cfg.ignores_case);
        let (mut by_letter, blanks) = (FxHashMap::default(), self.blanks_in_phrases(dfas));
        for (index, candidate) in self.candidates.iter().enumerate() {
            if !candidate.is_pattern() {
                for form in with_any_apostrophe(&candidate.spelling.text) {
                    match blanks.filter(|_| is_phrase(&form)) {
                        Some(blanks) => trie.insert_phrase(&form, blanks, index as u32),
                        None => trie.insert(&form, index as u32),
                    }
                    let Some(letter) = form.chars().next() else { continue };
                    let bytes = by_letter.entry(letter).or_insert_with(|| self.bytes_of(letter));
                    self.first_bytes[index] = self.first_bytes[index] | *bytes;
                }
            }
        }
        let mut packed = tables::Trie::default();
        let ends = |packed: &tables::Trie| TrieNode {
            edges: packed.bytes.len(),
            spellings: packed.spellings.len(),
        };
        for mut node in trie.nodes {
            packed.nodes.append([ends(&packed)]);
            node.children.sort_unstable();
            packed.bytes.append(node.children.iter().map(|&(byte, _)| byte));
            packed.targets.append(node.children.iter().map(|&(_, child)| child as u32));
            // A text that one token has twice is one match, of the better degree.
            let candidate = |index: &u32| self.candidates[*index as usize];
            node.matches.sort_by(|a, b| {
                let (a, b) = (candidate(a), candidate(b));
                a.token.cmp(&b.token).then(b.spelling.degree.total_cmp(&a.spelling.degree))
            });
            node.matches.dedup_by_key(|index| candidate(index).token);
            packed.spellings.append(node.matches);
        }
        packed.nodes.append([ends(&packed)]);
        self.tables().literals = packed;
    }

    /// What may stand between the words of a phrase. Where blanks or line breaks are not skipped, they
    /// have a meaning, and a phrase must not swallow them.
    fn blanks_in_phrases(&self, dfas: &Dfas) -> Option<u8> {
        let settings = Settings::new(self.cfg.algebra);
        let mut matching = Matching::new(&self.lexer.matchers, &settings);
        let mut is_skipped = |blank: &str| {
            let mut skips = (0..).zip(&self.candidates).filter(|(_, it)| it.token.is_none());
            skips.any(|(index, skip)| {
                let pattern = self.lexer.dynamic.patterns.iter().find(|it| it.spelling == index);
                skip.spelling.degree == 1.0
                    && match (dfas.get(&(index as usize)), pattern) {
                        (Some(dfa), _) => dfa.accepts(blank),
                        (None, Some(it)) => matching.end_of(it.matcher, blank, 0) == Ok(Some(1)),
                        (None, None) => skip.spelling.text == blank,
                    }
            })
        };
        let spans_lines = is_skipped("\n") && self.settings.indentation.is_none();
        let blanks = if spans_lines { tables::Trie::BLANKS } else { tables::Trie::BLANKS_IN_LINE };
        is_skipped(" ").then_some(blanks)
    }

    /// The first bytes of the cases of `letter` that are not told apart.
    fn bytes_of(&self, letter: char) -> ByteSet {
        let mut trie = Trie::new(self.cfg.ignores_case);
        trie.insert(letter.encode_utf8(&mut [0; 4]), 0);
        trie.nodes[ROOT].children.iter().map(|&(byte, _)| byte).collect()
    }

    /// What cuts, reserved words and typos need.
    pub(super) fn add_names(&mut self, dfas: &Dfas) {
        self.tables().name = self.settings.keywords.map_or(NONE, |name| name.0);
        let Some(name) = self.settings.keywords else { return };
        let spellings = self.candidates.iter().enumerate();
        let spellings =
            spellings.filter(|(_, it)| it.token == Some(name) && it.spelling.degree == 1.0);
        let spellings: Vec<usize> = spellings.map(|(index, _)| index).collect();

        let later_bytes = |index: &usize| match dfas.get(index) {
            Some(dfa) => ByteSet::of(|byte| {
                (START + 1..dfa.meanings.len()).any(|state| dfa.steps.next(state, byte) != DEAD)
            }),
            None => ByteSet::ALL,
        };
        let name_bytes = spellings.iter().map(later_bytes).fold(ByteSet::EMPTY, |a, b| a | b);
        self.tables().name_bytes = name_bytes.store(self.tables());

        let may_be_name = |text: &str| {
            spellings.iter().any(|index| dfas.get(index).is_none_or(|dfa| dfa.accepts(text)))
        };
        let (mut winners, mut targets) = (BTreeSet::new(), Vec::new());
        for (spelling, candidate) in (0..).zip(self.candidates.clone()) {
            let Some(token) = candidate.token.filter(|_| !candidate.is_pattern()) else { continue };
            let mut text = candidate.spelling.text.clone();
            if self.tables().spellings.get(spelling).is_reserved && may_be_name(&text) {
                winners.insert(token.0);
            }
            if self.cfg.ignores_case {
                fold_case(&candidate.spelling.text, &mut text);
            }
            let (len, letters) = (text.chars().count() as u32, letter_set(&text));
            targets.push(TypoTarget { spelling, text: self.store(&text), len, letters });
        }
        targets.sort_by_key(|target| target.len);
        self.tables().typo_targets = targets.into_iter().collect();
        let reservation = |winner| Reservation { winner, loser: name.0 };
        self.lexer.reservations = winners.into_iter().map(reservation).collect();
    }
}
