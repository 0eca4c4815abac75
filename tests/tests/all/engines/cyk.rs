//! What the random grammars are too small to show of the chart engine.

use std::sync::{Arc, atomic::AtomicBool};

use flalr_runtime::Limit;
use flalr_tests::assert_close;
use flalr_toolkit::{Engine, EngineOptions};
use num_bigint::BigUint;

use super::parser;

const PAIRS: &str = r#"S -> S S | "a";"#;

#[test]
fn counts_are_exact_on_both_sides_of_a_float() {
    let parser = parser(PAIRS, Engine::Cyk);
    let mut catalan = BigUint::from(1u8);
    for leaves in 1..=80 {
        if matches!(leaves, 1 | 28..=40 | 80) {
            let text = "a".repeat(leaves);
            assert_eq!(
                parser.parse(&text).unwrap().count().unwrap().to_string(),
                catalan.to_string()
            );
        }
        catalan = catalan * (4 * leaves - 2) / (leaves + 1);
    }
}

#[test]
fn a_cycle_that_no_parse_uses_leaves_a_large_count_finite() {
    let with_cycle = parser(r#"S -> S S | "a" | C "b"; C -> C | "a" | ;"#, Engine::Cyk);
    let text = "a".repeat(50);
    let count = with_cycle.parse(&text).unwrap().count();
    assert_eq!(count, parser(PAIRS, Engine::Glr).parse(&text).unwrap().count());
    assert!(with_cycle.parse(&(text + "b")).unwrap().count().unwrap().is_infinite());
}

#[test]
fn products_do_not_underflow() {
    let grammar = r#"%algebra product; S -> P [0.5] | Q [0.5];
        P -> "a" P [1e-10] | "z"; Q -> "a" Q [2e-10] | "z";"#;
    let text = "a".repeat(40) + "z";
    let tree = parser(grammar, Engine::Cyk).parse_best(&text).unwrap();
    assert!(tree.to_string().starts_with("(S (Q"));
    assert_close(tree.log_degree(), -894.001297);
}

#[test]
fn free_cycles_end_where_rounding_hides_their_weight() {
    let grammar = r#"%algebra product; S -> T | S E | "a" S [1e-300] | "z"; T -> S; E -> E E | ;"#;
    let text = "a".repeat(30) + "z";
    let parses = parser(grammar, Engine::Cyk).parse(&text).unwrap();
    let trees: Vec<_> = parses.trees().take(10).collect();
    assert_eq!(trees.len(), 10);
    assert_eq!(trees[0].to_string(), "(S a ".repeat(30) + "(S z)" + &")".repeat(30));
    trees.iter().for_each(|tree| assert_close(tree.log_degree(), 30.0 * 1e-300f64.ln()));
}

#[test]
fn graded_skips_and_other_starts_are_as_under_glr() {
    let grammar = r##"%start S, T; %skip " " | "#" [0.4];
        S -> "s"; T -> T T [0.9] | T T T [0.3] | "t" | "t" "t" [0.5];"##;
    let [glr, cyk] = [Engine::Glr, Engine::Cyk].map(|engine| {
        let options = EngineOptions::from(engine).start("T");
        let parses = parser(grammar, options).parse("t t # t t").unwrap();
        parses.trees().map(|tree| tree.degree()).collect::<Vec<_>>()
    });
    assert_eq!((cyk[0], cyk[cyk.len() - 1]), (0.4, 0.3));
    assert_eq!(cyk, glr);
}

#[test]
fn limits_and_cancelling_stop_it() {
    let limit = |grammar, change: &dyn Fn(&mut EngineOptions), text: &str| {
        let mut options = EngineOptions::from(Engine::Cyk);
        change(&mut options);
        parser(grammar, options).parse(text).unwrap_err().limit().unwrap()
    };
    let small = |options: &mut EngineOptions| options.limits.forest_bytes = 50_000;
    assert_eq!(limit(PAIRS, &small, &"a".repeat(100)), Limit::ForestBytes(50_000));
    assert_eq!(limit(PAIRS, &|_| (), &"a".repeat(20_000)), Limit::ForestBytes(1 << 30));
    assert_eq!(
        limit(PAIRS, &|options| options.limits.input_bytes = 2, "aaa"),
        Limit::InputBytes(2)
    );
    let cancelled = EngineOptions::from(Engine::Cyk).cancel_flag(Arc::new(AtomicBool::new(true)));
    assert_eq!(parser(PAIRS, cancelled).parse("a").unwrap_err().limit(), Some(Limit::Cancelled));

    let doubling: String = (0..60).map(|n| format!("A{n} -> A{0} A{0};", n + 1)).collect();
    assert_eq!(limit(&(doubling + "A60 -> ;"), &small, ""), Limit::ForestBytes(50_000));
}
