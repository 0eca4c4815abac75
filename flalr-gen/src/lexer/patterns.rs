//! The patterns as one deterministic automaton, by way of regex-automata.

use indexmap::IndexSet;
use regex_automata::{
    Anchored, MatchKind,
    hybrid::dfa::{Cache, DFA},
    nfa::thompson,
    util::start,
};
use regex_syntax::hir::{Capture, Class, Hir, Repetition};
use rustc_hash::FxBuildHasher;

use super::dfa::{DEAD, Dfa, START, Steps};
use crate::pattern::{Node, Pattern, Repeat};

/// The memory allowed for each state that the limit allows, in building the NFA and the DFA.
const BYTES_PER_STATE: usize = 4096;

/// One automaton for all of `patterns`. The matches are indices into them.
///
/// A plain pattern is accepted wherever it matches. One with lazy repeats drops, at each match, the
/// ways that backtracking would try later. So of either kind, the pattern's own match ends at the
/// last state of a run that accepts it.
pub fn determinise(patterns: &[Pattern], max_states: usize) -> Option<Dfa> {
    let (plain, lazy): (Vec<_>, Vec<_>) = (0..).zip(patterns).partition(|(_, it)| it.is_plain);
    let explore = |patterns: &[(u32, &Pattern)], kind| {
        let hirs: Vec<Hir> = patterns.iter().map(|(_, it)| hir(&it.root, !it.is_plain)).collect();
        let mut dfa = explore(&hirs, kind, max_states)?;
        dfa.matches.iter_mut().flatten().for_each(|found| *found = patterns[*found as usize].0);
        Some(dfa)
    };
    lazy.chunks(1).try_fold(explore(&plain, MatchKind::All)?, |dfa, pattern| {
        dfa.union(&explore(pattern, MatchKind::LeftmostFirst)?, max_states)
    })
}

fn hir(node: &Node, keeps_order: bool) -> Hir {
    let hir = |node| hir(node, keeps_order);
    match node {
        Node::Class(class) => Hir::class(Class::Unicode(class.clone())),
        Node::Sequence(parts) => Hir::concat(parts.iter().map(hir).collect()),
        // The library would factor out what the branches start with, but does not look in a group.
        Node::Choice(branches) if keeps_order => {
            let group = |sub: Hir| Hir::capture(Capture { index: 1, name: None, sub: sub.into() });
            Hir::alternation(branches.iter().map(hir).map(group).collect())
        }
        Node::Choice(branches) => Hir::alternation(branches.iter().map(hir).collect()),
        &Node::Repeat(Repeat { min, max, is_lazy }, ref body) => {
            Hir::repetition(Repetition { min, max, greedy: !is_lazy, sub: hir(body).into() })
        }
        Node::Group(_, body) => hir(body),
        Node::Backreference(_) | Node::Look(..) | Node::Atomic(_) | Node::Nested(_) => {
            unreachable!("no DFA is built for a pattern that needs backtracking")
        }
    }
}

/// Explores regex-automata's lazy DFA, which lets us stop at an exact number of states.
fn explore(patterns: &[Hir], kind: MatchKind, max_states: usize) -> Option<Dfa> {
    let memory = max_states.saturating_mul(BYTES_PER_STATE).max(1 << 20);
    let nfa_config = thompson::Config::new()
        .which_captures(thompson::WhichCaptures::None)
        .nfa_size_limit(Some(memory / 16));
    let nfa = thompson::Compiler::new().configure(nfa_config).build_many_from_hir(patterns).ok()?;
    // Clearing the cache would renumber the states, so a full cache is an error.
    let config =
        DFA::config().match_kind(kind).cache_capacity(memory).minimum_cache_clear_count(Some(0));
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
