//! The settings of a parser.

use alloc::sync::Arc;
use core::sync::atomic::{AtomicBool, Ordering};

use super::{Algebra, EditDegrees, Grades, Limit, Limits};

/// What a caller can set on a parser.
#[derive(Clone, Debug)]
pub struct Settings {
    /// How degrees combine.
    pub algebra: Algebra,
    /// The lowest degree that is accepted.
    pub min_degree: f64,
    /// The bounds between grades.
    pub grades: Grades,
    /// The bounds on work.
    pub limits: Limits,
    /// The degree of each kind of edit.
    pub edit_degrees: EditDegrees,
    /// The degree of one slip in a word, or 0.
    pub typo_degree: f64,
    /// An index into the grammar's start symbols.
    pub start: u32,
    /// What another thread sets to stop a parse.
    pub cancel_flag: Option<Arc<AtomicBool>>,
}

impl Settings {
    /// The defaults, for a grammar whose `%algebra` is `algebra`.
    pub const fn new(algebra: Algebra) -> Self {
        Self {
            algebra,
            min_degree: 0.0,
            grades: Grades::DEFAULT,
            limits: Limits::DEFAULT,
            edit_degrees: EditDegrees::DEFAULT,
            typo_degree: 0.0,
            start: 0,
            cancel_flag: None,
        }
    }

    /// Whether a parse that holds `bytes` of memory may go on.
    pub fn check(&self, bytes: usize) -> Result<(), Limit> {
        if self.cancel_flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Limit::Cancelled);
        }
        self.limits.check_forest(bytes)
    }
}
