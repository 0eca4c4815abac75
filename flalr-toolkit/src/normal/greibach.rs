//! Greibach 2-form, by the left-corner transform of the Chomsky form (after Rosenkrantz).
//!
//! `A/B` derives what is left of an `A` after a `B` that begins it. A phrase of `A` is a token of
//! some `E -> a`, then `A/E`. A phrase of `A/B` is a `C` of some `D -> B C`, then `A/D`; and that
//! `C` in turn is a token, then `C/E`. So the rules are
//!
//! ```text
//! A   -> a A/E        A/B -> a C/E A/D
//! ```
//!
//! and the same without each `X/X`, which may be empty. Substituting rules into one another, as
//! textbooks do, can take exponential room.

use std::rc::Rc;

use flalr_gen::ir::{IdVec, NonterminalId};
use flalr_runtime::Algebra;
use indexmap::{IndexMap, IndexSet, map::Entry};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{
    Budget, Rule, Rules, TooLarge,
    chomsky::{Chomsky, RuleAt},
};

pub(crate) struct Greibach {
    pub rules: Rules,
    /// What each of those rules is made from.
    pub makings: IdVec<NonterminalId, Vec<Making>>,
    pub remainders: IdVec<NonterminalId, Remainder>,
    pub starts: Vec<NonterminalId>,
}

/// `whole/corner`, over the nonterminals of the Chomsky form. A start symbol has no corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Remainder {
    pub whole: NonterminalId,
    pub corner: Option<NonterminalId>,
}

/// The rules of the Chomsky form behind `A/B -> a C/E A/D`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Making {
    /// `E -> a`.
    pub lexical: RuleAt,
    /// `D -> B C`, except in the rules of a start symbol.
    pub binary: Option<RuleAt>,
    /// Whether `C/E` is there.
    pub has_inner: bool,
}

/// The rules of one nonterminal and of all that can begin it.
#[derive(Default)]
struct Corners {
    lexical: Vec<RuleAt>,
    /// The others, by their first child.
    binary: FxHashMap<NonterminalId, Vec<RuleAt>>,
}

struct Builder<'a> {
    chomsky: &'a Chomsky,
    algebra: Algebra,
    budget: Budget,
    corners: FxHashMap<NonterminalId, Rc<Corners>>,
    remainders: IndexSet<Remainder, FxBuildHasher>,
}

impl Greibach {
    pub(super) fn new(
        chomsky: &Chomsky,
        algebra: Algebra,
        budget: Budget,
    ) -> Result<Self, TooLarge> {
        let (corners, remainders) = Default::default();
        let mut builder = Builder { chomsky, algebra, budget, corners, remainders };
        let starts = chomsky.starts.iter().map(|&start| builder.number(start, None)).collect();
        let (mut rules, mut makings) = (Rules::default(), IdVec::default());
        while let Some(&remainder) = builder.remainders.get_index(rules.len()) {
            let (own_rules, own_makings) = builder.rules_of(remainder)?;
            rules.push(own_rules);
            makings.push(own_makings);
        }
        Ok(Self { rules, makings, remainders: builder.remainders.into_iter().collect(), starts })
    }
}

impl Builder<'_> {
    fn rules_of(&mut self, remainder: Remainder) -> Result<(Vec<Rule>, Vec<Making>), TooLarge> {
        let (chomsky, whole) = (self.chomsky, remainder.whole);
        let outer_corners = self.corners(whole)?;
        let binaries = match remainder.corner {
            None => vec![None],
            Some(corner) => outer_corners.binary[&corner].iter().copied().map(Some).collect(),
        };
        let mut best = IndexMap::<_, (Rule, Making), FxBuildHasher>::default();
        for binary in binaries {
            let next = binary.and_then(|at| chomsky.rule(at).children[1]).unwrap_or(whole);
            let outers = match binary {
                None => [Some(None), None],
                Some(RuleAt(parent, _)) => self.ways_on(whole, parent, &outer_corners),
            };
            let inner_corners = self.corners(next)?;
            self.budget.look_at(inner_corners.lexical.len())?;
            for &lexical in &inner_corners.lexical {
                let Rule { token, mut weight, .. } = *chomsky.rule(lexical);
                if let Some(binary) = binary {
                    weight = weight.join(chomsky.rule(binary).weight, self.algebra);
                }
                for inner in self.ways_on(next, lexical.0, &inner_corners).into_iter().flatten() {
                    for outer in outers.into_iter().flatten() {
                        let children = if inner.is_some() { [inner, outer] } else { [outer, None] };
                        let making = Making { lexical, binary, has_inner: inner.is_some() };
                        let entry = best.entry((token, children));
                        match &entry {
                            Entry::Occupied(known) if known.get().0.weight >= weight => continue,
                            Entry::Occupied(_) => {}
                            Entry::Vacant(_) => self.budget.keep(1)?,
                        }
                        entry.insert_entry((Rule { token, children, weight }, making));
                    }
                }
            }
        }
        Ok(best.into_values().unzip())
    }

    /// What can follow `corner` in `whole`: nothing, if they are the same, and `whole/corner`, if
    /// that derives anything.
    fn ways_on(
        &mut self,
        whole: NonterminalId,
        corner: NonterminalId,
        corners: &Corners,
    ) -> [Option<Option<NonterminalId>>; 2] {
        let goes_on = corners.binary.contains_key(&corner);
        [(whole == corner).then_some(None), goes_on.then(|| Some(self.number(whole, Some(corner))))]
    }

    fn number(&mut self, whole: NonterminalId, corner: Option<NonterminalId>) -> NonterminalId {
        NonterminalId(self.remainders.insert_full(Remainder { whole, corner }).0 as u32)
    }

    fn corners(&mut self, whole: NonterminalId) -> Result<Rc<Corners>, TooLarge> {
        if let Some(known) = self.corners.get(&whole) {
            return Ok(known.clone());
        }
        let mut corners = Corners::default();
        let mut pending = vec![whole];
        while let Some(parent) = pending.pop() {
            let rules = &self.chomsky.rules[parent];
            // These are stored, so they cost more than a look.
            self.budget.look_at(rules.len() * Budget::STEPS_PER_RULE / 8)?;
            for (position, rule) in rules.iter().enumerate() {
                let at = RuleAt(parent, position as u32);
                let Some(first) = rule.children[0] else {
                    corners.lexical.push(at);
                    continue;
                };
                let users = corners.binary.entry(first).or_default();
                pending.extend((users.is_empty() && first != whole).then_some(first));
                users.push(at);
            }
        }
        Ok(self.corners.entry(whole).or_insert(Rc::new(corners)).clone())
    }
}
