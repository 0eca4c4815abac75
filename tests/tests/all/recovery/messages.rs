//! What a rejection says to the users of a parser.

use flalr_tests::parser;

use super::LUA;

#[test]
fn a_description_replaces_the_tokens_that_only_start_its_phrase() {
    let parser = parser(
        r#"%token Name = r"[a-z]+"; %describe Expr "an expression"; %describe Name "a name";
           S -> Name "=" Expr ";" | "count" (Expr | "(" "*" ")");
           Expr -> "-"? Name | "(" Expr ")" | Expr "+" Name;"#,
    );
    for (text, said) in [
        ("a = ;", r#"unexpected ";"; expected an expression"#),
        ("count ;", r#"unexpected ";"; expected an expression or "(""#),
        (";", r#"unexpected ";"; expected a name or "count""#),
        ("a = b c", r#"unexpected "c"; expected ";" or "+""#),
    ] {
        assert_eq!(format!("{:#}", parser.parse(text).unwrap_err()), said);
    }
    assert_eq!(parser.parse("a = ;").unwrap_err().expected().count(), 3);
}

#[test]
fn a_long_list_keeps_its_closers_and_separators() {
    let said = parser(LUA).parse("f(a, b\nx = 1").unwrap_err().to_string();
    assert!(
        said.contains(r#"")""#) && said.contains(r#"",""#) && said.ends_with(" more"),
        "{said}"
    );
}

#[test]
fn a_message_has_no_advice_for_the_author_of_the_grammar() {
    let parser = parser(r#"%token Name = r"[a-z]+"; S -> "let" Name;"#);
    let said = parser.parse("let let").unwrap_err().to_string();
    assert_eq!(said, r#"line 1, column 5: "let" is reserved; expected Name"#);
}

#[test]
fn a_diagnostic_shows_the_line_or_the_part_of_it_that_matters() {
    let parser = parser(r#"S -> "é"*;"#);
    let rejection = parser.parse("é\r\n\té x é\n").unwrap_err();
    let lines = [" --> a.txt:2:4", "  |", "2 | \té x é", "  | \t  ^"];
    assert!(rejection.diagnostic().path("a.txt").to_string().lines().skip(1).eq(lines));
    let long = parser.parse(&format!("{0}\u{1b}{0}", "é".repeat(500))).unwrap_err();
    let shown =
        format!("1 | …{0}\u{fffd}{1}…\n  | {2}^", "é".repeat(60), "é".repeat(59), " ".repeat(61));
    assert!(long.diagnostic().to_string().ends_with(&shown), "{}", long.diagnostic());
}
