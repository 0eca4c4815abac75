//! Whether a grammar is so dense that a chart beats an LR table.
//!
//! The *density* is the number of rules that can begin at once: those that are predicted where some
//! rule has a nonterminal, and that can start with a given token. An LR parser pays for each of them
//! in its table and again on its stack, and gains nothing by looking ahead. It is averaged over 64
//! evenly spaced uses of nonterminals and 64 of tokens, a bit for each, so it takes linear time.

use flalr_gen::{
    analysis::{Analysis, Groups},
    ir::{Cfg, Rule, Symbol},
};

const SAMPLES: usize = u64::BITS as usize;

/// Grammars of programming languages lie well below this, and those from treebanks well above.
const DENSE: f64 = 40.0;

pub fn is_dense(cfg: &Cfg, analysis: &Analysis) -> bool {
    density(cfg, analysis) >= DENSE
}

fn density(cfg: &Cfg, analysis: &Analysis) -> f64 {
    let rules = analysis.usable_rules(cfg);
    let uses = rules.clone().flat_map(|rule| rule.rhs.iter().copied());
    let (tokens, nonterminals): (Vec<_>, Vec<_>) =
        uses.partition(|symbol| matches!(symbol, Symbol::Token(_)));
    let lhs = |rule: &Rule| cfg.number(Symbol::Nonterminal(rule.lhs));
    let corners = |rule: &Rule| -> Vec<u32> {
        analysis.left_corners(&rule.rhs).iter().map(|&corner| cfg.number(corner)).collect()
    };
    let edges: Vec<_> = (rules.clone())
        .flat_map(|rule| corners(rule).into_iter().map(|corner| (lhs(rule), corner)))
        .collect();
    let predicted = spread(cfg, &nonterminals, edges.iter().copied());
    let first = spread(cfg, &tokens, edges.iter().map(|&(lhs, corner)| (corner, lhs)));
    let pairs = rules.map(|rule| {
        let tokens = corners(rule).iter().fold(0, |all, &corner| all | first[corner as usize]);
        f64::from(predicted[lhs(rule) as usize].count_ones() * u64::count_ones(tokens))
    });
    pairs.sum::<f64>() / (SAMPLES * SAMPLES) as f64
}

/// For each symbol, a bit for each sample of `uses` from which `edges` lead to it.
fn spread(cfg: &Cfg, uses: &[Symbol], edges: impl Iterator<Item = (u32, u32)> + Clone) -> Vec<u64> {
    let count = cfg.tokens.len() + cfg.nonterminals.len();
    let edges = Groups::new(count, edges);
    let mut reached = vec![0; count];
    let sample = |bit| Some((cfg.number(*uses.get(bit * uses.len() / SAMPLES)?), 1u64 << bit));
    let mut pending: Vec<(u32, u64)> = (0..SAMPLES).filter_map(sample).collect();
    while let Some((symbol, bits)) = pending.pop() {
        let new = bits & !reached[symbol as usize];
        if new != 0 {
            reached[symbol as usize] |= new;
            pending.extend(edges.get(symbol).iter().map(|&next| (next, new)));
        }
    }
    reached
}
