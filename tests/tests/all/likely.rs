//! `parse_likely` against `parse_best`, which the oracle checks.

use flalr_runtime::{Algebra, Step};
use flalr_tests::{
    oracle::random::{self, Shape},
    parser,
    property::for_grammars,
};

#[test]
fn short_input_gets_a_tree_of_the_best_degree_or_the_same_rejection() {
    let (mut graded, mut rejected) = (0, 0);
    for_grammars(Shape::PLAIN, 150, |grammar, rng| {
        let lexer = if grammar.is_words || rng.bool() { "" } else { "%lexer dynamic;" };
        let parser = parser(&format!("{lexer} {grammar}"));
        for words in random::inputs(rng, grammar, 6, 14) {
            let algebra = if rng.bool() { Algebra::Min } else { Algebra::Product };
            let min_degree = rng.choice([0.0, 0.0, 0.05, 0.5]).unwrap();
            let (parser, text) =
                (parser.clone().algebra(algebra).min_degree(min_degree), words.join(" "));
            match (parser.parse_likely(&text), parser.parse_best(&text)) {
                (Ok(likely), Ok(best)) => {
                    let gap = likely.tree.log_degree() - best.log_degree();
                    assert!(likely.optimal && gap.abs() < 1e-9, "{text}: {likely:?}, {best:?}");
                    assert!(best.degree() < 1.0 || likely.tree == best, "{text}");
                    graded += usize::from(best.degree() < 1.0);
                }
                (likely, best) => {
                    assert_eq!(likely.unwrap_err().to_string(), best.unwrap_err().to_string());
                    rejected += 1;
                }
            }
        }
    });
    assert!(graded > 100 && rejected > 100, "{graded} graded, {rejected} rejected");
}

/// Any bracket may be unclosed or stray, so the forest of all parses is cubic.
const BRACKETS: &str = r#"
    %algebra product;
    S -> Item+;
    Item -> "x" | "(" S ")" | "(" S [0.4] | ")" [0.3] | "y" [0.9];"#;

#[test]
fn long_input_with_many_mistakes_takes_little_memory_and_is_not_called_optimal() {
    let mut limits = flalr_runtime::Limits::default();
    limits.forest_bytes = 4 << 20;
    let text = format!("{}(x y)", "(x (x x) x)".repeat(10)).repeat(40);
    for lexer in ["", "%lexer dynamic;"] {
        let parser = parser(&format!("{lexer} {BRACKETS}")).limits(limits);
        assert!(parser.parse_best(&text).unwrap_err().limit().is_some());

        let likely = parser.parse_likely(&text).unwrap();
        let mistakes = likely.tree.mistakes();
        assert!(mistakes.iter().all(|mistake| &text[mistake.span()] == "y"));
        assert_eq!((mistakes.len(), likely.optimal), (40, false));
        let tokens = likely.tree.walk().filter_map(|step| match step {
            Step::Enter(node) if node.is_token() => Some(node.text()),
            _ => None,
        });
        assert!(String::from_iter(tokens) == text.replace(' ', ""));
    }
}

#[test]
fn a_mistake_far_before_the_place_where_it_shows_is_still_found() {
    let rules = r#"%algebra product; S -> "a" "x"* "b" | Other "x"* "c"; Other -> "a" [0.5];"#;
    for count in [10, 20_000] {
        let text = format!("a{} c", " x".repeat(count));
        assert_eq!(parser(rules).parse_likely(&text).unwrap().tree.degree(), 0.5);
    }
}

#[test]
fn a_proof_finds_the_better_tree_that_the_windows_miss() {
    let rules = r#"%algebra product;
        S -> "a" "x"* ("b" | "c" [0.1]) | Other "x"* "c"; Other -> "a" [0.5];"#;
    let found = [10, 20_000].map(|count| {
        let text = format!("a{} c", " x".repeat(count));
        let likely = parser(rules).parse_likely(&text).unwrap();
        (likely.tree.degree(), likely.optimal)
    });
    assert_eq!(found, [(0.5, true), (0.1, false)]);
}

#[test]
fn indentation_is_heeded() {
    let rules = r#"%lexer dynamic; %indentation Newline Indent Dedent;
        S -> (("x" | "y" [0.9]) Newline (Indent S Dedent)?)+;"#;
    let (parser, text) = (parser(rules), "x\n  x\n    y\n  x\nx\n  y\n".repeat(1000));
    assert!(parser.parse_likely(&text).unwrap().tree == parser.parse_best(&text).unwrap());
}
