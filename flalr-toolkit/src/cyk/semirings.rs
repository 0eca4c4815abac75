//! What a chart can compute. One fill serves each of these.

use flalr_runtime::{base::real::Real, forest::equations::Equations, forest::natural::Natural};

use super::network::{Multiplier, Term};

/// What one use of a rule or a token brings to a tree.
#[derive(Clone, Copy)]
pub struct Use {
    pub degree: f64,
    pub cost: u64,
    /// Whether it adds to the size of the tree.
    pub is_counted: bool,
}

pub trait Semiring {
    type Value: Clone + PartialEq;

    /// The value of no trees.
    const ZERO: Self::Value;

    fn of(&self, part: Use) -> Self::Value;

    fn add(total: &mut Self::Value, part: &Self::Value);

    fn add_product(total: &mut Self::Value, left: &Self::Value, right: &Self::Value);

    /// Adds to `members` all that going round their cycle gives.
    fn close(terms: &[Term], factors: &[Self::Value], members: &mut [Self::Value]);

    /// Readies a finished total for use in products.
    fn settle(_: &mut Self::Value) {}

    fn heap_bytes(_: &Self::Value) -> usize {
        0
    }

    /// The work of [`add_product`](Self::add_product), where that on an `f64` is 1.
    fn steps(_left: &Self::Value, _right: &Self::Value) -> usize {
        1
    }
}

/// Applies the terms until none changes anything, as only choosing the best ever gets to.
fn relax<V: Copy + PartialEq>(
    terms: &[Term],
    factors: &[V],
    members: &mut [V],
    improve: impl Fn(&mut V, &V, &V),
) {
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for term in terms {
            let by = match term.by {
                Multiplier::Factor(factor) => factors[factor],
                Multiplier::Member(member) => members[member],
            };
            let (from, before) = (members[term.from], members[term.to]);
            improve(&mut members[term.to], &from, &by);
            has_changed |= members[term.to] != before;
        }
    }
}

/// The weight of the lightest tree that uses nothing under `floor`.
///
/// A weight is the driver's fixed-point cost, plus a little for each node so that ties go to the
/// smaller tree. An `f64` adds these exactly down to degrees of e^-512, and to sixteen digits below.
pub struct Lightest {
    pub floor: f64,
    /// What a node weighs: [`NODE`](Self::NODE), or 0 for the cost alone.
    pub node: f64,
}

impl Lightest {
    pub const NODE: f64 = 1.0 / 256.0;
    /// Weights stop here, so that none overflows and passes for that of no tree. Any tree that is
    /// so heavy is far past every limit.
    const HEAVIEST: f64 = 1e200;

    /// The sum of two weights on a cycle. It exceeds both even if rounding loses one of them, so a
    /// lightest tree never goes round.
    pub fn turn(one: f64, other: f64) -> f64 {
        (one + other).min(Self::HEAVIEST).max(one.max(other).next_up())
    }
}

impl Semiring for Lightest {
    type Value = f64;

    const ZERO: f64 = f64::INFINITY;

    fn of(&self, part: Use) -> f64 {
        let size = if part.is_counted { self.node } else { 0.0 };
        if part.degree < self.floor { Self::ZERO } else { part.cost as f64 + size }
    }

    #[inline(always)]
    fn add(total: &mut f64, &part: &f64) {
        // Unlike `f64::min`, which must care for NaN, this is one vector instruction.
        *total = if *total < part { *total } else { part };
    }

    #[inline(always)]
    fn add_product(total: &mut f64, left: &f64, right: &f64) {
        Self::add(total, &(left + right));
    }

    fn close(terms: &[Term], factors: &[f64], members: &mut [f64]) {
        relax(terms, factors, members, |total, &from, &by| {
            if from + by < *total {
                Self::add(total, &Self::turn(from, by));
            }
        });
    }

    #[inline(always)]
    fn settle(weight: &mut f64) {
        if *weight > Self::HEAVIEST && weight.is_finite() {
            *weight = Self::HEAVIEST;
        }
    }
}

/// The best `min` degree of the trees whose degree is under `ceiling`.
pub struct Floors {
    pub ceiling: f64,
}

/// The best `min` degree of some trees, and of those among them that are under the ceiling.
#[derive(Clone, Copy, PartialEq)]
pub struct Floor {
    any: f64,
    pub under: f64,
}

