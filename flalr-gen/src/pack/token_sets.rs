//! Token sets as overlapping runs of bytes.
//!
//! A set is mostly the zeros before and after its tokens. Neighbours share those, and sets that
//! differ only in how many there are share everything. So a grammar with tens of thousands of
//! tokens does not pay a full row of bits for each state that shifts just one.
//! A few tokens that lie far apart are listed instead.

use flalr_runtime::tables::{Array, Automaton};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::analysis::{SetId, TokenSets};

/// A list is slower to search than bits, so it must be this many times smaller.
const LIST_GAIN: usize = 16;

/// The zeros that some set needs on either side of a run of bytes, and where the run is put.
#[derive(Default)]
struct Placement {
    before: usize,
    after: usize,
    start: usize,
}

/// Lays out `used`, and says where each set starts.
pub(super) fn lay_out(
    sets: &TokenSets,
    used: impl Iterator<Item = SetId>,
    token_count: usize,
) -> (Array<u8>, FxHashMap<SetId, u32>) {
    let width = token_count.div_ceil(8);
    let mut runs = IndexMap::<_, Placement, FxBuildHasher>::default();
    let mut members = Vec::new();
    let (mut bytes, mut starts) = (Vec::new(), FxHashMap::default());
    for set in used.collect::<IndexSet<_, FxBuildHasher>>() {
        let (before, run) = trimmed_bytes(sets, set);
        let count = sets.len(set);
        if (1 + count) * size_of::<u32>() * LIST_GAIN <= run.len() {
            starts.insert(set, Automaton::LISTED + bytes.len() as u32);
            let list = [count as u32].into_iter().chain(sets.iter(set).map(|token| token.0));
            bytes.extend(list.flat_map(u32::to_le_bytes));
            continue;
        }
        let after = width - before - run.len();
        let entry = runs.entry(run);
        members.push((set, entry.index(), before));
        let placement = entry.or_default();
        placement.before = placement.before.max(before);
        placement.after = placement.after.max(after);
    }

    let mut zeros_owed = 0;
    for (run, placement) in &mut runs {
        placement.start = bytes.len() + placement.before.max(zeros_owed);
        bytes.resize(placement.start, 0);
        bytes.extend_from_slice(run);
        zeros_owed = placement.after;
    }
    bytes.resize(bytes.len() + zeros_owed, 0);
    starts.extend(
        members.into_iter().map(|(set, run, before)| (set, (runs[run].start - before) as u32)),
    );
    (bytes.into_iter().collect(), starts)
}

/// The index of the first non-zero byte of `set`, and the bytes from there to its last.
fn trimmed_bytes(sets: &TokenSets, set: SetId) -> (usize, Vec<u8>) {
    let (offset, words) = sets.words(set);
    let (Some(first), Some(last)) = (words.first(), words.last()) else { return (0, Vec::new()) };
    let mut bytes: Vec<_> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
    bytes.truncate(bytes.len() - last.leading_zeros() as usize / 8);
    let skipped = first.trailing_zeros() as usize / 8;
    bytes.drain(..skipped);
    (offset * 8 + skipped, bytes)
}
