//! Why a text gave no value.

use std::fmt;

use flalr_runtime::{Limit, Rejection};

/// Why a text gave no value. `Debug` prints what `Display` does.
#[derive(Clone, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The text has no JSON, or none that can be mended without losing part of it.
    NoJson,
    /// The best reading has this degree, which is under the minimum.
    BelowMinDegree(f64),
    /// The work outgrew a limit.
    Limit(Limit),
    /// No reading is of the wanted type. This says why the best is not.
    WrongType(String),
}

impl From<Rejection> for Error {
    fn from(rejection: Rejection) -> Self {
        rejection.limit().map_or(Self::NoJson, Self::Limit)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoJson => f.write_str("found no JSON that can be mended"),
            Self::BelowMinDegree(degree @ ..1e-4) => {
                write!(f, "the best reading has degree {degree:.2e}, which is under the minimum")
            }
            Self::BelowMinDegree(degree) => {
                write!(f, "the best reading has degree {degree}, which is under the minimum")
            }
            Self::Limit(limit) => limit.fmt(f),
            Self::WrongType(why) => write!(f, "the JSON is not of the wanted type: {why}"),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
