//! The fix that was meant, with no training, and under `%lexer dynamic`.

use flalr_runtime::Parser;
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

/// Statements with semicolons and braces, under both lexers.
fn braces() -> [Parser; 2] {
    let rules = r##"%token Name = r"[a-z]+"; %token Text = r#""[^"\n]*""#;
        File -> Stmt*;
        Stmt -> Expr ";" | "while" "(" Expr ")" "{" Stmt* "}";
        Expr -> Atom | Expr ("<" | "==" | "=" | "/" | "*") Atom | Expr "--";
        Atom -> Name | Text | Name "(" (Expr ("," Expr)*)? ")";"##;
    [parser(rules), parser(&format!("%lexer dynamic; %keywords Name; {rules}"))]
}

/// Checks the text that each error covers.
#[track_caller]
fn check_culprits(parser: &Parser, text: &str, culprits: &[&str]) {
    let mistakes = parser.recover(text).unwrap().mistakes();
    assert_eq!(Vec::from_iter(mistakes.iter().map(|it| &text[it.span()])), culprits, "{text}");
}

#[test]
fn a_misspelt_or_lost_keyword_is_found_however_late_it_shows() {
    for parser in braces() {
        for terms in [1, 3, 30] {
            let text = format!("x;\nwhiel (a{}) {{\n    f(b);\n}}\n", " < b".repeat(terms));
            check_culprits(&parser, &text, &["whiel"]);
            assert_eq!(parser.repair(&text).unwrap().text(), text.replace("whiel", "while"));
            assert_eq!(errors(&parser, &text.replace("whiel", "")), [r#"2..2 expected "while""#]);
        }
        check_culprits(&parser, "a === b;", &["==="]);
    }
}

#[test]
fn a_fix_is_not_crowded_out_by_the_many_operators() {
    for (grammar, text) in [(LUA, "if a b c.d then end"), (PYTHON, "x = f(a).g(( == b\n")] {
        assert_eq!(errors(&parser(grammar), text).len(), 1, "{text}");
    }
}

#[test]
fn a_string_in_other_quotes_ends_at_its_partner() {
    for parser in braces() {
        check_culprits(&parser, "f('a', b, c);", &["'a'"]);
        check_culprits(&parser, "f('a', 'b c');", &["'a'", "'b c'"]);
        check_culprits(&parser, r"f('it's a \' b', c);", &[r"'it's a \' b'"]);
        check_culprits(&parser, "f(“a b”, «c d»);", &["“a b”", "«c d»"]);
        let said = "2..5 this string is malformed or in the wrong quotes";
        assert_eq!(errors(&parser, "f('a');"), [said]);
    }
}

#[test]
fn a_comment_of_another_language_is_one_error() {
    for parser in braces() {
        for comment in
            ["#include <a.h>", "# a b", "// a, b c", "-- it's so", "/* a\n b c */", "/* a b"]
        {
            check_culprits(&parser, &format!("{comment}\nf(a);\n"), &[comment]);
            check_culprits(&parser, &format!("f(a); {comment}\ng(b);\n"), &[comment]);
        }
        check_culprits(&parser, "a = b # < c;\nf(a);", &["#"]);
        check_culprits(&parser, "a -- b; c d;\nf(a);", &["", ""]);
    }
    check_culprits(&parser(LUA), "x = 1\n// the count of it\ny = 2", &["// the count of it"]);
    check_culprits(&parser(PYTHON), "if a:\n    b = 1 /* a b */\n    c = 2\n", &["/* a b */"]);
    check_culprits(&parser(STRICT_JSON), "[\n  1, // one, or two\n  2\n]", &["// one, or two"]);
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
