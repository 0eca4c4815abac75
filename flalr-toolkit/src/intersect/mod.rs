//! The intersection of a grammar with a fuzzy finite automaton.
//!
//! This is the construction of Bar-Hillel, Perles and Shamir: a nonterminal for each of the user's
//! with the states before and after it. Only those that some sentence uses are made. `chart` finds
//! them by Earley's algorithm, with states for positions, and `rules` writes them down.

mod chart;
mod rules;

use std::collections::BTreeMap;

use flalr_gen::{
    Error, Grammar,
    diagnostics::Diagnostic,
    ir::{Cfg, Place, TokenId},
};
use rustc_hash::FxHashMap;

use self::chart::Chart;
use crate::rewrite::require_plain;

/// A finite automaton over a grammar's tokens, whose transitions and ends have degrees.
///
/// States are any numbers that the caller likes. It need not be deterministic. Where the same thing
/// is added twice, the higher degree holds.
///
/// ```
/// use flalr_toolkit::FuzzyAutomaton;
///
/// // An even number of `a`s is right, and an odd number half right.
/// let parity = FuzzyAutomaton::new()
///     .start(0, 1.0)
///     .transition(0, "a", 1, 1.0)
///     .transition(1, "a", 0, 1.0)
///     .accept(0, 1.0)
///     .accept(1, 0.5);
/// let both = parity.intersect(&r#"S -> S "a" | "a" [0.8];"#.parse()?)?.parser()?;
/// assert_eq!(both.parse("a a").unwrap().degree(), 0.8);
/// assert_eq!(both.parse("a a a").unwrap().degree(), 0.5);
/// # Ok::<(), flalr_gen::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct FuzzyAutomaton {
    starts: Vec<(u32, f64)>,
    accepts: Vec<(u32, f64)>,
    transitions: Vec<((u32, String, u32), f64)>,
}

/// An automaton over the tokens of one grammar, with nothing twice and nothing of degree 0.
struct Machine {
    starts: BTreeMap<u32, f64>,
    accepts: BTreeMap<u32, f64>,
    transitions: BTreeMap<(u32, TokenId, u32), f64>,
}

impl FuzzyAutomaton {
    /// The automaton that accepts nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets a path begin in `state`.
    #[must_use]
    pub fn start(mut self, state: u32, degree: f64) -> Self {
        self.starts.push((state, degree));
        self
    }

    /// Lets a path end in `state`.
    #[must_use]
    pub fn accept(mut self, state: u32, degree: f64) -> Self {
        self.accepts.push((state, degree));
        self
    }

    /// Adds a step on the token that the grammar calls `token`, or else the literal with that text.
    #[must_use]
    pub fn transition(mut self, from: u32, token: &str, to: u32, degree: f64) -> Self {
        self.transitions.push(((from, token.into(), to), degree));
        self
    }

    /// The grammar of the sentences of `grammar` that the automaton accepts.
    ///
    /// A parse is a tree of `grammar`, and prints as one, together with a path. Their degrees
    /// combine by the grammar's algebra, so under `min` an input gets the lower of its two degrees.
    ///
    /// It fails if there is no such sentence, if a degree is outside 0 to 1 or a token unknown, for
    /// a grammar with precedence or contexts, and past its limit on
    /// [`rules`](flalr_gen::Limits::rules).
    pub fn intersect(&self, grammar: &Grammar) -> Result<Grammar, Error> {
        let (cfg, sources) = (grammar.cfg(), grammar.sources());
        let max_rules = grammar.options().limits.rules;
        let both =
            self.intersect_cfg(cfg, max_rules).map_err(|fault| Error::new(fault, sources))?;
        Grammar::from_cfg(both, sources.clone(), &grammar.options().clone().normalize(false))
    }

    fn intersect_cfg(&self, cfg: &Cfg, max_rules: usize) -> Result<Cfg, Diagnostic> {
        require_plain(cfg, "an intersection")?;
        let machine = self.over(cfg)?;
        let chart = Chart::new(cfg, &machine, max_rules).ok_or_else(|| {
            fault(format!("the intersection exceeds the limit of {max_rules} rules"))
                .help("use fewer states, or raise `Limits::rules`")
        })?;
        rules::write(cfg, &machine, &chart)
            .ok_or_else(|| fault("the automaton accepts no sentence of the grammar".into()))
    }

    fn over(&self, cfg: &Cfg) -> Result<Machine, Diagnostic> {
        let mut tokens: Vec<_> = cfg.tokens.enumerate().skip(1).collect();
        tokens.sort_by_key(|(_, token)| !token.is_literal);
        let tokens: FxHashMap<_, _> = tokens.iter().map(|(id, token)| (&token.name, *id)).collect();
        let mut transitions = Vec::new();
        for ((from, name, to), degree) in &self.transitions {
            let unknown = || fault(format!("the grammar has no token `{name}`"));
            transitions.push(((*from, *tokens.get(name).ok_or_else(unknown)?, *to), *degree));
        }
        let (starts, accepts) = (highest(&self.starts)?, highest(&self.accepts)?);
        Ok(Machine { starts, accepts, transitions: highest(&transitions)? })
    }
}

/// The highest degree of each key, where that is above 0.
fn highest<K: Copy + Ord>(pairs: &[(K, f64)]) -> Result<BTreeMap<K, f64>, Diagnostic> {
    let mut degrees = BTreeMap::new();
    for &(key, degree) in pairs {
        if !(0.0..=1.0).contains(&degree) {
            return Err(fault(format!("the automaton's degree {degree} is outside 0 to 1")));
        }
        if degree > degrees.get(&key).copied().unwrap_or(0.0) {
            degrees.insert(key, degree);
        }
    }
    Ok(degrees)
}

fn fault(message: String) -> Diagnostic {
    Diagnostic::new(Place::default(), message)
}
