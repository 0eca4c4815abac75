//! Every parse of an input.

pub mod admission;
mod count;
mod end_sets;
pub mod equations;
mod fold;
pub mod natural;
pub mod order;
mod ranking;
pub mod size;
pub mod sppf;
pub(crate) mod stretch;
pub mod sum;
pub(crate) mod ties;
pub mod token_ends;
mod trees;
mod unpack;

use alloc::{borrow::Cow, boxed::Box, sync::Arc, vec::Vec};
#[cfg(not(feature = "std"))]
use core::cell::OnceCell as Memo;
use core::fmt;
#[cfg(feature = "std")]
use std::sync::OnceLock as Memo;

pub use count::Count;
pub use fold::{Cyclic, Semiring};
pub(crate) use ranking::Ranking;
pub use trees::Trees;

use self::{
    admission::Enforcer,
    order::Order,
    ranking::Neutral,
    sppf::{Sppf, VertexId},
    token_ends::Ranker,
};
use crate::{
    base::{Algebra, Grade, Limit, real::Real},
    source::Source,
    tree::{FlatNode, Tree},
};

/// Every parse of an input, with the parts that they share stored once.
///
/// Degree, count and best tree take time in proportion to the forest, however many trees it holds.
///
/// ```
/// let rules = r#"S -> Noun | Verb [0.3]; Noun -> "flies"; Verb -> "flies";"#;
/// let parser = flalr_gen::Grammar::from_text(rules)?.parser()?;
/// let forest = parser.parse("flies")?;
/// assert_eq!(forest.count(), 2);
/// let ranked: Vec<_> = forest.trees().map(|tree| format!("{} {tree}", tree.degree())).collect();
/// assert_eq!(ranked, ["1 (S (Noun flies))", "0.3 (S (Verb flies))"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Forest<'input> {
    source: Arc<Source<'input>>,
    body: Body<'input>,
    gear_changes: usize,
}

#[derive(Clone)]
enum Body<'input> {
    /// The plain LR loop parsed all of the input.
    Single(Tree<'input>),
    Packed(Box<Packed>),
}

#[derive(Clone)]
struct Packed {
    graph: Sppf,
    root: VertexId,
    /// The listing of trees ends at one that has more.
    most_nodes: usize,
    order: Memo<Order>,
    ranking: Memo<Ranking>,
    total: Memo<Real>,
}

impl Packed {
    fn new(graph: Sppf, root: VertexId) -> Self {
        let (order, ranking, total) = Default::default();
        Self { graph, root, most_nodes: usize::MAX, order, ranking, total }
    }

    fn order(&self) -> &Order {
        self.order.get_or_init(|| Order::new(&self.graph, self.root))
    }

    /// The ranking that gives the best tree.
    fn ranking(&self, source: &Source<'_>) -> &Ranking {
        self.ranking.get_or_init(|| {
            let floor = match source.settings().algebra {
                Algebra::Min => ranking::best_floor(source, self),
                Algebra::Product | Algebra::Sum => 0.0,
            };
            if let Some(link) = source.tables().lexer.dynamic.ranker {
                return link.get::<Ranker>().0(source, self, floor);
            }
            let mut ranking = Ranking::new(source, &self.graph, self.order(), floor, &mut Neutral);
            if let Some(enforcer) = Enforcer::of(source) {
                (enforcer.settle_ties)(source, &self.graph, self.root, &mut ranking);
            }
            ranking
        })
    }
}

impl<'input> Forest<'input> {
    /// The forest of the trees under `root`.
    #[doc(hidden)]
    pub fn from_graph(source: Arc<Source<'input>>, graph: Sppf, root: VertexId) -> Self {
        Self { source, body: Body::Packed(Box::new(Packed::new(graph, root))), gear_changes: 0 }
    }

    /// The forest of one tree. If it is not graded, its degree needs no pass over the nodes.
    pub(crate) fn single(
        source: Arc<Source<'input>>,
        nodes: Vec<FlatNode>,
        is_graded: bool,
    ) -> Self {
        Self::of_tree(Tree::graded_if(source, nodes, is_graded))
    }

    pub(crate) fn of_tree(tree: Tree<'input>) -> Self {
        Self { source: tree.source().clone(), body: Body::Single(tree), gear_changes: 0 }
    }

    /// The same forest, unless its empty phrases take the best tree or the count past the limit.
    #[doc(hidden)]
    pub fn within_limit(mut self) -> Result<Self, Limit> {
        if let Body::Packed(packed) = &mut self.body {
            size::check(&self.source, packed)?;
            let bytes = self.source.settings().limits.forest_bytes;
            packed.most_nodes = bytes / size_of::<FlatNode>();
        }
        Ok(self)
    }

    pub(crate) fn with_gear_changes(self, gear_changes: usize) -> Self {
        Self { gear_changes, ..self }
    }

