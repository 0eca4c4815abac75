//! Which splits of a text are parses.

use flalr_runtime::{Algebra, Limit, Limits};

use super::{REJECTED, parser, pieces, splits};

#[test]
fn a_free_value_runs_to_the_end_of_its_line() {
    let ini = parser(r#"%skip r"[ \t]+"; %token Value = r"[^\n]+"; S -> (Name "=" Value? "\n")*;"#);
    assert_eq!(splits(&ini, "name = Bob Smith\nnote =\n"), ["name|=|Bob Smith|\n|note|=|\n"]);
}

#[test]
fn the_grammar_says_where_angle_brackets_end() {
    let rust = parser(
        r#"S -> "let" Name ":" T "=" E; T -> Name | Name "<" T ">"; E -> Name | E ">>" Name;"#,
    );
    assert_eq!(splits(&rust, "let a: V<V<u8>>= b >> c"), ["let|a|:|V|<|V|<|u8|>|>|=|b|>>|c"]);
    for wrong in ["let a: T = b > > c", "leta: T = b", "let let: T = b"] {
        assert_eq!(splits(&rust, wrong), REJECTED, "{wrong}");
    }
}

#[test]
fn a_regex_stands_beside_a_division() {
    let js = parser(r#"%token Regex = r"/[^/\n]+/"; E -> E "/" A | A; A -> Name | Regex;"#);
    assert_eq!(splits(&js, "a / b / /c d/"), ["a|/|b|/|/c d/"]);
}

#[test]
fn tight_tokens_keep_the_blanks_of_a_string() {
    let strings = parser(
        r##"%token Text = r#"[^"$]+"#;
        E -> Name | E ">>" Name | "new" Type | "\"" (~Text | ~"${" E "}")* ~"\"";
        Type -> Name | Name "<" Type ">";"##,
    );
    assert_eq!(splits(&strings, r#" " hi ${ a >> b } " "#), [r#""| hi |${|a|>>|b|}| |""#]);
    let tree = strings.parse_best(r#""x""#).unwrap();
    assert_eq!(tree.to_string(), r#"(E "\"" (Text x) "\"")"#);
}

#[test]
fn a_literal_may_touch_a_number_but_not_a_name() {
    let times = parser(r#"S -> "at" Number ("am" | "pm"); %token Number = r"[0-9]+";"#);
    assert_eq!(splits(&times, "at 3pm"), ["at|3|pm"]);
    assert_eq!(splits(&times, "at 3 pm"), ["at|3|pm"]);
    assert_eq!(splits(&times, "at3 pm"), REJECTED);
}

#[test]
fn a_tight_token_allows_nothing_before_it() {
    let tags = parser(r#"Term -> "-" ~Name | Name;"#);
    assert_eq!(splits(&tags, "-tag"), ["-|tag"]);
    assert_eq!(splits(&tags, "- tag"), REJECTED);
}

#[test]
fn only_a_tight_token_follows_a_cut_literal() {
    let compounds = parser(r#"S -> "keuken" ~"lamp" | "hal" "lamp";"#);
    assert_eq!(splits(&compounds, "keukenlamp"), ["keuken|lamp"]);
    assert_eq!(splits(&compounds, "hallamp"), REJECTED);
    assert_eq!(splits(&compounds, "keukenlampen"), REJECTED);
}

#[test]
fn every_split_is_a_parse() {
    let c = r#"E -> E "&&" U | E "&" U | U; U -> Name | "&" U;"#;
    assert_eq!(parser(c).parse("a && b").unwrap().count(), 2);
    let guarded = c.replace(r#""&""#, r#"r"&(?!&)""#);
    assert_eq!(splits(&parser(&guarded), "a && b"), ["a|&&|b"]);
}

#[test]
fn a_token_keeps_a_shorter_match_only_if_it_is_better() {
    let rules = r#"%skip; %token T = "1" | "12" [0.5] | "123" [0.5]; S -> T r"[0-9]+";"#;
    assert_eq!(splits(&parser(rules), "1234"), ["1|234", "123|4"]);
}

#[test]
fn only_literals_of_correct_input_are_reserved() {
    let rules = r#"%token "goto"; %soft "as"; S -> Name | "if" "as" | "iff" "as" [0.5];"#;
    for (name, is_free) in [("if", false), ("goto", false), ("as", true), ("iff", true)] {
        assert_eq!(parser(rules).parse(name).is_ok(), is_free, "{name}");
        assert!(parser(&format!("%soft *; {rules}")).parse(name).is_ok(), "{name}");
    }
}

#[test]
fn a_graded_skip_may_be_taken_or_not() {
    let filler = parser(r#"%skip r"\s+" | "um" [0.8, "filler"]; S -> "say" Name*;"#);
    let forest = filler.clone().algebra(Algebra::Product).parse("um say um hi um").unwrap();
    let trees: Vec<_> = forest.trees().map(|tree| (pieces(&tree), tree.mistakes().len())).collect();
    assert_eq!(
        (trees.len(), &trees[0], &trees[3]),
        (4, &("say|um|hi|um".into(), 1), &("say|hi".into(), 3))
    );
    assert_eq!(forest.best().mistakes()[0].span(), 0..2);
    assert_eq!(splits(&filler, "umsay"), REJECTED);
}

#[test]
fn a_typo_is_read_beside_free_text() {
    let player = parser(r#"%token Title = r".+"; S -> "play" Title | "stop";"#).typo_degree(0.5);
    let tree = player.parse_best("plya hey jude").unwrap();
    assert_eq!((pieces(&tree), tree.degree()), ("plya|hey jude".into(), 0.5));
    assert_eq!(tree.mistakes()[0].to_string(), r#"a typo for "play""#);
    assert_eq!(player.parse("play hey").unwrap().count(), 1);
}

#[test]
fn text_without_a_choice_never_leaves_the_plain_loop() {
    let rules = r#"%token Number = r"[0-9]+(\.[0-9]+)?"; %skip r"\s+" | nested("/*", "*/");
        S -> ("if" E | "iffy" | Name "=" E)*; E -> A | E ("==" | "/" | ".." | ".") A; A -> Name | Number;"#;
    let text = "if a == 1.5 / b iffy iffier = 1..2 /* a /* b */ */ x = y.z";
    assert_eq!(parser(rules).parse(text).unwrap().gear_changes(), 0);
}

#[test]
fn overlapping_long_matches_find_their_own_ends() {
    let rules = r#"%skip; %token Tail = r"[a-z]*!"; S -> r"[a-z]"* Tail "?"*;"#;
    let text = format!("{}!?", "a".repeat(300));
    assert_eq!(
        flalr_tests::parser(&format!("%lexer dynamic; {rules}")).parse(&text).unwrap().count(),
        301
    );
}

#[test]
fn a_lattice_that_explodes_stops_at_a_limit() {
    let mut limits = Limits::default();
    limits.forest_bytes = 1 << 20;
    let anything = flalr_tests::parser(r#"%lexer dynamic; %skip r"." [0.5]; S -> "a"*;"#);
    let rejection = anything.limits(limits).parse(&"a".repeat(100_000)).unwrap_err();
    assert_eq!(rejection.limit(), Some(Limit::ForestBytes(1 << 20)));
}
