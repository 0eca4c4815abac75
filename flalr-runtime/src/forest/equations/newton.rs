//! Newton's method on one strongly connected component.
//!
//! From below, it rises to the least solution and never passes it. In the *critical* case the
//! solution is a double root, and rounding stops the method with half the digits. A critical
//! component that depends on that one would get a quarter, so a double root is found another way.

use alloc::{vec, vec::Vec};

use super::{Term, linear::Matrix, sum};
use crate::{base::real::Real, tables::NONE};

/// A relative difference between the sides of an equation that is put down to rounding.
const ROUNDING: f64 = 3e-14;
/// How far above 1 rounding may lift the spectral radius of a critical system.
const CRITICAL_SLACK: f64 = 1e-12;
/// Each step gains at least a bit once it is close, and this is far more than it takes.
const MAX_STEPS: usize = 1000;

/// The least solution, or `None` if there is none. `sides` has the terms of each variable, and
/// `values` are above zero and at most their own right sides.
pub(super) fn solve(sides: &[Vec<Term>], mut values: Vec<Real>) -> Option<Vec<Real>> {
    let terms = || sides.iter().flatten();
    if terms().any(|term| term.coefficient.is_infinite()) {
        return None;
    }
    if is_solved_by_ones(sides) {
        return Some(vec![Real::ONE; sides.len()]);
    }
    if terms().all(|term| term.factors[1] == NONE) {
        let constants = right_sides(sides, &vec![Real::ZERO; sides.len()]);
        return jacobian(sides, &values, Real::ONE).solve(constants);
    }
    let mut earlier: Vec<Vec<Real>> = Vec::new();
    for _ in 0..MAX_STEPS {
        let shortfall = |(side, &value): (Real, &Real)| match (value / side).to_f64() {
            share @ ..0.5 => side * Real::new(1.0 - share),
            _ => value * Real::new((side / value).to_f64() - 1.0),
        };
        let residuals: Vec<Real> =
            right_sides(sides, &values).into_iter().zip(&values).map(shortfall).collect();
        let is_settled = residuals.iter().zip(&values).all(|(&r, &x)| (r / x).to_f64() <= ROUNDING);
        if is_settled && let Some(root) = double_root(sides, &earlier, &values) {
            return Some(root);
        }
        let steps = jacobian(sides, &values, Real::ONE).solve(residuals)?;
        let next = values.iter().zip(steps).map(|(&value, step)| value + step).collect();
        if is_settled {
            return Some(next);
        }
        earlier.insert(0, core::mem::replace(&mut values, next));
        earlier.truncate(2);
    }
    Some(values)
}

fn right_sides(sides: &[Vec<Term>], values: &[Real]) -> Vec<Real> {
    sides.iter().map(|terms| sum(terms, &|term| term.value(values))).collect()
}

/// The derivatives of the right sides at `values`, times `scale`.
fn jacobian(sides: &[Vec<Term>], values: &[Real], scale: Real) -> Matrix {
    let mut matrix = Matrix::new(sides.len());
    for (row, terms) in sides.iter().enumerate() {
        for term in terms {
            let [first, second] = term.factors;
            for (column, other) in [(first, second), (second, first)] {
                if column != NONE {
                    let other = if other == NONE { Real::ONE } else { values[other as usize] };
                    matrix.add(row as u32, column, term.coefficient * other * scale);
                }
            }
        }
    }
    matrix
}

/// Whether the system is a branching process that is sure to die out: its coefficients are
/// probabilities, and the expected offspring have a spectral radius of at most 1.
fn is_solved_by_ones(sides: &[Vec<Term>]) -> bool {
    let ones = vec![Real::ONE; sides.len()];
    let is_one = |side: &Real| (side.to_f64() - 1.0).abs() <= ROUNDING;
    // In `x = x + 1e-20` the sum is 1 only by rounding.
    let is_way_out = |term: &Term| term.factors[0] == NONE && term.coefficient.to_f64() > 1e-9;
    right_sides(sides, &ones).iter().all(is_one)
        && sides.iter().flatten().any(is_way_out)
        && jacobian(sides, &ones, Real::new(1.0 - CRITICAL_SLACK)).solve(ones).is_some()
}

/// The double root that the last three points approach, if that is what they do.
///
/// At a double root `I - J` is singular. The *gap*, one over the size of `(I - J)⁻¹ v`, crosses
/// zero there at a slope, so the place of the crossing is not sensitive to rounding. It is found by
/// taking the points as a parabola in the gap.
fn double_root(sides: &[Vec<Term>], earlier: &[Vec<Real>], last: &[Real]) -> Option<Vec<Real>> {
    /// Near a double root each step halves the gap. Near a simple one it leaves it as it is.
    const HALVED: f64 = 0.6;
    let [middle, first] = earlier else { return None };
    let gap = |point: &[Real]| {
        let image = jacobian(sides, point, Real::ONE).solve(last.to_vec())?;
        image.into_iter().zip(last).map(|(image, &v)| v / image).min().map(Real::to_f64)
    };
    let (near, between) = (gap(last)?, gap(middle)?);
    if near > between * HALVED {
        return None;
    }
    let far = gap(first).filter(|far| between <= far * HALVED)?;
    let middle_weight = near * far / ((between - near) * (between - far));
    let first_weight = near * between / ((far - near) * (far - between));
    let extrapolate = |index: usize| {
        let offset = |point: &[Real]| (point[index] / last[index]).to_f64() - 1.0;
        last[index] * Real::new(1.0 + middle_weight * offset(middle) + first_weight * offset(first))
    };
    Some((0..last.len()).map(extrapolate).collect())
}
