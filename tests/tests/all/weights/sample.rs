//! Random sentences.

use std::collections::BTreeSet;

use flalr_tests::{
    agreement::Case,
    assert_close,
    oracle::{Algebra, Degree, random::Shape},
    property::for_grammars,
};
use flalr_toolkit::Sampler;

use super::grammar;

fn texts(rules: &str, seed: u64, max_tokens: usize, count: usize) -> Vec<String> {
    let grammar = grammar(rules);
    let mut sampler = Sampler::new(&grammar).unwrap().seed(seed).max_tokens(max_tokens);
    (0..count).map(|_| sampler.sample().unwrap().text().to_owned()).collect()
}

fn distinct(rules: &str, max_tokens: usize) -> Vec<String> {
    BTreeSet::from_iter(texts(rules, 0, max_tokens, 100)).into_iter().collect()
}

#[test]
fn samples_have_the_oracles_degrees() {
    let mut checked = 0;
    for_grammars(Shape::PLAIN, 60, |random, rng| {
        let grammar = grammar(&random.to_string());
        let mut sampler = Sampler::new(&grammar).unwrap().seed(rng.u64(..)).max_tokens(6);
        for _ in 0..3 {
            let sample = match sampler.sample() {
                Ok(sample) => sample,
                Err(error) => return assert!(error.message().contains("shortest"), "{error}"),
            };
            let (words, algebra) =
                (&Vec::from_iter(sample.text().split_whitespace()), Algebra::Min);
            let parses = Case { grammar: random, words, algebra, threshold: Degree(0) }.parses();
            assert_close(sample.log_degree(), parses.unwrap().best(algebra).degree(algebra).ln());
            assert!(words.len() <= 6);
            checked += 1;
        }
    });
    assert!(checked > 150, "{checked}");
}

#[test]
fn the_seed_decides() {
    let rules = r#"%token word = r"\w+"; S -> word+;"#;
    assert_eq!(texts(rules, 1, 9, 5), texts(rules, 1, 9, 5));
    assert_ne!(texts(rules, 1, 9, 5), texts(rules, 2, 9, 5));
}

#[test]
fn probabilities_are_followed_within_the_bound() {
    // `a` has 0.2 and `a a` has 0.032. Steering the second `S` to fit would give 0.2 and 0.8.
    let all = texts(r#"S -> S S [0.8] | "a" [0.2];"#, 0, 2, 2000);
    let share = all.iter().filter(|text| *text == "a").count() as f64 / 2000.0;
    assert!((share - 0.2 / 0.232).abs() < 0.03, "{share}");
}

#[test]
fn derivations_that_hardly_end_are_steered() {
    let all = texts(r#"S -> S S | S | "a" [1e-30];"#, 0, 8, 2);
    assert!(all.iter().all(|text| (1..=8).contains(&text.matches('a').count())), "{all:?}");
    let level = |k| format!("N{k} -> N{0} N{0} | [1e-30];", k + 1);
    let tower = |top| (0..top).map(level).collect::<String>() + &format!("N{top} -> [1e-30];");
    assert_eq!(texts(&tower(14), 0, 8, 1), [""]);
    // The derivation ends here too, but the parser refuses an empty phrase of 2⁴⁰ leaves.
    let error = Sampler::new(&grammar(&tower(40))).unwrap().sample().unwrap_err();
    assert!(error.message().contains("the forest outgrew"), "{error}");
}

#[test]
fn a_pattern_avoids_the_keywords() {
    assert_eq!(distinct(r#"%token name = r"[ab]"; S -> "a" name;"#, 9), ["a b"]);
}

#[test]
fn tokens_are_joined_by_what_is_skipped() {
    assert_eq!(distinct(r#"%skip; S -> "a" "b";"#, 9), ["ab"]);
    let found = distinct(r#"%skip "_"; %token x = r"x{1,2}"; S -> x x;"#, 9);
    assert_eq!(found, ["x_x", "xxx", "xxxx"]);
}

#[test]
fn precedence_is_obeyed() {
    assert_eq!(distinct(r#"%nonassoc "~"; E -> E "~" E | "n";"#, 9), ["n", "n ~ n"]);
}

#[test]
fn contexts_are_obeyed() {
    let rules = r#"S -> N V; N -> One | Many; One -> "it"; Many -> "they";
        V -> "is" / One _ | "are" / Many _;"#;
    assert_eq!(distinct(rules, 9), ["it is", "they are"]);
}

#[test]
fn faults_are_named() {
    for (rules, reason) in [
        (r#"S -> "a" "a" "a" "a" "a" "a";"#, "6 tokens"),
        ("%token own; S -> own;", "no text"),
        (r#"%skip; %token x = r"x+"; S -> x x;"#, "could be parsed"),
    ] {
        let error = Sampler::new(&grammar(rules)).unwrap().max_tokens(5).sample().unwrap_err();
        assert!(error.message().contains(reason), "{error}");
    }
}
