//! The grammar as a chart uses it: no rule joins more than two parts.
//!
//! A *node* is a symbol, or a prefix of two or more symbols that any number of rules share. A
//! prefix is a shorter node and then a symbol, and a rule makes its left side from one node. Nothing
//! is removed from the grammar, so parses correspond one to one, empty rules and cycles included.
//!
//! A node can depend on another over the same span: through a rule, or when its other part is
//! empty. Nodes are numbered so that it comes later, unless the two lie on a cycle.

use std::ops::Range;

use flalr_gen::analysis::{Components, Groups};
use flalr_runtime::{
    Algebra,
    base::real::Real,
    driver::outlook::best_phrases,
    tables::{NONE, Tables},
};
use rustc_hash::FxHashMap;

/// What a node stands for.
#[derive(Clone, Copy)]
pub enum Node {
    Token(u32),
    Nonterminal,
    Prefix { left: u32, right: u32 },
}

/// A rule, and the node of its right side: [`NONE`] if that is empty.
#[derive(Clone, Copy, Default)]
pub struct Completion {
    pub rule: u32,
    pub node: u32,
}

/// From a node, over the symbol in a slot, to a longer prefix.
#[derive(Clone, Copy, Default)]
pub struct Extension {
    pub slot: u32,
    pub to: u32,
}

/// From a node to another over the same span, at the price of a [factor](super::factors::Factors).
#[derive(Clone, Copy, Default)]
pub struct Unit {
    pub to: u32,
    pub factor: u32,
}

/// One summand of a member of a cycle. Members are counted from the cycle's first.
#[derive(Clone, Copy)]
pub struct Term {
    pub to: usize,
    pub from: usize,
    pub by: Multiplier,
}

/// What a [`Term`] multiplies a member by.
#[derive(Clone, Copy)]
pub enum Multiplier {
    Factor(usize),
    Member(usize),
}

/// Nodes that derive one another over one span.
pub struct Cycle {
    pub nodes: Range<u32>,
    /// The units between them.
    pub terms: Vec<Term>,
}

pub struct Network {
    pub nodes: Vec<Node>,
    /// The node of each symbol.
    pub of_symbol: Vec<u32>,
    /// By left side, in the order written.
    pub completions: Groups<Completion>,
    pub extensions: Groups<Extension>,
    /// Those that stay within a cycle are in its terms instead.
    pub units: Groups<Unit>,
    /// The node in each *slot*: the symbols that end a prefix, which the chart finds by index.
    pub slots: Vec<u32>,
    /// For each node, its slot or [`NONE`].
    pub slot_of: Vec<u32>,
    pub cycles: Vec<Cycle>,
    /// For each node, its cycle or [`NONE`].
    pub cycle_of: Vec<u32>,
    /// The nodes that can be empty, in order.
    pub nullable: Vec<u32>,
    rule_count: u32,
}

impl Network {
    /// The network of the rules that a parse can use when all under `cutoff` is switched off.
    pub fn new(tables: &Tables, cutoff: f64) -> Self {
        let draft = Draft::new(tables, cutoff);
        let (count, rule_count) = (draft.nodes.len(), tables.grammar.rules.len());
        let links = draft.links();
        let dependencies = Groups::new(count, links.iter().map(|link| (link.to, link.from)));
        let (mut order, mut cycles) = (Vec::with_capacity(count), Vec::new());
        let mut cycle_of = vec![NONE; count];
        for members in Components::new(&dependencies).iter() {
            let nodes = order.len()..order.len() + members.len();
            order.extend(members.iter().rev());
            if members.len() > 1 || dependencies.get(members[0]).contains(&members[0]) {
                cycle_of[nodes.clone()].fill(cycles.len() as u32);
                let nodes = nodes.start as u32..nodes.end as u32;
                cycles.push(Cycle { nodes, terms: Vec::new() });
            }
        }
        let mut numbers = vec![0; count];
        (0..).zip(&order).for_each(|(number, &old): (u32, &u32)| numbers[old as usize] = number);
        let new = |old: u32| numbers.get(old as usize).copied().unwrap_or(NONE);

        let mut units = Vec::new();
        for link in links {
            let (from, to) = (new(link.from), new(link.to));
            let factor = if link.empty == NONE { link.rule } else { rule_count + new(link.empty) };
            match cycles.get_mut(cycle_of[from as usize] as usize) {
                Some(Cycle { nodes, terms }) if nodes.contains(&to) => terms.push(Term {
                    to: (to - nodes.start) as usize,
                    from: (from - nodes.start) as usize,
                    by: Multiplier::Factor(factor as usize),
                }),
                _ => units.push((from, Unit { to, factor })),
            }
        }
        cycles.iter_mut().for_each(|cycle| cycle.terms.sort_by_key(|term| term.from));

        let (mut slots, mut slot_of, mut extensions) = (Vec::new(), vec![NONE; count], Vec::new());
        let mut nodes: Vec<_> = order.iter().map(|&old| draft.nodes[old as usize]).collect();
        for (to, node) in (0..).zip(&mut nodes) {
            let Node::Prefix { left, right } = node else { continue };
            (*left, *right) = (new(*left), new(*right));
            let slot = &mut slot_of[*right as usize];
            if *slot == NONE {
                *slot = slots.len() as u32;
                slots.push(*right);
            }
            extensions.push((*left, Extension { slot: *slot, to }));
        }
        let completions = (draft.completions.iter()).map(|&(lhs, Completion { rule, node })| {
            (new(lhs), Completion { rule, node: new(node) })
        });
        let is_nullable = |&node: &u32| draft.is_nullable[order[node as usize] as usize];
        Self {
            nodes,
            of_symbol: (0..tables.grammar.symbols.len()).map(new).collect(),
            completions: Groups::new(count, completions),
            extensions: Groups::new(count, extensions.iter().copied()),
            units: Groups::new(count, units.iter().copied()),
            slots,
            slot_of,
            cycles,
            cycle_of,
            nullable: (0..count as u32).filter(is_nullable).collect(),
            rule_count,
        }
    }

