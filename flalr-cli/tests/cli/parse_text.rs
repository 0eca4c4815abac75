//! `parse --format text`.

use crate::support::{Folder, SUMS, flalr};

#[test]
fn an_ambiguous_sentence() {
    let run = flalr("parse builtin:english", &["I saw the man with the telescope."]).ends(0);
    assert_eq!(run.stderr, "");
    insta::assert_snapshot!(run.stdout);
}

#[test]
fn several_inputs_with_mistakes_and_rejections() {
    let folder = Folder::with_grammar(SUMS).with("sum", "1 +\n\t(2\n").with("lines", "1\n2 3\n");
    let run = folder.run("parse g.flalr --file sum --lines lines", &["(1", "1 +", "日本 + ?"]);
    insta::assert_snapshot!(run.ends(1).stdout);
}

#[test]
fn a_long_line_is_shown_round_its_marks() {
    let grammar = r#"S -> ("é" | "x" [0.5, "an x"])*;"#;
    let line = format!("x{0}xx{0}x", "é".repeat(5000));
    let folder =
        Folder::with_grammar(grammar).with("good", &line).with("bad", format!("\n{line}?{line}"));
    let run = folder.run("parse g.flalr --file good --file bad", &[]).ends(1);
    insta::assert_snapshot!(run.stdout[run.stdout.find("note").unwrap()..]);
}

#[test]
fn a_deep_tree_is_printed_in_linear_space() {
    const DEPTH: usize = 100_000;
    let folder = Folder::with_grammar(r#"E -> "<" E [0.5, "open"] | "n";"#);
    for (format, bytes_per_level) in [("text", 10), ("json", 120)] {
        let input = "<".repeat(DEPTH) + "n";
        let run = folder.pipe(&format!("parse g.flalr --format {format}"), input).ends(0);
        assert!(run.stdout.contains("(E < (E n))"));
        assert!(run.stdout.len() < bytes_per_level * DEPTH, "{}", run.stdout.len());
    }
}

#[test]
fn control_characters_are_escaped_in_every_format() {
    let folder = Folder::with_grammar(r#"%token w = r"[^ ?]+" [0.5]; S -> w;"#);
    let text = "\u{1b}[2J\u{7}\u{9b}\u{202e}\u{7f}";
    for format in ["text", "json"] {
        let run =
            folder.run(&format!("parse g.flalr --format {format}"), &[text, &format!("a {text}")]);
        assert!(run.stdout.contains("[2J"), "{}", run.stdout);
        assert!(!run.stdout.contains(['\u{1b}', '\u{7}', '\u{9b}', '\u{202e}', '\u{7f}']));
    }
    let result = folder.run("parse g.flalr --format json", &["a\u{202e}"]).object();
    assert!(result["trees"][0]["brackets"].as_str().unwrap().contains("a\u{202e}"));
}
