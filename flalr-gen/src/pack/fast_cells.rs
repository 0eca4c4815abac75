//! The dense rows that the plain LR loop reads.

use flalr_runtime::tables::{Automaton, Cell, END, FastCells, Grammar};

use crate::{
    automaton,
    ir::{Associativity, Cfg, RuleId, StateId},
};

/// More cells would cost more in size and cache misses than they save in look-ups.
const MAX_CELLS: u32 = 1 << 18;

/// The rows for `automaton`, packed as `packed`; or none if they would be large.
pub fn fast_cells(
    cfg: &Cfg,
    grammar: &Grammar,
    automaton: &automaton::Automaton,
    packed: &Automaton,
) -> FastCells {
    let mut builder = Builder { cfg, grammar, packed, targets: Vec::new() };
    let mut rows = Vec::new();
    let mut size = 0;
    for state in 0..packed.states.len() {
        let symbols = automaton.transitions(StateId(state)).map(|it| cfg.number(it.symbol));
        let last_goto = symbols.max().filter(|&symbol| symbol >= grammar.token_count);
        let reduction = builder.only_reduction(state).filter(|_| last_goto.is_none());
        builder.targets.push(reduction.unwrap_or(Cell::to_row(size + 1)));
        if reduction.is_none() {
            let width = last_goto.map_or(grammar.token_count, |symbol| symbol + 1);
            rows.push((state, width));
            size += 1 + width;
        }
        if size > MAX_CELLS {
            return FastCells::default();
        }
    }
    let mut fast = FastCells::default();
    for (state, width) in rows {
        fast.cells.append([state]);
        fast.cells.append((0..grammar.token_count).map(|token| builder.action(state, token)));
        // The driver asks only for gotos that exist, so the others may hold anything.
        let goto = |symbol| builder.targets[packed.goto(state, symbol) as usize].0;
        fast.cells.append((grammar.token_count..width).map(goto));
    }
    fast.targets = builder.targets.iter().map(|target| target.0).collect();
    fast
}

struct Builder<'a> {
    cfg: &'a Cfg,
    grammar: &'a Grammar,
    packed: &'a Automaton,
    targets: Vec<Cell>,
}

impl Builder<'_> {
    fn reduction(&self, number: u32) -> Option<Cell> {
        let rule = self.grammar.rules.get(number);
        Cell::reduction(number, rule.lhs, rule.rhs.len).filter(|_| !rule.may_loop)
    }

    /// The reduction that `state` can make without a look at the next token. A wrong token is then
    /// found before it is shifted, except where `%nonassoc` made it wrong in this very state.
    fn only_reduction(&self, state: u32) -> Option<Cell> {
        let reductions = self.packed.states.get(state).reductions;
        let rule =
            (reductions.len == 1).then(|| self.packed.reductions.get(reductions.start).rule)?;
        let precedence = self.cfg.rules[RuleId(rule)].precedence;
        let is_certain = self.grammar.rules.get(rule).reach >= 1.0
            && precedence.is_none_or(|level| level.associativity != Associativity::Nonassoc)
            && (0..self.grammar.token_count).all(|token| self.packed.shift(state, token).is_none());
        self.reduction(rule).filter(|_| is_certain)
    }

    fn action(&self, state: u32, token: u32) -> u32 {
        let packed = self.packed;
        // An action that the loop must not take on its own is 0, and keeps its rivals out too.
        let shift = packed.shift(state, token).map(|target| match token {
            END => (0, 1.0),
            _ => (self.targets[target as usize].0 | Cell::SHIFT, packed.states.get(target).degree),
        });
        let reductions = packed.reductions.run(packed.states.get(state).reductions);
        let reductions = reductions.filter(|r| packed.contains(r.lookahead, token)).map(|r| {
            (self.reduction(r.rule).unwrap_or_default().0, self.grammar.rules.get(r.rule).reach)
        });
        let actions = shift.into_iter().chain(reductions);
        let mut perfect =
            actions.clone().filter(|&(_, degree)| degree >= 1.0).map(|(cell, _)| cell);
        match (perfect.next(), perfect.next(), actions.clone().count()) {
            (Some(cell), _, 1) => cell,
            (Some(cell), None, _) => cell | Cell::RIVALLED,
            (None, _, 1) => actions.fold(Cell::WEAK, |flag, (cell, _)| cell | flag),
            _ => 0,
        }
    }
}
