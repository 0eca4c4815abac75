//! A grammar with its automaton.

use std::{fmt, path::Path, sync::OnceLock};

use flalr_gen::{
    Error, Grammar, Limits, Method,
    analysis::Analysis,
    automaton::{Automaton, ConflictCounts},
    compile,
    diagnostics::Sources,
    ir::Cfg,
    pack,
};
use flalr_runtime::Parser;

use crate::{comparison::Merges, names::Names};

/// The LR tables of a grammar, for inspection.
///
/// `Display` gives the rules, FIRST and FOLLOW, and each state with its items, the canonical states
/// that it merges, and its rows of ACTION and GOTO. The text depends only on the grammar and the
/// method, and holds no path or line number, so it suits a snapshot test.
pub struct Tables {
    #[doc(hidden)]
    pub cfg: Cfg,
    #[doc(hidden)]
    pub analysis: Analysis,
    #[doc(hidden)]
    pub automaton: Automaton,
    #[doc(hidden)]
    pub names: Names,
    #[doc(hidden)]
    pub sources: Sources,
    pub(crate) limits: Limits,
    pub(crate) counts: ConflictCounts,
    /// What is known of the canonical automaton, which is costly to build.
    pub(crate) merges: OnceLock<Option<Merges>>,
}

impl Tables {
    /// Builds the tables of `grammar` by the method that it was loaded with.
    ///
    /// # Errors
    /// If the automaton is past [`Limits::states`]. A wrong `%expect` is no error here.
    pub fn new(grammar: &Grammar) -> Result<Self, Error> {
        let cfg = grammar.cfg().with_end_marker().unwrap_or_else(|| grammar.cfg().clone());
        let (analysis, limits) = (Analysis::new(&cfg), grammar.options().limits);
        let automaton = compile::automaton(&cfg, &analysis, grammar.method(), &limits)
            .map_err(|fault| Error::new(fault, grammar.sources()))?;
        Ok(Self::assemble(cfg, analysis, automaton, grammar.sources().clone(), limits))
    }

    /// Builds the tables of the grammar in a file.
    ///
    /// # Errors
    /// If [`Grammar::load`] or [`Tables::new`] fails.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::new(&Grammar::load(path.as_ref())?)
    }

    /// Rebuilds the tables of a parser, such as one from `grammar!` or a build script.
    ///
    /// A parser keeps no places, and calls a nonterminal what its trees call it. Otherwise this is
    /// the same as [`Tables::new`] on its grammar.
    pub fn from_parser(parser: &Parser) -> Self {
        let cfg = pack::unpack(parser.tables());
        let (method, analysis) = (cfg.method.unwrap_or_default(), Analysis::new(&cfg));
        let automaton =
            Automaton::new(&cfg, &analysis, method, usize::MAX).expect("there is no limit");
        Self::assemble(cfg, analysis, automaton, Sources::default(), Limits::default())
    }

    fn assemble(
        cfg: Cfg,
        analysis: Analysis,
        automaton: Automaton,
        sources: Sources,
        limits: Limits,
    ) -> Self {
        let (names, counts) = (Names::new(&cfg), automaton.conflict_counts());
        Self { cfg, analysis, automaton, names, sources, limits, counts, merges: OnceLock::new() }
    }

    /// How the tables were built.
    pub fn method(&self) -> Method {
        self.automaton.method
    }

    /// The number of states. There is none after the end marker, so Bison counts one more.
    pub fn states(&self) -> usize {
        self.automaton.states.len()
    }

    /// The number of cells in which precedence leaves a shift and at least one reduction.
    pub fn shift_reduce(&self) -> usize {
        self.counts.shift_reduce
    }

    /// The number of reductions that are not the first in their cell.
    pub fn reduce_reduce(&self) -> usize {
        self.counts.reduce_reduce
    }

    /// The method and the counts in one line, which also begins the full text.
    pub fn summary(&self) -> String {
        format!("{}: {} states, {}", self.method().title(), self.states(), self.counts)
    }
}

impl fmt::Debug for Tables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Tables").field(&self.summary()).finish()
    }
}
