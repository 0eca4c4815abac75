//! Derivations, and the order among them.

use std::{
    cmp::{Ordering, Reverse},
    rc::Rc,
};

use super::{Algebra, Degree, Grammar, Phrase, Product, Step, Symbol};

/// One derivation of a phrase, with the nodes of groups and repeats still in it.
#[derive(Debug, PartialEq)]
pub struct Tree {
    /// What it derives.
    pub phrase: Phrase,
    /// The rule at its root, unless it is a token.
    pub rule: Option<usize>,
    /// The degree of that rule or token.
    pub own_degree: Degree,
    /// One for each symbol of the rule.
    pub children: Vec<Rc<Tree>>,
    /// The degree of its weakest rule or token.
    pub weakest: Degree,
    /// The product of all its degrees.
    pub product: Product,
    /// The sum of the preferences of its rules.
    pub preference: i32,
    /// How many of its nodes show.
    pub nodes: usize,
}

impl Tree {
    /// The tree that makes `phrase` by `step` from a tree for each of the step's children.
    pub fn new(grammar: &Grammar, phrase: Phrase, step: &Step, children: Vec<Rc<Tree>>) -> Self {
        let own_nodes = usize::from(grammar.name(phrase.symbol).is_some());
        let own_preference = step.rule.map_or(0, |rule| grammar.rules[rule].preference);
        Self {
            phrase,
            rule: step.rule,
            own_degree: step.degree,
            weakest: children.iter().map(|child| child.weakest).fold(step.degree, Degree::min),
            product: children.iter().fold(step.degree.into(), |all, child| all * child.product),
            preference: children.iter().fold(own_preference, |all, child| all + child.preference),
            nodes: children.iter().fold(own_nodes, |all, child| all + child.nodes),
            children,
        }
    }

    /// Its degree under `algebra`.
    pub fn degree(&self, algebra: Algebra) -> Product {
        match algebra {
            Algebra::Min => self.weakest.into(),
            Algebra::Product => self.product,
        }
    }

    /// Which of two trees of one phrase comes first under `product`: the higher product, then
    /// the higher preference, then fewer nodes, then the earlier rule, then the longer leftmost child.
    pub fn order(&self, other: &Tree) -> Ordering {
        let key = |tree: &Tree| (Reverse((tree.product, tree.preference)), tree.nodes, tree.rule);
        key(self).cmp(&key(other)).then_with(|| {
            (self.children.iter().zip(&other.children))
                .filter(|(ours, theirs)| !Rc::ptr_eq(ours, theirs))
                .map(|(ours, theirs)| {
                    theirs.phrase.to.cmp(&ours.phrase.to).then_with(|| ours.order(theirs))
                })
                .find(|order| order.is_ne())
                .unwrap_or(Ordering::Equal)
        })
    }

    /// Every node, parents first.
    pub fn subtrees(&self) -> Vec<&Tree> {
        let (mut subtrees, mut pending) = (Vec::new(), vec![self]);
        while let Some(tree) = pending.pop() {
            subtrees.push(tree);
            pending.extend(tree.children.iter().rev().map(Rc::as_ref));
        }
        subtrees
    }

    /// The tree in brackets, given the word at each position.
    pub fn brackets(&self, grammar: &Grammar, words: &[&str]) -> String {
        let mut text = String::new();
        self.write_brackets(grammar, words, &mut text);
        text.trim_start().to_owned()
    }

    fn write_brackets(&self, grammar: &Grammar, words: &[&str], text: &mut String) {
        let name = grammar.name(self.phrase.symbol);
        if let Symbol::Token(token) = self.phrase.symbol {
            let (token, word) = (&grammar.tokens[token], words[self.phrase.from]);
            match token.is_literal {
                true => text.extend([" ", word]),
                false => text.extend([" (", token.name, " ", word, ")"]),
            }
            return;
        }
        text.extend(name.into_iter().flat_map(|name| [" (", name]));
        self.children.iter().for_each(|child| child.write_brackets(grammar, words, text));
        text.extend(name.map(|_| ")"));
    }
}
