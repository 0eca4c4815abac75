//! The least solution of `x = M x + b`, where `M` is sparse and strongly connected.
//!
//! Gaussian elimination is exact and suits chains and small systems, but fills in a large, well
//! connected one. There the series `b + M b + M² b + …` soon becomes geometric, and is summed as
//! such. So the cheap pivots go first, the series is tried on the rest, and if it does not settle
//! elimination goes on.

use alloc::{
    collections::{BTreeMap, BTreeSet, BinaryHeap},
    vec,
    vec::Vec,
};
use core::cmp::Reverse;

use super::sum;
use crate::base::real::Real;

/// A loop whose weight is this close to 1 is taken to diverge.
const LEAST_LEAK: f64 = 4.0 * f64::EPSILON;
/// A pivot is cheap if it adds at most this many entries.
const CHEAP_FILL: usize = 32;
/// This many variables are eliminated, whatever the fill.
const FEW_VARIABLES: usize = 64;
/// The most terms of the series that are tried.
const MAX_TERMS: usize = 2000;
/// The series is geometric once its ratio is the same in all variables to within this.
const SAME_RATIO: f64 = 4e-15;

/// A square matrix with no negative entry.
pub(super) struct Matrix {
    /// The entries off the diagonal.
    rows: Vec<BTreeMap<u32, Real>>,
    /// The rows, not yet eliminated, that have such an entry in each column.
    columns: Vec<BTreeSet<u32>>,
    diagonal: Vec<Real>,
}

/// What came of summing the series.
enum Series {
    Summed,
    Divergent,
    Unsettled,
}

impl Matrix {
    pub(super) fn new(size: usize) -> Self {
        let (rows, columns) = (vec![BTreeMap::new(); size], vec![BTreeSet::new(); size]);
        Self { rows, columns, diagonal: vec![Real::ZERO; size] }
    }

    pub(super) fn add(&mut self, row: u32, column: u32, value: Real) {
        let entry = if row == column {
            &mut self.diagonal[row as usize]
        } else {
            self.rows[row as usize].entry(column).or_insert_with(|| {
                self.columns[column as usize].insert(row);
                Real::ZERO
            })
        };
        *entry = *entry + value;
    }

    /// The solution for `b = values`, or `None` if the spectral radius is not below 1.
    pub(super) fn solve(mut self, mut values: Vec<Real>) -> Option<Vec<Real>> {
        let size = values.len();
        let mut pivots: BinaryHeap<_> = (0..size).map(|v| Reverse((self.fill(v), v))).collect();
        let mut eliminated = Vec::with_capacity(size);
        let mut has_tried_series = false;
        while let Some(&Reverse((queued_fill, pivot))) = pivots.peek() {
            let fill = self.fill(pivot);
            if fill > queued_fill {
                pivots.pop();
                pivots.push(Reverse((fill, pivot)));
            } else if fill <= CHEAP_FILL || pivots.len() <= FEW_VARIABLES || has_tried_series {
                pivots.pop();
                self.eliminate(pivot, &mut values)?;
                eliminated.push(pivot);
            } else {
                let rest: Vec<_> = pivots.iter().map(|&Reverse((_, variable))| variable).collect();
                match self.sum_series(&rest, &mut values) {
                    Series::Summed => break,
                    Series::Divergent => return None,
                    Series::Unsettled => has_tried_series = true,
                }
            }
        }
        for pivot in eliminated.into_iter().rev() {
            for (&column, &entry) in &self.rows[pivot] {
                values[pivot] = values[pivot] + entry * values[column as usize];
            }
        }
        Some(values)
    }

    /// The most entries that eliminating `variable` can add (Markowitz's count).
    fn fill(&self, variable: usize) -> usize {
        self.rows[variable].len().saturating_mul(self.columns[variable].len())
    }

    /// Divides the loop of `variable` out of its row.
    fn unloop(&mut self, variable: usize, values: &mut [Real]) -> Option<()> {
        let leak = 1.0 - core::mem::replace(&mut self.diagonal[variable], Real::ZERO).to_f64();
        let leak = (leak > LEAST_LEAK).then(|| Real::new(leak))?;
        for value in self.rows[variable].values_mut().chain([&mut values[variable]]) {
            *value = *value / leak;
        }
        Some(())
    }

    /// Puts the row of `pivot` in its place in the other rows.
    fn eliminate(&mut self, pivot: usize, values: &mut [Real]) -> Option<()> {
        self.unloop(pivot, values)?;
        let row = core::mem::take(&mut self.rows[pivot]);
        for user in core::mem::take(&mut self.columns[pivot]) {
            let weight = self.rows[user as usize].remove(&(pivot as u32)).unwrap_or(Real::ZERO);
            values[user as usize] = values[user as usize] + weight * values[pivot];
            row.iter().for_each(|(&column, &entry)| self.add(user, column, weight * entry));
        }
        for &column in row.keys() {
            self.columns[column as usize].remove(&(pivot as u32));
        }
        self.rows[pivot] = row;
        Some(())
    }

    /// Solves for `variables`, which depend only on each other.
    ///
    /// The series is that of `(I + M) / 2`, which cannot oscillate. The least and the greatest
    /// ratio of a term to the one before bound all later ratios (Collatz and Wielandt).
    fn sum_series(&mut self, variables: &[usize], values: &mut [Real]) -> Series {
        if variables.iter().any(|&variable| self.unloop(variable, values).is_none()) {
            return Series::Divergent;
        }
        let row = |&variable: &usize| self.rows[variable].iter().map(|(&c, &e)| (c, e)).collect();
        let rows: Vec<Vec<(u32, Real)>> = variables.iter().map(row).collect();
        let half = Real::new(0.5);
        let mut term: Vec<Real> = values.iter().map(|&value| value * half).collect();
        let (mut next, mut totals) = (term.clone(), vec![Real::ZERO; values.len()]);
        for _ in 0..MAX_TERMS {
            let (mut least, mut greatest) = (Real::INFINITE, Real::ZERO);
            for (&variable, row) in variables.iter().zip(&rows) {
                let image = sum(row, &|&(column, entry)| entry * term[column as usize]);
                next[variable] = (term[variable] + image) * half;
                let ratio = next[variable] / term[variable];
                (least, greatest) = (least.min(ratio), greatest.max(ratio));
            }
            let (least, greatest) = (least.to_f64(), greatest.to_f64());
            if least >= 1.0 - LEAST_LEAK {
                return Series::Divergent;
            }
            if greatest - least <= SAME_RATIO {
                let leak = Real::new(1.0 - (least + greatest.min(1.0)) / 2.0);
                variables.iter().for_each(|&v| values[v] = totals[v] + term[v] / leak);
                return Series::Summed;
            }
            variables.iter().for_each(|&v| totals[v] = totals[v] + term[v]);
            core::mem::swap(&mut term, &mut next);
        }
        Series::Unsettled
    }
}
