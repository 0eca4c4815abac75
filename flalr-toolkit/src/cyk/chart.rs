//! The value of each node over each span.
//!
//! The values of one node from one start lie side by side, in a *row* indexed by their end. Starts
//! are filled from the last to the first, and ends from left to right. When a node's value at some
//! end is final, each symbol that can extend it adds a multiple of its own finished row to the row
//! of the longer prefix. That loop does the cubic work: it runs over two slices, so it vectorises,
//! and it runs only for nodes and symbols that are really there.

use flalr_runtime::{Limit, source::Source, tables::NONE, tokens::Lexeme};

use super::{
    factors::Factors,
    network::{Cycle, Network},
    semirings::{Semiring, Use},
};

/// What the limit charges for a cell. It is the same for every semiring and whether or not the cell
/// is kept, so that a later fill is refused no sooner than the first.
const CELL_BYTES: usize = size_of::<f64>();

/// A chart's memory is quadratic and its time cubic, so the limit also charges a byte for this much
/// work. A forest would take 12 bytes for each step.
const STEPS_PER_BYTE: usize = 8;

/// Where a row lies among the values of its start.
#[derive(Clone, Copy, Default)]
struct Row {
    /// The end that its first value is for.
    first: u32,
    offset: u32,
    len: u32,
}

/// The finished rows of one start, without the zeros at either end.
struct Start<V> {
    values: Vec<V>,
    /// The nodes that have a row, in order, and their rows.
    nodes: Vec<u32>,
    rows: Vec<Row>,
    /// The row of the symbol in each slot.
    slots: Vec<Row>,
}

impl<V> Start<V> {
    #[inline(always)]
    fn values(&self, row: Row) -> &[V] {
        &self.values[row.offset as usize..][..row.len as usize]
    }
}

/// Which rows outlast their start.
#[derive(Clone, Copy, PartialEq)]
pub enum Keep {
    All,
    /// Those that the value of this node needs.
    EnoughFor(u32),
}

pub struct Chart<V> {
    /// The last start first.
    starts: Vec<Start<V>>,
}

impl<V> Chart<V> {
    /// The number of lexemes.
    pub fn len(&self) -> u32 {
        self.starts.len() as u32
    }

    /// The values of `node` from the start `from`, and the end that the first is for.
    pub fn row(&self, node: u32, from: u32) -> (u32, &[V]) {
        let start = self.starts.iter().nth_back(from as usize);
        let row = start.and_then(|start| {
            let row = start.rows[start.nodes.binary_search(&node).ok()?];
            Some((row.first, start.values(row)))
        });
        row.unwrap_or((0, &[]))
    }

    /// The value of `node` over a span that is not empty. `None` stands for zero.
    pub fn get(&self, node: u32, from: u32, to: u32) -> Option<&V> {
        let (first, values) = self.row(node, from);
        values.get(to.checked_sub(first)? as usize)
    }
}

/// What a chart is filled from.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub network: &'a Network,
    pub source: &'a Source<'a>,
    pub lexemes: &'a [Lexeme],
}

/// Fills a chart, asking `check` as it goes whether it may hold so many bytes.
pub fn fill<S: Semiring, E>(
    task: Task<'_>,
    factors: &Factors<S>,
    keep: Keep,
    check: impl Fn(usize) -> Result<(), E>,
) -> Result<Chart<S::Value>, E> {
    let Task { network, source, lexemes } = task;
    let mut starts = Vec::with_capacity(lexemes.len());
    let mut open = OpenRows::<S>::new(network.nodes.len(), lexemes.len());
    let mut bytes = 0;
    for (from, lexeme) in lexemes.iter().enumerate().rev() {
        for reading in lexeme.readings.indices().map(|reading| source.reading(reading)) {
            if reading.degree >= source.settings().min_degree {
                let part = Use { degree: reading.degree, cost: reading.cost, is_counted: true };
                let cell = open.cell(network.of_symbol[reading.token as usize], from + 1);
                open.cells[cell] = factors.semiring.of(part);
            }
        }
        let mut to = from + 1;
        open.furthest = to;
        while to <= open.furthest {
            let next = starts.iter().nth_back(to - from - 1);
            open.finish_span(network, &factors.values, to, next);
            check((bytes + open.cells.len() * CELL_BYTES).max(open.steps / STEPS_PER_BYTE))?;
            to += 1;
        }
        bytes += open.cells.len() * CELL_BYTES;
        let start = open.close(network, keep);
        bytes += size_of_val(&*start.slots) + start.values.iter().map(S::heap_bytes).sum::<usize>();
        starts.push(start);
    }
    Ok(Chart { starts })
}

/// The least that a chart of `lexemes` takes: a row for a token at each start.
pub fn check_length(source: &Source<'_>, lexemes: usize) -> Result<(), Limit> {
    source.settings().check(lexemes.saturating_mul(lexemes).saturating_mul(CELL_BYTES) / 2)
}

/// The rows of the start that is being filled. Each runs to the end of the input.
struct OpenRows<S: Semiring> {
    cells: Vec<S::Value>,
    /// A bit for each node that has a row.
    is_open: Vec<u64>,
    /// For each such node, the index of its last cell, and the end that its first is for.
    places: Vec<(u32, u32)>,
    /// The end of the input.
    end: usize,
    /// The last end at which anything has a value.
    furthest: usize,
    members: Vec<S::Value>,
    /// The work on all starts so far.
    steps: usize,
}

