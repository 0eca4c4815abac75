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
    blunder_up_to: f64,
    tiny_from: f64,
}

impl Grades {
    pub(crate) const DEFAULT: Self = Self { blunder_up_to: 0.2, tiny_from: 0.8 };

    /// The grades with these bounds; `None` unless `0 <= blunder_up_to < tiny_from <= 1`.
    pub fn new(blunder_up_to: f64, tiny_from: f64) -> Option<Self> {
        (0.0 <= blunder_up_to && blunder_up_to < tiny_from && tiny_from <= 1.0)
            .then_some(Self { blunder_up_to, tiny_from })
    }

    /// The highest degree of a capital blunder.
    pub fn blunder_up_to(&self) -> f64 {
        self.blunder_up_to
    }

    /// The lowest degree of a tiny mistake.
    pub fn tiny_from(&self) -> f64 {
        self.tiny_from
    }

    /// The grade of `degree`.
    pub fn grade(&self, degree: f64) -> Grade {
        match degree {
            1.0.. => Grade::Correct,
            _ if degree >= self.tiny_from => Grade::TinyMistake,
            _ if degree > self.blunder_up_to => Grade::Mistake,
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
