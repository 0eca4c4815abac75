//! What precedence and `%expect` do to a parser.

use flalr_gen::Method;

use super::{METHODS, NOT_LALR, counts, grammar, parser, tables};

#[test]
fn each_associativity_leaves_its_parses() {
    let cases = [
        ("left", &["(E (E (E n) ~ (E n)) ~ (E n))"][..]),
        ("right", &["(E (E n) ~ (E (E n) ~ (E n)))"]),
        ("nonassoc", &[]),
        ("precedence", &["(E (E (E n) ~ (E n)) ~ (E n))", "(E (E n) ~ (E (E n) ~ (E n)))"]),
    ];
    for method in METHODS {
        for (directive, expected) in cases {
            let parser =
                parser(&grammar(&format!(r#"%{directive} "~"; E -> E "~" E | "n";"#), method));
            let trees = parser
                .parse("n ~ n ~ n")
                .map(|it| it.trees().map(|it| it.to_string()).collect::<Vec<_>>());
            assert_eq!(trees.unwrap_or_default(), expected, "%{directive} by {method}");
            assert_eq!(parser.tables().automaton.is_pruned, directive != "precedence");
        }
    }
}

#[test]
fn nonassoc_overrides_the_other_reductions_in_its_cell() {
    let grammar = grammar(r#"%nonassoc "~"; E -> E "~" E | E "~" F | "n"; F -> E;"#, Method::Lalr);
    assert!(tables(&grammar).to_string().contains("error, which overrides reduce 3"));
    assert!(parser(&grammar).parse("n ~ n").is_ok());
    assert_eq!(parser(&grammar).parse("n ~ n ~ n").unwrap_err().tokens_parsed(), 3);
}

#[test]
fn states_that_precedence_cuts_off_are_dropped() {
    let rules = r#"S -> A "x" | "a" "x" "y" "z"; A -> "a";"#;
    assert_eq!(counts(&grammar(rules, Method::Lalr)), [8, 1, 0]);
    let pruned = grammar(&format!(r#"%left "a" "x"; {rules}"#), Method::Lalr);
    assert_eq!(counts(&pruned), [5, 0, 0]);
    assert!(parser(&pruned).parse("a x").is_ok() && parser(&pruned).parse("a x y z").is_err());
}

#[test]
fn a_declaration_that_settles_nothing_draws_a_warning() {
    let text = "%left \"+\";\n%left \"*\";\nE -> E Op E | \"-\" E %prec \"*\" | E \"*\" | \"n\"; Op -> \"+\";";
    let idle = |text: &str| {
        let compiled = grammar(text, Method::Lalr).compile().unwrap();
        let idle = compiled.warnings().iter().filter(|it| it.message().contains("settles nothing"));
        idle.map(|warning| warning.location().unwrap().line).collect::<Vec<_>>()
    };
    assert_eq!(idle(text), [0; 0]);
    assert_eq!(idle(&text.replace(" %prec \"*\"", "")), [1, 2]);
}

#[test]
fn expect_holds_the_total_of_both_kinds() {
    let compile =
        |count, method| grammar(&format!("%expect {count};{NOT_LALR}"), method).compile().map(drop);
    assert!(compile(2, Method::Lalr).is_ok() && compile(0, Method::Lr1).is_ok());
    assert!(compile(2, Method::Lr1).is_err());
    insta::assert_snapshot!(compile(1, Method::Lalr).unwrap_err());
}
