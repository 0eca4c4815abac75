//! From the runtime's packed graph to the nodes that a reader expects.
//!
//! The graph splits rules in two and keeps the helpers behind groups and repeats. Wherever such a
//! part has only one parse, its children take its place.

use flalr_runtime::{
    Forest, Grade, Tree,
    forest::sppf::{Sppf, VertexId},
    source::Source,
    tables::{END, Run},
    tree::{FlatNode, Label, flat::children_backwards},
};
use indexmap::IndexSet;

use super::{Kind, LONGEST_LABEL, Mistake, Node, TooLarge, shorten};

pub(super) fn phrase(tree: &Tree, index: usize, room: &mut usize) -> Result<Vec<Node>, TooLarge> {
    let (source, flat) = (tree.source().as_ref(), tree.nodes());
    let graph = &Sppf::default();
    let unfolder = Unfolder { source, flat, graph, parts: IndexSet::default(), room };
    let root = unfolder.flat_node(index);
    unfolder.unfold(root)
}

pub(super) fn forest(forest: &Forest, room: &mut usize) -> Result<Vec<Node>, TooLarge> {
    let (source, (graph, mut root)) = (forest.source().as_ref(), forest.graph());
    let unfolder =
        Unfolder { source, flat: &graph.flat, graph: &graph, parts: IndexSet::default(), room };
    // Where contexts leave only one split, what joined it to the others is no node.
    while let [only] = graph.packings_of(root)
        && only.rule().is_none()
        && only.children().count() == 1
    {
        root = only.first;
    }
    let root = unfolder.vertex(root);
    unfolder.unfold(root)
}

pub(super) fn grade(source: &Source, degree: f64) -> Grade {
    source.settings().grades.grade(degree)
}

/// What one node of the picture stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    /// A token, by its reading and its bytes.
    Token(u32, usize, usize),
    /// A phrase in the flat array.
    Flat(usize),
    /// A vertex that has packings.
    Vertex(VertexId),
    /// A vertex and one of its packings.
    Packing(VertexId, usize),
}

struct Unfolder<'a> {
    source: &'a Source<'a>,
    flat: &'a [FlatNode],
    graph: &'a Sppf,
    /// The parts met so far, in the order of their nodes.
    parts: IndexSet<Part, rustc_hash::FxBuildHasher>,
    room: &'a mut usize,
}

impl Unfolder<'_> {
    fn unfold(mut self, root: Part) -> Result<Vec<Node>, TooLarge> {
        self.parts.insert(root);
        let mut nodes = Vec::new();
        while let Some(&part) = self.parts.get_index(nodes.len()) {
            self.spend()?;
            nodes.push(self.node(part)?);
        }
        Ok(nodes)
    }

    fn spend(&mut self) -> Result<(), TooLarge> {
        *self.room = self.room.checked_sub(1).ok_or(TooLarge)?;
        Ok(())
    }

    fn node(&mut self, part: Part) -> Result<Node, TooLarge> {
        let (kind, name) = self.heading(part);
        let (text, span) = match part {
            Part::Token(_, start, end) => (self.source.text.get(start..end), Some(start..end)),
            _ => (None, None),
        };
        let text = shorten(text.unwrap_or_default(), LONGEST_LABEL);
        let name = shorten(name, LONGEST_LABEL);
        let rule = self.rule(part).filter(|_| !self.is_ambiguous(part));
        let (mistakes, children) = (Vec::new(), Vec::new());
        let mut node = Node { kind, name, text, span, rule, mistakes, children };

        let mut waiting = Vec::new();
        self.open(part, &mut node, &mut waiting);
        while let Some(child) = waiting.pop() {
            self.spend()?;
            if self.heading(child).0 == Kind::Helper && !self.is_ambiguous(child) {
                self.open(child, &mut node, &mut waiting);
            } else {
                node.children.push(self.parts.insert_full(child).0);
            }
        }
        Ok(node)
    }

    fn heading(&self, part: Part) -> (Kind, &str) {
        let grammar = self.source.grammar();
        let symbol = match (part, self.rule(part)) {
            (Part::Token(reading, ..), _) => self.source.reading(reading).token,
            (Part::Packing(..), _) => return (Kind::Way, ""),
            (_, None) => return (Kind::Helper, "…"),
            (_, Some(rule)) => grammar.rules.get(rule).lhs,
        };
        let (record, name) = (grammar.symbols.get(symbol), grammar.name(symbol));
        match part {
            Part::Token(..) if symbol == END => (Kind::Token, "%skip"),
            Part::Token(..) => (Kind::Token, if record.is_literal { "" } else { name }),
            _ => (if record.is_hidden { Kind::Helper } else { Kind::Phrase }, name),
        }
    }

    /// The rule of a phrase; of several, the first. A token and the tail of a rule have none.
    fn rule(&self, part: Part) -> Option<u32> {
        match part {
            Part::Token(..) => None,
            Part::Flat(index) => self.flat[index].rule(),
            Part::Vertex(vertex) => self.graph.packings_of(vertex)[0].rule(),
            Part::Packing(vertex, way) => self.graph.packings_of(vertex)[way].rule(),
        }
    }

    fn is_ambiguous(&self, part: Part) -> bool {
        matches!(part, Part::Vertex(vertex) if self.graph.packings_of(vertex).len() > 1)
    }

    /// Gives `node` the mistake of `part`, and pushes the children of `part`, the first on top.
    fn open(&self, part: Part, node: &mut Node, waiting: &mut Vec<Part>) {
        let mut push_packing = |vertex, way: usize| {
            waiting.extend(
                self.graph.packings_of(vertex)[way].children().rev().map(|it| self.vertex(it)),
            );
        };
        match part {
            Part::Token(reading, ..) => {
                let reading = self.source.reading(reading);
                node.mistakes.extend(self.mistake(reading.degree, reading.message));
            }
            Part::Vertex(vertex) if self.is_ambiguous(part) => {
                let ways = (0..self.graph.packings_of(vertex).len()).rev();
                return waiting.extend(ways.map(|way| Part::Packing(vertex, way)));
            }
            Part::Vertex(vertex) => push_packing(vertex, 0),
            Part::Packing(vertex, way) => push_packing(vertex, way),
            Part::Flat(index) => {
                waiting.extend(children_backwards(self.flat, index).map(|it| self.flat_node(it)));
            }
        }
        if let Some(rule) = self.rule(part).map(|rule| self.source.grammar().rules.get(rule)) {
            node.mistakes.extend(self.mistake(rule.degree, rule.message));
        }
    }

    fn mistake(&self, degree: f64, message: Run) -> Option<Mistake> {
        let message = self.source.grammar().message(message).map(str::to_owned);
        (degree < 1.0).then(|| Mistake { degree, grade: grade(self.source, degree), message })
    }

    fn vertex(&self, vertex: VertexId) -> Part {
        match self.graph.vertices[vertex].packings {
            Run { start, len: 0 } => self.flat_node(start as usize),
            _ => Part::Vertex(vertex),
        }
    }

    fn flat_node(&self, index: usize) -> Part {
        let span = self.flat[index].token_span();
        match self.flat[index].label() {
            Label::Token(reading) => Part::Token(reading, span.start, span.end),
            Label::Rule(_) => Part::Flat(index),
            Label::Vertex(vertex) => self.vertex(vertex),
        }
    }
}
