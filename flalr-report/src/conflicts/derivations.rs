//! The rules that are open when the parser has followed a given path.

use std::{cmp::Reverse, collections::BinaryHeap};

use flalr_gen::ir::{NonterminalId, PrefixId, RuleId, StateId, Symbol, TokenId};
use rustc_hash::FxHashMap;

use super::{Action, Explainer};

/// An open rule, with the position of the symbol that is being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Level {
    pub(super) rule: RuleId,
    pub(super) dot: usize,
}

/// The open rules from a start symbol inwards. Each derives the symbol at the dot of the one before.
pub(super) type Derivation = Vec<Level>;

/// A nonterminal that begins at a position of the path, and whether the token must yet be found
/// to follow it.
type Point = (usize, NonterminalId, bool);

impl Explainer<'_> {
    /// A derivation in which `action` is right after `path` and before `token`, if there is one.
    pub(super) fn derive(
        &self,
        path: &[StateId],
        token: TokenId,
        action: Action,
    ) -> Option<Derivation> {
        let rules = &self.tables.cfg.rules;
        let end = path.len() - 1;
        let (innermost, follower) = match action {
            Action::Reduce(rule) => (vec![Level { rule, dot: rules[rule].rhs.len() }], Some(token)),
            Action::Shift => match self.tables.automaton.target(path[end], Symbol::Token(token)) {
                Some(target) => {
                    let kernel = self.tables.automaton.states[target].kernel.iter();
                    (kernel.filter_map(|item| self.shortest_level(item.prefix)).collect(), None)
                }
                None => return Some(Vec::new()),
            },
        };
        let seeds = innermost
            .into_iter()
            .map(|it| (Some(it), (end - it.dot, rules[it.rule].lhs, follower.is_some())));
        self.search_outwards(path, seeds, follower)
    }

    /// The shortest derivation of `nonterminal` after `path`.
    pub(super) fn surround(
        &self,
        path: &[StateId],
        nonterminal: NonterminalId,
    ) -> Option<Derivation> {
        self.search_outwards(path, [(None, (path.len() - 1, nonterminal, false))].into_iter(), None)
    }

    /// Dijkstra's algorithm, from the innermost rule to the start symbol. A derivation is shorter
    /// if fewer tokens complete it, and then if it has fewer levels.
    fn search_outwards(
        &self,
        path: &[StateId],
        seeds: impl Iterator<Item = (Option<Level>, Point)>,
        follower: Option<TokenId>,
    ) -> Option<Derivation> {
        let (rules, prefixes) = (&self.tables.cfg.rules, &self.tables.automaton.prefixes);
        let tail = |level: Level| {
            self.phrases.length(rules[level.rule].rhs.get(level.dot + 1..).unwrap_or_default())
        };
        let mut offers: BinaryHeap<_> = seeds
            .map(|(level, point)| Reverse(((level.map_or(0, tail), 0), level, point, None)))
            .collect();
        let mut visited = FxHashMap::<Point, (Option<Level>, Option<Point>)>::default();
        while let Some(Reverse(((length, depth), level, point, inner))) = offers.pop() {
            if visited.contains_key(&point) {
                continue;
            }
            visited.insert(point, (level, inner));
            let (position, nonterminal, is_needed) = point;
            let needed = follower.filter(|_| is_needed);
            for user in self.routes.users(path[position], nonterminal) {
                if prefixes[user].is_start && needed.is_none_or(|token| token == TokenId::END) {
                    let points = std::iter::successors(Some(point), |point| visited[point].1);
                    return Some(points.filter_map(|point| visited[&point].0).collect());
                }
                for (level, is_needed) in self.levels(user, needed) {
                    let outer = (position - level.dot, prefixes[user].lhs, is_needed);
                    let cost = (length.saturating_add(tail(level)), depth + 1);
                    offers.push(Reverse((cost, Some(level), outer, Some(point))));
                }
            }
        }
        None
    }

    /// The rule of `prefix` that ends soonest, with the dot before the prefix's last symbol.
    fn shortest_level(&self, prefix: PrefixId) -> Option<Level> {
        let dot = self.tables.automaton.prefixes[prefix].dot as usize - 1;
        self.phrases.tail(prefix).1.map(|rule| Level { rule, dot })
    }

    /// The rules of `prefix` whose tail lets `needed` come next, each with whether it leaves that
    /// to the rules around it.
    fn levels(&self, prefix: PrefixId, needed: Option<TokenId>) -> Vec<(Level, bool)> {
        let Some(shortest) = self.shortest_level(prefix) else { return Vec::new() };
        let Some(token) = needed else { return vec![(shortest, false)] };
        let crate::Tables { cfg, analysis, automaton, .. } = self.tables;
        let prefixes = &automaton.prefixes;
        let mut levels =
            Vec::from_iter(prefixes[prefix].is_tail_nullable.then_some((shortest, true)));
        if automaton.sets.contains(prefixes[prefix].tail_first, token) {
            let begins_with_token = |symbol: &Symbol| match *symbol {
                Symbol::Token(first) => first == token,
                Symbol::Nonterminal(id) => {
                    automaton.sets.contains(prefixes[prefixes.root(id)].tail_first, token)
                }
            };
            let supplies = |&&rule: &&RuleId| {
                analysis
                    .left_corners(&cfg.rules[rule].rhs[shortest.dot + 1..])
                    .iter()
                    .any(begins_with_token)
            };
            let rules = prefixes.rules(prefix).iter().filter(supplies);
            levels.extend(rules.map(|&rule| (Level { rule, ..shortest }, false)));
        }
        levels
    }
}
