//! The part of `flalr check` that reads degrees as probabilities. It needs no LR table.

use std::io::{self, Write};

use flalr_gen::Grammar;
use flalr_runtime::Algebra;
use flalr_toolkit::Probability;
use serde_json::{Value, json};

use crate::output::Printable;

/// How many improper nonterminals the text names.
const NAMED: usize = 5;

/// The fields of the JSON report. A sum that diverges becomes null.
pub fn fields(grammar: &Grammar) -> [(&'static str, Value); 4] {
    let probability = Probability::new(grammar);
    let improper = probability.improper().map(|(name, sum)| json!({ "symbol": name, "sum": sum }));
    [
        ("proper", probability.is_proper().into()),
        ("consistent", probability.is_consistent().into()),
        ("total_probability", probability.total().into()),
        ("improper", improper.collect()),
    ]
}

/// Writes a line on each figure, unless the grammar has no weights to speak of.
pub fn write(grammar: &Grammar, out: &mut impl Write) -> io::Result<()> {
    let cfg = grammar.cfg();
    if cfg.algebra == Algebra::Min && cfg.rules.iter().all(|rule| rule.degree == 1.0) {
        return Ok(());
    }
    let probability = Probability::new(grammar);
    // Degrees that come with messages grade mistakes, and were never meant to sum to 1.
    if !probability.is_proper() && cfg.rules.iter().any(|rule| rule.message.is_some()) {
        return Ok(());
    }
    if probability.is_proper() {
        writeln!(out, "proper: the rules of each nonterminal sum to 1")?;
    } else {
        let named = probability.improper().take(NAMED);
        let named = named.map(|(name, sum)| format!("{} for {}", number(sum), Printable(name)));
        let mut sums: Vec<_> = named.collect();
        let others = probability.improper().len() - sums.len();
        sums.extend((others > 0).then(|| format!("and not to 1 for {others} more")));
        writeln!(out, "not proper: the rules sum to {}", sums.join(", "))?;
    }
    let verdict = if probability.is_consistent() { "consistent" } else { "not consistent" };
    let has_filters =
        !cfg.precedence_levels.is_empty() || cfg.rules.iter().any(|r| r.context.is_some());
    let caveat = if has_filters { ", before precedence and contexts rule any out" } else { "" };
    let total = number(probability.total());
    writeln!(out, "{verdict}: the total probability of all derivations is {total}{caveat}")
}

/// Enough digits to show why a sum is not 1.
fn number(sum: f64) -> String {
    match sum {
        f64::INFINITY => "infinity".into(),
        1e-3..1e9 => ((sum * 1e9).round() / 1e9).to_string(),
        0.0 => "0".into(),
        _ => format!("{sum:.6e}"),
    }
}