#[inline(always)]
fn least(one: f64, other: f64) -> f64 {
    if one < other { one } else { other }
}

#[inline(always)]
fn most(one: f64, other: f64) -> f64 {
    if one > other { one } else { other }
}

impl Semiring for Floors {
    type Value = Floor;

    const ZERO: Floor = Floor { any: 0.0, under: 0.0 };

    fn of(&self, Use { degree, .. }: Use) -> Floor {
        Floor { any: degree, under: if degree < self.ceiling { degree } else { 0.0 } }
    }

    #[inline(always)]
    fn add(total: &mut Floor, part: &Floor) {
        *total = Floor { any: most(total.any, part.any), under: most(total.under, part.under) };
    }

    #[inline(always)]
    fn add_product(total: &mut Floor, left: &Floor, right: &Floor) {
        let under = most(least(left.under, right.any), least(left.any, right.under));
        Self::add(total, &Floor { any: least(left.any, right.any), under });
    }

    fn close(terms: &[Term], factors: &[Floor], members: &mut [Floor]) {
        relax(terms, factors, members, Self::add_product);
    }
}

/// The number of trees if that is small, and otherwise only whether it is finite.
pub struct Tally;

impl Tally {
    /// Below this an `f64` holds every whole number.
    pub const LARGE: f64 = (1u64 << 53) as f64;
    /// No sum of products of two large numbers comes near this, and its square is still an `f64`.
    pub const ENDLESS: f64 = 1e100;
}

impl Semiring for Tally {
    type Value = f64;

    const ZERO: f64 = 0.0;

    fn of(&self, _: Use) -> f64 {
        1.0
    }

    #[inline(always)]
    fn add(total: &mut f64, part: &f64) {
        *total += part;
    }

    #[inline(always)]
    fn add_product(total: &mut f64, left: &f64, right: &f64) {
        *total += left * right;
    }

    fn close(_: &[Term], _: &[f64], members: &mut [f64]) {
        members.fill(Self::ENDLESS);
    }

    #[inline(always)]
    fn settle(count: &mut f64) {
        *count = if *count >= Self::ENDLESS { Self::ENDLESS } else { least(*count, Self::LARGE) };
    }
}

/// The exact number of trees, where [`Tally`] has found it finite.
pub struct Exact;

impl Semiring for Exact {
    type Value = Natural;

    const ZERO: Natural = Natural::Small(0);

    fn of(&self, _: Use) -> Natural {
        1.into()
    }

    fn add(total: &mut Natural, part: &Natural) {
        total.add_product(part, &1.into());
    }

    #[inline]
    fn add_product(total: &mut Natural, left: &Natural, right: &Natural) {
        total.add_product(left, right);
    }

    /// The count is finite, so no parse uses these.
    fn close(_: &[Term], _: &[Natural], members: &mut [Natural]) {
        members.fill(Self::ZERO);
    }

    fn heap_bytes(count: &Natural) -> usize {
        match count {
            Natural::Small(_) => 0,
            Natural::Large(digits) => size_of_val(&**digits),
        }
    }

    fn steps(left: &Natural, right: &Natural) -> usize {
        let words = |count| Self::heap_bytes(count) / size_of::<u64>() + 1;
        words(left).saturating_mul(words(right)).saturating_add(8)
    }
}

/// The total degree of the trees.
pub struct Total;

impl Semiring for Total {
    type Value = Real;

    const ZERO: Real = Real::ZERO;

    fn of(&self, part: Use) -> Real {
        Real::new(part.degree)
    }

    #[inline(always)]
    fn add(total: &mut Real, &part: &Real) {
        *total = *total + part;
    }

    #[inline(always)]
    fn add_product(total: &mut Real, &left: &Real, &right: &Real) {
        *total = *total + left * right;
    }

    fn close(terms: &[Term], factors: &[Real], members: &mut [Real]) {
        let mut equations = Equations::new(members.len());
        (0..).zip(&*members).for_each(|(member, &value)| equations.add_term(member, value, &[]));
        for term in terms {
            let (to, from) = (term.to as u32, term.from as u32);
            match term.by {
                Multiplier::Factor(factor) => equations.add_term(to, factors[factor], &[from]),
                Multiplier::Member(by) => equations.add_term(to, Real::ONE, &[from, by as u32]),
            }
        }
        members.copy_from_slice(&equations.solve());
    }

    fn steps(_: &Real, _: &Real) -> usize {
        8
    }
}
