//! The automaton: how symbols change the state, and which rules a state satisfies.

use alloc::vec::Vec;

use super::sets::{Memo, Set, Sets};
use crate::tables::{Grammar, NONE, Prefixes, Twin};

/// Which contexts are being matched. The *near* end of a phrase is on this side.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    fn prefixes(self, grammar: &Grammar) -> &Prefixes {
        match self {
            Self::Left => &grammar.contexts.left,
            Self::Right => &grammar.contexts.right,
        }
    }

    fn context(self, twin: Twin) -> u32 {
        match self {
            Self::Left => twin.left,
            Self::Right => twin.right,
        }
    }
}

/// What is known of a node: its sides, and which twins it may yet satisfy, by their places in
/// their run.
#[derive(Clone, Copy)]
struct Shortlist {
    rule: u32,
    twins: Set,
}

/// Judges nodes one side at a time.
///
/// A node's *label* is its rule until a side has been judged, and then the number of a shortlist,
/// counted on from the rules. A rule that needs no context stays its own label, as does [`NONE`].
pub struct Judge<'g> {
    pub sets: Sets,
    /// Whether a node that satisfies no rule is kept, with an empty shortlist.
    pub is_lenient: bool,
    grammar: &'g Grammar,
    rule_count: u32,
    cutoff: f64,
    shortlists: Vec<Shortlist>,
    labels: Memo,
    memos: [SideMemos; 2],
}

#[derive(Default)]
struct SideMemos {
    extended: Memo,
    narrowed: Memo,
    reads: Memo,
}

impl<'g> Judge<'g> {
    /// A judge for whom rules under `cutoff` are switched off.
    pub fn new(grammar: &'g Grammar, cutoff: f64) -> Self {
        Self {
            sets: Sets::default(),
            is_lenient: false,
            grammar,
            rule_count: grammar.rules.len(),
            cutoff,
            shortlists: Vec::new(),
            labels: Memo::default(),
            memos: Default::default(),
        }
    }

    /// The prefixes that end after `symbol`, if those in `state` end before it.
    #[inline]
    pub fn extend(&mut self, side: Side, state: Set, symbol: u32) -> Set {
        let prefixes = side.prefixes(self.grammar);
        let run = prefixes.run(symbol);
        if run.len == 0 {
            return Set::EMPTY;
        }
        let (memo, sets) = (&mut self.memos[side as usize].extended, &mut self.sets);
        Set(memo.get((state.0, symbol)).unwrap_or_else(|slot| {
            let mut extended = Set::EMPTY;
            for extension in prefixes.extensions.run(run) {
                if extension.from == NONE || sets.contains(state, extension.from) {
                    extended = with(sets, extended, extension.to);
                }
            }
            memo.fill(slot, extended.0)
        }))
    }

    /// The part of the state before `symbol` that [`extend`](Self::extend) and
    /// [`narrow`](Self::narrow) look at, where a token's label is [`NONE`].
    #[inline]
    pub fn reads(&mut self, side: Side, symbol: u32, label: u32) -> Set {
        let prefixes = side.prefixes(self.grammar);
        let run = prefixes.run(symbol);
        if run.len == 0 && self.is_plain(label) {
            return Set::EMPTY;
        }
        Set(self.memos[side as usize].reads.get((symbol, label)).unwrap_or_else(|slot| {
            let contexts = self.twins(label).map(|(_, twin)| side.context(twin));
            let shorter = prefixes.extensions.run(run).map(|extension| extension.from);
            let read: Vec<_> = contexts.chain(shorter).filter(|&prefix| prefix != NONE).collect();
            let read =
                read.iter().fold(Set::EMPTY, |set, &prefix| with(&mut self.sets, set, prefix));
            self.memos[side as usize].reads.fill(slot, read.0)
        }))
    }

