//! The least solution of inclusions between token sets: DeRemer and Pennello's "digraph".

use super::{Groups, SetId, TokenSets, graph::Components};

/// Unknown token sets, numbered from 0, and what each must include.
pub(crate) struct Inclusions {
    /// The first known set that each unknown includes. Most have no other.
    values: Vec<SetId>,
    further_sets: Vec<(u32, SetId)>,
    edges: Vec<(u32, u32)>,
}

impl Inclusions {
    pub(crate) fn new(unknowns: usize) -> Self {
        Self { values: vec![SetId::EMPTY; unknowns], further_sets: Vec::new(), edges: Vec::new() }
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

    /// The least set for each unknown. All in one component are equal, so each takes one union.
    pub(crate) fn solve(self, sets: &mut TokenSets) -> Vec<SetId> {
        let Self { mut values, further_sets, edges } = self;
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
        }
        values
    }
}
