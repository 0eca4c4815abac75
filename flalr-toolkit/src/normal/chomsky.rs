//! Chomsky form: each nonterminal takes over the rules of all that it derives alone.

use std::{cmp::Reverse, collections::BinaryHeap};

use flalr_gen::ir::{Cfg, IdVec, NonterminalId, Symbol};
use flalr_runtime::Algebra;
use indexmap::{IndexMap, IndexSet, map::Entry};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{
    Budget, Rule, Rules, TooLarge,
    short::{Empty, Short},
    trace::{Frame, Traces},
    weight::Weight,
};

pub(crate) struct Chomsky {
    pub rules: Rules,
    /// What each of those rules writes of the user's tree.
    pub frames: IdVec<NonterminalId, Vec<Frame>>,
    pub traces: Traces,
    /// What each nonterminal stands for: a token, one of the user's nonterminals, or past those
    /// the tail of a long rule.
    pub origins: IdVec<NonterminalId, Symbol>,
    pub starts: Vec<NonterminalId>,
    /// The best empty phrase of each start symbol.
    pub empties: Vec<Option<Empty>>,
}

/// A rule of the Chomsky form: its left side, and its position among the rules of that.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RuleAt(pub NonterminalId, pub u32);

impl Chomsky {
    pub(super) fn new(cfg: &Cfg, algebra: Algebra, mut budget: Budget) -> Result<Self, TooLarge> {
        let mut traces = Traces::new();
        let short = Short::new(cfg, algebra, &mut traces);
        // Nonterminals are numbered as they are reached, so the others cost nothing.
        let mut origins = IndexSet::<Symbol, FxBuildHasher>::default();
        let number = |origins: &mut IndexSet<_, _>, symbol| {
            NonterminalId(origins.insert_full(symbol).0 as u32)
        };
        let starts = cfg.starts.iter().map(|&id| number(&mut origins, Symbol::Nonterminal(id)));
        let starts = starts.collect();
        let (mut rules, mut frames) = (Rules::default(), IdVec::default());
        while let Some(&origin) = origins.get_index(rules.len()) {
            let alone = [origin];
            let sides = match origin {
                Symbol::Token(_) => {
                    Sides::from_iter([(&alone[..], (Weight::ONE, Frame::default()))])
                }
                Symbol::Nonterminal(id) => inherit(&short, id, algebra, &mut traces, &mut budget)?,
            };
            budget.keep(sides.len())?;
            frames.push(sides.values().map(|&(_, frame)| frame).collect());
            let rule = |(rhs, (weight, _)): (&[Symbol], _)| match *rhs {
                [Symbol::Token(token)] => Rule { token: Some(token), children: [None; 2], weight },
                _ => {
                    let children = [0, 1].map(|index| Some(number(&mut origins, rhs[index])));
                    Rule { token: None, children, weight }
                }
            };
            rules.push(sides.into_iter().map(rule).collect());
        }
        let empties = cfg.starts.iter().map(|&start| short.empties[start]).collect();
        Ok(Self { rules, frames, traces, origins: origins.into_iter().collect(), starts, empties })
    }

    pub fn rule(&self, RuleAt(lhs, position): RuleAt) -> &Rule {
        &self.rules[lhs][position as usize]
    }

    pub fn frame(&self, RuleAt(lhs, position): RuleAt) -> Frame {
        self.frames[lhs][position as usize]
    }
}

/// Right sides, each with the best way to it.
type Sides<'a> = IndexMap<&'a [Symbol], (Weight, Frame), FxBuildHasher>;

/// The right sides that `root` reaches through rules of a lone nonterminal. Dijkstra's algorithm
/// finds the best chain of those, which never goes round a cycle.
fn inherit<'a>(
    short: &'a Short,
    root: NonterminalId,
    algebra: Algebra,
    traces: &mut Traces,
    budget: &mut Budget,
) -> Result<Sides<'a>, TooLarge> {
    // A frame is nested only once it has won, since traces are never freed.
    let mut best = IndexMap::<&[Symbol], (Weight, [Frame; 2]), FxBuildHasher>::default();
    let mut reached = FxHashSet::default();
    let mut offers = BinaryHeap::from([(Weight::ONE, Reverse(root), [Frame::default(); 2])]);
    while let Some((chain, Reverse(end), [outer, inner])) = offers.pop() {
        if !reached.insert(end) {
            continue;
        }
        budget.keep(usize::from(end != root))?;
        budget.look_at(short.rules[end].len())?;
        let outer = traces.nest(outer, inner);
        for rule in &short.rules[end] {
            let (weight, frames) = (chain.join(rule.weight, algebra), [outer, rule.frame]);
            if let [Symbol::Nonterminal(next)] = rule.rhs[..] {
                offers.extend((!reached.contains(&next)).then_some((
                    weight,
                    Reverse(next),
                    frames,
                )));
                continue;
            }
            match best.entry(&rule.rhs) {
                Entry::Occupied(known) if known.get().0 >= weight => {}
                entry => _ = entry.insert_entry((weight, frames)),
            }
        }
    }
    let nested = |(rhs, (weight, [outer, inner])): (_, (_, [Frame; 2]))| {
        (rhs, (weight, traces.nest(outer, inner)))
    };
    Ok(best.into_iter().map(nested).collect())
}
