//! `nested(…)`.

use super::{fault, pieces};

const COMMENTS: &str =
    r#"%skip r"\s+" | nested("/*", "*/"); %token Name = r"[a-z]+"; S -> (Name | "/" | "*")*;"#;

#[test]
fn it_runs_to_the_closer_that_balances_its_opener() {
    for (text, wanted) in [
        ("a /* b /* c */ d */ e", "a|e"),
        ("a /**/ b /*/**//**/*/ c", "a|b|c"),
        ("/* é */ a */", "a|*|/"),
        // Delimiters do not share characters.
        ("/*/ a */ b", "b"),
        ("/* a */* b", "*|b"),
    ] {
        assert_eq!(pieces(COMMENTS, text).unwrap(), wanted, "{text}");
    }
}

#[test]
fn it_does_not_match_without_that_closer() {
    assert_eq!(pieces(COMMENTS, "a /* b /* c */ d").unwrap(), "a|/|*|b|d");
    assert_eq!(pieces(r#"%token C = nested("(", ")"); S -> C*;"#, "(()) (()"), Err(5));
}

#[test]
fn where_one_delimiter_starts_the_other_the_longer_is_meant() {
    let tokens = |spelling, text| pieces(&format!("%token C = {spelling}; S -> C*;"), text);
    assert_eq!(tokens(r#"nested("<", "</")"#, "<a<b</c</ <</").unwrap(), "<a<b</c</|<</");
    assert_eq!(tokens(r#"nested("<<", "<")"#, "<<a<<b<c< <<d<").unwrap(), "<<a<<b<c<|<<d<");
}

#[test]
fn delimiters_are_matched_as_literals_are() {
    let grammar = r#"%ignore_case; %token C = nested("début", ".*"); S -> C*;"#;
    let text = "DÉBUT de\u{301}but .* .* début.*";
    assert_eq!(pieces(grammar, text).unwrap(), "DÉBUT de\u{301}but .* .*|début.*");
}

#[test]
fn depth_takes_no_stack() {
    let text = ["/*".repeat(100_000), " ".into(), "*/".repeat(100_000), "a".into()].concat();
    assert_eq!(pieces(COMMENTS, &text).unwrap(), "a");
}

#[test]
fn misuse_gets_its_place_and_what_to_do() {
    for (spelling, place, wanted) in [
        (r#"nested("/*")"#, ":1:18", r#"nested("/*", "*/")"#),
        (r#"nested "/*""#, ":1:14", "expected `(`"),
        (r#"nested("(", r"\)")"#, ":1:19", "the closer is a pattern"),
        (r#"nested("", ")")"#, ":1:14", "the opener is empty"),
        (r#"nested("'", "'")"#, ":1:7", "a lazy repeat"),
    ] {
        let fault = fault(&format!("%skip {spelling}; S -> \"a\";"));
        assert!(fault.contains(place) && fault.contains(wanted), "{fault}");
    }
    assert!(fault(r#"S -> nested("(", ")");"#).contains("`%token Name = nested("));
}
