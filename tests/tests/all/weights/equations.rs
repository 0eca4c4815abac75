//! The solver behind sums and total probabilities.

use fastrand::Rng;
use flalr_runtime::{base::real::Real, forest::equations::Equations};

use super::assert_near;

type Term = (u32, f64, Vec<u32>);

fn solve(variables: u32, terms: impl IntoIterator<Item = Term>) -> Vec<f64> {
    let mut equations = Equations::new(variables as usize);
    for (variable, coefficient, factors) in terms {
        equations.add_term(variable, Real::new(coefficient), &factors);
    }
    equations.solve().into_iter().map(Real::to_f64).collect()
}

/// A ring of `size` variables, each `x = square·x·x + constant` over random others.
fn tangle(size: u32, square: f64, constant: f64) -> Vec<f64> {
    let mut rng = Rng::with_seed(1);
    let mut terms = Vec::new();
    for variable in 0..size {
        for first in [(variable + 1) % size, rng.u32(..size)] {
            terms.push((variable, square / 2.0, vec![first, rng.u32(..size)]));
        }
        terms.push((variable, constant, vec![]));
    }
    solve(size, terms)
}

#[test]
fn random_systems_agree_with_plain_iteration() {
    let (mut finite, mut divergent) = (0, 0);
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let size = rng.u32(1..6);
        let term = |_| {
            let factors = (0..rng.usize(..4)).map(|_| rng.u32(..size)).collect();
            (rng.u32(..size), rng.f64(), factors)
        };
        let terms: Vec<Term> = (0..3 * size).map(term).collect();
        let step = |values: Vec<f64>, _| {
            let mut next = vec![0.0; values.len()];
            for (variable, coefficient, factors) in &terms {
                let product: f64 = factors.iter().map(|&factor| values[factor as usize]).product();
                // Infinity times zero is not a number, and no derivation.
                next[*variable as usize] += (coefficient * product).max(0.0);
            }
            next
        };
        let early = (0..700).fold(vec![0.0; size as usize], step);
        let late = (0..100).fold(early.clone(), step);
        for ((found, early), late) in solve(size, terms.clone()).into_iter().zip(early).zip(late) {
            if late > 1e12 {
                assert_eq!(found, f64::INFINITY, "seed {seed}");
                divergent += 1;
            } else if late - early <= late * 1e-13 {
                assert_near(found, late, 1e-10);
                finite += 1;
            }
        }
    }
    assert!(finite > 300 && divergent > 100, "{finite} finite, {divergent} divergent");
}

#[test]
fn nested_double_roots_keep_their_digits() {
    // Each level is `x = c·x² + below` or `x = c·x³ + below`, with `c` such that it is critical.
    for is_cubic in [false, true] {
        let (mut terms, mut root) = (vec![(0, 0.3, vec![])], 0.3);
        for level in 1..=12 {
            let (below, x, y) = (2 * level - 2, 2 * level, 2 * level - 1);
            terms.extend([(x, 1.0, vec![below]), (y, 1.0, vec![x])]);
            if is_cubic {
                root *= 1.5;
                terms.push((x, 1.0 / (3.0 * root * root), vec![y, x, y]));
            } else {
                root *= 2.0;
                terms.push((x, 1.0 / (2.0 * root), vec![y, x]));
            }
        }
        assert_near(solve(25, terms)[24], root, 1e-10);
    }
}

#[test]
fn just_past_critical_diverges_and_just_short_of_it_does_not() {
    let root = |constant| solve(1, [(0, 0.25, vec![0, 0]), (0, constant, vec![])])[0];
    assert_eq!(root(1.0 + 1e-10), f64::INFINITY);
    assert_near(root(1.0 - 1e-10), 2.0 - 2e-5, 1e-9);
    assert_eq!(solve(1, [(0, 1.0, vec![0]), (0, 1e-20, vec![])]), [f64::INFINITY]);
}

#[test]
fn large_components_are_solved() {
    assert_eq!(tangle(1000, 0.5, 0.5)[0], 1.0);
    assert_near(tangle(300, 0.9, 0.1)[0], 1.0 / 9.0, 1e-12);
    assert_near(tangle(200, 0.25, 1.0)[0], 2.0, 1e-9);
    assert_eq!(tangle(300, 0.6, 0.6)[0], f64::INFINITY);

    let size = 20_000;
    let ring = (0..size).map(|variable| (variable, 1.0, vec![(variable + 1) % size]));
    let ring = ring.skip(1).chain([(0, 0.75, vec![1]), (0, 1.0, vec![])]);
    assert_eq!(solve(size, ring)[1], 4.0);
}
