//! The fix that was meant, with no training, and under `%lexer dynamic`.

use flalr_tests::parser;

use super::{LUA, PYTHON, STRICT_JSON, trees::errors};

/// Checks the repaired text, and the errors of the recovered tree.
#[track_caller]
fn check(grammar: &str, rows: &[(&str, &str, &[&str])]) {
    let parser = parser(grammar);
    for &(text, repaired, said) in rows {
        assert_eq!(parser.repair(text).unwrap().text(), repaired);
        assert_eq!(errors(&parser, text), said, "{text}");
    }
}

#[test]
fn lua_is_mended_as_it_was_meant() {
    let rows: &[(_, _, &[_])] = &[
        ("if a = b then f() end", "if a == b then f() end", &[r#"5..6 expected "==", found "=""#]),
        ("x = a != b", "x = a ~= b", &[r#"6..8 expected "~=", found "!=""#]),
        ("x = a && b", "x = a and b", &[r#"6..8 expected "and", found "&&""#]),
        ("x = a => b", "x = a >= b", &[r#"6..8 expected ">=", found "=>""#]),
        ("f(a b)", "f(a, b)", &[r#"3..3 expected ",""#]),
        (
            "fucntion f() end",
            "function f() end",
            &[r#"0..8 expected "function", found "fucntion""#],
        ),
        ("retrun a, b", "return a, b", &[r#"0..6 expected "return", found "retrun""#]),
        ("p = q.\n", "p = q.a\n", &["6..6 expected a name"]),
        ("p = q.\nx = 1", "p = q.a\nx = 1", &["6..6 expected a name"]),
        ("f(a, b\nx = 1", "f(a, b)\nx = 1", &[r#"6..6 expected ")""#]),
        ("f(g(a, b)", "f(g(a, b))", &[r#"9..9 expected ")""#]),
    ];
    check(LUA, rows);
}

#[test]
fn a_lost_closer_goes_where_the_indentation_shows() {
    let function =
        "function f(x)\n  if x then\n    g(x)\n  end\n  for i = 1, 2 do\n    g(i)\n  end\nend\n\n";
    let (parser, sound) = (parser(LUA), function.repeat(40));
    for (at, _) in sound.match_indices("end").skip(9).take(3) {
        let (before, after) = (&sound[..at], &sound[at + 3..]);
        let place = before.trim_end().len();
        let said = format!(r#"{place}..{place} expected "end""#);
        assert_eq!(errors(&parser, &format!("{before}{after}")), [said]);
    }
    let ends = Vec::from_iter(sound.match_indices("end").map(|(at, _)| at));
    for lost in [[9, 60], [11, 62], [10, 11], [2, 116]] {
        let mut text = sound.clone();
        lost.iter().for_each(|&nth| text.replace_range(ends[nth]..ends[nth] + 3, "   "));
        let places = lost.map(|nth| text[..ends[nth]].trim_end().len());
        assert_eq!(
            errors(&parser, &text),
            places.map(|at| format!(r#"{at}..{at} expected "end""#))
        );
    }
}

#[test]
fn a_string_that_is_not_closed_is_one_error() {
    let settings =
        r##"%token Name = r"[a-z]+"; %token Text = r#""[^"\n]*""#; S -> (Name "=" Text ";")*;"##;
    for (grammar, text, string) in [
        (settings, "a = \"hello, big world;\nb = \"\";", "\"hello, big world"),
        (LUA, "print('if it is the end, x)\nf()", "'if it is the end, x"),
        (LUA, "x = \"a b c\ny = 1", "\"a b c"),
        (PYTHON, "if a:\n    f(\"one (two, three)\n    g()\n", "\"one (two, three"),
        (STRICT_JSON, "[\n\"one two: 3,\n4]", "\"one two: 3"),
    ] {
        let start = text.find(string).unwrap();
        let said =
            format!("{start}..{} this string is malformed or not closed", start + string.len());
        assert_eq!(errors(&parser(grammar), text), [said]);
    }
}

#[test]
fn the_grammar_splits_the_text_around_an_edit() {
    let generics = r#"%lexer dynamic; %keywords Name; %token Name = r"[A-Za-z][a-z0-9]*";
        S -> (T ";")+; T -> Name | Name "<" T ">" | Name ">>" Name;"#;
    let rows: &[(_, _, &[_])] = &[
        ("V<V<u8>>", "V<V<u8>>;", &[r#"8..8 expected ";""#]),
        ("a b; V<V<u8>>;", "a; b; V<V<u8>>;", &[r#"1..1 expected ";""#]),
        ("V<V<u8>;", "V<V<u8>>;", &[r#"7..7 expected ">""#]),
    ];
    check(generics, rows);
    let strings = r##"%lexer dynamic; %skip r"\s+" | "um" [0.8, "filler"];
        %token Name = r"[a-z]"; %token Text = r#"[^"$]+"#;
        E -> Name | "\"" (~Text | ~"${" E "}")* ~"\"";"##;
    let rows: &[(_, _, &[_])] = &[
        (r#"" hi ${a} "#, r#"" hi ${a} ""#, &[r#"10..10 expected "\"""#]),
        (r#"um "${a""#, r#"um "${a}""#, &["0..2 filler", r#"7..7 expected "}""#]),
    ];
    check(strings, rows);
}

#[test]
fn edits_and_indentation_heed_each_other() {
    let rows: &[(_, _, &[_])] = &[
        (
            "if a:\n    f(b\n    c = 1\nd = 2\n",
            "if a:\n    f(b)\n    c = 1\nd = 2\n",
            &[r#"13..13 expected ")""#],
        ),
        ("if a\n    b = 1\n", "if a:\n    b = 1\n", &[r#"4..4 expected ":""#]),
        (
            "if a:\nb = 1\nc = 2\n",
            "if a:\n    b = 1\nc = 2\n",
            &["6..6 expected an indented block"],
        ),
        ("a = 1\n  b = 2\nc = 3\n", "a = 1\nb = 2\nc = 3\n", &["8..8 unexpected indent"]),
        (
            "if a:\n    b = 1\n  c = 2\n",
            "if a:\n    b = 1\nc = 2\n",
            &["16..16 expected the end of the block"],
        ),
        (
            "if a:\n    b = [{1: (2\n",
            "if a:\n    b = [{1: (2)}]\n",
            &[r#"21..21 expected ")""#, r#"21..21 expected "}""#, r#"21..21 expected "]""#],
        ),
    ];
    check(PYTHON, rows);
}
