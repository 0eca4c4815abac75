//! The tree of a forest that Lark's Earley parser chooses.
//!
//! Lark chooses for each phrase alone: a rule that is not empty, then the highest sum of priorities,
//! then the rule that is written first. Between two splits by one rule it takes the one that it found
//! first, which is nearly always the one with the shortest last symbol.
//!
//! Lark knows no typos, so it chooses only among the trees of degree 1.

use std::cmp::Reverse;

use flalr_gen::ir::{Cfg, Lark};
use flalr_runtime::{
    Forest, Tree,
    base::{Id, IdVec},
    forest::sppf::{Content, Packing, VertexId},
    source::Source,
    tables::NONE,
    tree::{FlatNode, Label},
};

pub struct Earley {
    rule_priorities: Vec<i32>,
    token_priorities: Vec<i32>,
}

/// What is known of the chosen tree of a vertex.
#[derive(Clone, Copy)]
struct Chosen {
    /// The index of its packing.
    packing: u32,
    has_typo: bool,
    priority: i64,
    /// Where its first token starts, or [`NONE`].
    start: u32,
    /// The same for its last symbol. That is the whole of it, unless it is the tail of a rule.
    last_start: u32,
}

impl Chosen {
    const EMPTY: Self =
        Self { packing: 0, has_typo: false, priority: 0, start: NONE, last_start: NONE };

    #[inline]
    fn then(self, next: Self) -> Self {
        Self {
            packing: self.packing,
            has_typo: self.has_typo | next.has_typo,
            priority: self.priority + next.priority,
            start: self.start.min(next.start),
            last_start: next.last_start,
        }
    }
}

type Choices = IdVec<VertexId, Chosen>;

impl Earley {
    pub fn new(cfg: &Cfg, lark: &Lark) -> Self {
        let mut token_priorities = vec![0; cfg.tokens.len()];
        for terminal in &lark.terminals {
            terminal.token.inspect(|token| token_priorities[token.0 as usize] = terminal.priority);
        }
        // The rules of an alias have the priority of the rule that leads to them, which counts it.
        let rules = lark.shapes.iter().map(|shape| if shape.is_alias { 0 } else { shape.priority });
        Self { rule_priorities: rules.collect(), token_priorities }
    }

    /// Lark's choice, or flalr's own if the forest has a cycle or every tree has a typo.
    pub fn choose<'input>(&self, forest: &Forest<'input>) -> Tree<'input> {
        let Some((graph, children_first @ [.., root])) = forest.acyclic_graph() else {
            return forest.best();
        };
        let mut choices = Choices::filled(Chosen::EMPTY, graph.vertices.len());
        for &vertex in children_first {
            choices[vertex] = match graph.content(vertex) {
                Content::Flat(nodes) => self.only_tree(forest.source(), nodes, &choices),
                Content::Packed(packings) => self.best_packing(packings, &choices),
            };
        }
        match choices[*root].has_typo {
            true => forest.best(),
            false => forest.tree_by(|vertex| choices[vertex].packing),
        }
    }

    fn only_tree(&self, source: &Source<'_>, nodes: &[FlatNode], choices: &Choices) -> Chosen {
        let parts = nodes.iter().map(|node| match node.label() {
            Label::Vertex(vertex) => choices[vertex],
            Label::Rule(rule) => self.of_rule(rule),
            Label::Token(_) => Chosen {
                has_typo: node.degree(source) < 1.0,
                priority: self.token_priorities[node.symbol(source) as usize].into(),
                start: node.token_span().start as u32,
                ..Chosen::EMPTY
            },
        });
        let whole = parts.fold(Chosen::EMPTY, Chosen::then);
        Chosen { last_start: whole.start, ..whole }
    }

    fn best_packing(&self, packings: &[Packing], choices: &Choices) -> Chosen {
        let readings = (0..).zip(packings).map(|(index, packing)| {
            let own = packing.rule().map_or(Chosen::EMPTY, |rule| self.of_rule(rule));
            let mut whole = Chosen { packing: index, ..own };
            let mut split = NONE;
            for child in [packing.first, packing.rest].into_iter().filter_map(|it| choices.get(it))
            {
                (whole, split) = (whole.then(*child), child.start);
            }
            let kind = (!whole.has_typo, packing.first.is_some());
            ((kind, whole.priority, Reverse(packing.rule), whole.last_start, split), whole)
        });
        let best = readings.reduce(|best, other| if other.0 > best.0 { other } else { best });
        let (_, best) = best.expect("a vertex has a packing");
        let is_tail = packings[0].rule().is_none();
        Chosen { last_start: if is_tail { best.last_start } else { best.start }, ..best }
    }

    #[inline]
    fn of_rule(&self, rule: u32) -> Chosen {
        Chosen { priority: self.rule_priorities[rule as usize].into(), ..Chosen::EMPTY }
    }
}
