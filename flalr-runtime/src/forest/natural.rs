//! Whole numbers of any size: only what counting needs, so that the runtime depends on nothing.

use alloc::{format, string::ToString, vec, vec::Vec};
use core::{
    fmt,
    ops::{Add, Mul},
};

/// A whole number. It allocates only past 64 bits.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Natural {
    /// One that fits.
    Small(u64),
    /// Two or more digits in base 2^64, lowest first, the last not 0.
    Large(Vec<u64>),
}

impl Natural {
    /// The number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        match self {
            Self::Small(number) => Some(*number),
            Self::Large(_) => None,
        }
    }

    /// Adds the product of `left` and `right`, allocating only to grow.
    #[inline]
    pub fn add_product(&mut self, left: &Self, right: &Self) {
        if let (Self::Small(total), Self::Small(a), Self::Small(b)) = (&mut *self, left, right)
            && let Some(sum) = a.checked_mul(*b).and_then(|product| product.checked_add(*total))
        {
            *total = sum;
            return;
        }
        let (left, right) = (left.digits(), right.digits());
        let (short, long) = if left.len() <= right.len() { (left, right) } else { (right, left) };
        let mut digits = match core::mem::replace(self, Self::Small(0)) {
            Self::Small(number) => {
                let mut digits = Vec::with_capacity(short.len() + long.len() + 1);
                digits.push(number);
                digits
            }
            Self::Large(digits) => digits,
        };
        digits.resize(digits.len().max(short.len() + long.len()) + 1, 0);
        for (place, &digit) in short.iter().enumerate() {
            add_multiple(&mut digits[place..], long, digit);
        }
        *self = Self::from_digits(digits);
    }

    fn digits(&self) -> &[u64] {
        match self {
            Self::Small(number) => core::slice::from_ref(number),
            Self::Large(digits) => digits,
        }
    }

    fn from_digits(mut digits: Vec<u64>) -> Self {
        while digits.pop_if(|digit| *digit == 0).is_some() {}
        match digits[..] {
            [] => Self::Small(0),
            [number] => Self::Small(number),
            _ => Self::Large(digits),
        }
    }
}

/// Adds `factor` times `digits` to `total`, which has room for the result.
#[inline]
fn add_multiple(total: &mut [u64], digits: &[u64], factor: u64) {
    let (low, high) = total.split_at_mut(digits.len());
    let mut carry = 0;
    for (place, &digit) in low.iter_mut().zip(digits) {
        let sum = u128::from(*place) + u128::from(digit) * u128::from(factor) + carry;
        (*place, carry) = (sum as u64, sum >> 64);
    }
    for place in high {
        if carry == 0 {
            break;
        }
        let sum = u128::from(*place) + carry;
        (*place, carry) = (sum as u64, sum >> 64);
    }
}

impl From<u64> for Natural {
    fn from(number: u64) -> Self {
        Self::Small(number)
    }
}

impl Add<&Self> for Natural {
    type Output = Self;
    #[inline]
    fn add(self, other: &Self) -> Self {
        let mut digits = match (self, other) {
            (Self::Small(a), &Self::Small(b)) if a <= u64::MAX - b => return Self::Small(a + b),
            (Self::Small(number), _) => vec![number],
            (Self::Large(digits), _) => digits,
        };
        digits.resize(digits.len().max(other.digits().len()) + 1, 0);
        add_multiple(&mut digits, other.digits(), 1);
        Self::from_digits(digits)
    }
}

impl Mul<&Self> for Natural {
    type Output = Self;
    #[inline]
    fn mul(self, other: &Self) -> Self {
        match (&self, other) {
            (_, Self::Small(1)) => return self,
            (Self::Small(1), _) => return other.clone(),
            (&Self::Small(a), &Self::Small(b)) if a.checked_mul(b).is_some() => {
                return Self::Small(a * b);
            }
            _ => {}
        }
        let mut product = Self::Small(0);
        product.add_product(&self, other);
        product
    }
}

impl fmt::Display for Natural {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const CHUNK: u128 = 10u128.pow(19);
        let mut digits = self.digits().to_vec();
        let mut chunks = Vec::new();
        while !digits.is_empty() {
            let mut remainder = 0;
            for digit in digits.iter_mut().rev() {
                let part = remainder << 64 | u128::from(*digit);
                (*digit, remainder) = ((part / CHUNK) as u64, part % CHUNK);
            }
            chunks.push(remainder as u64);
            digits.pop_if(|digit| *digit == 0);
        }
        let mut decimal = chunks.pop().unwrap_or(0).to_string();
        decimal.extend(chunks.iter().rev().map(|chunk| format!("{chunk:019}")));
        f.pad_integral(true, "", &decimal)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn carries_cross_digits() {
        let most = Natural::from(u64::MAX);
        assert_eq!((most.clone() + &1.into()).to_string(), (1u128 << 64).to_string());
        let square = most.clone() * &most;
        assert_eq!(square.to_string(), (u128::from(u64::MAX).pow(2)).to_string());
        assert_eq!(square * &0.into(), 0.into());
    }

    #[test]
    fn a_power_of_ten_keeps_its_zeros() {
        let power = (0..100).fold(Natural::from(1), |power, _| power * &10.into());
        let square = power.clone() * &power + &7.into();
        assert_eq!(square.to_string(), format!("1{}7", "0".repeat(199)));
    }
}
