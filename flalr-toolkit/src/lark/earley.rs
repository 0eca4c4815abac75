//! The tree of a forest that Lark's Earley parser chooses.
//!
//! Lark chooses for each phrase alone: a rule that is not empty, then the highest sum of priorities,
//! then the rule that is written first. Between two splits by one rule it takes the one that it found
//! first, which is nearly always the one with the shortest last symbol.

use std::cmp::Reverse;

use flalr_gen::ir::{Cfg, Lark};
use flalr_runtime::{
    Forest, Node, Rule, Semiring, Tree,
    tree::{FlatBuilder, FlatNode},
};

const NONE: u32 = u32::MAX;

pub struct Earley {
    /// The priority of each rule, and the number of its symbols.
    rules: Vec<(i32, u32)>,
    token_priorities: Vec<i32>,
}

impl Earley {
    pub fn new(cfg: &Cfg, lark: &Lark) -> Self {
        let mut token_priorities = vec![0; cfg.tokens.len()];
        for terminal in &lark.terminals {
            terminal.token.inspect(|token| token_priorities[token.0 as usize] = terminal.priority);
        }
        // The rules of an alias have the priority of the rule that leads to them, which counts it.
        let rules = cfg.rules.iter().zip(&lark.shapes).map(|(rule, shape)| {
            (if shape.is_alias { 0 } else { shape.priority }, rule.rhs.len() as u32)
        });
        Self { rules: rules.collect(), token_priorities }
    }

    /// Lark's choice, or flalr's own if the forest has a cycle.
    pub fn choose<'input>(&self, forest: &Forest<'input>) -> Tree<'input> {
        let mut chooser = Chooser { earley: self, parts: Vec::new(), free: Vec::new() };
        let Ok(root) = forest.fold(&mut chooser) else { return forest.best() };
        let (mut builder, mut waiting) = (FlatBuilder::default(), vec![(root, false)]);
        while let Some((id, has_children_built)) = waiting.pop() {
            let Part { kind, children, start, .. } = chooser.parts[id as usize];
            match kind {
                Kind::Token { token, end } => builder.token(FlatNode::token(token, start, end)),
                Kind::Phrase { rule, .. } if has_children_built => {
                    builder.rule(rule, self.rules[rule as usize].1);
                }
                Kind::Phrase { .. } | Kind::Run { .. } => {
                    waiting.extend(matches!(kind, Kind::Phrase { .. }).then_some((id, true)));
                    waiting.extend(
                        children.iter().rev().filter(|&&it| it != NONE).map(|&it| (it, false)),
                    );
                }
            }
        }
        Tree::new(forest.source().clone(), builder.finish())
    }
}

/// The best reading of some symbols.
#[derive(Clone, Copy)]
struct Part {
    kind: Kind,
    children: [u32; 2],
    priority: i64,
    /// Where its first token starts, or [`NONE`].
    start: u32,
    /// The same for its last symbol, and for its second child.
    splits: [u32; 2],
}

#[derive(Clone, Copy)]
enum Kind {
    Token {
        token: u32,
        end: u32,
    },
    /// It lacks `missing` of its symbols so far.
    Phrase {
        rule: u32,
        missing: u32,
    },
    /// Several symbols of one rule.
    Run {
        len: u32,
    },
}

/// Its values are indices of parts.
struct Chooser<'a> {
    earley: &'a Earley,
    parts: Vec<Part>,
    /// Parts that have lost, whose places are used again.
    free: Vec<u32>,
}

impl Chooser<'_> {
    #[inline]
    fn add(&mut self, kind: Kind, priority: i32, start: u32) -> u32 {
        let part =
            Part { kind, children: [NONE; 2], priority: priority.into(), start, splits: [NONE; 2] };
        let Some(id) = self.free.pop() else {
            self.parts.push(part);
            return self.parts.len() as u32 - 1;
        };
        self.parts[id as usize] = part;
        id
    }

    /// Makes `child` the next child of `parent`.
    #[inline]
    fn append(&mut self, parent: u32, child: u32) {
        let Part { kind, priority, start, splits, .. } = self.parts[child as usize];
        let (len, last_start) = match kind {
            Kind::Run { len } => (len, splits[0]),
            _ => (1, start),
        };
        let children = match self.parts[parent as usize].children {
            [NONE, _] => [child, NONE],
            [first, NONE] => [first, child],
            [first, second] => [first, self.run(second, child)],
        };
        let parent = &mut self.parts[parent as usize];
        (parent.children, parent.splits) = (children, [last_start, start]);
        (parent.priority, parent.start) = (parent.priority + priority, parent.start.min(start));
        match &mut parent.kind {
            Kind::Phrase { missing, .. } => *missing -= len,
            Kind::Run { len: own } => *own += len,
            Kind::Token { .. } => {}
        }
    }

    fn run(&mut self, first: u32, second: u32) -> u32 {
        let run = self.add(Kind::Run { len: 0 }, 0, NONE);
        self.append(run, first);
        self.append(run, second);
        run
    }

    #[inline]
    fn merit(&self, id: u32) -> impl Ord + use<> {
        let Part { kind, children, priority, splits, .. } = self.parts[id as usize];
        let rule = if let Kind::Phrase { rule, .. } = kind { rule } else { 0 };
        (children[0] != NONE, priority, Reverse(rule), splits)
    }
}

impl Semiring for Chooser<'_> {
    type Value = u32;

    fn token(&mut self, node: Node<'_, '_>) -> u32 {
        // Each token has a name of its own, so its kind is its number.
        let (token, span) = (node.kind(), node.span());
        let priority = self.earley.token_priorities[token as usize];
        self.add(Kind::Token { token, end: span.end as u32 }, priority, span.start as u32)
    }

    #[inline]
    fn rule(&mut self, rule: Rule<'_>) -> u32 {
        let (priority, missing) = self.earley.rules[rule.index()];
        self.add(Kind::Phrase { rule: rule.index() as u32, missing }, priority, NONE)
    }

    #[inline]
    fn times(&mut self, left: u32, &right: &u32) -> u32 {
        let Kind::Phrase { missing: 1.., .. } = self.parts[left as usize].kind else {
            return self.run(left, right);
        };
        self.append(left, right);
        left
    }

    #[inline]
    fn plus(&mut self, one: u32, other: u32) -> u32 {
        let (winner, loser) =
            if self.merit(other) > self.merit(one) { (other, one) } else { (one, other) };
        self.free.push(loser);
        winner
    }
}
