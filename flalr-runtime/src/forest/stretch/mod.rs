//! The best tree of one stretch of input, chosen before the rest is read.
//!
//! A *stretch* runs from a conflict to where one stack is left again. Every parse has the symbols
//! on that stack, and all that the stack held before the conflict. So which of a symbol's trees is
//! best depends on nothing outside the stretch. The order is that of [`ranking`](super::ranking).

mod apart;

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::{
    ranking::Weight,
    sppf::{Content, Packing, Sppf, VertexId},
};
use crate::{
    base::{Algebra, Id},
    source::Source,
    tree::{FlatNode, Label},
};

/// Up to this many vertices are tried in the order made, though some may be in no parse.
const FEW_VERTICES: usize = 64;

/// Where the part of a forest starts that a stretch adds.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub first_vertex: VertexId,
    pub first_node: u32,
    /// Whether all its trees have the same tokens, so that the ends of those settle no tie.
    pub has_one_split: bool,
}

impl Stretch {
    /// Whether `vertex` stands for something that was on the stack before the stretch.
    #[inline]
    pub fn is_before(self, graph: &Sppf, vertex: VertexId) -> bool {
        let run = graph.vertices[vertex].packings;
        vertex < self.first_vertex || run.len == 0 && run.start < self.first_node
    }

    /// The index of `vertex` among those of the stretch. An earlier one, or `NONE`, is past them all.
    #[inline(always)]
    fn slot(self, vertex: VertexId) -> usize {
        vertex.index().wrapping_sub(self.first_vertex.index())
    }
}

/// A vertex's lightest tree, without what was there before the stretch.
#[derive(Clone, Copy, Default)]
struct Lightest {
    weight: Weight,
    /// The nodes that it has for packings. It is only a hint, and so may wrap round.
    phrases: u32,
    progress: Progress,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Progress {
    #[default]
    Unseen,
    AwaitsChildren,
    Ranked,
}

impl Lightest {
    #[inline(always)]
    fn add(&mut self, weight: Weight, phrases: u32) {
        (self.weight, self.phrases) = (self.weight + weight, self.phrases.wrapping_add(phrases));
    }

    /// Adds the tree of a child. What has none yet leaves this one waiting.
    #[inline(always)]
    fn add_child(&mut self, child: Option<&Self>) {
        let Some(child) = child else { return };
        self.add(child.weight, child.phrases);
        if child.progress != Progress::Ranked {
            self.progress = Progress::AwaitsChildren;
        }
    }
}

/// Ranks stretches, and keeps its room from one to the next.
#[derive(Default)]
pub struct StretchRanker {
    /// For each vertex of the stretch.
    lightest: Vec<Lightest>,
    pending: Vec<VertexId>,
    /// The vertices that are ranked, children first.
    order: Vec<VertexId>,
}

impl StretchRanker {
    /// Puts the best packing first in each vertex under `roots`, and says about how many nodes the
    /// best trees have beyond the flat ones.
    ///
    /// It gives up where under `min` the best tree depends on the degree of the rest of the input.
    /// Unless it `may_copy` the stretch, it also does at a cycle, and at a tie between splits.
    pub fn rank(
        &mut self,
        source: &Source<'_>,
        graph: &mut Sppf,
        stretch: Stretch,
        roots: impl Iterator<Item = VertexId> + Clone,
        may_copy: bool,
    ) -> Option<usize> {
        let count = graph.vertices.len() - stretch.first_vertex.index();
        self.lightest.clear();
        self.lightest.resize(count, Lightest::default());
        self.order.clear();
        // Children are mostly made first, so one pass leaves few vertices to search for.
        if count <= FEW_VERTICES {
            for vertex in (stretch.first_vertex.index()..graph.vertices.len()).map(VertexId::new) {
                self.try_to_rank(source, graph, stretch, vertex);
            }
        }
        let (mut phrases, mut graded) = (0, Vec::new());
        for root in roots.clone().filter(|&root| root >= stretch.first_vertex) {
            if self.search(source, graph, stretch, root).is_none() {
                return if may_copy { apart::rank(source, graph, stretch, roots) } else { None };
            }
            let tree = self.lightest[stretch.slot(root)];
            phrases += tree.phrases as usize;
            if !tree.weight.is_perfect() && source.settings().algebra == Algebra::Min {
                graded.push(root);
            }
        }
        (graded.is_empty() || self.are_best_under_min(source, graph, stretch, &graded))
            .then_some(phrases)
    }

