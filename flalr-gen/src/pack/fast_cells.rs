//! The dense rows that the plain LR loop reads.

use flalr_runtime::tables::{self, Array, Cell, FastCells, Record};

use crate::{
    automaton::Automaton,
    ir::{Cfg, IdVec, RuleId, StateId, Symbol, TokenId},
};

/// More cells would cost more in size and cache misses than they save in look-ups. A [`Cell`] has
/// no room to name more either.
const MAX_CELLS: u32 = 1 << 18;

/// The rows for `automaton`, or none if they would be large.
pub fn fast_cells(
    cfg: &Cfg,
    grammar: &tables::Grammar,
    automaton: &Automaton,
    packed: &tables::Automaton,
) -> FastCells {
    let mut builder = Builder { cfg, grammar, automaton, targets: IdVec::default() };
    let (mut with_rows, mut size) = (Vec::new(), 0);
    for state in automaton.states.ids() {
        let symbols = automaton.transitions(state).map(|transition| cfg.number(transition.symbol));
        let width = symbols.fold(grammar.token_count, |width, symbol| width.max(symbol + 1));
        let reduction = builder.only_reduction(state).filter(|_| width == grammar.token_count);
        builder.targets.push(reduction.unwrap_or(Cell::to_row(size + 1)));
        if reduction.is_none() {
            with_rows.push(state);
            size += 1 + width;
        }
        if size > MAX_CELLS {
            return FastCells::default();
        }
    }
    // Most cells are empty, so only the others are visited.
    let mut bytes = vec![0; size as usize * u32::SIZE];
    let mut set =
        |index: u32, value: u32| bytes.as_chunks_mut().0[index as usize] = value.to_le_bytes();
    for state in with_rows {
        let row = builder.targets[state].row();
        set(row - 1, state.0);
        builder.fill_row(state, packed, |symbol, cell| set(row + symbol, cell));
    }
    let targets = builder.targets.iter().map(|target| target.0).collect();
    FastCells { cells: Array::from_bytes(bytes), targets }
}

struct Builder<'a> {
    cfg: &'a Cfg,
    grammar: &'a tables::Grammar,
    automaton: &'a Automaton,
    targets: IdVec<StateId, Cell>,
}

/// The actions of one state on one token.
#[derive(Clone, Copy, Default)]
struct Tally {
    all: u32,
    of_degree_one: u32,
    /// The last action of degree 1, or else the last. One that the loop must not take is empty.
    best: Cell,
}

impl Tally {
    fn add(&mut self, cell: Cell, degree: f64) {
        if degree >= 1.0 || self.of_degree_one == 0 {
            self.best = cell;
        }
        self.all += 1;
        self.of_degree_one += u32::from(degree >= 1.0);
    }

    fn cell(self) -> Option<u32> {
        match (self.of_degree_one, self.all) {
            (1, 1) => Some(self.best.0),
            (1, _) => Some(self.best.0 | Cell::RIVALLED),
            (0, 1) => Some(self.best.0 | Cell::WEAK),
            _ => None,
        }
    }
}

impl Builder<'_> {
    fn reduction(&self, RuleId(number): RuleId) -> Option<Cell> {
        let rule = self.grammar.rules.get(number);
        Cell::reduction(number, rule.lhs, rule.rhs.len).filter(|_| !rule.may_loop)
    }

    /// The reduction that `state` can make without a look at the next token. A wrong token is then
    /// found before it is shifted, except where `%nonassoc` made it wrong in this very state.
    fn only_reduction(&self, state: StateId) -> Option<Cell> {
        let (state, sets) = (&self.automaton.states[state], &self.automaton.sets);
        let [only] = state.reductions[..] else { return None };
        let is_certain = self.grammar.rules.get(only.rule.0).reach >= 1.0
            && self.cfg.rules[only.rule].twin.is_none()
            && sets.len(state.shifts) + sets.len(state.forbidden) == 0;
        self.reduction(only.rule).filter(|_| is_certain)
    }

    fn fill_row(&self, id: StateId, packed: &tables::Automaton, mut set: impl FnMut(u32, u32)) {
        let (state, sets) = (&self.automaton.states[id], &self.automaton.sets);
        let mut tallies = vec![Tally::default(); self.cfg.tokens.len()];
        if sets.contains(state.shifts, TokenId::END) {
            tallies[0].add(Cell::default(), 1.0);
        }
        for transition in self.automaton.transitions(id) {
            let target = || self.targets[transition.target].0;
            match transition.symbol {
                Symbol::Nonterminal(_) => set(self.cfg.number(transition.symbol), target()),
                Symbol::Token(token) if sets.contains(state.shifts, token) => {
                    let degree = packed.states.get(transition.target.0).degree;
                    tallies[token.0 as usize].add(Cell(target() | Cell::SHIFT), degree);
                }
                Symbol::Token(_) => {}
            }
        }
        for reduction in &state.reductions {
            // The full tables know what becomes of a duplicate that was kept to be counted.
            let (cell, reach) = match self.cfg.rules[reduction.rule].twin {
                Some(_) => (None, 1.0),
                None => {
                    (self.reduction(reduction.rule), self.grammar.rules.get(reduction.rule.0).reach)
                }
            };
            let cell = cell.unwrap_or_default();
            sets.iter(reduction.lookahead)
                .for_each(|token| tallies[token.0 as usize].add(cell, reach));
        }
        sets.iter(state.forbidden).for_each(|token| tallies[token.0 as usize] = Tally::default());
        for (token, tally) in (0..).zip(tallies) {
            if let Some(cell) = tally.cell() {
                set(token, cell);
            }
        }
    }
}
