//! Proper and consistent grammars.

use flalr_gen::{Format, Grammar, Options};
use flalr_toolkit::Probability;

use super::{assert_near, grammar};

#[track_caller]
fn check(rules: &str, is_proper: bool, total: f64) {
    let found = Probability::new(&grammar(rules));
    assert_near(found.total(), total, 1e-9);
    assert_eq!((found.is_proper(), found.is_consistent()), (is_proper, total == 1.0));
}

#[test]
fn branching_loses_weight_only_past_the_critical_point() {
    check(r#"S -> S S [0.9] | "a" [0.1];"#, true, 1.0 / 9.0);
    check(r#"S -> S S [0.5] | "a" [0.5];"#, true, 1.0);
    check(r#"S -> S S [0.49999999] | "a" [0.50000001];"#, true, 1.0);
    check(r#"S -> S S [0.50001] | "a" [0.49999];"#, true, 0.49999 / 0.50001);
    check(r#"S -> S S S [0.2] | S S [0.1] | S [0.2] | "a" [0.5];"#, true, 1.0);
}

#[test]
fn critical_grammars_nest() {
    let level = |k| format!("N{k} -> N{k} N{k} [0.3] | N{k} [0.4] | N{} [0.3];", k + 1);
    check(&((0..50).map(level).collect::<String>() + r#"N50 -> "a";"#), true, 1.0);
}

#[test]
fn an_improper_grammar_has_a_total_or_diverges() {
    check(r#"S -> "a" [0.3] | "b" [0.3];"#, false, 0.6);
    check(r#"S -> S S [0.25] | "a";"#, false, 2.0);
    check(r#"S -> S S | "a";"#, false, f64::INFINITY);
    let found = Probability::new(&grammar(r#"S -> A; A -> "a" [0.1] | "b" [0.2];"#));
    assert_eq!(found.improper().collect::<Vec<_>>(), [("A", 0.3)]);
}

#[test]
fn what_never_ends_weighs_nothing() {
    check(r#"S -> "a" [0.5] | Loop [0.5]; Loop -> Loop "a";"#, true, 0.5);
    check(r#"S -> "a" | Loop Huge [0]; Loop -> Loop; Huge -> Huge Huge | "h";"#, false, 1.0);
}

#[test]
fn groups_and_repeats_count_as_the_rules_that_they_stand_for() {
    check(r#"S -> "a" ("b" [0.4] | "c" [0.6]);"#, true, 1.0);
    check(r#"S -> ("a" | "b") "c"? [0.25];"#, true, 1.0);
    check(r#"S -> ("a" [0.75])* [0.25];"#, true, 1.0);
    check(r#"S -> "a"*;"#, false, f64::INFINITY);
}

#[test]
fn tokens_count_as_one_and_twins_once() {
    check(r#"%token n = "time" | "flies" [0.6] | r"\w+s" [0.1]; S -> n;"#, true, 1.0);
    check(r#"S -> "a" [0.5] | "a" [0.5];"#, false, 0.5);
}

#[test]
fn a_tower_of_squares_has_a_total() {
    let level = |k| format!("N{k} -> N{0} N{0};", k + 1);
    let rules = (0..80).map(level).collect::<String>() + r#"N80 -> "a" [0.5];"#;
    assert_eq!(Probability::new(&grammar(&rules)).total(), f64::MIN_POSITIVE);
}

#[test]
fn normalized_counts_are_proper() {
    let (counts, options) = ("3 ROOT ROOT a\n9 ROOT b\n", Options::new().normalize(true));
    let grammar = Grammar::from_text_with("counts", counts, Format::Gr, &options).unwrap();
    let found = Probability::new(&grammar);
    assert!(found.is_proper() && found.is_consistent());
}
