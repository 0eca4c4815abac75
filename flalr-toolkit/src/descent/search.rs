//! The descent itself, on a stack of its own.

use std::{cell::Cell, ops::Range};

use flalr_gen::ir::{NonterminalId, TokenId};
use flalr_runtime::{Limit, base::real::Real, source::Source, tokens::Lexeme, tree::FlatNode};
use rustc_hash::FxHashMap;

use super::{Descent, guide::Edge};
use crate::normal::{Rule, chomsky::RuleAt, restore::Step, weight::Weight};

/// The limits are checked after this many calls.
const CHECK_INTERVAL: usize = 256;

/// A goal of more lexemes than this is no part of a sentence. The limit charges for each split of
/// it that is tried, as if it were kept, so that it bounds the cubic time on long input too.
const LONG_GOAL: u32 = 256;
const SPLIT_BYTES: usize = 16;

/// The question whether the lexemes `from..to` are a phrase of `nonterminal`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Goal {
    nonterminal: NonterminalId,
    from: u32,
    to: u32,
}

/// One way to try a goal.
#[derive(Clone, Copy, Debug, Default)]
struct Way {
    /// The position of the rule among those of the nonterminal.
    rule: u32,
    /// The reading of the first lexeme, if the rule has a token.
    reading: u32,
    /// Where the first of two children ends.
    split: u32,
}

/// A goal that is being tried, with the ways that are left.
struct Call<'a> {
    goal: Goal,
    best: Option<(Weight, Way)>,
    /// The way in hand, and the splits to try with its rule, the present one included.
    way: Way,
    splits: Range<u32>,
    /// The rules to try with its reading, and the readings to try after that.
    rules: &'a [u32],
    readings: Range<u32>,
}

pub(super) struct Search<'a> {
    descent: &'a Descent,
    source: &'a Source<'a>,
    lexemes: &'a [Lexeme],
    /// A little under the minimum degree: rounding must not cut off what the tree would reach.
    floor: Real,
    /// For each goal that was tried, its place in `successes`, if it has one.
    memo: FxHashMap<Goal, Option<u32>>,
    successes: Vec<(Weight, Way)>,
    long_splits: Cell<usize>,
}

impl<'a> Search<'a> {
    pub fn new(descent: &'a Descent, source: &'a Source<'a>, lexemes: &'a [Lexeme]) -> Self {
        let floor = Real::new(source.settings().min_degree * (1.0 - 1e-9));
        let (memo, successes, long_splits) = Default::default();
        Self { descent, source, lexemes, floor, memo, successes, long_splits }
    }

    /// Whether a part of this weight can be in a tree that reaches the minimum degree.
    pub fn is_on(&self, weight: Weight) -> bool {
        weight.degree >= self.floor
    }

    /// A best derivation of the whole input from `start`.
    pub fn run(mut self, start: NonterminalId) -> Result<Option<Vec<Step>>, Limit> {
        let whole = Goal { nonterminal: start, from: 0, to: self.lexemes.len() as u32 };
        if self.lexemes.iter().any(|lexeme| lexeme.readings.len == 0) {
            return Ok(None);
        }
        let mut calls = vec![self.call(whole)];
        while let Some(call) = calls.last_mut() {
            if let Some(goal) = self.resume(call) {
                calls.push(self.call(goal));
            } else {
                self.memo.insert(call.goal, call.best.map(|_| self.successes.len() as u32));
                self.successes.extend(call.best);
                calls.pop();
            }
            if (self.memo.len() + calls.len()) % CHECK_INTERVAL == 1 {
                let memo = self.memo.capacity() * size_of::<(Goal, Option<u32>)>();
                let bytes = memo + size_of_val(&*self.successes) + size_of_val(&*calls);
                let splits = self.long_splits.get().saturating_mul(SPLIT_BYTES);
                self.source.settings().check(bytes.saturating_add(splits))?;
            }
        }
        Ok(self.derivation(whole))
    }

