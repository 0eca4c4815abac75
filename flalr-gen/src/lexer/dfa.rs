//! All the spellings as one deterministic automaton over bytes.

use indexmap::{IndexMap, IndexSet};
use regex_automata::{
    Anchored, MatchKind,
    hybrid::dfa::{Cache, DFA},
    nfa::thompson,
    util::start,
};
use regex_syntax::{ParserBuilder, escape, hir::Hir};
use rustc_hash::FxBuildHasher;
use unicode_normalization::UnicodeNormalization;

use super::{Candidate, accents::or_decomposed, unicode_forms};
use crate::{diagnostics::Diagnostic, ir::Place};

/// The memory allowed for each state that the limit allows, in building the NFA and the DFA.
const BYTES_PER_STATE: usize = 4096;

/// The state from which nothing matches.
pub const DEAD: usize = 0;
/// The first state. No step leads back to it.
pub const START: usize = 1;

/// A DFA whose steps are indexed by state and then by class of bytes.
#[derive(Clone)]
pub struct Steps {
    pub classes: [u8; 256],
    pub class_count: usize,
    pub targets: Vec<u32>,
}

impl Steps {
    /// The next state for each class.
    pub fn row(&self, state: usize) -> &[u32] {
        &self.targets[state * self.class_count..][..self.class_count]
    }

    pub fn next(&self, state: usize, byte: u8) -> usize {
        self.row(state)[usize::from(self.classes[usize::from(byte)])] as usize
    }
}

pub struct Dfa {
    pub steps: Steps,
    /// For each state, the candidates that match the text read so far.
    pub matches: Vec<Vec<u32>>,
}

impl Dfa {
    pub fn new(
        candidates: &[Candidate<'_>],
        ignores_case: bool,
        max_states: usize,
    ) -> Result<Self, Diagnostic> {
        // Tokens may share a pattern, as the tags of unknown words do. It is compiled once.
        let mut owners = IndexMap::<_, Vec<u32>, FxBuildHasher>::default();
        for (index, candidate) in (0..).zip(candidates) {
            let key = (&candidate.spelling.text, candidate.is_pattern());
            owners.entry(key).or_default().push(index);
        }
        let distinct = || owners.values().map(|owners| &candidates[owners[0] as usize]);
        let patterns = distinct().map(|candidate| parse(candidate, ignores_case));
        let patterns: Vec<Hir> = patterns.collect::<Result<_, _>>()?;
        let for_all_owners = |mut dfa: Self| {
            for matches in &mut dfa.matches {
                *matches =
                    matches.iter().flat_map(|&each| &owners[each as usize]).copied().collect();
                matches.sort_unstable();
            }
            dfa
        };
        determinise(&patterns, max_states).map(for_all_owners).ok_or_else(|| {
            // With several patterns to blame, the place is unknown; with one, it is worth finding.
            let is_too_large = |hir| determinise(std::slice::from_ref(hir), max_states).is_none();
            let culprit = distinct()
                .zip(&patterns)
                .find(|(candidate, hir)| candidate.is_pattern() && is_too_large(hir));
            let place = culprit.map_or(Place::default(), |(culprit, _)| culprit.spelling.place);
            Diagnostic::new(place, format!("the lexer exceeds the limit of {max_states} states"))
                .help("counted repeats such as `{100}` multiply states, most of all over `\\w`")
                .help("raise the limit with `--max-lexer-states` or `Limits::lexer_states`")
        })
    }

    pub fn len(&self) -> usize {
        self.matches.len()
    }

    /// The state after all of `word`.
    pub fn run(&self, word: &str) -> usize {
        word.bytes().fold(START, |state, byte| self.steps.next(state, byte))
    }
}

fn parse(candidate: &Candidate<'_>, ignores_case: bool) -> Result<Hir, Diagnostic> {
    let spelling = candidate.spelling;
    let parse = |text: &str| {
        ParserBuilder::new().case_insensitive(ignores_case).build().parse(text).map_err(Box::new)
    };
    let hir = if candidate.is_pattern() {
        // Composed, an accent and its letter are one member of a class. But `\w` must stay itself.
        let composed = parse(&spelling.text.nfc().collect::<String>());
        composed.or_else(|_| parse(&spelling.text)).map(|hir| or_decomposed(&hir))
    } else {
        let forms: Vec<_> = unicode_forms(&spelling.text).iter().map(|form| escape(form)).collect();
        parse(&forms.join("|"))
    };
    let fault = |message: String| Diagnostic::new(spelling.place, message);
    match hir {
        Ok(hir) if hir.properties().look_set().is_empty() => Ok(hir),
        Ok(_) => Err(fault("a pattern cannot look around its match".into())),
        Err(error) => Err(fault(format!("bad pattern: {error}"))),
    }
}

/// Explores regex-automata's lazy DFA, which lets us stop at an exact number of states.
fn determinise(patterns: &[Hir], max_states: usize) -> Option<Dfa> {
    let memory = max_states.saturating_mul(BYTES_PER_STATE).max(1 << 20);
    let nfa_config = thompson::Config::new()
        .which_captures(thompson::WhichCaptures::None)
        .nfa_size_limit(Some(memory / 16));
    let nfa = thompson::Compiler::new().configure(nfa_config).build_many_from_hir(patterns).ok()?;
    // Clearing the cache would renumber the states, so a full cache is an error.
    let config = DFA::config()
        .match_kind(MatchKind::All)
        .cache_capacity(memory)
        .minimum_cache_clear_count(Some(0));
    let lazy = DFA::builder().configure(config).build_from_nfa(nfa).ok()?;
    let mut cache = Cache::new(&lazy);

    let classes: [u8; 256] = std::array::from_fn(|byte| lazy.byte_classes().get(byte as u8));
    let mut samples: Vec<u8> = (0..=u8::MAX).collect();
    samples.dedup_by_key(|byte| classes[usize::from(*byte)]);
    let class_count = samples.len();
    let mut dfa = Dfa {
        steps: Steps { classes, class_count, targets: vec![DEAD as u32; class_count] },
        matches: vec![Vec::new()],
    };

    let start = lazy.start_state(&mut cache, &start::Config::new().anchored(Anchored::Yes)).ok()?;
    let mut later_states = IndexSet::with_hasher(FxBuildHasher);
    let mut next = Some(start);
    while let Some(state) = next {
        for &byte in &samples {
            let target = lazy.next_state(&mut cache, state, byte).ok()?;
            let number = match target.is_dead() {
                true => DEAD,
                false => START + 1 + later_states.insert_full(target).0,
            };
            dfa.steps.targets.push(number as u32);
        }
        // The library reports a match one step late.
        let end = lazy.next_eoi_state(&mut cache, state).ok()?;
        let count =
            if end.is_match() && dfa.len() > START { lazy.match_len(&cache, end) } else { 0 };
        let matches = (0..count).map(|index| lazy.match_pattern(&cache, end, index).as_u32());
        dfa.matches.push(matches.collect());
        if later_states.len() > max_states {
            return None;
        }
        next = later_states.get_index(dfa.len() - START - 1).copied();
    }
    Some(dfa)
}
