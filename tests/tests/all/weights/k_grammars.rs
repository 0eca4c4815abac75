//! Rules whose right sides are infinite fuzzy languages.

use flalr_gen::Grammar;
use flalr_runtime::Parser;
use flalr_tests::{files::in_repository, parser};

use super::{BRACKETS, bracket_strings, degree};

/// `[ⁿ S )ⁿ S` for every `n`, with the helper in the same file.
const HIDDEN: &str = r#"
    S -> "[" S "]" S | "(" S ")" S | | "[" S S [0.1] | Mismatched S [0.9];
    Mismatched as _ -> "[" S ")" | "[" Mismatched ")";"#;

/// The same with finitely many rules.
const FINITE: &str = r#"
    S -> "[" S "]" S | "(" S ")" S | | "[" S S [0.1] | A S [0.9];
    A -> "[" A ")" [0.9] | "[" S ")" [0.9];"#;

const GREIBACH: &str = r#"
    S -> "[" S C S | "(" S F S | "[" C S | "(" F S | "[" S C | "(" S F | "[" C | "(" F
       | "[" S F S [0.9] | "[" F S [0.9] | "[" S F [0.9] | "[" F [0.9]
       | "[" S S [0.1] | "[" S [0.1] | "[" [0.1];
    C -> "]";
    F -> ")";"#;

/// The same language as [`HIDDEN`], from a grammar of its own.
fn spliced() -> Parser {
    Grammar::load(in_repository("tests/grammars/spliced/brackets.flalr")).unwrap().parser().unwrap()
}

#[test]
fn each_form_of_the_bracket_grammar_gives_the_same_degrees() {
    let (original, others) =
        (parser(BRACKETS), [spliced(), parser(HIDDEN), parser(FINITE), parser(GREIBACH)]);
    for input in bracket_strings(5).chain(["[[[))]".into(), "[()[)]".into()]) {
        let wanted = degree(&original, &input);
        assert_eq!(others.each_ref().map(|other| degree(other, &input)), [wanted; 4], "{input}");
    }
}

#[test]
fn the_greibach_grammar_has_its_known_degrees() {
    let parser = parser(GREIBACH);
    assert_eq!(["[", "[()]", "[[]"].map(|input| degree(&parser, input)), [0.1, 1.0, 0.1]);
}

#[test]
fn an_infinite_right_side_is_one_node_and_one_mistake() {
    for parser in [spliced(), parser(HIDDEN)] {
        let tree = parser.parse_best("[[[))]").unwrap();
        assert_eq!(tree.to_string(), r#"(S "[" (S "[" "[" (S) ")" ")" (S)) "]" (S))"#);
        assert_eq!((tree.degree(), tree.mistakes().len()), (0.9, 1));
    }
}

#[test]
fn a_regular_right_side_has_degrees_inside_it() {
    let parser = parser(r#"%algebra product; S -> "a" ("," "a" | "a" [0.5])* ("." | [0.9]);"#);
    let tree = parser.parse_best("a a , a a").unwrap();
    assert_eq!((tree.to_string().as_str(), tree.degree()), ("(S a a , a a)", 0.225));
}
