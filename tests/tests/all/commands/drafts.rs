//! Grammars made of Rust values.

use flalr_gen::{Draft, Grammar, Term};

use super::{best, count};

#[test]
fn values_give_the_grammar_that_the_text_does() {
    let [a, b] = ["a", "b"].map(Term::literal);
    let mut draft = Draft::new("%lexer dynamic; // with no line break");
    draft
        .rule("S", Term::sequence([a.clone().optional(), Term::name("N").tight().zero_or_more()]))
        .rule("S", Term::choice([b.clone(), Term::name("T")]).prefer(-2).mistake(0.5, "odd \"b\""))
        .rule(
            "T",
            Term::any_order([Term::sequence([a.clone(), a.clone()]), b.clone().one_or_more()]),
        )
        .rule("T", Term::sequence([a.degree(0.5).degree(1e-7), Term::sequence([]), b]))
        .token("N", Term::choice([Term::pattern("[0-9\"]+"), Term::literal("O").degree(0.1)]))
        .skip(Term::choice([]));
    let text = r##"%lexer dynamic; %token N = r#"[0-9"]+"# | "O" [0.1]; %skip;
        S -> "a"? ~N* | "b" %prefer -2 [0.5, "odd \"b\""] | T %prefer -2 [0.5, "odd \"b\""];
        T -> ("a" "a" & "b"+) | (("a" [0.5]) [1e-7]) "b";"##;
    assert_eq!(draft.grammar().unwrap().to_flalr(), Grammar::from_text(text).unwrap().to_flalr());
}

#[test]
fn data_stays_text_whatever_it_holds() {
    let data = [
        r#""; S -> "x"#,
        "\\",
        "a\"#b",
        "/*",
        "//",
        "r\"x\"",
        ".*",
        "\r",
        "\0",
        "_",
        "as",
        "r",
        "%",
        "é",
        "\u{feff}",
        "nested",
        "{",
        "'",
    ];
    for text in data {
        let mut draft = Draft::new("%skip;");
        draft.rule("S", Term::sequence([Term::name(text), Term::literal("!")]));
        draft.rule(text, Term::literal(text).mistake(0.5, text));
        let parser = draft.grammar().unwrap().parser().unwrap();
        let input = format!("{text}!");
        let mistake = &parser.parse_best(&input).unwrap().mistakes()[0];
        assert_eq!((mistake.symbol(), mistake.message()), (text, Some(text)));
        assert_eq!(best(&parser, "x"), None);
    }
}

#[test]
fn an_empty_choice_matches_nothing() {
    let mut draft = Draft::new(r#"S -> "a" | "b" Rule | "c" Token;"#);
    draft.rule("Rule", Term::choice([])).token("Token", Term::choice([]));
    let parser = draft.grammar().unwrap().parser().unwrap();
    assert_eq!(["a", "b", "c"].map(|text| count(&parser, text)), [1, 0, 0]);
}

#[test]
fn a_fault_is_an_error_with_its_line() {
    let error = |start, body| Draft::new(start).rule("S", body).grammar().unwrap_err();
    let undefined = error("", Term::name("Missing"));
    assert_eq!(undefined.message(), "`Missing` is not defined");
    assert!(undefined.to_string().contains("S -> Missing;"));
    assert!(error("", Term::literal("")).message().contains("can match nothing"));
    assert!(error("", Term::literal("a").degree(f64::NAN)).message().contains("a degree"));
    let deep = (0..1000).fold(Term::literal("a"), |term, _| term.optional());
    assert!(error("", deep).message().contains("nested past the limit"));
    // The literal would close the comment, and the rest of it would be a rule.
    let open = error("/*", Term::literal("*/ S -> ; //"));
    assert_eq!(open.location().unwrap().line, 1);
}
