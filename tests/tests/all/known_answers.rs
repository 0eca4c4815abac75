//! Small grammars whose counts and degrees were found by exhaustive search.

use flalr_runtime::{Algebra, Forest, Grade};
use flalr_tests::{assert_close, parser, property::with_context};
use flalr_toolkit::Probability;

/// Each row is an input, its number of parses, and its degrees under `min` and `product`.
#[track_caller]
fn check(rules: &str, rows: &[(&str, &str, f64, f64)]) {
    let parser = parser(&format!("%words; {rules}"));
    for &(input, count, min, product) in rows {
        for (algebra, degree) in [(Algebra::Min, min), (Algebra::Product, product)] {
            let parser = parser.clone().algebra(algebra);
            let check_row = || {
                let forest = parser.parse(input).ok();
                assert_eq!(forest.as_ref().map_or("0".into(), |f| f.count().to_string()), count);
                assert_close(forest.as_ref().map_or(0.0, Forest::degree), degree);
                assert_close(parser.parse_best(input).map_or(0.0, |tree| tree.degree()), degree);
            };
            with_context(|| format!("on {input:?} under {algebra:?}"), check_row);
        }
    }
}

/// The rules of the English grammar, without `%words`.
pub const ENGLISH: &str = r#"
    S -> NP VP | "aux" NP VP;
    NP -> "art" "n" [0.2] | "pron" [0.2] | "n" [0.1] | NP PP [0.2] | "propn" [0.1] | NOM [0.2];
    NOM -> "adj" "n";
    VP -> "v" [0.1] | "v" NP [0.1] | "v" VP [0.1] | "v" NP VP [0.2] | "v" ADJP [0.1] | TO VP [0.2]
        | "v" NP PP [0.1] | "v" PP [0.1];
    PP -> "prep" NP;
    ADJP -> "adj" [0.5] | "adj" VP [0.5];
    TO -> "to";"#;

#[test]
fn english() {
    let rows = [
        ("propn v adj", "1", 0.1, 0.005),
        ("aux pron v", "1", 0.1, 0.02),
        ("pron v art n prep art n", "2", 0.1, 0.0008),
        ("pron v art n prep art n prep art n", "4", 0.1, 3.2e-5),
        ("v adj propn", "0", 0.0, 0.0),
    ];
    check(ENGLISH, &rows);
}

const BRACKETS: &str = r#"S -> "[" S "]" S | "(" S ")" S | | "[" S ")" S [0.9] | "[" S S [0.1];"#;

const BRACKETS_IN_CHOMSKY_FORM: &str = r#"
    S -> S S | A C | B C | D F | E F | A F [0.9] | B F [0.9] | B S [0.1] | "[" [0.1];
    A -> B S; B -> "["; C -> "]"; D -> E S; E -> "("; F -> ")";"#;

#[test]
fn brackets_with_mistakes() {
    let rows = [
        ("[ [ ] ( ) ]", "1", 1.0, 1.0),
        ("[ ( ) [ ) ]", "1", 0.9, 0.9),
        ("[ [ ] [ ]", "5", 0.1, 0.1),
        ("[ [ [ ) ) ]", "1", 0.9, 0.81),
        ("[ ( ] )", "0", 0.0, 0.0),
        ("", "1", 1.0, 1.0),
    ];
    check(BRACKETS, &rows);
    let parser = parser(BRACKETS);
    let grades = ["[]", "[)", "["].map(|input| parser.parse(input).unwrap().grade());
    assert_eq!(grades, [Grade::Correct, Grade::TinyMistake, Grade::CapitalBlunder]);
}

#[test]
fn brackets_in_chomsky_form() {
    let rows = [
        ("[ ] ( )", "1", 1.0, 1.0),
        ("[ [ ] )", "1", 0.9, 0.9),
        ("[ ( )", "2", 0.1, 0.1),
        ("( ] )", "0", 0.0, 0.0),
        ("[ [ ) [ ] )", "1", 0.9, 0.81),
        ("[ [ ) [ ) )", "1", 0.9, 0.729),
        ("[ [ ) [ ]", "6", 0.1, 0.09),
        ("[ [ ) [", "5", 0.1, 0.009),
    ];
    check(BRACKETS_IN_CHOMSKY_FORM, &rows);
}

