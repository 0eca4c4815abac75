//! Memoised recursive descent, on Chomsky form and on Greibach 2-form.
//!
//! The degree of a stretch of input as an `A` is the best, over the rules of `A` and the ways to
//! share the stretch among their symbols, of the degrees of the parts. In both forms each part is
//! shorter than the whole, so the recursion ends. One search serves both: a rule is perhaps a
//! token, then up to two nonterminals.

mod guide;
mod search;

use flalr_gen::{diagnostics::Diagnostic, ir::Cfg};
use flalr_runtime::{Algebra, Limit, tokens::Input, tree::FlatNode};

use self::{guide::Guide, search::Search};
use crate::normal::{Normal, NormalForm};

/// A grammar made ready for recursive descent under one algebra.
pub(crate) struct Descent {
    normal: Normal,
    guide: Guide,
    algebra: Algebra,
}

impl Descent {
    /// Fails for `sum`, precedence, contexts and a normal form of more than `max_rules`.
    pub fn new(
        cfg: &Cfg,
        form: NormalForm,
        algebra: Algebra,
        max_rules: usize,
    ) -> Result<Self, Diagnostic> {
        let normal = Normal::new(cfg, form, algebra, max_rules)?;
        Ok(Self { guide: Guide::new(normal.rules(), cfg.tokens.len()), normal, algebra })
    }

    /// A best tree of `source`, whose lexemes are found, in the user's own rules. Its rules and
    /// tokens reach the minimum degree, but with what was skipped the tree may not.
    pub fn best(&self, source: &Input<'_>) -> Result<Option<Vec<FlatNode>>, Limit> {
        let start = source.settings().start as usize;
        let lexemes = source.lexemes.as_deref().unwrap_or_default();
        let search = Search::new(self, source, lexemes);
        let derivation = if lexemes.is_empty() {
            let empty = self.normal.chomsky.empties[start];
            empty.filter(|empty| search.is_on(empty.weight)).map(|_| Vec::new())
        } else {
            search.run(self.normal.starts()[start])?
        };
        derivation.map(|derivation| self.normal.restore(start, derivation, source)).transpose()
    }
}
