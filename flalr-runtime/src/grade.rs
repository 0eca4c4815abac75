//! Degrees in words.

use core::fmt;

/// How right an input is, from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Grade {
    /// There is no parse.
    Rejected,
    /// The degree is at most the lower bound.
    CapitalBlunder,
    /// The degree is between the bounds.
    Mistake,
    /// The degree is at least the upper bound, and below 1.
    TinyMistake,
    /// The degree is 1.
    Correct,
}

impl fmt::Display for Grade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Rejected => "rejected",
            Self::CapitalBlunder => "capital blunder",
            Self::Mistake => "mistake",
            Self::TinyMistake => "tiny mistake",
            Self::Correct => "correct",
        })
    }
}

/// The bounds between grades. The default is 0.2 and 0.8.
///
/// ```
/// use flalr_runtime::{Grade, Grades};
///
/// assert_eq!(Grades::default().grade(0.9), Grade::TinyMistake);
/// assert_eq!(Grades::new(0.5, 0.95).unwrap().grade(0.9), Grade::Mistake);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grades {
    blunder: f64,
    tiny: f64,
}

impl Grades {
    pub(crate) const DEFAULT: Self = Self { blunder: 0.2, tiny: 0.8 };

    /// Capital blunders up to `blunder` and tiny mistakes from `tiny`; `None` unless
    /// `0 <= blunder < tiny <= 1`.
    pub fn new(blunder: f64, tiny: f64) -> Option<Self> {
        (0.0 <= blunder && blunder < tiny && tiny <= 1.0).then_some(Self { blunder, tiny })
    }

    /// The grade of `degree`.
    pub fn grade(&self, degree: f64) -> Grade {
        match degree {
            1.0.. => Grade::Correct,
            _ if degree >= self.tiny => Grade::TinyMistake,
            _ if degree > self.blunder => Grade::Mistake,
            _ if degree > 0.0 => Grade::CapitalBlunder,
            _ => Grade::Rejected,
        }
    }
}

impl Default for Grades {
    fn default() -> Self {
        Self::DEFAULT
    }
}