#[test]
fn both_bracket_grammars_give_every_short_string_the_same_degree() {
    let parsers = [BRACKETS, BRACKETS_IN_CHOMSKY_FORM].map(parser);
    let mut inputs = vec![String::new()];
    for _ in 0..5 {
        inputs = inputs.iter().flat_map(|s| ["[", "]", "(", ")"].map(|c| s.clone() + c)).collect();
        for input in &inputs {
            let [a, b] = parsers.each_ref().map(|p| p.parse(input).map_or(0.0, |f| f.degree()));
            assert_eq!(a, b, "{input}");
        }
    }
}

#[test]
fn time_flies() {
    let rules = r#"
        S -> NP VP;
        NP -> DT NN [0.5] | NN [0.4] | NN NNS [0.1];
        VP -> VBP NP [0.6] | VBP [0.3] | VP PP [0.1];
        PP -> IN NP;
        DT -> "a" [0.5] | "an" [0.5];
        NN -> "time" [0.25] | "fruit" [0.25] | "arrow" [0.25] | "banana" [0.25];
        NNS -> "flies";
        VBP -> "flies" [0.5] | "like" [0.5];
        IN -> "like";"#;
    let inputs = ["time flies like an arrow", "fruit flies like a banana"];
    check(rules, &inputs.map(|input| (input, "2", 0.1, 0.00046875)));

    let parser = parser(&format!("%words; %algebra product; {rules}"));
    let trees: Vec<_> = parser.parse(inputs[0]).unwrap().trees().collect();
    assert_eq!(
        trees[0].to_string(),
        "(S (NP (NN time) (NNS flies)) (VP (VBP like) (NP (DT an) (NN arrow))))"
    );
    assert_close(trees[1].degree(), 0.00009375);
    assert_close(parser.algebra(Algebra::Sum).parse(inputs[0]).unwrap().degree(), 0.0005625);

    let probability = Probability::new(&rules.parse().unwrap());
    assert!(probability.is_proper() && probability.is_consistent());
}

#[test]
fn buffalo() {
    let rules =
        r#"S -> NP VP | VP; NP -> N | NP VP; VP -> V | V NP; N -> "buffalo"; V -> "buffalo";"#;
    for (len, count) in (1..).zip(["1", "2", "3", "6", "13"]) {
        check(rules, &[(&"buffalo ".repeat(len), count, 1.0, 1.0)]);
    }
}

#[test]
fn empty_tails_in_nested_rules() {
    let rules = r#"S -> "p" S N N | "p" S N "q" S | "z"; N -> ;"#;
    check(rules, &[("p p z", "1", 1.0, 1.0), ("p p z q z", "2", 1.0, 1.0)]);
}

#[test]
fn an_optional_last_symbol() {
    let rules = r#"D -> | D I; I -> "m" D C | "w"; C -> | "m";"#;
    check(rules, &[("m", "1", 1.0, 1.0), ("m w", "2", 1.0, 1.0), ("m w m", "4", 1.0, 1.0)]);
    assert_eq!(parser(rules).parse_best("m").unwrap().to_string(), "(D (D) (I m (D) (C)))");
}

