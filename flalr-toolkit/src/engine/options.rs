//! The choice of an engine, and the settings that every engine honours.

use std::{
    fmt,
    str::FromStr,
    sync::{Arc, atomic::AtomicBool},
};

use flalr_gen::Error;
use flalr_runtime::{Algebra, EditDegrees, Grades, Limits};

/// A way to parse. All give an input the same degree, and reject it at the same place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// [`Cyk`](Self::Cyk) where the grammar is so dense that it is faster, as those from treebanks
    /// are, and otherwise [`Glr`](Self::Glr).
    #[default]
    Auto,
    /// The LR driver of generated parsers. It alone honours precedence, contexts and `%prefer`.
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

/// How an [`EngineParser`](crate::EngineParser) parses: the engine, and the settings of a
/// [`flalr_runtime::Parser`].
///
/// ```
/// use flalr_toolkit::{Engine, EngineOptions, EngineParser};
///
/// let options = EngineOptions::new().engine(Engine::Cyk).min_degree(0.5);
/// let parser = EngineParser::with_options(&r#"S -> "a" | "b" [0.4];"#.parse()?, &options)?;
/// assert!(parser.parse("a").is_ok() && parser.parse("b").is_err());
/// # Ok::<(), flalr_gen::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct EngineOptions {
    #[doc(hidden)]
    pub engine: Engine,
    #[doc(hidden)]
    pub algebra: Option<Algebra>,
    #[doc(hidden)]
    pub min_degree: f64,
    #[doc(hidden)]
    pub grades: Grades,
    #[doc(hidden)]
    pub edit_degrees: EditDegrees,
    #[doc(hidden)]
    pub typo_degree: f64,
    #[doc(hidden)]
    pub limits: Limits,
    #[doc(hidden)]
    pub start: Option<String>,
    #[doc(hidden)]
    pub cancel_flag: Option<Arc<AtomicBool>>,
}

impl EngineOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the engine, in place of [`Engine::Auto`].
    #[must_use]
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// As [`Parser::algebra`](flalr_runtime::Parser::algebra).
    #[must_use]
    pub fn algebra(self, algebra: Algebra) -> Self {
        Self { algebra: Some(algebra), ..self }
    }

    /// As [`Parser::min_degree`](flalr_runtime::Parser::min_degree).
    #[must_use]
    pub fn min_degree(self, degree: f64) -> Self {
        Self { min_degree: degree, ..self }
    }

    /// As [`Parser::grades`](flalr_runtime::Parser::grades).
    #[must_use]
    pub fn grades(self, grades: Grades) -> Self {
        Self { grades, ..self }
    }

    /// As [`Parser::edit_degrees`](flalr_runtime::Parser::edit_degrees).
    #[must_use]
    pub fn edit_degrees(self, degrees: EditDegrees) -> Self {
        Self { edit_degrees: degrees, ..self }
    }

    /// As [`Parser::typo_degree`](flalr_runtime::Parser::typo_degree).
    #[must_use]
    pub fn typo_degree(self, degree: f64) -> Self {
        Self { typo_degree: degree, ..self }
    }

    /// As [`Parser::limits`](flalr_runtime::Parser::limits). A chart counts as a forest.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// As [`Parser::start`](flalr_runtime::Parser::start). A wrong name is an error when the
    /// parser is made.
    #[must_use]
    pub fn start(self, name: &str) -> Self {
        Self { start: Some(name.into()), ..self }
    }

    /// As [`Parser::cancel_flag`](flalr_runtime::Parser::cancel_flag).
    #[must_use]
    pub fn cancel_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self { cancel_flag: Some(flag), ..self }
    }
}

impl From<Engine> for EngineOptions {
    fn from(engine: Engine) -> Self {
        Self::new().engine(engine)
    }
}
