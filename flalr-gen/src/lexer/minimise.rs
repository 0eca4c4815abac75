//! Merges the states that no input tells apart.
//!
//! Beside saving space, this gives each run of digits or letters a single state that loops on
//! itself, which is what lets the scanner pass over runs.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::dfa::{Dfa, START, Steps};

/// The smallest DFA with the same meanings, apart from start states that are kept on their own.
#[derive(Clone)]
pub struct Minimal {
    pub steps: Steps,
    pub meanings: Vec<u32>,
    /// How many states, from [`START`] on, are starts.
    pub starts: usize,
}

/// Partition refinement. Only the states with a step into a new block are looked at again.
pub fn minimise(dfa: &Dfa, meanings: &[u32], starts: usize) -> Minimal {
    let steps = &dfa.steps;
    let mut sources = vec![Vec::new(); dfa.len()];
    for state in 0..dfa.len() {
        for &target in steps.row(state) {
            let sources = &mut sources[target as usize];
            if sources.last() != Some(&state) {
                sources.push(state);
            }
        }
    }
    let as_start = |state| (START..START + starts).contains(&state).then_some(state);
    let mut blocks = numbered((0..dfa.len()).map(|state| (meanings[state], as_start(state))));
    let mut sizes = vec![0; firsts(&blocks).len()];
    blocks.iter().for_each(|&block| sizes[block as usize] += 1);

    let mut suspects: Vec<usize> = (0..dfa.len()).collect();
    while !suspects.is_empty() {
        let key = |state: usize| {
            let targets = steps.row(state).iter().map(|&target| blocks[target as usize]);
            (blocks[state], targets.collect::<Vec<_>>())
        };
        let mut parts: IndexMap<_, Vec<usize>, FxBuildHasher> = IndexMap::default();
        suspects.drain(..).for_each(|state| parts.entry(key(state)).or_default().push(state));
        // A part that is all that remains of its block keeps the number, so the largest go last.
        parts.sort_by(|_, one, _, other| one.len().cmp(&other.len()));
        for ((block, _), part) in parts {
            if part.len() < sizes[block as usize] {
                sizes[block as usize] -= part.len();
                part.iter().for_each(|&state| blocks[state] = sizes.len() as u32);
                sizes.push(part.len());
                suspects.extend(part.iter().flat_map(|&state| &sources[state]));
            }
        }
        suspects.sort_unstable();
        suspects.dedup();
    }
    quotient(steps, meanings, &numbered(blocks.iter()), starts)
}

/// For each key, the number of its first occurrence among the distinct keys.
fn numbered<K: std::hash::Hash + Eq>(keys: impl Iterator<Item = K>) -> Vec<u32> {
    let mut numbers = FxHashMap::default();
    let number = |key| {
        let fresh = numbers.len() as u32;
        *numbers.entry(key).or_insert(fresh)
    };
    keys.map(number).collect()
}

/// One state for each block, and one class for each set of bytes that now behave alike.
fn quotient(steps: &Steps, meanings: &[u32], blocks: &[u32], starts: usize) -> Minimal {
    let states = firsts(blocks);
    let target = |state: usize, class: usize| blocks[steps.row(state)[class] as usize];
    let column = |class| states.iter().map(|&state| target(state, class)).collect::<Vec<_>>();
    let merged = numbered((0..steps.class_count).map(column));
    let classes = firsts(&merged);
    let targets = states.iter().flat_map(|&state| classes.iter().map(move |&c| target(state, c)));
    Minimal {
        steps: Steps {
            classes: steps.classes.map(|class| merged[usize::from(class)] as u8),
            class_count: classes.len(),
            targets: targets.collect(),
        },
        meanings: states.iter().map(|&state| meanings[state]).collect(),
        starts,
    }
}

/// Where each number first occurs in what [`numbered`] gave.
fn firsts(numbers: &[u32]) -> Vec<usize> {
    let mut firsts = Vec::new();
    for (index, &number) in numbers.iter().enumerate() {
        if number as usize == firsts.len() {
            firsts.push(index);
        }
    }
    firsts
}
