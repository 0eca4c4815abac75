//! The best derivation of every nonterminal, by Knuth's generalisation of Dijkstra's algorithm.

use alloc::{collections::BinaryHeap, vec, vec::Vec};
use core::cmp::Reverse;

use super::{Groups, Id};

/// The rule at the root of the best derivation of each nonterminal that has one, with the value of
/// that derivation, children first.
///
/// `parts` gives a rule's left side, own value and children. Greater values are better, and `join`
/// must never give a better one than it takes. Ties go to the earlier rule.
pub fn best_derivations<'r, Rule, Nonterminal: Id + Ord, Value: Copy + Ord, Children>(
    nonterminal_count: usize,
    rules: &'r [Rule],
    parts: impl Fn(&'r Rule) -> (Nonterminal, Value, Children),
    join: impl Fn(Value, Value) -> Value,
) -> Vec<(&'r Rule, Value)>
where
    Children: Iterator<Item = Nonterminal> + Clone,
{
    let children = |index: usize| parts(&rules[index]).2;
    let mut unsettled: Vec<usize> = (0..rules.len()).map(|index| children(index).count()).collect();
    let mut best: Vec<Option<Value>> = vec![None; nonterminal_count];
    let offer = |index: usize, best: &[Option<Value>]| {
        let (lhs, own, children) = parts(&rules[index]);
        (children.filter_map(|child| best[child.index()]).fold(own, &join), Reverse(index), lhs)
    };

    let ready = (0..rules.len()).filter(|&index| unsettled[index] == 0);
    let mut offers: BinaryHeap<_> = ready.map(|index| offer(index, &best)).collect();
    let mut settled = Vec::new();
    if offers.is_empty() {
        return settled;
    }
    let uses = (0..rules.len())
        .flat_map(|index| children(index).map(move |child| (child.index() as u32, index)));
    let uses = Groups::new(nonterminal_count, uses);
    while let Some((value, Reverse(index), lhs)) = offers.pop() {
        if best[lhs.index()].is_none() {
            best[lhs.index()] = Some(value);
            settled.push((&rules[index], value));
            for &user in uses.get(lhs.index() as u32) {
                unsettled[user] -= 1;
                offers.extend((unsettled[user] == 0).then(|| offer(user, &best)));
            }
        }
    }
    settled
}

/// Joins lengths, of which the shorter is the better.
pub fn add_lengths(first: Reverse<u32>, second: Reverse<u32>) -> Reverse<u32> {
    Reverse(first.0.saturating_add(second.0))
}
