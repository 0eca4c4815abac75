//! `parse --format json`, and the flags that change a result.

use serde_json::json;

use crate::support::{Folder, SUMS, assert_close};

const PARSE: &str = "parse g.flalr --format json";

fn parse(grammar: &str, flags: &str, text: &str) -> serde_json::Value {
    Folder::with_grammar(grammar).run(&format!("{PARSE} {flags}"), &[text]).object()
}

#[test]
fn every_field_of_accepted_and_rejected_inputs() {
    let run = Folder::with_grammar(SUMS).run(PARSE, &["1", "( 2", "1 + + 2", "1 )", ""]).ends(1);
    assert_eq!(run.stderr, "");
    insta::assert_snapshot!(run.stdout);
}

#[test]
fn trees_limits_the_list_and_not_the_count() {
    for (flags, listed) in [("", 10), ("--trees 0", 0), ("--trees 3", 3), ("--trees 99", 14)] {
        let result = parse(SUMS, flags, "1+2+3+4+5");
        assert_eq!(result["parses"], "14");
        assert_eq!(result["trees"].as_array().unwrap().len(), listed);
    }
}

#[test]
fn best_gives_the_first_tree_and_no_count() {
    let (all, best) = (parse(SUMS, "", "(1+2+3"), parse(SUMS, "--best", "(1+2+3"));
    assert_eq!(best["trees"], json!([all["trees"][0]]));
    assert_eq!((&best["degree"], best.get("parses")), (&json!(0.4), None));
    assert_eq!(parse(SUMS, "--best", "+").get("parses"), None);
}

#[test]
fn each_algebra_gives_its_degree_with_or_without_best() {
    for (algebra, degree) in [("min", 0.4), ("product", 0.16), ("sum", 0.48)] {
        for best in ["", "--best"] {
            let result = parse(SUMS, &format!("--algebra {algebra} {best}"), "((1+2");
            assert_close(&result["degree"], degree);
            assert_close(&result["log_degree"], degree.ln());
        }
    }
}

