//! Small grammars with known answers, and long inputs.

use flalr_runtime::{Algebra, Limit, Limits, Parser, Reason};
use flalr_tests::{assert_close, parser};

use super::AGREEMENT;

/// The number of parses and the degree, which `parse_best` must share.
#[track_caller]
fn answer(parser: &Parser, text: &str) -> (u64, f64) {
    let forest = parser.parse(text).ok();
    assert_eq!(parser.parse_best(text).ok(), forest.as_ref().map(|forest| forest.best()));
    forest.map_or((0, 0.0), |forest| (forest.count().to_u64().unwrap(), forest.degree()))
}

fn counts<const N: usize>(grammar: &str, texts: [&str; N]) -> [u64; N] {
    let parser = parser(grammar);
    texts.map(|text| answer(&parser, text).0)
}

#[test]
fn agreement_with_a_graded_mistake() {
    for algebra in [Algebra::Min, Algebra::Product] {
        let parser = parser(AGREEMENT).algebra(algebra);
        assert_eq!(answer(&parser, "the dog sees the dogs"), (1, 1.0));
        assert_eq!(answer(&parser, "the dogs see"), (1, 1.0));
        assert_eq!(answer(&parser, "the dog see"), (0, 0.0));
        assert_eq!(answer(&parser, "the dogs sees"), (1, 0.3));
    }
    let tree = parser(AGREEMENT).parse_best("the dogs sees").unwrap();
    let [mistake] = &tree.mistakes()[..] else { panic!("{tree}") };
    assert_eq!((mistake.span(), mistake.message()), (9..13, Some("the verb should be plural")));
    assert_eq!(mistake.rule().unwrap().to_string(), "V -> Vsg / Npl _");
}

