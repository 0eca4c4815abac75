//! The ways in which one node's children make up a rule.
//!
//! Trees do not show groups, repeats and other hidden rules, so these have to be parsed back in.
//! This is Earley's algorithm over the children, in which only hidden nonterminals are predicted.

use flalr_gen::analysis::Groups;
use flalr_runtime::{
    Limit,
    base::Id,
    forest::sppf::{Packing, Sppf, VertexId},
    source::Source,
    tables::{NONE, Run},
};
use rustc_hash::FxHashMap;

/// A symbol that a node of the given tree may be, and the vertex of the ways in which it is.
#[derive(Clone, Copy)]
pub struct Reading {
    pub symbol: u32,
    pub vertex: VertexId,
}

/// An item, the children that lie before its dot, and their vertex if there are any.
#[derive(Clone, Copy)]
struct Progress {
    item: u32,
    from: usize,
    to: usize,
    vertex: VertexId,
}

/// What is known of one nonterminal at one position.
#[derive(Default)]
struct Prediction {
    waiting: Vec<Progress>,
    /// Where its phrases end, with their vertices.
    found: Vec<(usize, VertexId)>,
}

pub struct Chart<'a> {
    source: &'a Source<'a>,
    /// The rules of each symbol.
    rules: &'a Groups<u32>,
    graph: &'a mut Sppf,
    /// The end that new vertices are given.
    end: u32,
    agenda: Vec<Progress>,
    predictions: FxHashMap<(u32, usize), Prediction>,
    phrases: FxHashMap<(u32, usize, usize), VertexId>,
    prefixes: FxHashMap<(u32, usize, usize), VertexId>,
    packings: Vec<(VertexId, Packing)>,
}

/// About what a packing costs while the chart is at work, with its share of the maps.
const BYTES_PER_PACKING: usize = 128;

impl<'a> Chart<'a> {
    pub fn new(
        source: &'a Source<'a>,
        rules: &'a Groups<u32>,
        graph: &'a mut Sppf,
        end: u32,
    ) -> Self {
        let (agenda, predictions, phrases, prefixes, packings) = Default::default();
        Self { source, rules, graph, end, agenda, predictions, phrases, prefixes, packings }
    }

    /// Those of `goals` that can be made of `children`, each of which has some readings.
    pub fn parse(
        mut self,
        goals: &[u32],
        children: &[Vec<Reading>],
    ) -> Result<Vec<Reading>, Limit> {
        let grammar = self.source.grammar();
        goals.iter().for_each(|&goal| _ = self.predict(goal, 0));
        while let Some(progress) = self.agenda.pop() {
            let item = grammar.items.get(progress.item);
            if item.next == NONE {
                self.complete(item.rule, progress);
            } else if grammar.symbols.get(item.next).is_hidden {
                let prediction = self.predict(item.next, progress.to);
                prediction.waiting.push(progress);
                for (to, vertex) in prediction.found.clone() {
                    self.advance(progress, to, vertex);
                }
            } else {
                let readings = children.get(progress.to).into_iter().flatten();
                for reading in readings.filter(|reading| reading.symbol == item.next) {
                    self.advance(progress, progress.to + 1, reading.vertex);
                }
            }
            let bytes = self.graph.bytes() + self.packings.len() * BYTES_PER_PACKING;
            self.source.settings().check(bytes)?;
        }
        self.lay_out();
        let whole = |&symbol: &u32| {
            self.phrases.get(&(symbol, 0, children.len())).map(|&vertex| Reading { symbol, vertex })
        };
        Ok(goals.iter().filter_map(whole).collect())
    }

    fn predict(&mut self, symbol: u32, at: usize) -> &mut Prediction {
        self.predictions.entry((symbol, at)).or_insert_with(|| {
            let first_item = |&rule: &u32| self.source.grammar().rules.get(rule).rhs.start;
            let items = self.rules.get(symbol).iter().map(first_item);
            self.agenda.extend(items.map(|item| Progress {
                item,
                from: at,
                to: at,
                vertex: VertexId::NONE,
            }));
            Prediction::default()
        })
    }

    /// Moves the dot of `progress` over `child`, which ends at `to`.
    fn advance(&mut self, progress: Progress, to: usize, child: VertexId) {
        let (item, from) = (progress.item + 1, progress.from);
        let vertex = *self.prefixes.entry((item, from, to)).or_insert_with(|| {
            let vertex = self.graph.add_vertex(Run::default(), self.end);
            self.agenda.push(Progress { item, from, to, vertex });
            vertex
        });
        let (first, rest) = if progress.vertex.is_none() {
            (child, VertexId::NONE)
        } else {
            (progress.vertex, child)
        };
        self.packings.push((vertex, Packing::tail(first, rest)));
    }

    fn complete(&mut self, rule: u32, Progress { from, to, vertex: first, .. }: Progress) {
        let (symbol, fresh) =
            (self.source.grammar().rules.get(rule).lhs, self.graph.vertices.next_id());
        let vertex = *self.phrases.entry((symbol, from, to)).or_insert(fresh);
        self.packings.push((vertex, Packing { rule, first, rest: VertexId::NONE }));
        if vertex == fresh {
            self.graph.add_vertex(Run::default(), self.end);
            let prediction = self.predict(symbol, from);
            prediction.found.push((to, vertex));
            for progress in prediction.waiting.clone() {
                self.advance(progress, to, vertex);
            }
        }
    }

    fn lay_out(&mut self) {
        self.packings.sort_by_key(|&(vertex, _)| vertex);
        for owned in self.packings.chunk_by(|one, other| one.0 == other.0) {
            let run = Run { start: self.graph.packings.len() as u32, len: owned.len() as u32 };
            self.graph.vertices[owned[0].0].packings = run;
            self.graph.packings.extend(owned.iter().map(|&(_, packing)| packing));
        }
    }
}