#[test]
fn a_cycle_has_infinite_parses() {
    let result = parse(r#"S -> S | "a";"#, "", "a");
    assert_eq!((&result["accepted"], &result["parses"]), (&json!(true), &json!("infinite")));
    assert_eq!(result["trees"].as_array().unwrap().len(), 10);
}

#[test]
fn a_sum_that_diverges_is_null() {
    let result = parse(r#"S -> S | "a";"#, "--algebra sum", "a");
    assert_eq!((&result["accepted"], &result["degree"]), (&json!(true), &json!(null)));
    assert_eq!(result["trees"][0]["degree"], 1.0);
}

#[test]
fn a_minimum_degree_rejects_what_is_under_it() {
    assert_eq!(parse(SUMS, "--min-degree 0.4", "(1")["accepted"], true);
    assert_eq!(parse(SUMS, "--min-degree 0.41", "(1")["expected"], json!(["+", ")"]));
    assert_eq!(parse(SUMS, "--min-degree 0.4 --algebra product", "((1")["accepted"], false);
}

#[test]
fn the_bounds_of_the_grades_can_be_set() {
    assert_eq!(parse(SUMS, "", "(1")["grade"], "mistake");
    assert_eq!(parse(SUMS, "--tiny-from 0.4", "(1")["grade"], "tiny mistake");
    assert_eq!(parse(SUMS, "--blunder-up-to 0.4", "(1")["grade"], "capital blunder");
}

#[test]
fn every_method_gives_the_same_result() {
    for method in ["lalr", "slr", "lr1"] {
        assert_eq!(parse(SUMS, &format!("--method {method}"), "(1+2"), parse(SUMS, "", "(1+2"));
    }
}

#[test]
fn another_start_symbol_can_be_chosen() {
    let grammar = r#"%start A; %start B; A -> "a" B; B -> "b";"#;
    assert_eq!(parse(grammar, "--start B", "b")["trees"][0]["brackets"], "(B b)");
    Folder::with_grammar(grammar).run("parse g.flalr --start C b", &[]).fails("choose from A, B");
}

#[test]
fn results_come_in_the_order_texts_files_lines() {
    let folder = Folder::with_grammar(SUMS).with("whole", "3 +\n3\n").with("lines", "4\n5\n");
    let run = folder.pipe(&format!("{PARSE} --lines lines --file whole 1 -"), "2").ends(0);
    let trees = run.column("trees");
    let brackets: Vec<_> = trees.iter().map(|trees| &trees[0]["brackets"]).collect();
    let sum = "(E (E (n 3)) + (E (n 3)))";
    assert_eq!(brackets, ["(E (n 1))", "(E (n 2))", sum, "(E (n 4))", "(E (n 5))"]);
    assert_eq!(folder.pipe(PARSE, "1+2+3").object()["parses"], "2");
}

#[test]
fn carriage_returns_reach_only_a_grammar_that_speaks_of_them() {
    for line_break in [r"\n", r"\r\n"] {
        let folder = Folder::with_grammar(&format!(r#"%skip " "; S -> "a" "{line_break}";"#));
        folder.pipe(PARSE, "a\r\n").ends(0);
    }
    for escape in [r"\x0D", r"\x{d}", r"\u000D", r"\U0000000d", r"[\x0D]", r"[\x0C-\x0D]"] {
        let grammar = format!(r#"%skip; %token End = r"{escape}\x0A"; S -> ("a" End)+;"#);
        Folder::with_grammar(&grammar).pipe(PARSE, "a\r\na\r\n").ends(0);
    }
    for pattern in [
        r"a[^\x0D\n]*",
        r"a[\s--[\r\n]]*",
        r"(?x)a # \r",
        r"a[^\r\n]*",
        r"a[^[:digit:]\r\n]*",
        r"[^\n]\r",
    ] {
        let folder = Folder::with_grammar(&format!(r#"%skip " "; S -> r"{pattern}" "\n";"#));
        folder.pipe(PARSE, "a\r\n").ends(0);
    }
}

#[test]
fn a_doubt_about_an_inputs_encoding_is_said_once() {
    let cases: [(&[u8], _); 3] = [
        (b"1\0\n\x001\0", "UTF-16"),
        (b"\x001\0\n\x001", "UTF-16"),
        (b"\xc3\xa9\xff\n\xc3\xa9\xff", "stray byte"),
    ];
    for (bytes, cause) in cases {
        for flag in ["--file", "--lines"] {
            let run = Folder::with_grammar(SUMS).pipe(&format!("{PARSE} {flag} -"), bytes).ends(1);
            assert_eq!(run.stderr.matches(cause).count(), 1, "{flag}: {}", run.stderr);
        }
    }
    assert_eq!(Folder::with_grammar(SUMS).pipe(PARSE, *b"caf\xe9").stderr, "");
}

#[test]
fn an_input_over_a_limit_has_an_error_that_names_the_flag() {
    let folder = Folder::with_grammar(SUMS).with("long", "123456");
    let run =
        folder.pipe(&format!("{PARSE} --max-input-bytes 5 123456 12345 - --file long"), "123456");
    assert_eq!(run.column("accepted"), [false, true, false, false]);
    assert!(run.objects()[3]["error"].as_str().unwrap().contains("--max-input-bytes"));
    assert_eq!(run.ends(2).stderr.matches("limit of 5 bytes").count(), 3);
}

#[test]
fn a_pattern_that_backtracks_without_end_names_its_flag() {
    let folder = Folder::with_grammar(r#"S -> r"(a+)+\1b";"#);
    let command = "parse g.flalr --max-pattern-steps 10000";
    folder.run(command, &["aab"]).ends(0);
    let over = folder.run(command, &[&"a".repeat(40)]).ends(2);
    assert!(over.stderr.contains("--max-pattern-steps"), "{}", over.stderr);
}
