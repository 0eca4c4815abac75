//! The rules as a trie, so that items which always travel together are handled as one.
//!
//! Two items with the same left side and the same symbols before the dot are in the same states
//! with the same lookaheads. A node of the trie stands for all such items.

use std::ops::Range;

use crate::{
    analysis::{Analysis, Groups, SetId, TokenSets},
    ir::{Cfg, Id, IdVec, NonterminalId, PrefixId, RuleId, Symbol, TokenId},
};

/// The items of one left side that have the same symbols before the dot.
#[derive(Clone, Debug)]
pub struct Prefix {
    /// Their left side. For the added rule that derives a start symbol, that start symbol.
    pub lhs: NonterminalId,
    /// Whether this is an item of that added rule, which ends in the end marker.
    pub is_start: bool,
    /// How many symbols are before the dot.
    pub dot: u32,
    /// The last of them. It means nothing if there is none.
    pub symbol: Symbol,
    /// The prefix that is shorter by that symbol.
    pub parent: PrefixId,
    /// The tokens that what comes after the dot can begin with.
    pub tail_first: SetId,
    /// Whether what comes after the dot can be empty.
    pub is_tail_nullable: bool,
    /// The best reach of the items' rules.
    pub reach: f64,
    rules: Range<u32>,
    complete_count: u32,
    children: Range<u32>,
}

impl Prefix {
    /// Whether the end marker comes next, so that the input is accepted.
    pub fn accepts(&self) -> bool {
        self.is_start && self.dot == 1
    }
}

/// Every prefix: first the empty one of each nonterminal, then that of each start symbol's added
/// rule, then the others, shortest first.
#[derive(Clone, Debug)]
pub struct Prefixes {
    nodes: IdVec<PrefixId, Prefix>,
    /// The rules of the automaton, sorted by their sides, so that each prefix has a run of them.
    rules: Vec<RuleId>,
    /// For each nonterminal, its prefixes that are one nonterminal long.
    corners: Groups<(NonterminalId, PrefixId)>,
    nonterminal_count: usize,
}

impl Prefixes {
    pub(super) fn new(
        cfg: &Cfg,
        analysis: &Analysis,
        first: &IdVec<NonterminalId, SetId>,
        sets: &mut TokenSets,
    ) -> Self {
        let stand_in = |id: RuleId| cfg.rules[id].twin.filter(|_| cfg.counts_duplicates);
        let reach = |id: RuleId| analysis.reach[stand_in(id).unwrap_or(id)];
        let mut rules: Vec<_> = cfg.rules.ids().filter(|&id| reach(id) > 0.0).collect();
        rules.sort_by_key(|&id| (cfg.rules[id].lhs, &cfg.rules[id].rhs));

        let mut nodes = trie(cfg, &rules);
        for id in nodes.ids().rev() {
            let node = &nodes[id];
            let complete = &rules[node.rules.start as usize..][..node.complete_count as usize];
            let mut best = complete.iter().map(|&id| reach(id)).fold(0.0, f64::max);
            let mut is_tail_nullable = !complete.is_empty();
            let mut tokens = Vec::from_iter(node.accepts().then_some(TokenId::END));
            let mut parts = Vec::new();
            for child in node.children.clone().map(|child| &nodes[PrefixId(child)]) {
                best = best.max(child.reach);
                match child.symbol {
                    Symbol::Token(token) => tokens.push(token),
                    Symbol::Nonterminal(next) => parts.push(first[next]),
                }
                if analysis.is_nullable(child.symbol) {
                    parts.push(child.tail_first);
                    is_tail_nullable |= child.is_tail_nullable;
                }
            }
            parts.push(sets.of(tokens.iter().copied()));
            let node = &mut nodes[id];
            node.reach = if node.is_start { analysis.best[node.lhs] } else { best };
            node.tail_first = sets.union(parts);
            node.is_tail_nullable = is_tail_nullable;
        }

        let corners = nodes.enumerate().filter_map(|(id, node)| match node.symbol {
            Symbol::Nonterminal(corner) if node.dot == 1 && !node.is_start => {
                Some((node.lhs.0, (corner, id)))
            }
            _ => None,
        });
        let nonterminal_count = cfg.nonterminals.len();
        Self { corners: Groups::new(nonterminal_count, corners), nodes, rules, nonterminal_count }
    }

