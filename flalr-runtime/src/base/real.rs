//! Floating point that never underflows, and is the same on every platform and without `std`.

use core::{
    cmp::Ordering,
    f64::consts::{LN_2, SQRT_2},
    ops::{Add, Div, Mul},
};

/// A non-negative number with the precision of `f64` and an exponent that does not run out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Real {
    exponent: i64,
    /// In `[1, 2)`, unless the number is zero or infinite.
    mantissa: f64,
}

const MANTISSA_BITS: u32 = 52;
const BIAS: i64 = 1023;
/// Exponents stop here, which only some sixty squarings in a row can reach.
const MAX_EXPONENT: i64 = 1 << 60;

/// 2 to a power in the range of normal numbers.
fn two_to(power: i64) -> f64 {
    f64::from_bits(((power + BIAS) as u64) << MANTISSA_BITS)
}

impl Real {
    /// Zero.
    pub const ZERO: Self = Self { exponent: i64::MIN / 4, mantissa: 0.0 };
    /// One.
    pub const ONE: Self = Self { exponent: 0, mantissa: 1.0 };
    /// A sum that diverges. Times zero it is zero: no trees, however many ways to use them.
    pub const INFINITE: Self = Self { exponent: i64::MAX / 4, mantissa: f64::INFINITY };

    /// The same number as `value`, which is not negative.
    #[inline]
    pub fn new(value: f64) -> Self {
        Self::scaled(value, 0)
    }

    #[inline]
    fn scaled(mut value: f64, mut exponent: i64) -> Self {
        if !(f64::MIN_POSITIVE..=f64::MAX).contains(&value) {
            if value == f64::INFINITY {
                return Self::INFINITE;
            }
            if value <= 0.0 || value.is_nan() {
                return Self::ZERO;
            }
            value *= two_to(64);
            exponent -= 64;
        }
        let bits = value.to_bits();
        Self {
            exponent: exponent + (bits >> MANTISSA_BITS) as i64 - BIAS,
            mantissa: f64::from_bits(bits & ((1 << MANTISSA_BITS) - 1) | 1f64.to_bits()),
        }
    }

    /// Whether this is [`Real::INFINITE`].
    #[inline]
    pub fn is_infinite(self) -> bool {
        self.mantissa == f64::INFINITY
    }

    /// The nearest `f64`, except that a number above zero stays above it, and a finite one finite.
    pub fn to_f64(self) -> f64 {
        match self.exponent {
            _ if self.mantissa == 0.0 => 0.0,
            _ if self.is_infinite() => f64::INFINITY,
            ..-1022 => f64::MIN_POSITIVE,
            1024.. => f64::MAX,
            exponent => self.mantissa * two_to(exponent),
        }
    }

    /// Undoes the rounding of a few multiplications, so that 0.1 × 0.7 is 0.07 and meets a bound
    /// of 0.07. A degree that is not within a few bits of a twelve-digit decimal stays as it is.
    pub fn tidy(self) -> Self {
        let degree = self.to_f64();
        if !(1e-10..1.0).contains(&degree) {
            return self;
        }
        let mut scale = 1e12;
        while degree * scale < 1e11 {
            scale *= 10.0;
        }
        let decimal = ((degree * scale + 0.5) as u64) as f64 / scale;
        let is_near = (decimal - degree).abs() <= degree * 8.0 * f64::EPSILON;
        if is_near && decimal < 1.0 { Self::new(decimal) } else { self }
    }

    /// The natural logarithm.
    pub fn ln(self) -> f64 {
        let (mantissa, exponent) = match self.mantissa {
            0.0 => return f64::NEG_INFINITY,
            f64::INFINITY => return f64::INFINITY,
            SQRT_2.. => (self.mantissa / 2.0, self.exponent + 1),
            _ => (self.mantissa, self.exponent),
        };
        // ln m = 2 atanh z. Here |z| < 0.172, so twelve terms reach the last bit.
        let z = (mantissa - 1.0) / (mantissa + 1.0);
        let series = (0..12).rev().fold(0.0, |sum, k| sum * z * z + 1.0 / f64::from(2 * k + 1));
        exponent as f64 * LN_2 + 2.0 * z * series
    }
}

impl Eq for Real {}

impl Ord for Real {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        (self.exponent, self.mantissa.to_bits()).cmp(&(other.exponent, other.mantissa.to_bits()))
    }
}

impl PartialOrd for Real {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Mul for Real {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let exponent = (self.exponent + other.exponent).clamp(-MAX_EXPONENT, MAX_EXPONENT);
        Self::scaled(self.mantissa * other.mantissa, exponent)
    }
}

impl Div for Real {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        let exponent = (self.exponent - other.exponent).clamp(-MAX_EXPONENT, MAX_EXPONENT);
        Self::scaled(self.mantissa / other.mantissa, exponent)
    }
}

impl Add for Real {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) = if self >= other { (self, other) } else { (other, self) };
        match small.exponent - large.exponent {
            ..-64 => large,
            gap => Self::scaled(large.mantissa + small.mantissa * two_to(gap), large.exponent),
        }
    }
}

/// The natural logarithm of `value`.
pub fn ln(value: f64) -> f64 {
    Real::new(value).ln()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logarithms_match_the_standard_library() {
        for value in [1.0, 0.999_999, 0.9, 0.71, 0.5, 0.1, 1e-10, 1e-300, 5e-324, 7.0, 1e300] {
            assert!((ln(value) - value.ln()).abs() <= value.ln().abs() * 1e-15, "{value}");
        }
    }

    #[test]
    fn products_and_sums_do_not_underflow() {
        let tiny = (0..100).fold(Real::ONE, |product, _| product * Real::new(1e-10));
        assert!(((tiny + tiny).ln() - (2f64.ln() - 1000.0 * 10f64.ln())).abs() < 1e-9);
        assert!(tiny.to_f64() > 0.0);
        assert_eq!(tiny + Real::ZERO, tiny);
        assert_eq!(tiny * Real::ZERO, Real::ZERO);
    }

    #[test]
    fn only_divergence_is_infinite() {
        let squared = |base| (0..100).fold(Real::new(base), |power, _| power * power).to_f64();
        assert_eq!((squared(2.0), squared(0.5)), (f64::MAX, f64::MIN_POSITIVE));
        assert_eq!((Real::INFINITE * Real::new(1e-300) + Real::ONE).ln(), f64::INFINITY);
        assert_eq!(Real::INFINITE * Real::ZERO, Real::ZERO);
    }

    #[test]
    fn rounding_is_undone_only_near_a_decimal() {
        let nearest_decimal = |degree| Real::new(degree).tidy().to_f64();
        assert_eq!(nearest_decimal(0.1 * 0.7), 0.07);
        assert_eq!(nearest_decimal(1.0 / 3.0), 1.0 / 3.0);
        assert_eq!(nearest_decimal(1.0 - f64::EPSILON), 1.0 - f64::EPSILON);
    }
}