#[test]
fn a_context_is_a_phrase_of_the_same_tree() {
    let parser = parser(r#"%words; S -> A X | B X; A -> "a"; B -> "a"; X -> "x" / A _;"#);
    assert_eq!(answer(&parser, "a x"), (1, 1.0));
    assert_eq!(parser.parse_best("a x").unwrap().to_string(), "(S (A a) (X x))");
}

/// Grammars 9 and 10 of Peters and Ritchie's paper: agreement by more symbols, and by contexts.
#[test]
fn contexts_accept_what_the_multiplied_grammar_does() {
    let lexicon = r#"Det -> "the"; Nsg -> "dog"; Npl -> "dogs"; Vsg -> "sees"; Vpl -> "see";"#;
    let multiplied = parser(&format!(
        "%words; S -> NPsg VPsg | NPpl VPpl; NPsg -> Det Nsg; NPpl -> Det Npl;
         VPsg -> Vsg | Vsg NP; VPpl -> Vpl | Vpl NP; NP -> NPsg | NPpl; {lexicon}"
    ));
    let by_context = parser(&format!(
        "%words; S -> NP VP; NP -> Det N; N -> Nsg | Npl; VP -> V | V NP;
         V -> Vsg / Nsg _ | Vpl / Npl _; {lexicon}"
    ));
    let (mut texts, mut accepted) = (vec![String::new()], 0);
    for _ in 0..5 {
        let words = ["the", "dog", "dogs", "sees", "see"];
        texts = texts.iter().flat_map(|text| words.map(|word| format!("{text} {word}"))).collect();
        for text in &texts {
            let is_sentence = multiplied.parse(text).is_ok();
            assert_eq!(by_context.parse(text).is_ok(), is_sentence, "{text}");
            accepted += usize::from(is_sentence);
        }
    }
    assert_eq!(accepted, 6);
}

#[test]
fn a_phrase_around_the_node_is_not_its_context() {
    assert_eq!(counts(r#"S -> A; A -> "a" E; E -> / A _;"#, ["a"]), [0]);
    assert_eq!(counts(r#"S -> A E; A -> "a"; E -> / A _;"#, ["a"]), [1]);
    assert_eq!(counts(r#"S -> A; A -> E "a"; E -> / _ A;"#, ["a"]), [0]);
    assert_eq!(counts(r#"S -> E A; A -> "a"; E -> / _ A;"#, ["a"]), [1]);
}

#[test]
fn the_symbols_of_a_context_may_lie_at_any_depth_with_empty_phrases_between() {
    let grammar = r#"S -> P E Q; P -> "p" A | "p" "a" "a"; Q -> B E X C; E -> ;
        A -> "a"; B -> "b"; C -> "c" D; D -> "d" | "e"; X -> "x" / "p" A B _ "c" "d";"#;
    assert_eq!(counts(grammar, ["pabxcd", "paabxcd", "pabxce"]), [1, 0, 0]);
}

#[test]
fn a_rule_in_a_group_may_have_a_context() {
    let parser = parser(r#"S -> ("a" | "b" / "a" _ | "b" / _ "c" [0.5] | "c")+;"#);
    assert_eq!(
        ["abc", "bc", "abb"].map(|text| answer(&parser, text)),
        [(1, 1.0), (1, 0.5), (0, 0.0)]
    );
    assert_eq!(
        parser.parse("abb").unwrap_err().to_string(),
        r#"line 1, column 3: the part "b" of S lacks the context `"a" _` or `_ "c"`"#
    );
}

#[test]
fn the_best_tree_without_contexts_may_be_inadmissible() {
    let parser = parser(r#"S -> A X | B X [0.4]; A -> "a"; B -> "a"; X -> "x" / B _;"#);
    assert_eq!(answer(&parser, "ax"), (1, 0.4));
}

#[test]
fn a_sum_is_over_the_admissible_trees() {
    let grammar = r#"%algebra sum; S -> A X [0.5] | B X [0.3] | C X [0.2];
        A -> "a"; B -> "a"; C -> "a"; X -> "x" / A _ | "x" / "a" _ "!" | "x" / B _ [0.5];"#;
    assert_close(parser(grammar).parse("ax").unwrap().degree(), 0.5 + 0.3 * 0.5);
}

#[test]
fn a_rejection_names_the_phrase_and_its_contexts() {
    let rejection = parser(AGREEMENT).parse("the dog\n  see the dog").unwrap_err();
    let unmet = rejection.unmet_context().unwrap();
    assert_eq!((rejection.reason(), rejection.tokens_parsed()), (Reason::UnmetContext, 5));
    assert_eq!((unmet.symbol(), unmet.span()), ("V", 10..13));
    assert_eq!(unmet.contexts().collect::<Vec<_>>(), ["Npl _"]);
    assert_eq!(rejection.to_string(), r#"line 2, column 3: the V "see" lacks the context `Npl _`"#);

    let switched_off = parser(AGREEMENT).min_degree(0.5).parse("the dogs sees").unwrap_err();
    assert_eq!(format!("{switched_off:#}"), r#"the V "sees" lacks the context `Nsg _`"#);
}

#[test]
fn the_blame_does_not_fall_on_a_misreading() {
    let grammar =
        r#"S -> A X Y | B X Y [0.5]; A -> "a"; B -> "a"; X -> "x" / B _; Y -> "y" / A _;"#;
    let rejection = parser(grammar).parse("axy").unwrap_err();
    assert_eq!(rejection.unmet_context().unwrap().symbol(), "Y");
}

#[test]
fn there_may_be_more_contexts_than_bits_in_a_word() {
    let words: Vec<_> = (0..100).map(|number| format!("\"w{number}\"")).collect();
    let twin = |number: usize| format!("\"x\" / {0} _ {0} [0.{1:02}1]", words[number], number);
    let twins: Vec<_> = (0..99).map(twin).collect();
    for ambiguity in ["", "| V"] {
        let (words, twins) = (words.join(" | "), twins.join(" | "));
        let grammar =
            format!("%words; S -> W X W; W -> {words} {ambiguity}; V -> {words}; X -> {twins};");
        let (parser, count) = (parser(&grammar), if ambiguity.is_empty() { 1 } else { 4 });
        assert_eq!(answer(&parser, "w0 x w0"), (count, 0.001));
        assert_eq!(answer(&parser, "w98 x w98"), (count, 0.981));
        assert_eq!(answer(&parser, "w98 x w0"), (0, 0.0));
        assert_eq!(answer(&parser, "w99 x w99"), (0, 0.0));
    }
}

/// Every binary tree over the `a`s is a parse. The context allows only the one that leans left.
#[test]
fn one_tree_is_found_among_astronomically_many() {
    let parser = parser(r#"S -> "^" T; T -> T T / "^" _ | "a";"#);
    assert_eq!(answer(&parser, &format!("^{}", "a".repeat(40))), (1, 1.0));
}

#[test]
fn deep_input_needs_no_stack() {
    let depth = 20_000;
    let text = format!("{}n{}", "(".repeat(depth), ")".repeat(depth));
    let on_a_small_stack = move || {
        for (core, count) in [(r#""n""#, 1), (r#""n" | N"#, 2)] {
            let rules = format!(r#"E -> "(" E C | {core}; N -> "n"; C -> ")" / E _;"#);
            assert_eq!(answer(&parser(&rules), &text), (count, 1.0));
        }
    };
    std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(on_a_small_stack)
        .unwrap()
        .join()
        .unwrap();
}

/// Each of twelve contexts may hold or not, whatever the others do: 4096 states at one place.
#[test]
fn splitting_the_forest_stays_under_its_limit() {
    let layers = (0..12).map(|n| {
        let below = format!("L{}", n + 1);
        format!(r#"L{n} -> {below} | M{n}; M{n} -> {below}; X -> "x" / M{n} _;"#)
    });
    let parser = parser(&format!(r#"S -> L0 X; {} L12 -> "a";"#, layers.collect::<String>()));
    assert_eq!(answer(&parser, "ax"), (4095, 1.0));
    let mut limits = Limits::default();
    limits.forest_bytes = 100_000;
    let rejection = parser.limits(limits).parse("ax").unwrap_err();
    assert_eq!(rejection.limit(), Some(Limit::ForestBytes(100_000)));
}

#[test]
fn permutations_and_repairs_honour_contexts() {
    let parser = parser(AGREEMENT);
    let orders = parser.permutations("see the dog the dogs").unwrap();
    let accepted: Vec<_> =
        orders.filter(|order| order.is_accepted()).map(|it| it.to_string()).collect();
    assert_eq!(accepted, ["the dogs see the dog"]);

    let repair = parser.parse("the dog see").unwrap_err().repair().unwrap();
    assert!(["the dog sees", "the dogs see"].contains(&repair.text()), "{}", repair.text());
}

#[test]
fn a_language_that_only_contexts_make_empty_draws_a_warning() {
    let warnings = |text: &str| {
        let grammar = flalr_gen::Grammar::from_text(text).unwrap();
        let located =
            |it: &flalr_gen::Warning| (it.location().unwrap().line, it.message().to_owned());
        grammar.warnings().iter().map(located).collect::<Vec<_>>()
    };
    assert_eq!(warnings(AGREEMENT), []);
    let empty = "S -> A B;\nA -> \"a\" / B _; B -> \"b\";";
    assert_eq!(warnings(empty), [(1, "contexts leave `S` no sentence".into())]);
    assert_eq!(parser(empty).parse("ab").unwrap_err().reason(), Reason::UnmetContext);
    assert_eq!(
        warnings("S -> \"a\"\n| \"b\" / \"c\" _;"),
        [(2, "this context never holds: no rule puts a `\"c\"` in a tree".into())]
    );
}