impl<S: Semiring> OpenRows<S> {
    fn new(nodes: usize, end: usize) -> Self {
        let (is_open, places) = (vec![0; nodes.div_ceil(64)], vec![(0, 0); nodes]);
        Self { cells: Vec::new(), is_open, places, end, furthest: 0, members: Vec::new(), steps: 0 }
    }

    #[inline(always)]
    fn has_row(&self, node: u32) -> bool {
        self.is_open[node as usize / 64] & 1 << (node % 64) != 0
    }

    /// The index of the value of `node` at `to`, the end that is being finished.
    #[inline(always)]
    fn cell(&mut self, node: u32, to: usize) -> usize {
        if !self.has_row(node) {
            self.is_open[node as usize / 64] |= 1 << (node % 64);
            self.cells.resize(self.cells.len() + self.end + 1 - to, S::ZERO);
            self.places[node as usize] = (self.cells.len() as u32 - 1, to as u32);
        }
        self.open_cell(node, to)
    }

    #[inline(always)]
    fn open_cell(&self, node: u32, to: usize) -> usize {
        self.places[node as usize].0 as usize + to - self.end
    }

    /// The first node with a row, counting from `node`.
    #[inline(always)]
    fn next_open(&self, node: u32) -> Option<u32> {
        let mut word = node as usize / 64;
        let mut bits = self.is_open.get(word)? & u64::MAX << (node % 64);
        while bits == 0 {
            word += 1;
            bits = *self.is_open.get(word)?;
        }
        Some(word as u32 * 64 + bits.trailing_zeros())
    }

    /// Finishes the values at the end `to`, and extends each by the rows of `next`, which start there.
    fn finish_span(
        &mut self,
        network: &Network,
        factors: &[S::Value],
        to: usize,
        next: Option<&Start<S::Value>>,
    ) {
        let (mut cursor, mut closed) = (0, 0);
        while let Some(node) = self.next_open(cursor) {
            cursor = node + 1;
            let cell = self.open_cell(node, to);
            if self.cells[cell] == S::ZERO {
                continue;
            }
            if let Some(cycle) = network.cycle(node).filter(|_| node >= closed) {
                self.close_cycle(cycle, factors, to);
                (cursor, closed) = (cycle.nodes.start, cycle.nodes.end);
                continue;
            }
            S::settle(&mut self.cells[cell]);
            let value = self.cells[cell].clone();
            for unit in network.units.get(node) {
                let cell = self.cell(unit.to, to);
                S::add_product(&mut self.cells[cell], &value, &factors[unit.factor as usize]);
            }
            let Some(next) = next else { continue };
            for extension in network.extensions.get(node) {
                let row = next.slots[extension.slot as usize];
                if row.len > 0 {
                    let first = self.cell(extension.to, to) + row.first as usize - to;
                    let rights = next.values(row);
                    let totals = &mut self.cells[first..][..rights.len()];
                    for (total, right) in totals.iter_mut().zip(rights) {
                        S::add_product(total, &value, right);
                    }
                    let steps = S::steps(&value, &rights[rights.len() / 2]);
                    self.steps = self.steps.saturating_add(steps.saturating_mul(rights.len()));
                    self.furthest = self.furthest.max((row.first + row.len - 1) as usize);
                }
            }
        }
    }

    fn close_cycle(&mut self, cycle: &Cycle, factors: &[S::Value], to: usize) {
        let mut members = std::mem::take(&mut self.members);
        for node in cycle.nodes.clone() {
            let cell = self.cell(node, to);
            members.push(std::mem::replace(&mut self.cells[cell], S::ZERO));
        }
        S::close(&cycle.terms, factors, &mut members);
        for (node, value) in cycle.nodes.clone().zip(members.drain(..)) {
            let cell = self.open_cell(node, to);
            self.cells[cell] = value;
        }
        self.members = members;
    }

    /// Moves the rows into a [`Start`], and is ready for the next.
    fn close(&mut self, network: &Network, keep: Keep) -> Start<S::Value> {
        let slots = vec![Row::default(); network.slots.len()];
        let mut start = Start { values: Vec::new(), nodes: Vec::new(), rows: Vec::new(), slots };
        let mut cursor = 0;
        while let Some(node) = self.next_open(cursor) {
            cursor = node + 1;
            let slot = network.slot_of[node as usize];
            if slot == NONE && keep != Keep::All && keep != Keep::EnoughFor(node) {
                continue;
            }
            let from = self.places[node as usize].1 as usize;
            let cells =
                &self.cells[self.open_cell(node, from)..=self.open_cell(node, self.furthest)];
            let Some(zeros) = cells.iter().position(|value| *value != S::ZERO) else { continue };
            let last = cells.iter().rposition(|value| *value != S::ZERO).unwrap_or(zeros);
            let (first, offset) = ((from + zeros) as u32, start.values.len() as u32);
            let row = Row { first, offset, len: (last + 1 - zeros) as u32 };
            start.values.extend_from_slice(&cells[zeros..=last]);
            start.nodes.push(node);
            start.rows.push(row);
            if slot != NONE {
                start.slots[slot as usize] = row;
            }
        }
        start.values.shrink_to_fit();
        self.cells.clear();
        self.is_open.fill(0);
        start
    }
}
