//! The choice of an engine, and the settings that every engine honours.

use std::{
    fmt,
    str::FromStr,
    sync::{Arc, atomic::AtomicBool},
};

use flalr_gen::Error;
use flalr_runtime::{Algebra, EditDegrees, Grades, Limits};

use crate::Transform;

/// A way to parse. All give an input the same degree, and reject it at the same place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// [`Cyk`](Self::Cyk) where the grammar is so dense that it is faster, as those from treebanks
    /// are, and otherwise [`Glr`](Self::Glr).
    #[default]
    Auto,
    /// The LR driver of generated parsers. It alone honours precedence and contexts.
    Glr,
    /// A chart of every span, with no LR table. Its time is cubic in the input.
    Cyk,
    /// Memoised recursive descent on the grammar's Chomsky form. It finds one best tree.
    Descent,
    /// Memoised recursive descent on the grammar's Greibach 2-form. It finds one best tree.
    Greibach,
}

impl Engine {
    const ALL: [Self; 5] = [Self::Auto, Self::Glr, Self::Cyk, Self::Descent, Self::Greibach];
}

/// Its name on the command line, such as `cyk`.
impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Auto => "auto",
            Self::Glr => "glr",
            Self::Cyk => "cyk",
            Self::Descent => "descent",
            Self::Greibach => "greibach",
        })
    }
}

impl FromStr for Engine {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.into_iter().find(|engine| engine.to_string() == name).ok_or_else(|| {
            let names = Self::ALL.map(|engine| engine.to_string()).join(", ");
            Error::unlocated(format!("there is no engine `{name}`; choose from {names}"))
        })
    }
}

/// How an [`EngineParser`](crate::EngineParser) parses. Each setting but the engine means what it
/// does on a [`flalr_runtime::Parser`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EngineOptions {
    /// The engine.
    pub engine: Engine,
    /// How degrees combine, in place of the grammar's `%algebra`.
    pub algebra: Option<Algebra>,
    /// The least degree of an accepted input or a listed tree.
    pub min_degree: f64,
    /// The bounds between grades.
    pub grades: Grades,
    /// The degree of each kind of edit in a repair.
    pub edit_degrees: EditDegrees,
    /// The degree of each slip in a misspelt word; 0 allows none.
    pub typo_degree: f64,
    /// The bounds on one parse. A chart counts as a forest.
    pub limits: Limits,
    /// The most rules in the normal form of a descent engine.
    pub max_rules: usize,
    /// One of the grammar's `%start` symbols, in place of the first.
    pub start: Option<String>,
    /// Stops a parse soon after another thread sets it.
    pub cancel_flag: Option<Arc<AtomicBool>>,
}

impl From<Engine> for EngineOptions {
    fn from(engine: Engine) -> Self {
        Self {
            engine,
            algebra: None,
            min_degree: 0.0,
            grades: Grades::default(),
            edit_degrees: EditDegrees::default(),
            typo_degree: 0.0,
            limits: Limits::default(),
            max_rules: Transform::DEFAULT_MAX_RULES,
            start: None,
            cancel_flag: None,
        }
    }
}

impl Default for EngineOptions {
    fn default() -> Self {
        Engine::Auto.into()
    }
}
