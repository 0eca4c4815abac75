//! How good a part of a derivation is.

use flalr_runtime::{Algebra, base::real::Real};

/// A degree that cannot underflow. Under `min`, the product breaks ties, so that a derivation does
/// not make mistakes that it can do without.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Weight {
    pub degree: Real,
    product: Real,
}

impl Weight {
    pub const ONE: Self = Self { degree: Real::ONE, product: Real::ONE };

    pub fn new(degree: f64) -> Self {
        Self { degree: Real::new(degree), product: Real::new(degree) }
    }

    /// The weight of both parts together, which is above neither.
    #[inline]
    pub fn join(self, other: Self, algebra: Algebra) -> Self {
        let degree = algebra.join(self.degree, other.degree);
        Self { degree, product: self.product * other.product }
    }
}
