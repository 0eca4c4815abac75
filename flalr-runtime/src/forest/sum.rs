//! The total degree of all the trees of a forest.

use alloc::vec::Vec;

use super::{
    Packed,
    equations::Equations,
    sppf::{Content, VertexId},
};
use crate::{
    base::{IdVec, real::Real},
    source::Source,
    tables::Link,
    tree::{FlatNode, Label},
};

/// What a parser holds in [`Setup::totaller`](crate::source::Setup::totaller) under `sum`. Cyclic
/// forests need a solver of equations, which is large.
pub const LINK: Link = Link(&Totaller(add_up));

struct Totaller(fn(&Source<'_>, &Packed) -> Real);

pub(super) fn total(source: &Source<'_>, forest: &Packed) -> Real {
    let Totaller(add_up) = source.setup.totaller.expect("choosing `sum` links it").get();
    add_up(source, forest)
}

fn add_up(source: &Source<'_>, forest: &Packed) -> Real {
    let order = forest.order();
    let mut totals =
        Totals { source, forest, of: IdVec::filled(Real::ZERO, forest.graph.vertices.len()) };
    let mut done = 0;
    for cycle in &order.cycles {
        totals.add_up(&order.vertices[done..cycle.start]);
        totals.solve(order.vertices[cycle.clone()].to_vec());
        done = cycle.end;
    }
    totals.add_up(&order.vertices[done..]);
    let skipped = source.skipped.iter().map(|skip| Real::new(skip.degree(source)));
    (totals.of[forest.root] * skipped.fold(Real::ONE, |all, degree| all * degree)).tidy()
}

struct Totals<'a> {
    source: &'a Source<'a>,
    forest: &'a Packed,
    of: IdVec<VertexId, Real>,
}

impl Totals<'_> {
    /// Totals `vertices`, each of which comes after its children.
    fn add_up(&mut self, vertices: &[VertexId]) {
        for &vertex in vertices {
            let mut total = Real::ZERO;
            self.for_each_term(vertex, |degree, children| {
                let parts = children.iter().map(|&child| self.of[child]);
                total = total + parts.fold(degree, |product, part| product * part);
            });
            self.of[vertex] = total;
        }
    }

    /// Totals the vertices of a cycle, which are defined by one another.
    fn solve(&mut self, mut vertices: Vec<VertexId>) {
        vertices.sort_unstable();
        let mut equations = Equations::new(vertices.len());
        let mut factors = Vec::new();
        for (variable, &vertex) in vertices.iter().enumerate() {
            self.for_each_term(vertex, |mut coefficient, children| {
                factors.clear();
                for child in children {
                    match vertices.binary_search(child) {
                        Ok(factor) => factors.push(factor as u32),
                        Err(_) => coefficient = coefficient * self.of[*child],
                    }
                }
                equations.add_term(variable as u32, coefficient, &factors);
            });
        }
        for (vertex, total) in vertices.into_iter().zip(equations.solve()) {
            self.of[vertex] = total;
        }
    }

    /// Calls `visit` with the own degree and the children of each way to make `vertex`.
    #[inline]
    fn for_each_term(&self, vertex: VertexId, mut visit: impl FnMut(Real, &[VertexId])) {
        match self.forest.graph.content(vertex) {
            Content::Flat(nodes) => {
                let children = nodes.iter().filter_map(|node| match node.label() {
                    Label::Vertex(child) => Some(child),
                    _ => None,
                });
                visit(self.product(nodes), &children.collect::<Vec<_>>());
            }
            Content::Packed(packings) => {
                for packing in packings {
                    let degree = Real::new(packing.degree(self.source.grammar()));
                    visit(degree, &[packing.first, packing.rest][..packing.children().count()]);
                }
            }
        }
    }

    fn product(&self, nodes: &[FlatNode]) -> Real {
        nodes.iter().fold(Real::ONE, |product, node| product * Real::new(node.degree(self.source)))
    }
}
