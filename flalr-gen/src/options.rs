//! How a grammar is read and compiled.

use std::{fmt, str::FromStr};

use crate::{Encoding, Error, LarkOptions, decode::Decoder};

/// How a grammar is read and compiled.
///
/// ```
/// let options = flalr_gen::Options::new().method(flalr_gen::Method::Lr1);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    #[doc(hidden)]
    pub method: Option<Method>,
    #[doc(hidden)]
    pub normalize: bool,
    /// Whether `%model` is passed over, as it is while the model is made.
    #[doc(hidden)]
    pub ignores_model: bool,
    #[doc(hidden)]
    pub limits: Limits,
    #[doc(hidden)]
    pub encoding: Option<Encoding>,
    pub(crate) lark: LarkOptions,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Builds the tables by `method`, whatever the grammar's `%method` says.
    #[must_use]
    pub fn method(mut self, method: Method) -> Self {
        self.method = Some(method);
        self
    }

    /// Takes the rules' degrees as weights of any size, and scales each nonterminal's to sum to 1.
    #[must_use]
    pub fn normalize(mut self, normalize: bool) -> Self {
        self.normalize = normalize;
        self
    }

    /// Replaces the default limits.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Reads each grammar or lexicon that is not UTF-8 in `encoding`, and not as Windows-1252.
    #[must_use]
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.encoding = Some(encoding);
        self
    }

    /// Says how a grammar in Lark's format is used.
    #[must_use]
    pub fn lark(mut self, lark: LarkOptions) -> Self {
        self.lark = lark;
        self
    }

    /// Passes over the grammar's `%model`, whose file then need not exist.
    #[must_use]
    pub fn without_model(mut self) -> Self {
        self.ignores_model = true;
        self
    }

    pub(crate) fn decoder(&self) -> Decoder {
        self.encoding.map_or(Decoder::Guessing, Decoder::UnlessUtf8)
    }
}

/// How the LR tables are built. Without precedence declarations, all give the same parses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// LALR(1): the canonical states with the same core are one.
    #[default]
    Lalr,
    /// SLR(1): as many states as LALR, with FOLLOW sets for lookaheads.
    Slr,
    /// Canonical LR(1): the fewest conflicts and by far the most states.
    Lr1,
}

impl Method {
    /// What prose calls it.
    #[doc(hidden)]
    pub fn title(self) -> &'static str {
        match self {
            Self::Lalr => "LALR(1)",
            Self::Slr => "SLR(1)",
            Self::Lr1 => "canonical LR(1)",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Lalr => "lalr",
            Self::Slr => "slr",
            Self::Lr1 => "lr1",
        })
    }
}

impl FromStr for Method {
    type Err = Error;

    /// Reads `lalr`, `slr` or `lr1`.
    fn from_str(name: &str) -> Result<Self, Error> {
        [Self::Lalr, Self::Slr, Self::Lr1]
            .into_iter()
            .find(|method| method.to_string() == name)
            .ok_or_else(|| Error::unlocated(format!("`{name}` is not `lalr`, `slr` or `lr1`")))
    }
}

/// The sizes past which a grammar is refused.
///
/// A grammar can set any but `nesting` itself, as in `%limit states 1_000_000;`. A field that
/// differs from its default overrides that.
///
/// ```
/// let mut limits = flalr_gen::Limits::default();
/// limits.states *= 10;
/// let options = flalr_gen::Options::new().limits(limits);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How deep brackets, repeats, rule arguments and imports nest; 65,536 at the most.
    pub nesting: usize,
    /// How many symbols the instances of parameterised rules hold in all.
    pub expansion: usize,
    /// How many states the LR automaton has.
    pub states: usize,
    /// How many states the lexer has.
    pub lexer_states: usize,
    /// How many rules `flalr-toolkit` may make of the grammar: in a normal form, an intersection or
    /// an expansion of contexts.
    pub rules: usize,
}

impl Limits {
    pub(crate) const DEEPEST_NESTING: usize = 1 << 16;
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            nesting: 256,
            expansion: 1_000_000,
            states: 250_000,
            lexer_states: 100_000,
            rules: 1_000_000,
        }
    }
}
