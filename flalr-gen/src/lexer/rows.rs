//! The minimal DFA in the form that the scanner reads.

use std::{cmp::Reverse, ops::RangeInclusive};

use flalr_runtime::tables::{ByteRanges, Dfa, DfaStep, NONE};
use indexmap::IndexSet;
use regex_syntax::utf8::Utf8Sequences;

use super::{
    dfa::{DEAD, START, Steps},
    minimise::Minimal,
};

/// Packs a DFA, unless it is too large for its steps to name. `unknown` is the meaning of no match.
pub fn pack(Minimal { mut steps, meanings, starts }: Minimal, unknown: u32) -> Option<Dfa> {
    (START..meanings.len()).for_each(|state| skip_decoding(&mut steps, state));
    // A final state needs no row: the step into it carries its meaning.
    let is_final = |state: usize| steps.row(state).iter().all(|&to| to as usize == DEAD);
    let width = steps.class_count + 1;
    let (mut with_rows, mut rows) =
        (Vec::from_iter(START..START + starts), vec![None; meanings.len()]);
    let mut is_seen = vec![false; meanings.len()];
    let mut explored = 0;
    while let Some(&state) = with_rows.get(explored) {
        rows[state] = Some(Dfa::START + (explored * width) as u32);
        for &target in steps.row(state) {
            let target = target as usize;
            if !std::mem::replace(&mut is_seen[target], true) && !is_final(target) {
                with_rows.push(target);
            }
        }
        explored += 1;
    }
    let last_meaning =
        meanings.iter().filter(|&&meaning| meaning != NONE).fold(unknown, |a, &b| a.max(b));
    if (with_rows.len() * width).max(last_meaning as usize) >= DfaStep::MAX_NUMBER {
        return None;
    }

    let mut dfa = Dfa { classes: steps.classes.into_iter().collect(), ..Dfa::default() };
    let (mut loops, mut own_loops) = (IndexSet::new(), vec![None; meanings.len()]);
    for &state in &with_rows {
        let ranges = staying_ranges(&steps, state);
        let has_room = loops.len() < DfaStep::MAX_LOOPS || loops.contains(&ranges);
        own_loops[state] =
            (!ranges.is_empty() && has_room).then(|| loops.insert_full(ranges).0 as u32);
    }
    for &state in &with_rows {
        let step = |&target: &u32| {
            let target = target as usize;
            match (rows[target], own_loops[target]) {
                (Some(row), Some(index)) => DfaStep::looping(row, index),
                (Some(row), _) => DfaStep::to(row),
                _ if target != DEAD => DfaStep::last(meanings[target]),
                _ if meanings[state] == NONE => DfaStep::dead(unknown),
                _ => DfaStep::dead(meanings[state]),
            }
        };
        dfa.rows.append([meanings[state]]);
        dfa.rows.append(steps.row(state).iter().map(step).map(|step| step.0));
    }
    dfa.loops = loops.iter().flat_map(|ranges| ByteRanges::encode(ranges)).collect();
    Some(dfa)
}

/// The input is valid UTF-8. So if every character beyond ASCII leads from `state` back to it, as
/// in a string, then each of their bytes may do so.
fn skip_decoding(steps: &mut Steps, state: usize) {
    let sequences = || Utf8Sequences::new('\u{80}', char::MAX);
    let comes_back = steps.row(state).contains(&(state as u32))
        && sequences().all(|sequence| {
            let ends = sequence.as_slice().iter().fold(vec![state], |states, range| {
                let steps = &*steps;
                let step =
                    |&from| (range.start..=range.end).map(move |byte| steps.next(from, byte));
                let mut next: Vec<usize> = states.iter().flat_map(step).collect();
                next.sort_unstable();
                next.dedup();
                next
            });
            ends == [state]
        });
    if comes_back {
        for sequence in sequences() {
            for byte in sequence.as_slice().iter().flat_map(|range| range.start..=range.end) {
                let class = usize::from(steps.classes[usize::from(byte)]);
                steps.targets[state * steps.class_count + class] = state as u32;
            }
        }
    }
}

/// The widest ranges of bytes that leave `state` as it is. Any others just take a step each.
fn staying_ranges(steps: &Steps, state: usize) -> Vec<RangeInclusive<u8>> {
    let never_in_utf8 = |byte| matches!(byte, 0xC0 | 0xC1 | 0xF5..);
    let mut ranges: Vec<RangeInclusive<u8>> = Vec::new();
    if !steps.row(state).contains(&(state as u32)) {
        return ranges;
    }
    for byte in 0..=u8::MAX {
        let stays = steps.next(state, byte) == state;
        match ranges.last_mut() {
            Some(last) if last.end() + 1 == byte && (stays || never_in_utf8(byte)) => {
                *last = *last.start()..=byte;
            }
            _ if stays => ranges.push(byte..=byte),
            _ => {}
        }
    }
    // Of single bytes, the space comes first: `\s` also has controls that are rarely seen.
    ranges.sort_by_key(|range| Reverse((range.len(), range.contains(&b' '))));
    ranges.truncate(ByteRanges::COUNT);
    ranges
}
