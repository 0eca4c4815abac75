//! The total over all parses.

use std::collections::BTreeMap;

use flalr_runtime::Algebra;
use flalr_tests::{
    agreement::Case,
    assert_close,
    oracle::{
        self, Degree, Parses, Phrase, Step, Symbol,
        random::{self, Shape},
    },
    parser,
    property::{for_grammars, with_context},
};

use super::{assert_near, degree};

fn sum(rules: &str, input: &str) -> f64 {
    degree(&parser(rules).algebra(Algebra::Sum), input)
}

/// The total of ever higher trees, unless it grows too slowly to tell where it ends.
fn by_iteration(parses: &Parses, len: usize) -> Option<f64> {
    let mut phrases = vec![Phrase { symbol: Symbol::Nonterminal(0), from: 0, to: len }];
    let mut numbers = BTreeMap::from([(phrases[0], 0)]);
    let mut terms: Vec<Vec<(f64, Vec<usize>)>> = Vec::new();
    while let Some(&phrase) = phrases.get(terms.len()) {
        let mut number = |&child: &Phrase| {
            *numbers.entry(child).or_insert_with(|| {
                phrases.push(child);
                phrases.len() - 1
            })
        };
        let term =
            |step: &Step| (step.degree.value(), step.children.iter().map(&mut number).collect());
        terms.push(parses.steps(phrase).iter().map(term).collect());
    }
    let mut totals = vec![0.0; terms.len()];
    for _ in 0..400 {
        let before = totals.clone();
        for (phrase, terms) in terms.iter().enumerate().rev() {
            let value = |(own, children): &(f64, Vec<usize>)| {
                children.iter().fold(*own, |product, &child| product * totals[child])
            };
            totals[phrase] = terms.iter().map(value).sum();
        }
        if totals.iter().any(|&total| total > 1e30) {
            return Some(f64::INFINITY);
        } else if totals == before {
            return Some(totals[0]);
        }
    }
    None
}

#[test]
fn totals_agree_with_the_oracle() {
    let (mut acyclic, mut convergent, mut divergent) = (0, 0, 0);
    for_grammars(Shape::PLAIN, 250, |grammar, rng| {
        let parser = parser(&grammar.to_string());
        for words in &random::inputs(rng, grammar, 4, 4) {
            let threshold = Degree(if rng.bool() { 0 } else { rng.u8(1..=3) });
            let case = Case { grammar, words, algebra: oracle::Algebra::Product, threshold };
            let (text, parser) = (case.text(), case.configure(&parser).algebra(Algebra::Sum));
            let (Some(parses), Ok(forest)) = (case.parses(), parser.parse(&text)) else { continue };
            let Some(wanted) = by_iteration(&parses, words.len()) else { continue };
            with_context(|| format!("on {text:?}"), || assert_near(forest.degree(), wanted, 1e-9));
            *match (parses.count(), wanted) {
                (Some(_), _) => &mut acyclic,
                (None, f64::INFINITY) => &mut divergent,
                (None, _) => &mut convergent,
            } += 1;
        }
    });
    let counts = [acyclic, convergent, divergent];
    assert!(counts.iter().all(|&count| count >= 20), "{counts:?}");
}

#[test]
fn cycles_converge_or_diverge() {
    assert_eq!(sum(r#"S -> S [0.5] | "a" [0.25];"#, "a"), 0.5);
    assert_eq!(sum(r#"S -> S | "a" [1e-30];"#, "a"), f64::INFINITY);
    assert_eq!(sum(r#"S -> A [0.3] | B [0.7] | "a"; A -> S; B -> S;"#, "a"), f64::INFINITY);
    assert_eq!(sum(r#"S -> S S S [0.5] | "a" [0.9] | [0.7];"#, ""), f64::INFINITY);
    assert_close(sum("S -> S S [0.9] | [0.1];", ""), 1.0 / 9.0);
}

#[test]
fn critical_cycles_are_exact() {
    assert_eq!(sum("S -> S S [0.5] | [0.5];", ""), 1.0);
    assert_near(sum("T -> T T [0.125] | S; S -> S S [0.25] | ;", ""), 4.0, 1e-12);
    // Around a token, the same empty phrases make a loop of weight exactly 1.
    assert_eq!(sum(r#"S -> S S [0.25] | | "a" [0.1];"#, "a"), f64::INFINITY);
}

#[test]
fn a_total_neither_underflows_nor_overflows() {
    let tiny = parser(r#"%algebra sum; S -> S A | A; A -> A [0.5] | "a" [1e-10];"#);
    let input = "a".repeat(100);
    let forest = tiny.parse(&input).unwrap();
    assert_close(forest.log_degree(), 100.0 * 2e-10f64.ln());
    assert!(forest.degree() > 0.0);

    let huge = parser(r#"%algebra sum; S -> S (A | B) | ; A -> "a"; B -> "a";"#);
    let input = "a".repeat(2000);
    let forest = huge.parse(&input).unwrap();
    assert_close(forest.log_degree(), 2000.0 * 2f64.ln());
    assert_eq!(forest.degree(), f64::MAX);
}

#[test]
fn graded_skips_weigh_on_every_tree() {
    let rules = r#"%skip " " | "~" [0.5]; S -> A [0.25] | B [0.5]; A -> "a"; B -> "a";"#;
    assert_eq!(sum(rules, "~ a ~"), 0.1875);
}
