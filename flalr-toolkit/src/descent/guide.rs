//! What rules a phrase out before it is tried: its length, and its first and last tokens.

use std::{cmp::Reverse, ops::RangeInclusive, sync::OnceLock};

use flalr_gen::{
    analysis::{Groups, add_lengths, best_derivations},
    ir::{Id, IdVec, NonterminalId, TokenId},
};

use crate::normal::{Rule, Rules};

pub(super) struct Guide {
    /// The positions of each nonterminal's rules, sorted by their tokens.
    by_token: IdVec<NonterminalId, Vec<u32>>,
    lengths: IdVec<NonterminalId, RangeInclusive<u32>>,
    pub first: Edge,
    pub last: Edge,
}

/// Which nonterminals can have each token at one end of a phrase.
pub(super) struct Edge {
    /// For each token and then each nonterminal, the left sides of the rules with it at that end.
    parents: Groups<NonterminalId>,
    /// A set of bits for each token, found when some input first has it.
    sets: Vec<OnceLock<Vec<u64>>>,
    nonterminal_count: usize,
}

impl Guide {
    pub fn new(rules: &Rules, token_count: usize) -> Self {
        let sorted = |rules: &Vec<Rule>| {
            let mut positions: Vec<u32> = (0..rules.len() as u32).collect();
            positions.sort_by_key(|&position| rules[position as usize].token);
            positions
        };
        Self {
            by_token: rules.iter().map(sorted).collect(),
            lengths: lengths(rules),
            first: Edge::new(rules, token_count, |symbols| symbols.into_iter().flatten().next()),
            last: Edge::new(rules, token_count, |symbols| symbols.into_iter().flatten().last()),
        }
    }

    /// The positions of the rules of `lhs` that have `token`, or no token.
    pub fn rules_with(&self, rules: &Rules, lhs: NonterminalId, token: Option<TokenId>) -> &[u32] {
        let token_at = |position: &u32| rules[lhs][*position as usize].token;
        let positions = &self.by_token[lhs];
        let positions = &positions[positions.partition_point(|at| token_at(at) < token)..];
        &positions[..positions.partition_point(|at| token_at(at) == token)]
    }

    /// Bounds on the number of tokens in a phrase of `nonterminal`.
    pub fn length(&self, nonterminal: NonterminalId) -> &RangeInclusive<u32> {
        &self.lengths[nonterminal]
    }
}

impl Edge {
    fn new(rules: &Rules, token_count: usize, end: fn([Option<u32>; 3]) -> Option<u32>) -> Self {
        let pairs = all_rules(rules).filter_map(|(lhs, rule)| {
            let [first, second] = rule.children.map(|child| Some(token_count as u32 + child?.0));
            Some((end([rule.token.map(|token| token.0), first, second])?, lhs))
        });
        Self {
            parents: Groups::new(token_count + rules.len(), pairs),
            sets: vec![OnceLock::new(); token_count],
            nonterminal_count: rules.len(),
        }
    }

    #[inline]
    pub fn admits(&self, nonterminal: NonterminalId, token: u32) -> bool {
        let set = self.sets[token as usize].get_or_init(|| self.ancestors(token));
        set[nonterminal.index() / 64] >> (nonterminal.0 % 64) & 1 == 1
    }

    fn ancestors(&self, token: u32) -> Vec<u64> {
        let mut set = vec![0; self.nonterminal_count.div_ceil(64)];
        let mut pending = vec![token];
        while let Some(symbol) = pending.pop() {
            for parent in self.parents.get(symbol) {
                let (word, bit) = (&mut set[parent.index() / 64], 1 << (parent.0 % 64));
                pending.extend((*word & bit == 0).then_some(self.sets.len() as u32 + parent.0));
                *word |= bit;
            }
        }
        set
    }
}

fn all_rules(rules: &Rules) -> impl Iterator<Item = (NonterminalId, &Rule)> + Clone {
    rules.enumerate().flat_map(|(lhs, rules)| rules.iter().map(move |rule| (lhs, rule)))
}

fn lengths(rules: &Rules) -> IdVec<NonterminalId, RangeInclusive<u32>> {
    let all: Vec<_> = all_rules(rules).collect();
    let children = |index: usize| all[index].1.children.into_iter().flatten();
    let uses = (0..all.len()).flat_map(|index| children(index).map(move |child| (child.0, index)));
    let uses = Groups::new(rules.len(), uses);
    let measure = |rule: &Rule, known: &[Option<u32>]| {
        let add = |sum: u32, child: NonterminalId| Some(sum.saturating_add(known[child.index()]?));
        rule.children.into_iter().flatten().try_fold(rule.token.is_some().into(), add)
    };

    let mut shortest = vec![None; rules.len()];
    let parts = |&(lhs, rule): &(NonterminalId, &Rule)| {
        (lhs, Reverse(rule.token.is_some().into()), rule.children.into_iter().flatten())
    };
    for ((lhs, _), Reverse(length)) in best_derivations(rules.len(), &all, parts, add_lengths) {
        shortest[lhs.index()] = Some(length);
    }

    // Only what leads to no recursion is ever measured.
    let mut longest = vec![None; rules.len()];
    let child_count = |rules: &Vec<Rule>| rules.iter().flat_map(|r| r.children).flatten().count();
    let mut unmeasured: IdVec<NonterminalId, usize> = rules.iter().map(child_count).collect();
    let mut ready: Vec<_> = rules.ids().filter(|&lhs| unmeasured[lhs] == 0).collect();
    while let Some(lhs) = ready.pop() {
        longest[lhs.index()] = rules[lhs].iter().filter_map(|rule| measure(rule, &longest)).max();
        for parent in uses.get(lhs.0).iter().map(|&user| all[user].0) {
            unmeasured[parent] -= 1;
            ready.extend((unmeasured[parent] == 0).then_some(parent));
        }
    }
    let or_endless = |length: Option<u32>| length.unwrap_or(u32::MAX);
    shortest.into_iter().zip(longest).map(|(min, max)| or_endless(min)..=or_endless(max)).collect()
}
