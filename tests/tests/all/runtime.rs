//! The runtime's interface: trees, folds, own tokens, grades, rejections and limits.

use std::sync::{Arc, atomic::AtomicBool};

use flalr_runtime::{
    Algebra, Forest, Grade, Grades, Limit, Limits, Node, Parser, Reason, Rejection, Rule, Semiring,
    Step, Token, Tree,
};
use flalr_tests::parser;

const SUMS: &str =
    r#"%token N = r"[0-9]+"; E -> E "+" E | "(" E ")" | "(" E [0.4, "unclosed"] | N;"#;

#[test]
fn results_can_cross_threads() {
    fn round_trip<T: Send + Sync + 'static>(value: T) -> T {
        std::thread::spawn(|| value).join().unwrap()
    }
    let parser: Parser = round_trip(parser(SUMS));
    let forest: Forest = round_trip(parser.parse("1+2+3").unwrap());
    let tree: Tree = round_trip(forest.best());
    assert_eq!(tree, parser.parse_best("1+2+3").unwrap());
    let rejection: Rejection = round_trip(parser.parse(&String::from("1+")).unwrap_err());
    assert_eq!(rejection.tokens_parsed(), 2);
}

#[test]
fn a_node_has_its_symbol_rule_degree_span_and_text() {
    let tree = parser(SUMS).parse_best(" ( 12 ").unwrap();
    let root = tree.root();
    assert_eq!(
        (root.symbol(), root.own_degree(), root.span(), root.text()),
        ("E", 0.4, 1..5, "( 12")
    );
    let rule = root.rule().unwrap();
    assert_eq!((rule.to_string().as_str(), rule.message()), (r#"E -> "(" E"#, Some("unclosed")));
    let steps = tree.walk().map(|step| match step {
        Step::Enter(node) => format!("<{}", node.symbol()),
        Step::Leave(node) => format!("{}>", node.is_token()),
        _ => unreachable!(),
    });
    assert_eq!(steps.collect::<Vec<_>>().join(" "), "<E <( true> <E <N true> false> false>");
}

/// Every tree's rules and tokens in preorder. `times` does not commute, so order shows.
struct Preorders;

impl Semiring for Preorders {
    type Value = Vec<String>;

    fn token(&mut self, token: Node) -> Vec<String> {
        vec![token.text().to_owned()]
    }

    fn rule(&mut self, rule: Rule) -> Vec<String> {
        vec![rule.symbol().to_owned()]
    }

    fn times(&mut self, left: Vec<String>, right: &Vec<String>) -> Vec<String> {
        left.iter()
            .flat_map(|left| right.iter().map(move |right| format!("{left}{right}")))
            .collect()
    }

    fn plus(&mut self, one: Vec<String>, other: Vec<String>) -> Vec<String> {
        [one, other].concat()
    }
}

#[test]
fn a_fold_sees_every_tree_in_order_and_refuses_a_cycle() {
    for text in ["1", "1+2+3", "(1+2)+(3+4+5", "(((((((((((1+2+3)))))))))))"] {
        let forest = parser(SUMS).parse(text).unwrap();
        let preorder = |tree: Tree| -> String {
            let label = |step| match step {
                Step::Enter(node) if node.is_token() => node.text(),
                Step::Enter(node) => node.symbol(),
                _ => "",
            };
            tree.walk().map(label).collect()
        };
        let mut wanted: Vec<_> = forest.trees().map(preorder).collect();
        let mut found = forest.fold(&mut Preorders).unwrap();
        wanted.sort();
        found.sort();
        assert_eq!(found, wanted);
    }
    assert!(parser(r#"S -> S | "a";"#).parse("a").unwrap().fold(&mut Preorders).is_err());
}

#[test]
fn own_tokens_bring_their_spans_and_degrees() {
    let parser = parser(SUMS).algebra(Algebra::Product);
    let [number, plus] = ["N", "+"].map(|name| parser.token_kind(name).unwrap());
    let tokens = [
        Token::new(number, 0..3),
        Token::new(plus, 4..8).with_degree(0.5),
        Token::new(number, 9..12).with_degree(0.6),
    ];
    let tree = parser.parse_tokens_best("one plus two", tokens.clone()).unwrap();
    assert_eq!(format!("{tree:?}"), "0.3 (E (E (N one)) plus (E (N two)))");
    assert_eq!(
        parser.parse_tokens_best("", tokens.clone()).unwrap().to_string(),
        "(E (E (N)) + (E (N)))"
    );
    assert_eq!(parser.clone().min_degree(0.55).parse_tokens("", tokens).unwrap_err().span(), 4..8);
    let unknown = parser.parse_tokens("?", [Token::unknown(0..1)]).unwrap_err();
    assert_eq!(unknown.reason(), Reason::UnknownToken);
}

#[test]
fn grades_follow_their_bounds() {
    let grades =
        [1.0, 0.8, 0.79, 0.21, 0.2, 0.0].map(|degree| Grades::default().grade(degree).to_string());
    assert_eq!(
        grades,
        ["correct", "tiny mistake", "mistake", "mistake", "capital blunder", "rejected"]
    );
    let harsh = parser(SUMS).grades(Grades::new(0.5, 0.9).unwrap());
    assert_eq!(harsh.parse("(1").unwrap().grade(), Grade::CapitalBlunder);
    assert_eq!(Grades::new(0.9, 0.5), None);
}

#[test]
fn a_product_meets_a_minimum_that_it_equals() {
    let parser = parser(r#"%algebra product; S -> A [0.1]; A -> "a" [0.7];"#);
    assert_eq!(parser.clone().min_degree(0.07).parse("a").unwrap().degree(), 0.07);
    assert_eq!(
        parser.min_degree(0.08).parse("a").unwrap_err().reason(),
        Reason::BelowMinDegree(0.07)
    );
}

#[test]
fn a_rejection_gives_line_and_column_for_any_line_break() {
    for line_break in ["\n", "\r\n", "\r"] {
        let rejection =
            parser(SUMS).parse(&["1", "+", " 2\u{2003})"].join(line_break)).unwrap_err();
        let wanted = r#"line 3, column 4: unexpected ")"; expected "+" or the end of the input"#;
        assert_eq!(rejection.to_string(), wanted);
    }
}

#[test]
fn a_parse_stops_at_its_limits_in_either_gear() {
    let mut limits = Limits::default();
    (limits.input_bytes, limits.forest_bytes) = (30_000, 100_000);
    let limit = |grammar, text: String| parser(grammar).limits(limits).parse(&text).err()?.limit();
    assert_eq!(limit(r#"S -> "a"*;"#, "a".repeat(1_000)), None);
    assert_eq!(limit(r#"S -> "a"*;"#, "a".repeat(30_001)), Some(Limit::InputBytes(30_000)));
    for grammar in [r#"S -> "a"*;"#, r#"S -> "a" S | "a";"#, r#"S -> S S | "a";"#] {
        assert_eq!(limit(grammar, "a".repeat(20_000)), Some(Limit::ForestBytes(100_000)));
    }
    // The only tree of the empty input has 2^40 nodes.
    let doubling: String = (0..40).map(|n| format!("A{n} -> A{0} A{0};", n + 1)).collect();
    for end in ["A40 -> ;", "A40 -> B | C; B -> ; C -> ;"] {
        let parser = parser(&(doubling.clone() + end)).limits(limits);
        assert_eq!(
            parser.parse("").err().and_then(|it| it.limit()),
            Some(Limit::ForestBytes(100_000))
        );
    }
}

#[test]
fn a_parse_can_be_cancelled() {
    for grammar in [r#"S -> "a"*;"#, r#"S -> S S | "a";"#] {
        let parser = parser(grammar).cancel_flag(Arc::new(AtomicBool::new(true)));
        assert_eq!(parser.parse(&"a".repeat(20_000)).unwrap_err().limit(), Some(Limit::Cancelled));
    }
}
