//! `check`.

use serde_json::json;

use crate::support::{Folder, flalr};

const AMBIGUOUS: &str = "E -> E \"+\" E [0.5]\n  | \"n\";\nUnused -> \"n\";";

#[test]
fn conflicts_and_warnings_are_legal() {
    let run = Folder::with_grammar(AMBIGUOUS).run("check g.flalr", &[]).ends(0);
    assert!(run.stdout.contains("n + n • + n"), "{}", run.stdout);
    assert!(run.stdout.ends_with("5 states, 1 shift/reduce, 0 reduce/reduce; 1 warning\n"));
    assert!(run.stderr.contains("unused rule `Unused`"), "{}", run.stderr);
}

#[test]
fn json_explains_each_conflict() {
    let report =
        Folder::with_grammar(AMBIGUOUS).run("check g.flalr --format json", &[]).ends(0).object();
    assert_eq!(report["warnings"][0]["line"], 3);
    insta::assert_snapshot!(format!("{:#}", report["conflicts"]));
}

#[test]
fn the_limits_bound_the_explanations() {
    let report =
        flalr("check builtin:english --format json --max-conflicts 1 --max-conflict-steps 0", &[])
            .ends(0)
            .object();
    assert_eq!(
        (&report["conflicts"][0]["example"], &report["unexplained"]),
        (&json!(null), &json!(1))
    );
}

#[test]
fn a_changed_count_fails_after_the_explanation() {
    let expecting = |count| Folder::with_grammar(&format!("%expect {count}; {AMBIGUOUS}"));
    expecting(1).run("check g.flalr", &[]).ends(0);
    let run = expecting(0).run("check g.flalr", &[]).ends(2);
    assert!(run.stdout.contains("shift/reduce conflict") && run.stderr.contains("`%expect 1`"));
    expecting(0).run("generate g.flalr", &[]).fails("expected 0 conflicts");
    expecting(0).run("tables g.flalr", &[]).ends(0);
}

#[test]
fn faults_that_only_compiling_finds_are_found() {
    Folder::with_grammar(r#"%token a = r"[ab]{9}"; S -> a;"#)
        .run("check g.flalr --max-lexer-states 5", &[])
        .fails("g.flalr:1:");
    let idle = Folder::with_grammar(r#"%left "+"; E -> E Op E | "n"; Op -> "+";"#);
    assert!(idle.run("check g.flalr", &[]).ends(0).stderr.contains("settles nothing"));
}

#[test]
fn a_yacc_files_expect_stops_only_check_and_generate() {
    let folder = Folder::new().with("g.y", "%expect 5\n%%\ns: s s | 'x';");
    for (command, status) in [("check", 2), ("generate", 2), ("tables", 0), ("sample", 0)] {
        folder.run(&format!("{command} g.y"), &[]).ends(status);
    }
    assert_eq!(folder.run("parse g.y --format json", &["x x x"]).ends(0).object()["parses"], "2");
}
