//! Random preferences, and which of them a cycle can repeat.

use std::collections::BTreeSet;

use super::{
    Chart, Degree, Form, Grammar, Lattice, Parses, Phrase, Rule, Symbol, Token, random::Rng,
};

/// Gives small preferences to about half of the rules that are written out.
pub fn scatter(rng: &mut Rng, grammar: &mut Grammar) {
    for rule in &mut grammar.rules {
        if !matches!(grammar.nonterminals[rule.lhs], Form::Repeat(..)) && rng.bool() {
            rule.preference = rng.i32(-2..=2);
        }
    }
}

/// Negates the preferences of all rules with the sides of one that a cycle can repeat, where they
/// are positive.
pub fn make_legal(grammar: &mut Grammar) {
    for index in repeatable(grammar) {
        let (lhs, rhs) = (grammar.rules[index].lhs, grammar.rules[index].rhs.clone());
        for twin in grammar.rules.iter_mut().filter(|twin| (twin.lhs, &twin.rhs) == (lhs, &rhs)) {
            twin.preference = -twin.preference.abs();
        }
    }
}

/// The rules that occur in a derivation of some nonterminal from itself, in some parse.
pub fn repeatable(grammar: &Grammar) -> BTreeSet<usize> {
    let anything = Lattice::default().then_anything(grammar);
    let Some(parses) = Parses::new(grammar, &anything, Degree::LEAST) else { return [].into() };
    let mut rules = BTreeSet::new();
    for lhs in 0..grammar.nonterminals.len() {
        if !parses.steps(Phrase { symbol: Symbol::Nonterminal(lhs), from: 0, to: 0 }).is_empty() {
            rules.extend(rules_from_itself(grammar, lhs));
        }
    }
    rules
}

/// Lets a new token stand for `lhs`, and parses that token alone as `lhs`.
fn rules_from_itself(grammar: &Grammar, lhs: usize) -> Vec<usize> {
    let (mut probe, token) = (grammar.clone(), grammar.tokens.len());
    probe.tokens.push(Token::literal("itself"));
    probe.rules.push(Rule::new(lhs, vec![Symbol::Token(token)], Degree::ONE));
    let chart = Chart::new(&probe, &Lattice::default().then(token), Degree::LEAST);
    let mut pending = vec![Phrase { symbol: Symbol::Nonterminal(lhs), from: 0, to: 1 }];
    let (mut seen, mut rules) = (BTreeSet::new(), Vec::new());
    while let Some(phrase) = pending.pop() {
        for step in seen.insert(phrase).then(|| chart.steps(phrase)).into_iter().flatten() {
            rules.extend(step.rule.filter(|&rule| rule < grammar.rules.len()));
            pending.extend(step.children);
        }
    }
    rules
}