    /// The empty prefix of the rules of `nonterminal`.
    pub fn root(&self, nonterminal: NonterminalId) -> PrefixId {
        PrefixId(nonterminal.0)
    }

    /// The empty prefix of the added rule of the `index`th start symbol.
    pub(super) fn start(&self, index: usize) -> PrefixId {
        PrefixId::new(self.nonterminal_count + index)
    }

    /// The prefixes that are one symbol longer than `id`, in the order of that symbol.
    #[inline]
    pub fn children(&self, id: PrefixId) -> impl Iterator<Item = PrefixId> + Clone + use<> {
        self.nodes[id].children.clone().map(PrefixId)
    }

    /// The nonterminals that rules of `nonterminal` begin with, each with the prefix that it makes.
    #[inline]
    pub fn corners(&self, nonterminal: NonterminalId) -> &[(NonterminalId, PrefixId)] {
        self.corners.get(nonterminal.0)
    }

    /// The nonterminals that can be the whole of a phrase of `nonterminal` by beginning it.
    #[inline]
    pub(super) fn ending_corners(
        &self,
        nonterminal: NonterminalId,
    ) -> impl Iterator<Item = NonterminalId> {
        self.corners(nonterminal)
            .iter()
            .filter(|it| self.nodes[it.1].is_tail_nullable)
            .map(|it| it.0)
    }

    /// The rules that begin with `id`.
    pub fn rules(&self, id: PrefixId) -> &[RuleId] {
        let rules = &self.nodes[id].rules;
        &self.rules[rules.start as usize..rules.end as usize]
    }

    /// The rules that `id` is the whole of.
    #[inline]
    pub fn complete_rules(&self, id: PrefixId) -> &[RuleId] {
        &self.rules(id)[..self.nodes[id].complete_count as usize]
    }

    /// How many prefixes there are.
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn nonterminal_count(&self) -> usize {
        self.nonterminal_count
    }
}

impl std::ops::Index<PrefixId> for Prefixes {
    type Output = Prefix;
    #[inline]
    fn index(&self, id: PrefixId) -> &Prefix {
        &self.nodes[id]
    }
}

/// The shape of the trie of the sorted `rules`, built breadth first so that siblings are adjacent.
fn trie(cfg: &Cfg, rules: &[RuleId]) -> IdVec<PrefixId, Prefix> {
    let root = |lhs: NonterminalId, is_start, rules| Prefix {
        lhs,
        is_start,
        dot: 0,
        symbol: Symbol::Token(TokenId::END),
        parent: PrefixId::default(),
        tail_first: SetId::EMPTY,
        is_tail_nullable: false,
        reach: 0.0,
        rules,
        complete_count: 0,
        children: 0..0,
    };
    let before = |lhs| rules.partition_point(|&id| cfg.rules[id].lhs.0 < lhs) as u32;
    let roots =
        cfg.nonterminals.ids().map(|lhs| root(lhs, false, before(lhs.0)..before(lhs.0 + 1)));
    let starts = cfg.starts.iter().map(|&start| root(start, true, 0..0));
    let mut nodes: IdVec<PrefixId, _> = roots.chain(starts).collect();

    let mut parent = PrefixId(0);
    while let Some(node) = nodes.get(parent).cloned() {
        let first_child = nodes.len() as u32;
        let child =
            |symbol, rules| Prefix { dot: node.dot + 1, symbol, parent, rules, ..node.clone() };
        if node.is_start && node.dot == 0 {
            nodes.push(child(Symbol::Nonterminal(node.lhs), 0..0));
        }
        let next = |id: &RuleId| cfg.rules[*id].rhs.get(node.dot as usize);
        let mut start = node.rules.start;
        for run in
            rules[start as usize..node.rules.end as usize].chunk_by(|a, b| next(a) == next(b))
        {
            let len = run.len() as u32;
            match next(&run[0]) {
                Some(&symbol) => _ = nodes.push(child(symbol, start..start + len)),
                None => nodes[parent].complete_count = len,
            }
            start += len;
        }
        nodes[parent].children = first_child..nodes.len() as u32;
        parent.0 += 1;
    }
    nodes
}