#[test]
fn hidden_left_recursion() {
    check(r#"S -> N S "b" | "a"; N -> ;"#, &[("a b b", "1", 1.0, 1.0)]);
}

#[test]
fn cycles() {
    let rules = r#"S -> S S S [0.5] | "a" [0.9] | [0.7];"#;
    let rows =
        [("", "infinite", 0.7, 0.7), ("a", "infinite", 0.9, 0.9), ("a a", "infinite", 0.5, 0.2835)];
    check(rules, &rows);
    for (input, ..) in rows {
        assert_eq!(parser(rules).parse(input).unwrap().trees().take(10).count(), 10);
    }
}

#[test]
fn counting_through_an_optional_operator() {
    let rules = r#"T -> "v" | J; J -> T O T; O -> | "s";"#;
    check(rules, &[("v v v v", "5", 1.0, 1.0), ("v v v v v", "14", 1.0, 1.0)]);
}

#[test]
fn a_count_can_pass_128_bits() {
    let input = ["n"; 101].join("+");
    let forest = parser(r#"E -> E "+" E | "n";"#).parse(&input).unwrap();
    let catalan_100 = "896519947090131496687170070074100632420837521538745909320";
    assert_eq!(forest.count().to_string(), catalan_100);
}

#[test]
fn a_weighted_empty_rule() {
    check(r#"S -> "a" O; O -> "b" [0.6] | [0.4];"#, &[("a", "1", 0.4, 0.4)]);
}

#[test]
fn products_too_small_for_a_float_keep_their_order() {
    let parser = parser(
        r#"%algebra product;
        S -> P [0.5] | Q [0.5]; P -> "a" P [1e-10] | "z"; Q -> "a" Q [2e-10] | "z";"#,
    );
    let input = "a ".repeat(40) + "z";
    let forest = parser.parse(&input).unwrap();
    assert!(forest.best().to_string().starts_with("(S (Q a"));
    assert_close(forest.log_degree(), -894.001297);
    assert!(forest.degree() > 0.0);
}

#[test]
fn a_span_leaves_out_the_blank_before_an_empty_child() {
    let parser = parser(r#"S -> "[" G "]"; G -> "c" O; O -> "d" | ;"#);
    let tree = parser.parse_best("[ c ]").unwrap();
    let group = tree.root().children().nth(1).unwrap();
    assert_eq!((group.symbol(), group.span()), ("G", 2..3));
}

#[test]
fn expected_tokens_are_not_the_merged_lookaheads() {
    let rejection = parser(r#"S -> T "!"; T -> "a" | "[" T "]";"#).parse("[ a").unwrap_err();
    let expected: Vec<_> = rejection.expected().map(|token| token.name().to_owned()).collect();
    assert_eq!(expected, ["]"]);
}

#[test]
fn a_nonassociative_operator_does_not_chain() {
    let parser = parser(r#"%nonassoc "~"; E -> E "~" E | "n";"#);
    assert_eq!(parser.parse("n ~ n ~ n").unwrap_err().tokens_parsed(), 3);
}

#[test]
fn a_precedence_that_settles_nothing_is_a_warning() {
    let grammar = flalr_gen::Grammar::from_text(r#"%left "+"; E -> E Op E | "n"; Op -> "+";"#);
    let compiled = grammar.unwrap().compile().unwrap();
    let [warning] = compiled.warnings() else { panic!("{:?}", compiled.warnings()) };
    assert!(warning.message().contains("settles no"), "{warning}");
}

#[test]
fn what_could_match_nothing_for_ever_is_refused() {
    let grammars = [(r#"%token run = r"a*"; S -> run;"#, "nothing"), (r#"S -> ("a"?)*;"#, "empty")];
    for (text, reason) in grammars {
        let error = flalr_gen::Grammar::from_text(text).and_then(|g| g.parser()).err().unwrap();
        assert!(error.to_string().contains(reason), "{error}");
    }
}

#[test]
fn a_keyword_is_reserved_unless_it_is_soft() {
    let rules = r#"%token name = r"[a-z]+"; S -> "let" name;"#;
    let message = parser(rules).parse("let let").unwrap_err().to_string();
    assert!(message.contains("let") && message.contains("reserved"), "{message}");
    let soft = parser(&format!(r#"%soft "let"; {rules}"#));
    assert_eq!(soft.parse_best("let let").unwrap().to_string(), "(S let (name let))");
}

#[test]
fn a_text_that_is_two_tokens_has_two_parses() {
    let parser = parser(r#"%token A = r"h" [0.4]; %token B = r"h" [0.6]; S -> A | B;"#);
    let trees: Vec<_> = parser.parse("h").unwrap().trees().map(|tree| tree.to_string()).collect();
    assert_eq!(trees, ["(S (B h))", "(S (A h))"]);
}

#[test]
fn a_million_levels_are_parsed_printed_and_dropped_on_a_small_stack() {
    const DEPTH: usize = 1_000_000;
    let parser = parser(r#"E -> "(" E ")" | "n";"#);
    let work = move || {
        let input = "(".repeat(DEPTH) + "n" + &")".repeat(DEPTH);
        let forest = parser.parse(&input).unwrap();
        assert_eq!(forest.count().to_u64(), Some(1));
        let brackets = r#"(E "(" "#.repeat(DEPTH) + "(E n)" + &r#" ")")"#.repeat(DEPTH);
        assert!(forest.best().to_string() == brackets);
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(work).unwrap().join().unwrap();
}
