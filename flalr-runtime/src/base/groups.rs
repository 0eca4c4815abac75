//! Adjacency lists in one array.

use alloc::{vec, vec::Vec};

/// Values grouped by a dense key, each group in the order given. With nodes as values, a graph.
#[derive(Clone, Debug)]
pub struct Groups<T> {
    /// Where each group starts, and where the last one ends.
    bounds: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy> Groups<T> {
    /// Groups `pairs` by their keys, which are below `key_count`.
    pub fn new(key_count: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        // Counts sit two places up, so that filling in the values leaves each bound in its place.
        let mut bounds = vec![0; key_count + 2];
        pairs.clone().for_each(|(key, _)| bounds[key as usize + 2] += 1);
        for key in 2..bounds.len() {
            bounds[key] += bounds[key - 1];
        }
        let len = bounds[key_count + 1] as usize;
        let mut values = pairs.clone().next().map_or(Vec::new(), |(_, filler)| vec![filler; len]);
        pairs.for_each(|(key, value)| {
            let next = &mut bounds[key as usize + 1];
            values[*next as usize] = value;
            *next += 1;
        });
        bounds.pop();
        Self { bounds, values }
    }

    /// The values with `key`.
    #[inline]
    pub fn get(&self, key: u32) -> &[T] {
        &self.values[self.bounds[key as usize] as usize..self.bounds[key as usize + 1] as usize]
    }

    /// How many keys there are.
    pub fn key_count(&self) -> usize {
        self.bounds.len() - 1
    }
}
