//! Probabilities in `check`, `--normalize`, normal forms and `sample`.

use serde_json::json;

use crate::support::{Folder, SUMS, assert_close, flalr};

const LEAKY: &str = r#"S -> S S [0.9] | "a" [0.1];"#;

#[test]
fn check_gives_the_probabilities() {
    let check = |rules| Folder::with_grammar(rules).run("check g.flalr --format json", &[]).ends(0);
    for (rules, is_proper, total) in [
        (LEAKY, true, 1.0 / 9.0),
        (r#"S -> S S [0.5] | "a" [0.5];"#, true, 1.0),
        (r#"S -> "a" [0.5];"#, false, 0.5),
    ] {
        let report = check(rules).object();
        assert_eq!(
            (&report["proper"], &report["consistent"]),
            (&json!(is_proper), &json!(total == 1.0))
        );
        assert_close(&report["total_probability"], total);
    }
    let report = check(r#"S -> S S | "a";"#).object();
    assert_eq!(report.get("total_probability"), Some(&json!(null)));
    assert_eq!(report["improper"], json!([{ "symbol": "S", "sum": 2.0 }]));
}

#[test]
fn check_speaks_of_probability_where_there_are_weights() {
    let text = |rules| Folder::with_grammar(rules).run("check g.flalr", &[]).ends(0).stdout;
    let lines = "\nproper: the rules of each nonterminal sum to 1\n\
                 not consistent: the total probability of all derivations is 0.111111111\n";
    assert!(text(LEAKY).contains(lines), "{}", text(LEAKY));
    let improper = text(r#"S -> A [0.5]; A -> "a"*;"#);
    assert!(improper.starts_with("not proper: the rules sum to 0.5 for S, infinity for A\n"));
    assert!(!text(r#"S -> "a" | "b";"#).contains("proper"));
    assert!(!text(r#"S -> "a" | "b" [0.5, "write a"];"#).contains("proper"));
}

#[test]
fn check_gives_the_probabilities_when_the_table_is_too_large() {
    let run = Folder::with_grammar(LEAKY).run("check g.flalr --max-states 2 --format json", &[]);
    assert!(run.stderr.contains("--max-states"), "{}", run.stderr);
    assert_close(&run.ends(2).object()["total_probability"], 1.0 / 9.0);
}

#[test]
fn a_dense_weighted_grammar_is_checked_and_sampled_without_a_table() {
    let pairs = |lhs| (0..36).map(move |pair| format!("1 N{lhs} N{} N{}\n", pair / 6, pair % 6));
    let rules = (0..6).flat_map(|lhs| pairs(lhs).chain([format!("36 N{lhs} w{lhs}\n")]));
    let folder = Folder::new().with("g.gr", rules.collect::<String>());
    let run =
        |words| folder.run(&format!("{words} g.gr --normalize --max-states 2 --format json"), &[]);
    let report = run("check").ends(0).object();
    assert_eq!((&report["proper"], &report["total_probability"]), (&json!(true), &json!(1.0)));
    assert_eq!(run("sample -n 3").ends(0).objects().len(), 3);
    assert!(run("check --method lalr").ends(2).object()["error"].is_string());
}

#[test]
fn counts_need_normalize() {
    let folder = Folder::new().with("g.gr", "1 ROOT N N\n3 N fish\n1 N swim\n");
    folder.run("parse g.gr", &["fish swim"]).fails("--normalize");
    let parsed = folder.run("parse g.gr --normalize --format json", &["fish swim"]).ends(0);
    assert_eq!(parsed.object()["degree"], 0.1875);
    folder.run("transform g.gr --normalize --to flalr -o g.flalr", &[]).ends(0);
    let report = folder.run("check g.flalr --format json", &[]).ends(0).object();
    assert_eq!((&report["proper"], &report["consistent"]), (&json!(true), &json!(true)));
}

#[test]
fn normal_forms_load_and_keep_the_degrees() {
    let folder = Folder::with_grammar(SUMS);
    for form in ["cnf", "gnf"] {
        for (flag, degree) in [("", 0.4), ("--algebra product", 0.16)] {
            folder.run(&format!("transform g.flalr --to {form} {flag} -o n.flalr"), &[]).ends(0);
            let run = folder.run("parse n.flalr --format json", &["(1)+22", "((1+2", "1+"]).ends(1);
            assert_eq!(run.column("degree"), [1.0, degree, 0.0]);
            assert_eq!(run.stderr, "");
        }
        folder.run(&format!("transform g.flalr --to {form} --algebra sum"), &[]).fails("`sum`");
        folder
            .run(&format!("transform g.flalr --to {form} --max-rules 3"), &[])
            .fails("--max-rules");
    }
}

#[test]
fn samples_parse_back_with_their_degrees() {
    for grammar in ["builtin:english", "builtin:json"] {
        let samples = flalr(&format!("sample {grammar} -n 30 --seed 5 --format json"), &[]).ends(0);
        let texts = samples.column("text");
        let texts: Vec<_> = texts.iter().map(|text| text.as_str().unwrap()).collect();
        let parsed = flalr(&format!("parse {grammar} --best --format json --"), &texts).ends(0);
        assert_eq!((texts.len(), parsed.column("degree")), (30, samples.column("degree")));
    }
}

#[test]
fn a_sample_is_a_line() {
    let folder = Folder::with_grammar(r#"S -> "a" "b" [0.5];"#);
    assert_eq!(folder.run("sample g.flalr -n 2", &[]).ends(0).stdout, "0.5\ta b\n0.5\ta b\n");
    folder.run("sample g.flalr --max-tokens 1", &[]).fails("--max-tokens");
}
