//! What every grammar goes through, whichever reader or program made it.

mod contexts;
mod preference;
mod rules;
mod spellings;
mod suggest;
mod twins;

pub use contexts::no_sentence;
pub(crate) use rules::unused;
pub(crate) use suggest::did_you_mean;
pub use twins::mark_twins;

use crate::{
    Options,
    diagnostics::Diagnostic,
    ir::{Cfg, IdVec, NonterminalId},
};

/// Marks the twins, normalizes if asked, and returns the warnings or the faults. A nonterminal that
/// `is_borrowed` from elsewhere draws no warning for being unused.
pub(crate) fn check(
    cfg: &mut Cfg,
    options: &Options,
    is_borrowed: impl Fn(NonterminalId) -> bool,
) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
    let mut findings = Findings::default();
    mark_twins(cfg);
    if options.normalize {
        normalize(cfg);
    }
    spellings::check(cfg, &mut findings);
    rules::check(cfg, is_borrowed, &mut findings);
    preference::check(cfg, &mut findings);
    twins::warn(cfg, &mut findings);
    if findings.faults.is_empty() { Ok(findings.warnings) } else { Err(findings.faults) }
}

#[derive(Default)]
struct Findings {
    faults: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

/// Scales the rules of each nonterminal to sum to 1. Twins give one parse, so they count once.
fn normalize(cfg: &mut Cfg) {
    let zeros = || IdVec::<NonterminalId, f64>::from(vec![0.0; cfg.nonterminals.len()]);
    let (mut totals, mut scales) = (zeros(), zeros());
    let counted = || cfg.rules.iter().filter(|rule| rule.twin.is_none());
    counted().for_each(|rule| totals[rule.lhs] += rule.degree);
    // Scaling by a power of two is exact, and keeps a sum of huge weights finite.
    for (scale, total) in scales.iter_mut().zip(totals.iter_mut()) {
        *scale = if total.is_finite() { 1.0 } else { 0.5f64.powi(64) };
        *total = 0.0;
    }
    counted().for_each(|rule| totals[rule.lhs] += rule.degree * scales[rule.lhs]);
    for rule in cfg.rules.iter_mut().filter(|rule| rule.degree > 0.0) {
        rule.degree = rule.degree * scales[rule.lhs] / totals[rule.lhs];
    }
}