    /// The degree of the input: that of its best tree, or under [`Algebra::Sum`] the total of all
    /// its trees. It is above 0 even where the true value is too small for an `f64`, and infinite
    /// only if the total diverges.
    pub fn degree(&self) -> f64 {
        self.real_degree().to_f64()
    }

    /// The natural logarithm of the degree, which never underflows.
    pub fn log_degree(&self) -> f64 {
        self.real_degree().ln()
    }

    pub(crate) fn real_degree(&self) -> Real {
        match &self.body {
            Body::Packed(packed) if self.source.settings().algebra == Algebra::Sum => {
                *packed.total.get_or_init(|| sum::total(&self.source, packed))
            }
            _ => self.best().real_degree(),
        }
    }

    /// The grade of the best tree.
    pub fn grade(&self) -> Grade {
        self.best().grade()
    }

    /// The exact number of parses. With a minimum degree under `product`, it may include trees
    /// that [`trees`](Self::trees) does not list: those whose rules reach it but not their product.
    pub fn count(&self) -> Count {
        Count::new(match &self.body {
            Body::Single(_) => Some(1.into()),
            Body::Packed(packed) => count::count(&self.source, packed),
        })
    }

    /// The tree of highest degree; under `min`, the one of highest product among those. Ties go to
    /// the highest sum of `%prefer`, then under `%lexer dynamic` the tokens that end later, then
    /// fewer nodes, then the earlier rule, then the longer leftmost child.
    pub fn best(&self) -> Tree<'input> {
        let choices = match &self.body {
            Body::Packed(packed) if packed.graph.ranked_size.is_none() => {
                Some(&packed.ranking(&self.source).choices)
            }
            _ => None,
        };
        self.tree_by(|vertex| choices.map_or(0, |choices| choices[vertex]))
    }

    /// The tree that takes packing `choose(vertex)` wherever there are several.
    #[doc(hidden)]
    pub fn tree_by(&self, choose: impl FnMut(VertexId) -> u32) -> Tree<'input> {
        match &self.body {
            Body::Single(tree) => tree.clone(),
            Body::Packed(packed) => {
                unpack::unpack(&self.source, &packed.graph, packed.root, usize::MAX, choose)
                    .expect("no tree has more nodes than that")
            }
        }
    }

    pub(crate) fn into_best(self) -> Tree<'input> {
        match self.body {
            Body::Single(tree) => tree,
            Body::Packed(_) => self.best(),
        }
    }

    /// The trees, highest degree first, starting with [`best`](Self::best). Each is built only
    /// when asked for, and the order is the same on every run. They end early at one whose empty
    /// phrases multiply until it alone exceeds [`Limits::forest_bytes`](crate::Limits).
    pub fn trees(&self) -> Trees<'_, 'input> {
        Trees::new(self)
    }

    /// The value of all the trees together in `semiring`, in time proportional to the forest.
    pub fn fold<S: Semiring>(&self, semiring: &mut S) -> Result<S::Value, Cyclic> {
        match &self.body {
            Body::Packed(packed) => {
                fold::fold_packed(&self.source, packed, semiring, fold::sum_of_products)
            }
            Body::Single(tree) => Ok(fold::fold_flat(&self.source, tree.nodes(), semiring, |_| {
                unreachable!("a finished tree refers to no forest")
            })),
        }
    }

    /// How often the driver went from the plain LR loop to the graph-structured stack, or back.
    #[doc(hidden)]
    pub fn gear_changes(&self) -> usize {
        self.gear_changes
    }

    /// The input and the parser.
    #[doc(hidden)]
    pub fn source(&self) -> &Arc<Source<'input>> {
        &self.source
    }

    /// The graph and the vertices of its trees, children first, unless it is one tree or has a cycle.
    #[doc(hidden)]
    pub fn acyclic_graph(&self) -> Option<(&Sppf, &[VertexId])> {
        let Body::Packed(packed) = &self.body else { return None };
        let Order { vertices, cycles } = packed.order();
        cycles.is_empty().then_some((&packed.graph, vertices))
    }

    /// The graph, with nothing set aside, and its root.
    #[doc(hidden)]
    pub fn graph(&self) -> (Cow<'_, Sppf>, VertexId) {
        match &self.body {
            Body::Packed(packed) if packed.graph.aside.is_empty() => {
                (Cow::Borrowed(&packed.graph), packed.root)
            }
            Body::Packed(packed) => {
                (Cow::Owned(packed.graph.clone().with_nothing_aside()), packed.root)
            }
            Body::Single(tree) => {
                let mut graph = Sppf { flat: tree.nodes().to_vec(), ..Sppf::default() };
                let root = tree.nodes().len() - 1;
                let root = graph.wrap(root as u32, tree.nodes()[root].end());
                (Cow::Owned(graph), root)
            }
        }
    }
}

impl fmt::Debug for Forest<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("count", &self.count()).field("best", &self.best()).finish()
    }
}
