//! The least solution of inclusions between token sets: DeRemer and Pennello's "digraph".

use std::convert::Infallible;

use super::{Groups, SetId, TokenSets, graph::Components};

/// Unknown token sets, numbered from 0, and what each must include.
pub(crate) struct Inclusions {
    /// The first known set that each unknown includes. Most have no other.
    values: Vec<SetId>,
    further_sets: Vec<(u32, SetId)>,
    edges: Vec<(u32, u32)>,
    charged: usize,
}

impl Inclusions {
    pub(crate) fn new(unknowns: usize) -> Self {
        Self {
            values: vec![SetId::EMPTY; unknowns],
            further_sets: Vec::new(),
            edges: Vec::new(),
            charged: 0,
        }
    }

    /// Adds an unknown that includes `set`.
    pub(crate) fn add(&mut self, set: SetId) -> u32 {
        self.values.push(set);
        self.values.len() as u32 - 1
    }

    /// Requires `unknown` to include `set`.
    #[inline]
    pub(crate) fn seed(&mut self, unknown: u32, set: SetId) {
        let value = &mut self.values[unknown as usize];
        if *value == SetId::EMPTY {
            *value = set;
        } else if set != *value && set != SetId::EMPTY {
            self.further_sets.push((unknown, set));
        }
    }

    /// Requires `unknown` to include the unknown `part`.
    #[inline]
    pub(crate) fn include(&mut self, unknown: u32, part: u32) {
        self.edges.push((unknown, part));
    }

    /// Counts memory that the caller holds for the sake of this system.
    pub(crate) fn charge(&mut self, bytes: usize) {
        self.charged += bytes;
    }

    /// Roughly the memory that solving takes, without the sets that it makes.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        self.charged + 64 * self.values.len() + 16 * (self.edges.len() + self.further_sets.len())
    }

    /// The least set for each unknown.
    pub(crate) fn solve(self, sets: &mut TokenSets) -> Vec<SetId> {
        let Ok(values) = self.try_solve(sets, |_| Ok::<_, Infallible>(()));
        values
    }

    /// The same, unless `check` objects to the sets made so far. All the unknowns of a component
    /// are equal, so each component takes one union.
    pub(crate) fn try_solve<E>(
        self,
        sets: &mut TokenSets,
        check: impl Fn(&TokenSets) -> Result<(), E>,
    ) -> Result<Vec<SetId>, E> {
        let Self { mut values, further_sets, edges, .. } = self;
        let graph = Groups::new(values.len(), edges.iter().copied());
        drop(edges);
        let seeds = Groups::new(values.len(), further_sets.iter().copied());
        drop(further_sets);
        for component in Components::new(&graph).iter() {
            let value = sets.union(component.iter().flat_map(|&unknown| {
                let parts = graph.get(unknown).iter().map(|&part| values[part as usize]);
                parts.chain(seeds.get(unknown).iter().copied()).chain([values[unknown as usize]])
            }));
            component.iter().for_each(|&unknown| values[unknown as usize] = value);
            check(sets)?;
        }
        Ok(values)
    }
}
