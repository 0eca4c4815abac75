//! A grammar with its automaton.

use std::{fmt, path::Path, sync::OnceLock};

use flalr_gen::{
    Error, Grammar, Limits, Method,
    analysis::Analysis,
    automaton::{Automaton, ConflictCounts},
    compile,
    diagnostics::Sources,
    ir::Cfg,
};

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
        Self::build(cfg, grammar.sources().clone(), grammar.method(), grammar.options().limits)
    }

    /// Builds the tables of the grammar in a file.
    ///
    /// # Errors
    /// If [`Grammar::load`] or [`Tables::new`] fails.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::new(&Grammar::load(path.as_ref())?)
    }

    pub(crate) fn build(
        cfg: Cfg,
        sources: Sources,
        method: Method,
        limits: Limits,
    ) -> Result<Self, Error> {
        let analysis = Analysis::new(&cfg);
        let automaton = compile::automaton(&cfg, &analysis, method, &limits)
            .map_err(|fault| Error::new(fault, &sources))?;
        let (names, counts) = (Names::new(&cfg), automaton.conflict_counts());
        Ok(Self {
            cfg,
            analysis,
            automaton,
            names,
            sources,
            limits,
            counts,
            merges: OnceLock::new(),
        })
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
