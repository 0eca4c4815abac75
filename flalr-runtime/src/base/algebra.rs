//! How degrees combine.

use core::fmt;

use crate::base::real::Real;

/// How the degrees of a tree's rules and tokens combine into the degree of the tree, and those of
/// the trees into the degree of the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algebra {
    /// A tree is as good as its weakest rule or token, and the input as good as its best tree.
    #[default]
    Min,
    /// A tree has the product of its degrees, and the input is as good as its best tree.
    Product,
    /// A tree has the product of its degrees, and the input has the total over all its trees.
    Sum,
}

impl Algebra {
    /// The degree of two parts of one tree together.
    #[doc(hidden)]
    #[inline]
    pub fn join(self, first: Real, second: Real) -> Real {
        match self {
            Self::Min => first.min(second),
            Self::Product | Self::Sum => first * second,
        }
    }
}

/// Its name in `%algebra`, such as `min`.
impl fmt::Display for Algebra {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Min => "min",
            Self::Product => "product",
            Self::Sum => "sum",
        })
    }
}