    /// The label of a node that has `state` on its `side`, unless that leaves it no rule.
    #[inline]
    pub fn narrow(&mut self, side: Side, label: u32, state: Set) -> Option<u32> {
        if self.is_plain(label) {
            return Some(label);
        }
        let label =
            self.memos[side as usize].narrowed.get((label, state.0)).unwrap_or_else(|slot| {
                let narrowed = self.shorten(side, label, state);
                self.memos[side as usize].narrowed.fill(slot, narrowed)
            });
        (self.is_lenient || !self.is_unmet(label)).then_some(label)
    }

    fn shorten(&mut self, side: Side, label: u32, state: Set) -> u32 {
        let mut places = Vec::new();
        for (place, twin) in self.twins(label) {
            let context = side.context(twin);
            if context == NONE || self.sets.contains(state, context) {
                places.push(place);
                // The left side is judged first. No twin can beat one that is sure to hold.
                if side == Side::Right || twin.right == NONE {
                    break;
                }
            }
        }
        let twins = places.iter().fold(Set::EMPTY, |set, &place| with(&mut self.sets, set, place));
        let rule = self.sides(label);
        self.labels.get((rule, twins.0)).unwrap_or_else(|slot| {
            let label = self.rule_count + self.shortlists.len() as u32;
            self.shortlists.push(Shortlist { rule, twins });
            self.labels.fill(slot, label)
        })
    }

    /// Whether a node with `label` satisfies no rule.
    #[inline]
    pub fn is_unmet(&self, label: u32) -> bool {
        self.shortlist(label).is_some_and(|shortlist| shortlist.twins == Set::EMPTY)
    }

    /// The best rule left to a node with `label`; if none is, any with its sides.
    #[inline]
    pub fn best_rule(&self, label: u32) -> u32 {
        let Some(shortlist) = self.shortlist(label) else { return label };
        self.twins(label).next().map_or(shortlist.rule, |(_, twin)| twin.rule)
    }

    /// The nonterminal of a node with `label`.
    #[inline]
    pub fn symbol(&self, label: u32) -> u32 {
        self.grammar.rules.get(self.sides(label)).lhs
    }

    pub fn bytes(&self) -> usize {
        let memos =
            self.memos.iter().flat_map(|side| [&side.extended, &side.narrowed, &side.reads]);
        self.sets.bytes() + self.labels.bytes() + memos.map(Memo::bytes).sum::<usize>()
    }

    #[inline]
    fn is_plain(&self, label: u32) -> bool {
        label == NONE
            || label < self.rule_count && self.grammar.contexts.twins_of.get(label).len == 0
    }

    #[inline]
    fn shortlist(&self, label: u32) -> Option<Shortlist> {
        self.shortlists.get(label.checked_sub(self.rule_count)? as usize).copied()
    }

    /// A rule with the sides of a node with `label`.
    #[inline]
    fn sides(&self, label: u32) -> u32 {
        self.shortlist(label).map_or(label, |shortlist| shortlist.rule)
    }

    /// The twins left to a node with `label`, best first, each after its place.
    fn twins(&self, label: u32) -> impl Iterator<Item = (u32, Twin)> {
        let shortlist = self.shortlist(label);
        let all = (label != NONE).then(|| twins_on(self.grammar, self.sides(label), self.cutoff));
        (0..).zip(all.into_iter().flatten()).filter(move |&(place, _)| {
            shortlist.is_none_or(|shortlist| self.sets.contains(shortlist.twins, place))
        })
    }
}

/// The twins of `rule` that reach `cutoff`, best first.
pub fn twins_on(grammar: &Grammar, rule: u32, cutoff: f64) -> impl Iterator<Item = Twin> {
    let twins = grammar.contexts.twins.run(grammar.contexts.twins_of.get(rule));
    twins.take_while(move |twin| grammar.rules.get(twin.rule).degree >= cutoff)
}

fn with(sets: &mut Sets, set: Set, member: u32) -> Set {
    let member = sets.only(member);
    sets.union(set, member)
}
