//! Exact degrees and products of degrees.

use std::{cmp::Ordering, fmt, ops::Mul};

/// How a tree's degree comes from those of its rules and tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algebra {
    /// The weakest.
    Min,
    /// Their product.
    Product,
}

/// A degree from 0 to 1, in tenths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Degree(pub u8);

impl Degree {
    /// The least degree that a parse can use.
    pub const LEAST: Self = Self(1);
    /// No mistake.
    pub const ONE: Self = Self(10);

    /// The nearest float.
    pub fn value(self) -> f64 {
        f64::from(self.0) / 10.0
    }
}

impl fmt::Display for Degree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.value())
    }
}

const PRIMES: [u8; 4] = [2, 3, 5, 7];

/// A product of degrees above 0, as the exponent of each prime, so equal products are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Product([i32; 4]);

impl Product {
    /// The natural logarithm.
    pub fn ln(self) -> f64 {
        self.0.iter().zip(PRIMES).map(|(&power, p)| f64::from(power) * f64::from(p).ln()).sum()
    }
}

impl From<Degree> for Product {
    fn from(degree: Degree) -> Self {
        assert!(degree >= Degree::LEAST, "no tree uses a degree of 0");
        let power = |n: u8, prime: u8| {
            (1..=3).filter(|&k| u32::from(n).is_multiple_of(u32::from(prime).pow(k))).count() as i32
        };
        Self(PRIMES.map(|prime| power(degree.0, prime) - power(10, prime)))
    }
}

impl Mul for Product {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self(std::array::from_fn(|prime| self.0[prime] + other.0[prime]))
    }
}

impl Ord for Product {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { self.ln().total_cmp(&other.ln()) }
    }
}

impl PartialOrd for Product {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
