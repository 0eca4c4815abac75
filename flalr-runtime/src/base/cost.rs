//! Degrees as fixed-point logarithms, so that the order of a sum cannot change its value.

use crate::base::real::ln;

/// Units in one nat: fine enough to tell degrees apart at 1e-10, with room for 2e8 nats in a sum.
const SCALE: f64 = (1u64 << 36) as f64;

/// Degrees of up to four decimal places are multiples of one over this.
const DECIMALS: u32 = 10_000;

/// `-ln(degree)` in fixed point; 0 only for degree 1.
///
/// The cost of a short decimal is summed from its prime factors, so equal products such as
/// 0.2 × 0.2 and 0.04 tie exactly.
pub fn cost(degree: f64) -> u64 {
    if degree >= 1.0 {
        return 0;
    }
    if degree <= 0.0 {
        return u64::MAX;
    }
    let numerator = (degree * f64::from(DECIMALS) + 0.5) as u32;
    if f64::from(numerator) / f64::from(DECIMALS) == degree {
        additive_log(DECIMALS) - additive_log(numerator)
    } else {
        fixed(-ln(degree)).max(1)
    }
}

fn fixed(nats: f64) -> u64 {
    (nats * SCALE + 0.5) as u64
}

fn additive_log(mut number: u32) -> u64 {
    let (mut log, mut factor) = (0, 2);
    while factor * factor <= number {
        if number.is_multiple_of(factor) {
            log += fixed(ln(factor.into()));
            number /= factor;
        } else {
            factor += 1;
        }
    }
    log + fixed(ln(number.into()))
}

#[cfg(test)]
mod tests {
    use super::cost;

    #[test]
    fn equal_products_tie() {
        assert_eq!(cost(0.2) + cost(0.2), cost(0.04));
        assert_eq!(cost(0.9) + cost(0.4), cost(0.6) + cost(0.6));
    }

    #[test]
    fn a_lower_degree_costs_more() {
        let degrees = [1.0, 1.0 - f64::EPSILON, 0.9999, 0.50001, 0.5, 1e-4, 1e-10, 5e-324, 0.0];
        assert!(degrees.map(cost).is_sorted_by(|a, b| a < b));
    }
}
