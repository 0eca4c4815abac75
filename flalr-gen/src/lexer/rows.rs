//! The minimal DFA in the form that the scanner reads.

use flalr_runtime::tables::{Lexer, NONE};
use indexmap::IndexSet;
use regex_syntax::utf8::Utf8Sequences;

use super::{
    dfa::{DEAD, START, Steps},
    minimise::Minimal,
};

/// Fills in the columns, rows and loops of `lexer`.
pub fn pack(Minimal { steps, meanings }: &Minimal, lexer: &mut Lexer) {
    let width = Lexer::FIRST_STEP_COLUMN + steps.class_count as u32;
    let is_final = |state| state != START && steps.row(state).iter().all(|&to| to as usize == DEAD);
    let mut loops = IndexSet::new();
    // A final state needs no row: the step into it carries its meaning.
    let mut with_rows = Vec::new();
    let mut steps_into = vec![Lexer::DEAD; meanings.len()];
    for state in START..meanings.len() {
        if is_final(state) {
            steps_into[state] = Lexer::FINAL | meanings[state];
            continue;
        }
        let set = staying_bytes(steps, state).map(|set| loops.insert_full(set).0 as u32 * 256);
        steps_into[state] = (with_rows.len() as u32 * width) | set.map_or(0, |_| Lexer::LOOPS);
        with_rows.push((state, set.unwrap_or(NONE)));
    }
    for (state, set) in with_rows {
        lexer.rows.append([meanings[state], set]);
        lexer.rows.append(steps.row(state).iter().map(|&target| steps_into[target as usize]));
    }
    let column = |&class: &u8| Lexer::FIRST_STEP_COLUMN as u16 + u16::from(class);
    lexer.columns = steps.classes.iter().map(column).collect();
    lexer.loops = loops.into_iter().flatten().map(u8::from).collect();
}

/// The bytes that `state` can pass over, if there are any.
fn staying_bytes(steps: &Steps, state: usize) -> Option<[bool; 256]> {
    if !steps.row(state).contains(&(state as u32)) {
        return None;
    }
    let mut stays: [bool; 256] = std::array::from_fn(|byte| steps.next(state, byte as u8) == state);
    // The input is valid UTF-8. So if every character beyond ASCII leads back here, as in a
    // string, their bytes need no decoding.
    if Utf8Sequences::new('\u{80}', char::MAX).all(|sequence| {
        let ends = sequence.as_slice().iter().fold(vec![state], |states, range| {
            let step = |&from| (range.start..=range.end).map(move |byte| steps.next(from, byte));
            let mut next: Vec<usize> = states.iter().flat_map(step).collect();
            next.sort_unstable();
            next.dedup();
            next
        });
        ends == [state]
    }) {
        stays[0x80..].fill(true);
    }
    Some(stays)
}