    /// Ranks what is left under `root`, depth first.
    fn search(
        &mut self,
        source: &Source<'_>,
        graph: &mut Sppf,
        stretch: Stretch,
        root: VertexId,
    ) -> Option<()> {
        self.pending.clear();
        self.pending.push(root);
        while let Some(&vertex) = self.pending.last() {
            let Self { lightest, pending, .. } = self;
            match lightest[stretch.slot(vertex)].progress {
                Progress::Ranked => _ = pending.pop(),
                // If it has come round a cycle, some child is still not ranked.
                Progress::AwaitsChildren => {
                    self.try_to_rank(source, graph, stretch, vertex).then_some(())?;
                }
                Progress::Unseen if stretch.is_before(graph, vertex) => {
                    lightest[stretch.slot(vertex)].progress = Progress::Ranked;
                }
                Progress::Unseen => {
                    lightest[stretch.slot(vertex)].progress = Progress::AwaitsChildren;
                    graph.for_each_child(vertex, |child| {
                        let tree = lightest.get(stretch.slot(child));
                        if tree.is_some_and(|tree| tree.progress != Progress::Ranked) {
                            pending.push(child);
                        }
                    });
                }
            }
        }
        Some(())
    }

    /// Ranks `vertex`, unless a child is not ranked or the ends of tokens have a say.
    #[inline(always)]
    fn try_to_rank(
        &mut self,
        source: &Source<'_>,
        graph: &mut Sppf,
        stretch: Stretch,
        vertex: VertexId,
    ) -> bool {
        let (lightest, rules) = (&self.lightest[..], &source.grammar().rules);
        let mut best = Lightest { progress: Progress::Ranked, ..Lightest::default() };
        let run = graph.vertices[vertex].packings;
        if run.len > 0 {
            let packings = &graph.packings[run.start as usize..][..run.len as usize];
            let place = |packing: Packing| (packing.rule, Reverse(graph.first_end(packing)));
            let (nothing, mut choice, mut has_tie) = (best, 0, false);
            for (index, &packing) in packings.iter().enumerate() {
                let mut tree =
                    lightest.get(stretch.slot(packing.first)).copied().unwrap_or(nothing);
                tree.add_child(lightest.get(stretch.slot(packing.rest)));
                if tree.progress != Progress::Ranked {
                    return false;
                }
                if let Some(rule) = packing.rule() {
                    tree.add(Weight::of_rule(rules.get(rule)), 1);
                }
                if index > 0 {
                    has_tie =
                        tree.weight.ties_with(best.weight) || has_tie && tree.weight > best.weight;
                    if (tree.weight, place(packing)) >= (best.weight, place(packings[choice])) {
                        continue;
                    }
                }
                (best, choice) = (tree, index);
            }
            if has_tie && !stretch.has_one_split {
                return false;
            }
            graph.put_first(vertex, choice);
        } else if run.start >= stretch.first_node {
            for node in graph.flat_subtree(run.start) {
                match node.label() {
                    Label::Vertex(child) => best.add_child(lightest.get(stretch.slot(child))),
                    Label::Rule(rule) => best.add(Weight::of_rule(rules.get(rule)), 0),
                    Label::Token(it) => best.add(Weight::of_token(source.reading(it)), 0),
                }
            }
            if best.progress != Progress::Ranked {
                return false;
            }
        }
        self.lightest[stretch.slot(vertex)] = best;
        self.order.push(vertex);
        true
    }

    /// Whether the lightest tree of each of `roots` also has the highest `min` degree. No floor that
    /// the whole input can reach then rules it out.
    #[cold]
    fn are_best_under_min(
        &self,
        source: &Source<'_>,
        graph: &Sppf,
        stretch: Stretch,
        roots: &[VertexId],
    ) -> bool {
        // For each vertex, the degree of its lightest tree and the highest of any.
        let mut degrees = alloc::vec![(1f64, 1f64); self.lightest.len()];
        let least = |one: (f64, f64), other: (f64, f64)| (one.0.min(other.0), one.1.min(other.1));
        for &vertex in self.order.iter().filter(|&&vertex| !stretch.is_before(graph, vertex)) {
            let of = |child| degrees.get(stretch.slot(child)).copied().unwrap_or((1.0, 1.0));
            let of_node = |node: &FlatNode| match node.label() {
                Label::Vertex(child) => of(child),
                _ => (node.degree(source), node.degree(source)),
            };
            let of_packing = |packing: &Packing| {
                let own = packing.degree(source.grammar());
                packing.children().map(of).fold((own, own), least)
            };
            degrees[stretch.slot(vertex)] = match graph.content(vertex) {
                Content::Flat(nodes) => nodes.iter().map(of_node).fold((1.0, 1.0), least),
                Content::Packed(packings) => {
                    let highest = packings.iter().map(|it| of_packing(it).1).fold(0.0, f64::max);
                    (of_packing(&packings[0]).0, highest)
                }
            };
        }
        roots.iter().map(|&root| degrees[stretch.slot(root)]).all(|(own, highest)| own == highest)
    }
}
