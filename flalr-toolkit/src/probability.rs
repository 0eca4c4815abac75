//! Whether a grammar's degrees are probabilities.

use flalr_gen::{
    Grammar,
    ir::{Cfg, Id, IdVec, NonterminalId},
};
use flalr_runtime::{base::real::Real, forest::equations::Equations};

/// A sum this close to 1 is taken to be 1. Three rules of 0.333333 are just within it.
const TOLERANCE: f64 = 1.000_001e-6;

/// What a grammar's degrees add up to when they are read as probabilities.
///
/// It concerns the rules alone: every token counts as 1, whatever the degrees of its spellings, and
/// precedence and contexts rule nothing out. Two rules with the same sides count once.
///
/// ```
/// use flalr_toolkit::Probability;
///
/// let probability = Probability::new(&r#"S -> S S [0.9] | "a" [0.1];"#.parse()?);
/// assert!(probability.is_proper() && !probability.is_consistent());
/// assert!((probability.total() - 1.0 / 9.0).abs() < 1e-12);
/// # Ok::<(), flalr_gen::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Probability {
    total: Real,
    improper: Vec<(String, f64)>,
}

impl Probability {
    /// Works out the sums for `grammar`, from its first start symbol.
    pub fn new(grammar: &Grammar) -> Self {
        let cfg = grammar.cfg();
        let is_spliced = |id| cfg.nonterminals[id].is_hidden && !cfg.starts.contains(&id);
        let mut has_rules: IdVec<NonterminalId, _> = vec![false; cfg.nonterminals.len()].into();
        cfg.rules.iter().for_each(|rule| has_rules[rule.lhs] = true);
        let improper = |sums: Vec<Real>| {
            let sums = cfg.nonterminals.ids().zip(sums).map(|(id, sum)| (id, sum.tidy().to_f64()));
            sums.filter(|&(id, sum)| has_rules[id] && !is_one(sum))
        };
        // A group or a repeat stands for the rules that it would expand to, so its own
        // alternatives need not sum to 1 if those do.
        let mut named = Vec::new();
        if improper(sums(cfg, |_| false)).next().is_some() {
            let expanded = improper(sums(cfg, is_spliced)).filter(|&(id, _)| !is_spliced(id));
            named.extend(expanded.map(|(id, sum)| (cfg.nonterminals[id].name.clone(), sum)));
        }
        Self { total: sums(cfg, |_| true)[cfg.starts[0].index()].tidy(), improper: named }
    }

    /// Whether the rules of each nonterminal sum to 1, within 10⁻⁶.
    pub fn is_proper(&self) -> bool {
        self.improper.is_empty()
    }

    /// The nonterminals whose rules do not sum to 1, each with their sum. Groups, repeats and
    /// hidden nonterminals count as part of the rules that use them.
    pub fn improper(&self) -> impl ExactSizeIterator<Item = (&str, f64)> {
        self.improper.iter().map(|(name, sum)| (name.as_str(), *sum))
    }

    /// Whether the [`total`](Self::total) is 1, within 10⁻⁶.
    pub fn is_consistent(&self) -> bool {
        is_one(self.total())
    }

    /// The sum over all finite derivations of the product of their rules' degrees; infinite if it
    /// diverges.
    pub fn total(&self) -> f64 {
        self.total.to_f64()
    }
}

fn is_one(sum: f64) -> bool {
    (sum - 1.0).abs() <= TOLERANCE
}

/// The total weight of each nonterminal's derivations, if they stop at what is not `expanded`.
fn sums(cfg: &Cfg, is_expanded: impl Fn(NonterminalId) -> bool) -> Vec<Real> {
    let mut equations = Equations::new(cfg.nonterminals.len());
    for rule in cfg.rules.iter().filter(|rule| rule.twin.is_none()) {
        let factors: Vec<_> =
            rule.nonterminals().filter(|&id| is_expanded(id)).map(|id| id.0).collect();
        equations.add_term(rule.lhs.0, Real::new(rule.degree), &factors);
    }
    equations.solve()
}
