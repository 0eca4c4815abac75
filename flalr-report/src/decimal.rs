//! Degrees for people to read.

use std::{f64::consts::LN_10, fmt};

/// Displays a degree to six significant digits, however small, and as 1 only if it is.
pub struct Decimal {
    /// The natural logarithm, which does not underflow.
    log: f64,
}

impl Decimal {
    /// Shows `degree`.
    pub fn new(degree: f64) -> Self {
        Self { log: degree.ln() }
    }

    /// Shows the degree whose natural logarithm is `log`.
    pub fn from_log(log: f64) -> Self {
        Self { log }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.log.is_finite() {
            return f.write_str(if self.log < 0.0 { "0" } else { "infinite" });
        }
        // The nudge keeps 9.9999999 from rounding to 10.
        let exponent = (self.log / LN_10 + 2e-7).floor();
        let digits = ((self.log - exponent * LN_10).exp() * 1e5).round();
        match exponent as i64 {
            0 if self.log < 0.0 => f.write_str("0.999999"),
            -4..=5 => write!(f, "{}", digits / 10f64.powi(5 - exponent as i32)),
            _ => write!(f, "{}e{exponent}", digits / 1e5),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Decimal;

    #[test]
    fn degrees_are_short_and_never_round_to_one_or_zero() {
        let degrees = [1.0, 0.1, 0.1 * 0.7, 0.00046875, 3.2e-5, 1.0 / 3.0, 1.0 - 1e-12, 0.0, 14.0];
        let shown = degrees.map(|degree| Decimal::new(degree).to_string()).join(" ");
        assert_eq!(shown, "1 0.1 0.07 0.00046875 3.2e-5 0.333333 0.999999 0 14");
        assert_eq!(Decimal::from_log(400.0 * 0.1f64.ln()).to_string(), "1e-400");
    }
}
