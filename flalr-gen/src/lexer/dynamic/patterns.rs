//! The patterns, each with a DFA or a matcher of its own, so that only the wanted ones are run.

use flalr_runtime::tables::{self, ByteRanges, NONE};
use rustc_hash::FxHashMap;

use super::{Builder, ByteSet};
use crate::{
    diagnostics::Diagnostic,
    ir::{Cfg, Spelling},
    lexer::{
        Candidate,
        dfa::{DEAD, Dfa, START},
        matchers::{MatcherSet, first_characters},
        minimise::{Minimal, minimise},
        rows, too_large,
    },
    pattern::{Node, Pattern},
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
        let meanings = dfa.matches.iter().map(|found| if found.is_empty() { NONE } else { 0 });
        let minimal = minimise(&dfa, &meanings.collect::<Vec<_>>(), 1);
        let packed = rows::pack(minimal.clone(), 1);
        let packed = packed.ok_or_else(|| too_large(candidate.spelling.place, max_states))?;
        let all = &mut self.tables().dfas;
        let record = tables::Pattern {
            classes: all.classes.append(packed.classes.iter()).start,
            rows: all.rows.append(packed.rows.iter()).start,
            loops: all.loops.append(packed.loops.iter()).start / ByteRanges::SIZE as u32,
            matcher: NONE,
            spelling: NONE,
        };
        Ok((record, minimal))
    }
}

/// One DFA for all of `candidates`, and which of them need a matcher. For those it only finds
/// something that every match starts with.
pub fn with_starts_of_matchers(
    cfg: &Cfg,
    candidates: &[Candidate<'_>],
    max_states: usize,
) -> Option<(Dfa, Vec<bool>)> {
    let read = |spelling: &Spelling| Pattern::new(spelling, cfg.ignores_case);
    let regular = |spelling: &Spelling| {
        let pattern = read(spelling)?;
        if pattern.is_regular() {
            return Ok(pattern);
        }
        let root = Some(start_of(&pattern.root).0).filter(|start| start.width().min > 0);
        let root = root.unwrap_or_else(|| Node::Class(first_characters(&pattern.root)));
        Ok(Pattern { root, is_plain: true, ..pattern })
    };
    let dfa = Dfa::reading(candidates, cfg.ignores_case, max_states, regular).ok()?;
    let needs_matcher =
        |it: &Candidate<'_>| it.is_pattern() && read(it.spelling).is_ok_and(|it| !it.is_regular());
    Some((dfa, candidates.iter().map(needs_matcher).collect()))
}

/// A plain pattern that matches a prefix of every match of `node`, and whether that is all of it.
fn start_of(node: &Node) -> (Node, bool) {
    let nothing = Node::Sequence(Vec::new());
    match node {
        Node::Class(_) => (node.clone(), true),
        Node::Look(..) => (nothing, true),
        Node::Backreference(_) => (nothing, false),
        Node::Group(_, body) | Node::Atomic(body) => start_of(body),
        Node::Nested(delimiters) => (start_of(&delimiters[0]).0, false),
        Node::Choice(branches) => {
            let (starts, are_whole): (_, Vec<bool>) = branches.iter().map(start_of).unzip();
            (Node::Choice(starts), !are_whole.contains(&false))
        }
        Node::Sequence(parts) => {
            let (mut starts, mut is_whole) = (Vec::new(), true);
            for (start, is_whole_part) in parts.iter().map(start_of) {
                starts.extend(is_whole.then_some(start));
                is_whole &= is_whole_part;
            }
            (Node::Sequence(starts), is_whole)
        }
        Node::Repeat(repeat, body) => match start_of(body) {
            (body, true) if !repeat.is_lazy => (Node::Repeat(*repeat, body.into()), true),
            (body, _) if repeat.min > 0 => (body, false),
            _ => (nothing, false),
        },
    }
}
