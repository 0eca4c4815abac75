//! Rules with contexts, checked on one tree at a time as Peters and Ritchie define it.

use std::{cmp::Reverse, fmt, rc::Rc};

use super::{
    Chart, Degree, Form, Grammar, Lattice, Phrase, Rule, Step, Symbol, Tree, preference,
    random::Rng,
};

/// A grammar in which each rule has a left and a right context, either of which may be empty.
///
/// It displays as a `.flalr` file. Groups and repeats are written as hidden rules, and the message
/// of each rule is its index.
#[derive(Clone, Debug)]
pub struct ContextGrammar {
    /// The rules, with contexts ignored.
    pub plain: Grammar,
    /// The contexts of each rule, both in reading order.
    pub contexts: Vec<[Vec<Symbol>; 2]>,
}

/// One mark of a labelled bracketing.
#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Token(Symbol),
    /// A bracket of a phrase, and the index of its partner.
    Bracket(Symbol, usize),
}

impl ContextGrammar {
    /// `plain` with some more twins, and contexts of up to two symbols a side on some rules.
    pub fn random(rng: &mut Rng, plain: &Grammar) -> Self {
        let mut plain = plain.clone();
        let has_preferences = plain.rules.iter().any(|rule| rule.preference != 0);
        for _ in 0..rng.usize(..4) {
            let twin = plain.rules[rng.usize(..plain.rules.len())].clone();
            let degree = if rng.bool() { Degree::ONE } else { Degree(rng.u8(1..10)) };
            let preference = if has_preferences { rng.i32(-2..=2) } else { 0 };
            plain.rules.push(Rule { degree, preference, ..twin });
        }
        if has_preferences {
            preference::make_legal(&mut plain);
        }
        let empty = Chart::new(&plain, &Lattice::default(), Degree::LEAST);
        let symbols: Vec<_> = (plain.rules.iter().flat_map(|rule| rule.rhs.iter().copied()))
            .filter(|&symbol| !empty.contains(Phrase { symbol, from: 0, to: 0 }))
            .collect();
        let rarity = rng.usize(2..6);
        let mut side = |is_start: bool| {
            let has_any = rng.usize(..rarity + if is_start { 2 } else { 0 }) == 0;
            let len = if has_any { 1 + usize::from(rng.usize(..3) == 0) } else { 0 };
            (0..len).filter_map(|_| rng.choice(&symbols).copied()).collect()
        };
        let contexts = plain.rules.iter().map(|rule| [rule.lhs == 0; 2].map(&mut side)).collect();
        Self { plain, contexts }
    }

    /// `tree` with the best rule that reaches `threshold` and is satisfied at each node; or else
    /// the phrases of the nodes that have none, parents first.
    pub fn admit(&self, tree: &Tree, threshold: Degree) -> Result<Rc<Tree>, Vec<Phrase>> {
        let (mut marks, mut unmet) = (Vec::new(), Vec::new());
        bracket(tree, &mut marks);
        let tree = self.relabel(tree, &marks, 0, threshold, &mut unmet);
        if unmet.is_empty() { Ok(tree) } else { Err(unmet) }
    }

    fn relabel(
        &self,
        tree: &Tree,
        marks: &[Mark],
        open: usize,
        threshold: Degree,
        unmet: &mut Vec<Phrase>,
    ) -> Rc<Tree> {
        let mut step = Step { rule: tree.rule, degree: tree.own_degree, children: Vec::new() };
        if let Some(sides) = tree.rule.map(|rule| &self.plain.rules[rule]) {
            let is_satisfied = |&(index, rule): &(usize, &Rule)| {
                let [left, right] = &self.contexts[index];
                let left: Vec<_> = left.iter().rev().copied().collect();
                (rule.lhs, &rule.rhs) == (sides.lhs, &sides.rhs)
                    && rule.degree >= threshold
                    && stands_beside(marks, open, -1, &left)
                    && stands_beside(marks, partner(marks, open), 1, right)
            };
            let satisfied = self.plain.rules.iter().enumerate().filter(is_satisfied);
            match satisfied.min_by_key(|(_, rule)| Reverse((rule.degree, rule.preference))) {
                Some((index, rule)) => (step.rule, step.degree) = (Some(index), rule.degree),
                None => unmet.push(tree.phrase),
            }
        }
        let mut next = open + 1;
        let children = tree.children.iter().map(|child| {
            let open = next;
            next = partner(marks, open) + 1;
            self.relabel(child, marks, open, threshold, unmet)
        });
        Rc::new(Tree::new(&self.plain, tree.phrase, &step, children.collect()))
    }

    /// The rules as it displays them, without the tokens.
    pub fn rules_text(&self) -> String {
        let mut text = String::new();
        for (lhs, form) in self.plain.nonterminals.iter().enumerate() {
            let rules = self.plain.rules.iter().enumerate().filter(|(_, rule)| rule.lhs == lhs);
            let alternatives = rules.map(|(index, rule)| {
                let context = match self.contexts[index].each_ref().map(|side| self.written(side)) {
                    [left, right] if left.is_empty() && right.is_empty() => String::new(),
                    [left, right] => format!(" / {left} _ {right}"),
                };
                let (rhs, preference) = (self.written(&rule.rhs), rule.written_preference());
                format!("{rhs}{context}{preference} [{}, \"{index}\"]", rule.degree)
            });
            let name = self.written(&[Symbol::Nonterminal(lhs)]);
            let hiding = if matches!(form, Form::Named(_)) { "" } else { " as _" };
            text +=
                &format!("{name}{hiding} -> {};\n", alternatives.collect::<Vec<_>>().join(" | "));
        }
        text
    }

    fn written(&self, symbols: &[Symbol]) -> String {
        let written = |&symbol: &Symbol| match (symbol, self.plain.name(symbol)) {
            (Symbol::Nonterminal(helper), None) => format!("H{helper}"),
            _ => self.plain.written(symbol),
        };
        symbols.iter().map(written).collect::<Vec<_>>().join(" ")
    }
}

fn bracket(tree: &Tree, marks: &mut Vec<Mark>) {
    let (symbol, open) = (tree.phrase.symbol, marks.len());
    marks.push(Mark::Token(symbol));
    if tree.rule.is_some() {
        tree.children.iter().for_each(|child| bracket(child, marks));
        marks[open] = Mark::Bracket(symbol, marks.len());
        marks.push(Mark::Bracket(symbol, open));
    }
}

fn partner(marks: &[Mark], index: usize) -> usize {
    if let Mark::Bracket(_, partner) = marks[index] { partner } else { index }
}

/// Whether `symbols` follow one another away from `index`, with only brackets between them.
fn stands_beside(marks: &[Mark], index: usize, direction: isize, symbols: &[Symbol]) -> bool {
    let Some((&symbol, others)) = symbols.split_first() else { return true };
    let next = index.wrapping_add_signed(direction);
    match marks.get(next) {
        None => false,
        Some(&Mark::Token(token)) => {
            token == symbol && stands_beside(marks, next, direction, others)
        }
        Some(&Mark::Bracket(phrase, partner)) => {
            let lies_ahead = (partner > next) == (direction > 0);
            lies_ahead && phrase == symbol && stands_beside(marks, partner, direction, others)
                || stands_beside(marks, next, direction, symbols)
        }
    }
}

impl fmt::Display for ContextGrammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Grammar { nonterminals: Vec::new(), ..self.plain.clone() }.fmt(f)?;
        f.write_str(&self.rules_text())
    }
}
