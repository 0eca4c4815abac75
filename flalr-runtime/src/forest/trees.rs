//! The trees of a forest, lazily and in order.
//!
//! A tree is named by its *detours*: the forks, counted in preorder, at which it does not take the
//! lightest packing. Each tree but the first follows from exactly one that is no heavier: by taking
//! the next packing at the last detour, or by adding a detour after it (Lawler's partition). So a
//! heap of candidates yields every tree once, lightest first, even round a cycle.
//!
//! Under `min` the search runs once for each floor, from the highest down, and passes over the
//! trees that a higher floor has already given.

use alloc::{
    borrow::Cow,
    collections::{BTreeMap, BinaryHeap},
    sync::Arc,
    vec::Vec,
};
use core::{cmp::Reverse, fmt, iter};

use super::{
    Body, Forest, Packed,
    ranking::{Neutral, Ranking, Weight, next_floor},
    sppf::VertexId,
    unpack::unpack,
};
use crate::{
    base::{Algebra, IdVec, ids, real::Real},
    source::Source,
    tree::Tree,
};

/// The trees of a [`Forest`], highest degree first. It never ends if the forest has a cycle.
pub struct Trees<'forest, 'input> {
    forest: &'forest Forest<'input>,
    search: Option<Search<'forest>>,
    /// The degree of the last tree given.
    last_degree: Option<Real>,
}

impl<'forest, 'input> Trees<'forest, 'input> {
    pub(super) fn new(forest: &'forest Forest<'input>) -> Self {
        Self { forest, search: None, last_degree: None }
    }

    fn next_packed(&mut self, packed: &'forest Packed) -> Option<Tree<'input>> {
        let source = &self.forest.source;
        let first = packed.ranking(source);
        let search = self.search.get_or_insert_with(|| Search::new(packed, Cow::Borrowed(first)));
        loop {
            let floor = search.ranking.floor;
            if let Some(tree) = search.next(source) {
                if floor == first.floor || tree.real_degree() == Real::new(floor) {
                    return Some(tree);
                }
            } else if source.settings().algebra == Algebra::Min && !search.is_cut_short {
                let floor = next_floor(source, packed, floor)?;
                let ranking =
                    Ranking::new(source, &packed.graph, packed.order(), floor, &mut Neutral);
                *search = Search::new(packed, Cow::Owned(ranking));
            } else {
                return None;
            }
        }
    }
}

impl<'input> Iterator for Trees<'_, 'input> {
    type Item = Tree<'input>;

    fn next(&mut self) -> Option<Tree<'input>> {
        let mut tree = match &self.forest.body {
            Body::Single(tree) => self.last_degree.is_none().then(|| tree.clone())?,
            Body::Packed(packed) => self.next_packed(packed)?,
        };
        tree.cap_degree(self.last_degree.unwrap_or(Real::ONE));
        self.last_degree = Some(tree.real_degree());
        tree.reaches_min_degree().then_some(tree)
    }
}

impl iter::FusedIterator for Trees<'_, '_> {}

impl fmt::Debug for Trees<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trees").finish_non_exhaustive()
    }
}

ids! {
    /// A detour, and so the tree whose last it is. The lightest tree has none.
    DetourId,
}

/// A choice of packing at one fork, after the detours that `previous` leads back through.
#[derive(Clone, Copy)]
struct Detour {
    previous: DetourId,
    /// How many forks come before this one.
    fork: u32,
    vertex: VertexId,
    /// How many of the vertex's packings sort before the one taken.
    rank: u32,
}

/// The trees above one floor, lightest first.
struct Search<'forest> {
    forest: &'forest Packed,
    ranking: Cow<'forest, Ranking>,
    /// For the forks met so far, the weight and index of each packing above the floor, in order.
    sorted: BTreeMap<VertexId, Vec<(Weight, u32)>>,
    detours: IdVec<DetourId, Detour>,
    /// Trees not yet given, each by its last detour.
    candidates: BinaryHeap<Reverse<(Weight, DetourId)>>,
    /// The last tree given. Its successors are found only if another tree is asked for.
    last: Option<(Weight, DetourId)>,
    /// The vertices at its forks.
    forks: Vec<VertexId>,
    /// Whether a tree was too large to build. No later one is given, since the order would have a gap.
    is_cut_short: bool,
}

impl<'forest> Search<'forest> {
    fn new(forest: &'forest Packed, ranking: Cow<'forest, Ranking>) -> Self {
        let lightest = Reverse((ranking.weights[forest.root], DetourId::NONE));
        Self {
            forest,
            ranking,
            sorted: BTreeMap::new(),
            detours: IdVec::default(),
            candidates: BinaryHeap::from([lightest]),
            last: None,
            forks: Vec::new(),
            is_cut_short: false,
        }
    }

    fn next<'input>(&mut self, source: &Arc<Source<'input>>) -> Option<Tree<'input>> {
        if self.is_cut_short {
            return None;
        }
        if let Some((weight, last)) = self.last.take() {
            self.add_successors(source, weight, last);
        }
        let Reverse((weight, last)) = self.candidates.pop()?;
        self.last = Some((weight, last));
        let detour = |id| self.detours.get(id);
        let mut ahead: Vec<_> = iter::successors(detour(last), |d| detour(d.previous)).collect();
        self.forks.clear();
        let Packed { graph, root, most_nodes, .. } = self.forest;
        let tree = unpack(source, graph, *root, *most_nodes, |vertex| {
            let fork = self.forks.len() as u32;
            self.forks.push(vertex);
            match ahead.pop_if(|detour| detour.fork == fork) {
                Some(detour) => self.sorted[&vertex][detour.rank as usize].1,
                None => self.ranking.choices[vertex],
            }
        });
        self.is_cut_short = tree.is_none();
        tree
    }

    fn add_successors(&mut self, source: &Source<'_>, weight: Weight, last: DetourId) {
        let mut first_free = 0;
        if let Some(&detour) = self.detours.get(last) {
            self.add_candidate(source, weight, Detour { rank: detour.rank + 1, ..detour });
            first_free = detour.fork + 1;
        }
        for fork in first_free..self.forks.len() as u32 {
            let vertex = self.forks[fork as usize];
            self.add_candidate(source, weight, Detour { previous: last, fork, vertex, rank: 1 });
        }
    }

    /// Adds the tree that ends with `detour`, given the weight of the one a rank before it.
    fn add_candidate(&mut self, source: &Source<'_>, weight: Weight, detour: Detour) {
        let graph = &self.forest.graph;
        let sorted = self.sorted.entry(detour.vertex).or_insert_with(|| {
            let packings = graph.packings_of(detour.vertex);
            let ranks = packings.iter().map(|&packing| self.ranking.rank(source, graph, packing));
            let mut ranks: Vec<_> = ranks.zip(0..).collect();
            let choice = self.ranking.choices[detour.vertex];
            ranks.sort_unstable_by_key(|&(rank, index)| (index != choice, rank, index));
            let weights = ranks.into_iter().map(|((weight, ..), index)| (weight, index));
            weights.filter(|&(weight, _)| weight != Weight::INFINITE).collect()
        });
        if let Some(&(new, _)) = sorted.get(detour.rank as usize) {
            let old = sorted[detour.rank as usize - 1].0;
            debug_assert!(old <= new || old.ties_with(new), "a detour makes no tree better");
            self.candidates.push(Reverse((weight.swap(old, new), self.detours.push(detour))));
        }
    }
}