    fn call(&self, goal: Goal) -> Call<'a> {
        let Descent { normal, guide, .. } = self.descent;
        let rules = guide.rules_with(normal.rules(), goal.nonterminal, None);
        let readings = self.readings(goal.from);
        Call { goal, best: None, way: Way::default(), splits: 0..0, rules, readings }
    }

    /// Tries the ways of `call` until one needs a goal that is not yet decided, and returns that.
    fn resume(&self, call: &mut Call<'a>) -> Option<Goal> {
        let Descent { normal, guide, .. } = self.descent;
        loop {
            if !call.splits.is_empty() {
                if let Some(part) = self.try_splits(call) {
                    return Some(part);
                }
            } else if let Some(&rule) = call.rules.split_off_first() {
                call.way.rule = rule;
                call.splits = self.splits(call.goal, self.rule(call.goal, call.way));
            } else {
                call.way.reading = call.readings.next()?;
                let token = TokenId(self.source.reading(call.way.reading).token);
                call.rules = guide.rules_with(normal.rules(), call.goal.nonterminal, Some(token));
            }
        }
    }

    /// Does the same for the splits of the rule in hand, the longest first child first.
    fn try_splits(&self, call: &mut Call<'a>) -> Option<Goal> {
        let own = self.own_weight(call.goal, call.way);
        // Joining never raises a weight, so a way is given up as soon as it cannot win.
        let can_win = |weight: Weight, best: Option<(Weight, Way)>| {
            self.is_on(weight) && best.is_none_or(|(best, _)| weight > best)
        };
        while !call.splits.is_empty() && can_win(own, call.best) {
            call.way.split = call.splits.end - 1;
            let parts = self.parts(call.goal, call.way).into_iter().flatten();
            let mut weight = parts.clone().all(|part| self.may_hold(part)).then_some(own);
            if weight.is_some() && call.goal.to - call.goal.from > LONG_GOAL {
                self.long_splits.update(|count| count.saturating_add(1));
            }
            for part in parts {
                let Some(so_far) = weight else { break };
                let Some(&answer) = self.memo.get(&part) else { return Some(part) };
                weight = answer
                    .map(|index| {
                        so_far.join(self.successes[index as usize].0, self.descent.algebra)
                    })
                    .filter(|&weight| can_win(weight, call.best));
            }
            call.best = weight.map(|weight| (weight, call.way)).or(call.best);
            call.splits.end -= 1;
        }
        call.splits = 0..0;
        None
    }

    fn rule(&self, goal: Goal, way: Way) -> &'a Rule {
        &self.descent.normal.rules()[goal.nonterminal][way.rule as usize]
    }

    /// The weight of the rule of `way` with its token.
    fn own_weight(&self, goal: Goal, way: Way) -> Weight {
        let rule = self.rule(goal, way);
        rule.token.map_or(rule.weight, |_| {
            let token = Weight::new(self.source.reading(way.reading).degree);
            rule.weight.join(token, self.descent.algebra)
        })
    }

    /// Where the first child of `rule` may end, going by the lengths and the ends of `goal`. With
    /// fewer than two children, that is at the end of the goal or nowhere.
    fn splits(&self, Goal { from, to, .. }: Goal, rule: &Rule) -> Range<u32> {
        let guide = &self.descent.guide;
        let from = from + u32::from(rule.token.is_some());
        let [first, second] = rule.children;
        let fits = |edge, child: Option<_>, position| {
            child.is_none_or(|child| from < to && self.admits(edge, child, position))
        };
        if !(fits(&guide.first, first, from) && fits(&guide.last, second.or(first), to - 1)) {
            return 0..0;
        }
        let [first, second] =
            rule.children.map(|child| child.map_or(&(0..=0), |c| guide.length(c)));
        let least = from.saturating_add(*first.start()).max(to.saturating_sub(*second.end()));
        let most = from.saturating_add(*first.end()).min(to.saturating_sub(*second.start()));
        least..most + 1
    }

    /// The goals that `way` sets for the children of its rule.
    fn parts(&self, goal: Goal, way: Way) -> [Option<Goal>; 2] {
        let Rule { token, children: [first, second], .. } = *self.rule(goal, way);
        let from = goal.from + u32::from(token.is_some());
        [
            first.map(|nonterminal| Goal { nonterminal, from, to: way.split }),
            second.map(|nonterminal| Goal { nonterminal, from: way.split, to: goal.to }),
        ]
    }

    fn may_hold(&self, Goal { nonterminal, from, to }: Goal) -> bool {
        let guide = &self.descent.guide;
        self.admits(&guide.first, nonterminal, from)
            && self.admits(&guide.last, nonterminal, to - 1)
    }

    fn admits(&self, edge: &Edge, nonterminal: NonterminalId, position: u32) -> bool {
        let mut readings = self.readings(position);
        readings.any(|reading| edge.admits(nonterminal, self.source.reading(reading).token))
    }

    fn readings(&self, position: u32) -> Range<u32> {
        let readings = self.lexemes[position as usize].readings;
        readings.start..readings.start + readings.len
    }

    fn derivation(&self, whole: Goal) -> Option<Vec<Step>> {
        let (mut steps, mut pending) = (Vec::new(), vec![whole]);
        while let Some(goal) = pending.pop() {
            let (_, way) = self.successes[self.memo[&goal]? as usize];
            let Lexeme { start, end, .. } = self.lexemes[goal.from as usize];
            let token =
                self.rule(goal, way).token.map(|_| FlatNode::token(way.reading, start, end));
            steps.push(Step { rule: RuleAt(goal.nonterminal, way.rule), token });
            pending.extend(self.parts(goal, way).into_iter().rev().flatten());
        }
        Some(steps)
    }
}