    /// The number of the factor that holds the value of `node` when it is empty.
    pub fn empty_factor(&self, node: u32) -> usize {
        (self.rule_count + node) as usize
    }

    /// The cycle that `node` lies on.
    #[inline]
    pub fn cycle(&self, node: u32) -> Option<&Cycle> {
        self.cycles.get(self.cycle_of[node as usize] as usize)
    }
}

/// The nodes before they are sorted: the symbols under their own numbers, then the prefixes.
struct Draft {
    nodes: Vec<Node>,
    is_nullable: Vec<bool>,
    completions: Vec<(u32, Completion)>,
}

/// A dependency within one span, through either a rule or an empty node.
struct Link {
    from: u32,
    to: u32,
    rule: u32,
    empty: u32,
}

impl Draft {
    fn new(tables: &Tables, cutoff: f64) -> Self {
        let grammar = &tables.grammar;
        let mut rules = vec![Vec::new(); grammar.symbols.len() as usize];
        for (number, rule) in (0..).zip(grammar.rules.iter()) {
            if rule.reach > 0.0 && rule.reach >= cutoff {
                rules[rule.lhs as usize].push(number);
            }
        }
        let derivable = |is_on: &dyn Fn(u32) -> bool| -> Vec<bool> {
            let degree = |token| if is_on(token) { Real::ONE } else { Real::ZERO };
            let best = best_phrases(grammar, &rules, Algebra::Min, degree);
            best.into_iter().map(|degree| degree > Real::ZERO).collect()
        };
        // A rule's reach takes every token at 1, and the cutoff may switch off all its spellings.
        let is_productive = (cutoff > 0.0)
            .then(|| derivable(&|token| tables.lexer.best_degrees.get(token) >= cutoff));
        let can_complete =
            |symbol: u32| is_productive.as_ref().is_none_or(|each| each[symbol as usize]);
        let node = |symbol| match symbol < grammar.token_count {
            true => Node::Token(symbol),
            false => Node::Nonterminal,
        };
        let mut draft = Self {
            nodes: (0..grammar.symbols.len()).map(node).collect(),
            is_nullable: derivable(&|_| false),
            completions: Vec::new(),
        };
        let mut prefixes = FxHashMap::default();
        for &rule in rules.iter().flatten().filter(|&&rule| grammar.rhs(rule).all(can_complete)) {
            let node = grammar.rhs(rule).reduce(|left, right| {
                *prefixes.entry((left, right)).or_insert_with(|| draft.add_prefix(left, right))
            });
            let completion = Completion { rule, node: node.unwrap_or(NONE) };
            draft.completions.push((grammar.rules.get(rule).lhs, completion));
        }
        draft
    }

    fn add_prefix(&mut self, left: u32, right: u32) -> u32 {
        self.is_nullable.push(self.is_nullable[left as usize] && self.is_nullable[right as usize]);
        self.nodes.push(Node::Prefix { left, right });
        self.nodes.len() as u32 - 1
    }

    fn links(&self) -> Vec<Link> {
        let mut links = Vec::new();
        for &(to, Completion { rule, node }) in &self.completions {
            links.extend((node != NONE).then_some(Link { from: node, to, rule, empty: NONE }));
        }
        for (to, &node) in (0..).zip(&self.nodes) {
            let Node::Prefix { left, right } = node else { continue };
            for (from, empty) in [(left, right), (right, left)] {
                if self.is_nullable[empty as usize] {
                    links.push(Link { from, to, rule: NONE, empty });
                }
            }
        }
        links
    }
}
