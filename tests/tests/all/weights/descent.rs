//! Recursive descent on the two normal forms.

use std::sync::{Arc, atomic::AtomicBool};

use flalr_runtime::{Algebra, Limit};
use flalr_tests::assert_close;
use flalr_toolkit::{Engine, EngineOptions, EngineParser};

use super::{BRACKETS, grammar};

const ENGINES: [Engine; 2] = [Engine::Descent, Engine::Greibach];

fn engines(rules: &str, configure: impl Fn(&mut EngineOptions)) -> [EngineParser; 2] {
    let grammar = grammar(rules);
    ENGINES.map(|engine| {
        let mut options = engine.into();
        configure(&mut options);
        EngineParser::with_options(&grammar, &options).unwrap()
    })
}

#[test]
fn brackets_have_their_known_degrees() {
    let by_min =
        [("()[]", 1.0), ("[()]", 1.0), ("[[])", 0.9), ("[()", 0.1), ("[[]", 0.1), ("(])", 0.0)];
    let by_product = [("[[)[])", 0.81), ("[[)[))", 0.729), ("[[)[]", 0.09), ("[[)[", 0.009)];
    for (algebra, rows) in [(Algebra::Min, &by_min[..]), (Algebra::Product, &by_product)] {
        for parser in engines(BRACKETS, |options| options.algebra = Some(algebra)) {
            for &(input, degree) in rows {
                assert_close(parser.parse_best(input).map_or(0.0, |tree| tree.degree()), degree);
            }
        }
    }
}

#[test]
fn groups_empty_phrases_and_other_starts_come_back() {
    let rules = r#"%start S, L; S -> E L E; L -> E ("a" | "b" [0.5, "b"])* E; E -> F F; F -> ;"#;
    for parser in engines(rules, |options| options.start = Some("L".into())) {
        let tree = parser.parse_best("a b").unwrap();
        assert_eq!(tree.to_string(), "(L (E (F) (F)) a b (E (F) (F)))");
        assert_eq!(tree.mistakes()[0].span(), 2..3);
        assert_eq!(parser.parse_best("").unwrap().to_string(), "(L (E (F) (F)) (E (F) (F)))");
    }
}

#[test]
fn degrees_too_small_for_a_float_keep_their_order() {
    let rules = r#"%algebra product;
        S -> P [1e-200] | Q [1e-200]; P -> "a" [1e-200]; Q -> "a" [2e-200];"#;
    for parser in engines(rules, |_| {}) {
        let tree = parser.parse_best("a").unwrap();
        assert_eq!(tree.to_string(), "(S (Q a))");
        assert_close(tree.log_degree(), 2f64.ln() - 400.0 * 10f64.ln());
    }
}

#[test]
fn long_input_needs_no_deep_stack() {
    const LENGTH: usize = 10_000;
    let nested = "(".repeat(LENGTH) + "n" + &")".repeat(LENGTH);
    let cases = [
        (r#"E -> "(" E ")" | "n";"#, nested),
        (r#"L -> L "a" | ;"#, "a".repeat(LENGTH)),
        (r#"R -> "a" R | ;"#, "a".repeat(LENGTH)),
    ];
    for (rules, input) in cases {
        let wanted = flalr_tests::parser(rules).parse_best(&input).unwrap().to_string();
        let parsers = engines(rules, |_| {});
        let work = move || parsers.map(|parser| parser.parse_best(&input).unwrap().to_string());
        let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap();
        assert!(thread.join().unwrap().iter().all(|found| *found == wanted), "{rules}");
    }
}

#[test]
fn limits_are_honoured() {
    let (rules, input) = (r#"S -> S S [0.9] | "a" S S [0.9] | "a";"#, "a".repeat(200));
    let limit = |parser: EngineParser, input| parser.parse_best(input).unwrap_err().limit();
    for parser in engines(&format!("%algebra product; {rules}"), |o| o.limits.forest_bytes = 20_000)
    {
        assert_eq!(limit(parser, &input), Some(Limit::ForestBytes(20_000)));
    }
    for parser in engines(rules, |o| o.cancel_flag = Some(Arc::new(AtomicBool::new(true)))) {
        assert_eq!(limit(parser, &input), Some(Limit::Cancelled));
    }
    // The only tree of the empty input has 2⁶⁰ leaves.
    let tower: String = (0..60).map(|k| format!("N{k} -> N{0} N{0};", k + 1)).collect();
    for parser in engines(&(tower + "N60 -> ;"), |_| {}) {
        assert!(matches!(limit(parser, ""), Some(Limit::ForestBytes(_))));
    }
}

#[test]
fn the_limit_counts_the_splits_of_long_input() {
    // The memo would fit: it has 80,000 goals for each nonterminal, and they have millions of splits.
    let (rules, limit) = (r#"%algebra product; S -> S S [0.9] | "a";"#, 20 << 20);
    for parser in engines(rules, |o| o.limits.forest_bytes = limit) {
        let rejection = parser.parse_best(&"a".repeat(400)).unwrap_err();
        assert_eq!(rejection.limit(), Some(Limit::ForestBytes(limit)));
    }
}
