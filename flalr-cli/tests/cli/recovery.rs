//! A file's errors, and models.

use crate::support::Folder;

const CALLS: &str = r#"%token Name = r"[a-z]+"; %describe Expr "an expression";
    Program -> (Expr ";")*;
    Expr -> Name | Expr ("+" | "*") Name | Expr "(" Expr ")" | !;"#;

#[test]
fn a_file_gets_its_errors_first_and_its_text_only_on_request() {
    let folder = Folder::with_grammar(CALLS).with("a.txt", "first;\nf(a;\nsound;\ng();\n");
    let errors = folder.run("parse g.flalr --repair --file a.txt", &[]).ends(1).stdout;
    let lines =
        Vec::from_iter(errors.lines().filter(|line| !line.contains('|') && !line.is_empty()));
    let wanted = [
        r#"error: expected ")""#,
        " --> a.txt:2:4",
        "error: expected an expression",
        " --> a.txt:4:3",
        "rejected: 2 errors",
    ];
    assert_eq!(lines, wanted);
    let text = folder.run("parse g.flalr --repaired-text --file a.txt", &[]).ends(1).stdout;
    assert!(
        text.starts_with("error: ") && text.ends_with("first;\nf(a);\nsound;\ng(a);\n"),
        "{text}"
    );
    let diff = folder.run("parse g.flalr --diff --file a.txt", &[]).ends(1).stdout;
    assert!(diff.ends_with("\n first;\n-f(a;\n+f(a);\n sound;\n-g();\n+g(a);\n"), "{diff}");
}

#[test]
fn a_file_of_noise_meets_a_named_limit() {
    let folder = Folder::with_grammar(CALLS).with("a.txt", "? ".repeat(50));
    let run = folder.run("parse g.flalr --repair --max-crowded-edits 5 --file a.txt", &[]).ends(2);
    assert!(run.stderr.contains("--max-crowded-edits"), "{}", run.stderr);
}

#[test]
fn a_fitted_model_chooses_the_repair() {
    let pairs = "{\"wrong\": \"a b;\", \"right\": \"a * b;\"}\n".repeat(20);
    let folder = Folder::with_grammar(&format!(r#"%model "g.model"; {CALLS}"#))
        .with("plain.flalr", CALLS)
        .with("pairs.jsonl", pairs)
        .with("lines.txt", "a * b;\nnot right\n");
    let fit = "fit g.flalr --pairs pairs.jsonl --lines lines.txt";
    let notes = folder.run(&format!("{fit} -o g.model"), &[]).ends(0).stderr;
    assert!(
        notes.contains("lines.txt:2 is passed over") && notes.contains("from 21 texts"),
        "{notes}"
    );
    assert_eq!(folder.run(fit, &[]).ends(0).stdout, folder.read("g.model"));
    for (grammar, token) in
        [("g.flalr", "*"), ("plain.flalr --model g.model", "*"), ("plain.flalr", ";")]
    {
        let run = folder.run(&format!("parse {grammar} --repair --format json"), &["x y;"]);
        assert_eq!(run.ends(1).object()["repair"]["edits"][0]["new_text"], token, "{grammar}");
    }
    assert!(folder.run("parse plain.flalr --model g.model", &["a b"]).stdout.contains("repair"));
    folder.run("parse builtin:json --repair --model g.model", &["["]).fails("another grammar");
    folder.run("parse plain.flalr --repair --model lines.txt", &["a"]).fails("no model");
    folder.run("parse plain.flalr --repair --model none", &["a"]).fails("cannot read none");
    folder.run("fit g.flalr --pairs lines.txt", &[]).fails("lines.txt:1: this is no JSON");
    folder.run("fit g.flalr --file lines.txt", &[]).fails("nothing to learn");
}
