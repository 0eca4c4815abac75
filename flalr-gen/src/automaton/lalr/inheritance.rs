//! What predicted nonterminals inherit from the kernels of the states of one prediction.
//!
//! A *seed* is a nonterminal after a dot in a kernel. What follows it there is inherited by each
//! nonterminal that is predicted for it and can end it. States with the same seeds form a *family*,
//! which pools its seeds' lookaheads and hands them down once for all its members.
//!
//! Take `N -> A | B "x"`, and two states whose kernels are `S -> "(" • N ")"` and `S -> "[" • N "]"`.
//! They are one family with the seed `N`. Its *heirs* are `N` itself and `A`, which inherit `")"` in
//! the first member and `"]"` in the second. `B` inherits nothing, since `"x"` always follows it.

use std::ops::Range;

use super::union_tree::UnionTree;
use crate::{
    analysis::{Inclusions, SetId},
    automaton::{Predicted, Prefixes},
    ir::{IdVec, NonterminalId},
};

/// A state, as a family and a position in it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Member {
    pub(super) family: u32,
    pub(super) position: u32,
}

/// What one nonterminal inherits in one family.
#[derive(Clone)]
struct Heir {
    family: u32,
    /// All that it inherits in any member.
    unknown: u32,
    /// The lookaheads of the seeds that it inherits from, unless the family has just one member.
    seeds: Vec<UnionTree>,
}

#[derive(Default)]
struct Family {
    size: u32,
    /// The members that do not take the shared transition at hand, in order.
    departed: Vec<u32>,
}

pub(super) struct Inheritance<'a> {
    prefixes: &'a Prefixes,
    families: Vec<Family>,
    heirs: IdVec<NonterminalId, Vec<Heir>>,
    /// For each nonterminal, an unknown for all that it inherits in any family.
    pools: IdVec<NonterminalId, Option<u32>>,
}

impl<'a> Inheritance<'a> {
    pub(super) fn new(prefixes: &'a Prefixes) -> Self {
        let count = prefixes.nonterminal_count();
        let (heirs, pools) = (vec![Vec::new(); count].into(), vec![None; count].into());
        Self { prefixes, families: Vec::new(), heirs, pools }
    }

    /// Forgets the prediction whose nonterminals are `predicted`.
    pub(super) fn clear(&mut self, predicted: &[Predicted]) {
        self.families.clear();
        for predicted in predicted {
            self.heirs[predicted.nonterminal].clear();
            self.pools[predicted.nonterminal] = None;
        }
    }

    /// Adds the next family. For each seed it returns a leaf a member, to hold what follows it.
    pub(super) fn add_family(
        &mut self,
        seeds: &[NonterminalId],
        size: u32,
        inclusions: &mut Inclusions,
    ) -> Vec<UnionTree> {
        let family = self.families.len() as u32;
        self.families.push(Family { size, departed: Vec::new() });
        let trees: Vec<_> = seeds.iter().map(|_| UnionTree::new(size, inclusions)).collect();
        let mut pending: Vec<_> =
            seeds.iter().zip(&trees).map(|(&it, tree)| (it, tree.root())).collect();
        while let Some((nonterminal, from_parent)) = pending.pop() {
            let heirs = &mut self.heirs[nonterminal];
            let unknown = match heirs.last() {
                Some(heir) if heir.family == family => heir.unknown,
                _ => {
                    let unknown = inclusions.add(SetId::EMPTY);
                    heirs.push(Heir { family, unknown, seeds: Vec::new() });
                    pending
                        .extend(self.prefixes.ending_corners(nonterminal).map(|it| (it, unknown)));
                    unknown
                }
            };
            inclusions.include(unknown, from_parent);
        }
        if size > 1 {
            seeds
                .iter()
                .zip(&trees)
                .for_each(|(&seed, &tree)| self.note_seed(seed, tree, inclusions));
        }
        trees
    }

    fn note_seed(&mut self, seed: NonterminalId, tree: UnionTree, inclusions: &mut Inclusions) {
        let mut unvisited = vec![seed];
        while let Some(nonterminal) = unvisited.pop() {
            let Some(Heir { seeds, .. }) = self.heirs[nonterminal].last_mut() else { continue };
            if seeds.last().is_none_or(|last| last.root() != tree.root()) {
                seeds.push(tree);
                inclusions.charge(size_of::<UnionTree>());
                unvisited.extend(self.prefixes.ending_corners(nonterminal));
            }
        }
    }

    /// Makes `unknown` include what `nonterminal` inherits in `member`, of the latest family.
    pub(super) fn include_in_one(
        &self,
        unknown: u32,
        nonterminal: NonterminalId,
        member: Member,
        inclusions: &mut Inclusions,
    ) {
        if let Some(heir) = self.heirs[nonterminal].last().filter(|it| it.family == member.family) {
            self.include_run(heir, member.position..member.position + 1, unknown, inclusions);
        }
    }

    /// Makes each of `unknowns` include what its nonterminal inherits in every member but the
    /// `departing` ones, which are in order.
    pub(super) fn include_in_all_but(
        &mut self,
        unknowns: impl Iterator<Item = (u32, NonterminalId)>,
        departing: impl Iterator<Item = Member> + Clone,
        inclusions: &mut Inclusions,
    ) {
        departing
            .clone()
            .for_each(|it| self.families[it.family as usize].departed.push(it.position));
        let is_whole = departing.clone().next().is_none();
        for (unknown, nonterminal) in unknowns {
            let heirs = &self.heirs[nonterminal];
            let family = |heir: &Heir| &self.families[heir.family as usize];
            if heirs.len() > 1
                && (is_whole || heirs.iter().all(|it| family(it).departed.is_empty()))
            {
                let pool = *self.pools[nonterminal].get_or_insert_with(|| {
                    let pool = inclusions.add(SetId::EMPTY);
                    heirs.iter().for_each(|heir| inclusions.include(pool, heir.unknown));
                    pool
                });
                inclusions.include(unknown, pool);
                continue;
            }
            for heir in heirs {
                let mut start = 0;
                for &end in family(heir).departed.iter().chain([&family(heir).size]) {
                    self.include_run(heir, start..end, unknown, inclusions);
                    start = end + 1;
                }
            }
        }
        departing.for_each(|member| self.families[member.family as usize].departed.clear());
    }

    /// Makes `unknown` include what `heir` inherits in a run of its family's members.
    fn include_run(&self, heir: &Heir, run: Range<u32>, unknown: u32, inclusions: &mut Inclusions) {
        if run == (0..self.families[heir.family as usize].size) {
            inclusions.include(unknown, heir.unknown);
        } else if !run.is_empty() {
            heir.seeds.iter().for_each(|seed| seed.include_run(run.clone(), unknown, inclusions));
        }
    }
}
