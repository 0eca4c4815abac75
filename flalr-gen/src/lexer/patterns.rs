//! The patterns as one deterministic automaton, by way of regex-automata.

use indexmap::IndexSet;
use regex_automata::{
    Anchored, MatchKind,
    hybrid::dfa::{Cache, DFA},
    nfa::thompson,
    util::start,
};
use regex_syntax::{ParserBuilder, hir::Hir};
use rustc_hash::FxBuildHasher;
use unicode_normalization::UnicodeNormalization;

use super::{
    accents::or_decomposed,
    dfa::{DEAD, Dfa, START, Steps},
};
use crate::{diagnostics::Diagnostic, ir::Spelling};

/// The memory allowed for each state that the limit allows, in building the NFA and the DFA.
const BYTES_PER_STATE: usize = 4096;

pub fn parse(pattern: &Spelling, ignores_case: bool) -> Result<Hir, Diagnostic> {
    let parse = |text: &str| {
        ParserBuilder::new().case_insensitive(ignores_case).build().parse(text).map_err(Box::new)
    };
    // Composed, an accent and its letter are one member of a class. But `\w` must stay itself.
    let composed = parse(&pattern.text.nfc().collect::<String>());
    let fault = |message: String| Diagnostic::new(pattern.place, message);
    match composed.or_else(|_| parse(&pattern.text)).map(|hir| or_decomposed(&hir)) {
        Ok(hir) if hir.properties().look_set().is_empty() => Ok(hir),
        Ok(_) => Err(fault("a pattern cannot look around its match".into())),
        Err(error) => Err(fault(format!("bad pattern: {error}"))),
    }
}

/// Explores regex-automata's lazy DFA, which lets us stop at an exact number of states. The
/// matches are indices into `patterns`.
pub fn determinise(patterns: &[Hir], max_states: usize) -> Option<Dfa> {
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
