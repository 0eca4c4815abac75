//! Reads a degree, for every format.

use crate::{Options, diagnostics::Diagnostic, ir::Place};

/// What a number grades, which sets its range.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Degrees {
    OfTokens,
    OfRules,
    /// Rules that are to be normalized, which may weigh any amount.
    Weights,
}

impl Degrees {
    pub fn of_rules(options: &Options) -> Self {
        if options.normalize { Self::Weights } else { Self::OfRules }
    }

    pub fn parse(self, text: &str, place: Place) -> Result<f64, Diagnostic> {
        let Some(degree) = text.parse::<f64>().ok().filter(|degree| !degree.is_nan()) else {
            return Err(Diagnostic::new(place, format!("`{text}` is not a degree"))
                .help("a degree is a number from 0 to 1, such as `0.5`"));
        };
        let highest = if self == Self::Weights { f64::MAX } else { 1.0 };
        if (0.0..=highest).contains(&degree) {
            return Ok(degree.abs());
        }
        let fault = Diagnostic::new(place, format!("the degree {text} is outside 0 to 1"));
        Err(fault.help(if self == Self::OfRules && degree > 1.0 {
            "write a degree from 0 to 1; if these are counts, `--normalize` (in Rust, \
             `Options::normalize`) scales each nonterminal's rules to sum to 1"
        } else {
            "write a degree from 0 to 1, where 1 is wholly correct"
        }))
    }
}
