//! What can be known of a grammar without an automaton.
//!
//! Every pass is a worklist or a walk over strongly connected components, so none recurses and
//! each is close to linear in the size of the grammar.

mod admissible;
mod cycles;
mod degrees;
mod first_follow;
mod graph;
mod inclusions;
mod token_sets;

pub use admissible::AdmissibleTrees;
pub use cycles::{counted_rules, repeatable_rules};
pub use degrees::{nullable, productive, reachable};
pub use first_follow::{first_sets, follow_sets, symbol_follow_sets};
pub use flalr_runtime::base::{Groups, add_lengths, best_derivations};
pub use graph::Components;
pub(crate) use inclusions::Inclusions;
pub use token_sets::{SetId, TokenSets};

use crate::ir::{Cfg, IdVec, NonterminalId, Rule, RuleId, Symbol, Token, TokenId};

/// Which rules a parse can use, how good such a parse can be, and where derivations can loop.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// Whether each nonterminal derives the empty phrase.
    pub nullable: IdVec<NonterminalId, bool>,
    /// The best `min` degree of any phrase of each nonterminal. A token is taken at 1, or under
    /// `%lexer dynamic` at its best spelling.
    pub best: IdVec<NonterminalId, f64>,
    /// The best `min` degree of a whole parse that uses each rule; 0 if none does.
    pub reach: IdVec<RuleId, f64>,
    /// Whether each nonterminal derives itself.
    pub is_cyclic: IdVec<NonterminalId, bool>,
    /// Whether some nonterminal can begin with itself after a nullable symbol.
    pub has_hidden_left_recursion: bool,
}

impl Analysis {
    /// Analyses `cfg`.
    pub fn new(cfg: &Cfg) -> Self {
        // A dynamic lexer looks only for what the parser can take, so it pays to know which rules
        // are mistakes because all the spellings of a token are.
        let best_spelling = |token: &Token| {
            let degrees = token.spellings.iter().map(|spelling| spelling.degree);
            degrees.filter(|&degree| degree > 0.0).reduce(f64::max).unwrap_or(1.0)
        };
        if cfg.dynamic.is_none() {
            return Self::with_token_degrees(cfg, |_| 1.0);
        }
        let degrees: IdVec<TokenId, f64> = cfg.tokens.iter().map(best_spelling).collect();
        Self::with_token_degrees(cfg, |token| degrees[token])
    }

    /// Analyses `cfg` with each token taken at the degree that `of_token` gives.
    pub fn with_token_degrees(cfg: &Cfg, of_token: impl Fn(TokenId) -> f64) -> Self {
        let own = degrees::own_degrees(cfg, of_token);
        let best = degrees::best_phrases(cfg, &own);
        let mut analysis = Self {
            nullable: nullable(cfg),
            reach: degrees::reach(cfg, &own, &best),
            best,
            is_cyclic: IdVec::default(),
            has_hidden_left_recursion: false,
        };
        analysis.is_cyclic = cycles::cyclic(cfg, &analysis);
        analysis.has_hidden_left_recursion = cycles::has_hidden_left_recursion(cfg, &analysis);
        analysis
    }

    /// The rules that some parse uses.
    pub fn usable_rules<'a>(&'a self, cfg: &'a Cfg) -> impl Iterator<Item = &'a Rule> + Clone {
        cfg.rules.enumerate().filter(|&(id, _)| self.reach[id] > 0.0).map(|(_, rule)| rule)
    }

    /// Whether `symbol` derives the empty phrase.
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(nonterminal) if self.nullable[nonterminal])
    }

    /// The symbols that a phrase of `symbols` can begin with: up to the first that is not nullable.
    pub fn left_corners<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let solid = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        solid.map_or(symbols, |position| &symbols[..=position])
    }
}
