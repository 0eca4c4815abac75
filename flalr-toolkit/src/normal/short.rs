//! Rules of one or two symbols, none of which derives the empty phrase.
//!
//! Long rules are cut before empty phrases are taken out. In the other order, a rule with `n`
//! optional symbols would become `2ⁿ` rules.

use flalr_gen::{
    analysis::{Analysis, best_derivations},
    ir::{Cfg, IdVec, NonterminalId, Symbol},
};
use flalr_runtime::Algebra;
use rustc_hash::FxHashMap;

use super::{
    trace::{Frame, Trace, Traces},
    weight::Weight,
};

#[derive(Clone, Debug)]
pub(super) struct ShortRule {
    lhs: NonterminalId,
    pub rhs: Vec<Symbol>,
    pub weight: Weight,
    pub frame: Frame,
}

/// The best empty phrase of a nonterminal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Empty {
    pub weight: Weight,
    pub trace: Trace,
}

/// The user's nonterminals keep their ids. Those after them stand for the tails of long rules.
pub(super) struct Short {
    /// Only the rules that derive some phrase.
    pub rules: IdVec<NonterminalId, Vec<ShortRule>>,
    pub empties: IdVec<NonterminalId, Option<Empty>>,
}

impl Short {
    pub fn new(cfg: &Cfg, algebra: Algebra, traces: &mut Traces) -> Self {
        let (cut, count) = cut_long_rules(cfg, traces);
        let empties = best_empties(&cut, count, algebra, traces);
        let mut solid = Vec::new();
        for rule in cut.into_iter().filter(|rule| !rule.rhs.is_empty()) {
            let [first, second] = rule.rhs[..] else {
                solid.push(rule);
                continue;
            };
            let none = Trace::default();
            for (dropped, kept, is_first) in [(first, second, true), (second, first, false)] {
                let Symbol::Nonterminal(dropped) = dropped else { continue };
                let Some(Empty { weight, trace }) = empties[dropped] else { continue };
                let (before, after) = if is_first { (trace, none) } else { (none, trace) };
                solid.push(ShortRule {
                    lhs: rule.lhs,
                    rhs: vec![kept],
                    weight: rule.weight.join(weight, algebra),
                    frame: traces.nest(rule.frame, Frame { before, after }),
                });
            }
            solid.push(rule);
        }

        let mut is_productive = vec![false; count];
        for (rule, _) in settle(&solid, count, algebra) {
            is_productive[rule.lhs.0 as usize] = true;
        }
        let mut rules: IdVec<_, _> = vec![Vec::new(); count].into();
        for rule in solid {
            if Symbol::nonterminals(&rule.rhs).all(|child| is_productive[child.0 as usize]) {
                rules[rule.lhs].push(rule);
            }
        }
        Self { rules, empties }
    }
}

/// The usable rules with at most two symbols each, and the number of nonterminals.
fn cut_long_rules(cfg: &Cfg, traces: &mut Traces) -> (Vec<ShortRule>, usize) {
    let reach = Analysis::new(cfg).reach;
    let (mut rules, mut tails) = (Vec::new(), FxHashMap::default());
    for (id, rule) in cfg.rules.enumerate().filter(|&(id, _)| reach[id] > 0.0) {
        let mut rhs = rule.rhs.clone();
        while rhs.len() > 2 {
            let pair = rhs.split_off(rhs.len() - 2);
            let lhs = NonterminalId((cfg.nonterminals.len() + tails.len()) as u32);
            let tail = *tails.entry(pair).or_insert_with_key(|pair| {
                let (weight, frame) = (Weight::ONE, Frame::default());
                rules.push(ShortRule { lhs, rhs: pair.clone(), weight, frame });
                lhs
            });
            rhs.push(Symbol::Nonterminal(tail));
        }
        let frame = Frame { after: traces.rule(id), ..Frame::default() };
        rules.push(ShortRule { lhs: rule.lhs, rhs, weight: Weight::new(rule.degree), frame });
    }
    (rules, cfg.nonterminals.len() + tails.len())
}

fn best_empties(
    rules: &[ShortRule],
    count: usize,
    algebra: Algebra,
    traces: &mut Traces,
) -> IdVec<NonterminalId, Option<Empty>> {
    let has_no_token =
        |rule: &&ShortRule| Symbol::nonterminals(&rule.rhs).count() == rule.rhs.len();
    let rules: Vec<_> = rules.iter().filter(has_no_token).cloned().collect();
    let mut empties: IdVec<_, Option<Empty>> = vec![None; count].into();
    for (rule, weight) in settle(&rules, count, algebra) {
        let children = Symbol::nonterminals(&rule.rhs).filter_map(|child| empties[child]);
        let inside = children.fold(Trace::default(), |all, child| traces.join(all, child.trace));
        empties[rule.lhs] = Some(Empty { weight, trace: traces.join(inside, rule.frame.after) });
    }
    empties
}

fn settle(rules: &[ShortRule], count: usize, algebra: Algebra) -> Vec<(&ShortRule, Weight)> {
    let join = |first: Weight, second| first.join(second, algebra);
    best_derivations(count, rules, |r| (r.lhs, r.weight, Symbol::nonterminals(&r.rhs)), join)
}
