//! `%prefer`. The tests of the driver and of contexts also hold it to the oracle.

use flalr_gen::Grammar;
use flalr_runtime::{Algebra, Parser};
use flalr_tests::{
    oracle::{preference, random::Shape},
    parser,
    property::for_grammars,
};
use flalr_toolkit::{
    Engine, EngineParser, FuzzyAutomaton, NormalForm, Transform, TreeChecker, expand_contexts,
};

const PREFERS_B: &str = r#"S -> A | B %prefer 1; A -> "x"; B -> "x";"#;

fn best(parser: &Parser, text: &str) -> String {
    let (forest, tree) = (parser.parse(text).unwrap(), parser.parse_best(text).unwrap());
    assert_eq!(forest.best(), tree);
    assert_eq!(forest.trees().next().unwrap(), tree);
    tree.to_string()
}

fn fault(grammar: &str) -> String {
    Grammar::from_text(grammar).unwrap_err().to_string()
}

#[test]
fn it_ranks_below_degree_and_above_size() {
    let rules = r#"S -> "x" | A %prefer 2 | B %prefer 9 [0.9] | C %prefer -1;
                   A -> C %prefer -1; B -> "x"; C -> "x";"#;
    for algebra in [Algebra::Min, Algebra::Product, Algebra::Sum] {
        let forest = parser(rules).algebra(algebra).parse("x").unwrap();
        let listed: Vec<_> = forest.trees().map(|tree| format!("{tree:?}")).collect();
        assert_eq!(listed, ["1 (S (A (C x)))", "1 (S x)", "1 (S (C x))", "0.9 (S (B x))"]);
        assert!(forest.best().mistakes().is_empty());
    }
}

#[test]
fn it_counts_at_each_turn_of_a_repeat() {
    let rules = r#"S -> Word+ ("in" Word %prefer 1)*; Word -> "a" | "in";"#;
    assert_eq!(best(&parser(rules), "a in a in a"), "(S (Word a) in (Word a) in (Word a))");
    let rules = r#"S -> (A | B %prefer -1) (A %prefer -1 | B); A -> "x"; B -> "x";"#;
    assert_eq!(best(&parser(rules), "x x"), "(S (A x) (B x))");
}

#[test]
fn it_stands_on_either_side_of_prec_and_is_written_back() {
    for markers in ["%prec P %prefer 1_000", "%prefer +1000 %prec P"] {
        let rules = format!(r#"%left P; S -> A | B {markers} [1.0]; A -> "x"; B -> "x";"#);
        let written = Grammar::from_text(&rules).unwrap().to_flalr();
        assert!(written.contains("%prefer 1000"), "{written}");
        assert_eq!(best(&parser(&written), "x"), "(S (B x))");
    }
    assert!(Grammar::from_text(PREFERS_B).unwrap().to_yacc().contains("// %prefer 1"));
}

#[test]
fn the_extremes_add_up_without_overflow() {
    let rules = r#"S -> (A %prefer 2147483646 | B %prefer 2147483647 | "x" %prefer -2147483648)+;
                   A -> "x"; B -> "x";"#;
    assert_eq!(best(&parser(rules), "x x x"), "(S (B x) (B x) (B x))");
}

#[test]
fn of_twins_the_degree_decides_and_then_the_preference() {
    let rules = r#"S -> "x" [0.5, "first"] | "x" %prefer 1 [0.5, "preferred"]
                      | "x" %prefer 1 [0.5, "later"] | "x" %prefer 2 [0.4, "worse"];"#;
    let forest = parser(rules).parse("x").unwrap();
    assert_eq!(forest.count(), 1);
    assert_eq!(forest.best().mistakes()[0].message(), Some("preferred"));
}

#[test]
fn misuse_is_told_with_its_place() {
    for number in ["", "0.5", "high", "\"1\"", "2147483648"] {
        let fault = fault(&format!("S -> \"x\" %prefer {number};"));
        assert!(fault.contains("expected a whole number after `%prefer`"), "{fault}");
    }
    assert!(fault(r#"S -> "x" %prefer 1 %prefer 2;"#).contains("a second `%prefer`"));
    let cycle = fault("S -> S Gap | \"x\";\nGap -> %prefer 3;");
    assert!(cycle.contains("a cycle can repeat the `%prefer 3` of `Gap ->`"), "{cycle}");
    assert!(cycle.contains("<grammar>:2:8"), "{cycle}");
    let twin = fault(r#"S -> A "y"; A -> "x" | A / _ "y" | A %prefer 1 [0.5];"#);
    assert!(twin.contains("a cycle can repeat"), "{twin}");
}

#[test]
fn just_the_preferences_that_a_cycle_can_repeat_are_refused() {
    let mut tally = [0; 2];
    for_grammars(Shape::PLAIN, 400, |grammar, rng| {
        let mut grammar = grammar.clone();
        preference::scatter(rng, &mut grammar);
        let repeatable = preference::repeatable(&grammar);
        let is_wrong = repeatable.iter().any(|&rule| grammar.rules[rule].preference > 0);
        assert_eq!(Grammar::from_text(&grammar.to_string()).is_err(), is_wrong, "{grammar}");
        tally[usize::from(is_wrong)] += usize::from(!repeatable.is_empty());
    });
    assert!(tally.iter().all(|&grammars| grammars >= 30), "{tally:?}");
}

#[test]
fn the_toolkit_honours_it_or_refuses_it_by_name() {
    let grammar = Grammar::from_text(PREFERS_B).unwrap();
    assert_eq!(EngineParser::new(&grammar).unwrap().engine(), Engine::Glr);
    for engine in [Engine::Cyk, Engine::Descent, Engine::Greibach] {
        let refusal = EngineParser::with_options(&grammar, &engine.into()).unwrap_err();
        assert!(refusal.to_string().contains("cannot honour `%prefer`"), "{refusal}");
    }
    for form in [NormalForm::Chomsky, NormalForm::Greibach] {
        let refusal = Transform::to(form).apply(&grammar).unwrap_err();
        assert!(refusal.to_string().contains("cannot honour `%prefer`"), "{refusal}");
    }
    assert!(TreeChecker::new(&grammar).unwrap().check("(S (A x))").is_ok());

    let any = FuzzyAutomaton::new().start(0, 1.0).transition(0, "x", 0, 1.0).accept(0, 1.0);
    assert_eq!(best(&any.intersect(&grammar).unwrap().parser().unwrap(), "x"), "(S (B x))");

    let rules = r#"S -> X X; X -> A | B | B / "x" _ %prefer 1; A -> "x"; B -> "x";"#;
    let grammar = Grammar::from_text(rules).unwrap();
    for grammar in [expand_contexts(&grammar).unwrap(), grammar] {
        assert_eq!(best(&grammar.parser().unwrap(), "x x"), "(S (X (A x)) (X (B x)))");
    }
}
