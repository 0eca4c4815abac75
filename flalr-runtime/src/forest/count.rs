//! How many parses an input has.

use core::fmt;

use super::{Packed, Semiring, fold::fold_packed, natural::Natural, sppf::VertexId};
use crate::{
    base::Id,
    source::Source,
    tree::{Node, Rule},
};

/// An exact number of parses, however large. `Display` writes it in decimal, or `infinite`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Count(Option<Natural>);

impl Count {
    /// A count, or infinity for `None`.
    #[doc(hidden)]
    pub fn new(count: Option<Natural>) -> Self {
        Self(count)
    }

    /// Whether the forest has a cycle.
    pub fn is_infinite(&self) -> bool {
        self.0.is_none()
    }

    /// The count, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        self.0.as_ref()?.to_u64()
    }
}

impl PartialEq<u64> for Count {
    fn eq(&self, other: &u64) -> bool {
        self.to_u64() == Some(*other)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(count) => count.fmt(f),
            None => f.pad("infinite"),
        }
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

/// The number of trees, unless it is infinite.
pub(super) fn count(source: &Source<'_>, forest: &Packed) -> Option<Natural> {
    // Adding each product in place saves two allocations for each packing.
    let count = fold_packed(source, forest, &mut Counting, |_, _, packings, counts| {
        let (mut total, one) = (Natural::from(0), Natural::from(1));
        let of = |child: VertexId| if child.is_none() { &one } else { counts.of(child) };
        packings.iter().for_each(|packing| total.add_product(of(packing.first), of(packing.rest)));
        total
    });
    count.ok()
}

struct Counting;

impl Semiring for Counting {
    type Value = Natural;

    fn token(&mut self, _: Node<'_, '_>) -> Natural {
        1.into()
    }

    fn rule(&mut self, _: Rule<'_>) -> Natural {
        1.into()
    }

    #[inline]
    fn times(&mut self, left: Natural, right: &Natural) -> Natural {
        left * right
    }

    #[inline]
    fn plus(&mut self, one: Natural, other: Natural) -> Natural {
        one + &other
    }
}
