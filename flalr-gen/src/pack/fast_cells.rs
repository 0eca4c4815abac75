//! The dense matrix that the plain LR loop reads.

use flalr_runtime::tables::{Automaton, END, FastCells, Grammar};

/// A larger matrix would cost more in size and cache misses than it saves in look-ups.
const MAX_CELLS: u64 = 1 << 18;

/// The matrix for a packed automaton, or an empty one if it would be large.
pub fn fast_cells(grammar: &Grammar, automaton: &Automaton) -> FastCells {
    let (states, width) = (automaton.states.len(), grammar.symbols.len());
    if u64::from(states) * u64::from(width) > MAX_CELLS {
        return FastCells::default();
    }
    let row = |state| {
        let actions =
            (0..grammar.token_count).map(move |token| cell(grammar, automaton, state, token));
        // The driver asks only for gotos that exist, so the others may hold anything.
        actions.chain((grammar.token_count..width).map(move |symbol| automaton.goto(state, symbol)))
    };
    FastCells { width, cells: (0..states).flat_map(row).collect() }
}

fn cell(grammar: &Grammar, automaton: &Automaton, state: u32, token: u32) -> u32 {
    // An action that the loop must not take on its own is 0, and keeps its rivals out too.
    let shift = automaton.shift(state, token).map(|target| match token {
        END => (0, 1.0),
        _ => {
            (target << FastCells::FLAG_BITS | FastCells::SHIFT, automaton.states.get(target).degree)
        }
    });
    let reductions = automaton.reductions.run(automaton.states.get(state).reductions);
    let reductions =
        reductions.filter(|r| automaton.contains(r.lookahead, token)).map(|reduction| {
            let rule = grammar.rules.get(reduction.rule);
            let action = reduction.rule << FastCells::FLAG_BITS | FastCells::REDUCE;
            (if rule.may_loop { 0 } else { action }, rule.reach)
        });
    let actions = shift.into_iter().chain(reductions);
    let mut perfect =
        actions.clone().filter(|&(_, degree)| degree >= 1.0).map(|(action, _)| action);
    match (perfect.next(), perfect.next(), actions.clone().count()) {
        (Some(action), _, 1) => action,
        (Some(action), None, _) => action | FastCells::RIVALLED,
        (None, _, 1) => actions.fold(FastCells::WEAK, |flag, (action, _)| action | flag),
        _ => 0,
    }
}
