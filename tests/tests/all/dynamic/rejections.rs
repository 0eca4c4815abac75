//! Where a text with no parse is rejected, and what is said.

use super::parser;

#[track_caller]
fn message(rules: &str, text: &str) -> String {
    parser(rules).parse(text).unwrap_err().to_string()
}

#[test]
fn every_split_that_gets_furthest_adds_its_expected_tokens() {
    let rules = r#"S -> "<" "<" "a" | "<<" "b" | "<" "c";"#;
    assert_eq!(
        message(rules, "<<  ?"),
        r#"line 1, column 5: unknown text "?"; expected "a" or "b""#
    );
}

#[test]
fn a_cut_literal_does_not_move_the_place() {
    let rules = r#"S -> "let" Name | "let" ~"ter";"#;
    assert_eq!(message(rules, "leta"), r#"line 1, column 1: unexpected "leta"; expected "let""#);
}

#[test]
fn a_gap_before_a_tight_token_is_named() {
    assert_eq!(
        message(r#"S -> "-" ~Name;"#, "- tag"),
        r#"line 1, column 3: "tag" must follow with nothing before it; expected Name"#
    );
}

#[test]
fn a_reserved_word_is_named() {
    assert!(message(r#"S -> "if" Name;"#, "if if").contains(r#""if" is reserved"#));
}

#[test]
fn a_minimum_degree_moves_the_place_back() {
    let rules = r#"%token Weak = "!" [0.3]; S -> "(" "[" Weak | "(" ")";"#;
    let rejection = parser(rules).min_degree(0.5).parse("( [ !").unwrap_err();
    assert_eq!((rejection.span(), rejection.tokens_parsed()), (2..3, 1));
    assert_eq!(Vec::from_iter(rejection.expected().map(|token| token.name())), [")"]);
}
