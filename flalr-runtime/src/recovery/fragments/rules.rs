//! The rules that are on, indexed for a bottom-up chart.

use alloc::{vec, vec::Vec};

use crate::{
    base::{Algebra, best_derivations, real::Real},
    recovery::binary::{Binarised, Buckets, Production},
    tables::{Grammar, NONE},
};

/// A production, seen from a child that the chart has.
#[derive(Clone, Copy)]
pub struct Use {
    pub parent: u32,
    /// The part that has to follow, or [`NONE`].
    pub right: u32,
    pub degree: Real,
}

pub struct Rules {
    /// For each part, what it makes over the same tokens: alone, or beside an empty phrase.
    pub lifts: Buckets<Use>,
    /// For each part, what it makes with a non-empty part after it.
    pub joins: Buckets<Use>,
    /// For each part, the children that can start where it does.
    pub corners: Buckets<u32>,
    /// Whether a part is a nonterminal that trees show.
    pub is_shown: Vec<bool>,
    /// Whether a part is of use wherever it starts. The others are helpers, of use only after a
    /// part that wants them; without this, every stretch of a repeat would be in the chart.
    pub is_free: Vec<bool>,
}

impl Rules {
    pub fn new(grammar: &Grammar, algebra: Algebra, min_degree: f64) -> Self {
        let binarised =
            Binarised::new(grammar, |rule| rule.degree > 0.0 && rule.degree >= min_degree);
        let (productions, count) = (binarised.productions.iter(), binarised.part_count);
        let empty = best_empty(grammar, algebra, &binarised);
        let of_empty = |part: u32| empty.get(part as usize).copied().unwrap_or(Real::ONE);

        let mut lifts = Vec::new();
        for production @ &Production { parent, left, right, .. } in productions.clone() {
            for (child, other) in [(left, right), (right, left)] {
                if child != NONE && of_empty(other) > Real::ZERO {
                    let degree = algebra.join(own_degree(grammar, production), of_empty(other));
                    lifts.push((child, Use { parent, right: NONE, degree }));
                }
            }
        }
        let joins = productions.clone().filter(|p| p.right != NONE).map(|p| {
            (p.left, Use { parent: p.parent, right: p.right, degree: own_degree(grammar, p) })
        });
        let corners = productions.flat_map(|p| {
            let reach = if of_empty(p.left) > Real::ZERO { 2 } else { 1 };
            p.children().take(reach).map(|child| (p.parent, child))
        });
        let corners = Buckets::new(count, corners);

        let mut is_shown = vec![false; count];
        for symbol in grammar.token_count..grammar.symbols.len() {
            is_shown[symbol as usize] = !grammar.symbols.get(symbol).is_hidden;
        }
        let mut is_free = is_shown.clone();
        is_free[..grammar.token_count as usize].fill(true);
        let mut unvisited: Vec<u32> = (0..count as u32).filter(|&p| is_shown[p as usize]).collect();
        while let Some(part) = unvisited.pop() {
            let corners = corners.get(part).iter();
            unvisited
                .extend(corners.filter(|&&c| !core::mem::replace(&mut is_free[c as usize], true)));
        }
        let (lifts, joins) = (Buckets::new(count, lifts.into_iter()), Buckets::new(count, joins));
        Self { lifts, joins, corners, is_shown, is_free }
    }
}

fn own_degree(grammar: &Grammar, production: &Production) -> Real {
    match production.rule {
        NONE => Real::ONE,
        rule => Real::new(grammar.rules.get(rule).degree),
    }
}

/// For each part, the best degree at which it is empty.
fn best_empty(grammar: &Grammar, algebra: Algebra, binarised: &Binarised) -> Vec<Real> {
    let (count, productions) = (binarised.part_count, &binarised.productions);
    let parts = |it: &Production| (it.parent, own_degree(grammar, it), it.children());
    let mut best = vec![Real::ZERO; count];
    for (root, degree) in best_derivations(count, productions, parts, |a, b| algebra.join(a, b)) {
        best[root.parent as usize] = degree;
    }
    best
}
