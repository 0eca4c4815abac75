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
fn only_a_grammar_that_describes_mistakes_speaks_of_them() {
    let weights = r#"S -> "a" [3] | "b" [1];"#;
    let folder = Folder::new()
        .with("bare.flalr", r#"S -> "b" | "a" [0.5];"#)
        .with("spelt.flalr", r#"%token T = "b" | "a" [0.5]; S -> T;"#)
        .with("usual.flalr", r#"%token T = "b" [0.9] | "a" [0.5]; S -> T;"#)
        .with("plain.flalr", r#"S -> "a";"#)
        .with("weights.flalr", weights)
        .with("g.pcfg", "S -> 'a' [0.5] | 'b' [1.0]")
        .with("g.gr", "0.5 ROOT a\n1 ROOT b")
        .with("trees", "(S (N a)) (S (N b)) (S (V b))");
    folder.run("learn trees -o learnt.flalr", &[]).ends(0);
    folder.run("learn trees --plain -o counted.flalr", &[]).ends(0);
    for grammar in ["bare.flalr", "spelt.flalr"] {
        let text = folder.run(&format!("parse {grammar} a"), &[]).ends(0).stdout;
        assert!(text.contains("degree 0.5 (mistake)") && text.contains("1 mistake"), "{text}");
    }
    for command in [
        "parse usual.flalr a",
        "parse plain.flalr a",
        "parse weights.flalr --normalize a",
        "parse g.pcfg a",
        "parse g.gr a",
        "parse learnt.flalr a",
        "parse counted.flalr a",
    ] {
        let text = folder.run(command, &[]).ends(0).stdout;
        assert!(!text.contains('(') && !text.contains("mistake"), "{command}: {text}");
    }
    assert_eq!(folder.run("check-tree g.pcfg", &["(S a)"]).stdout, "accepted: degree 0.5\n");
    assert_eq!(folder.run("parse g.pcfg a --format json", &[]).object()["grade"], "mistake");
}

#[test]
fn a_typo_is_a_mistake_under_any_grammar() {
    let text = flalr("parse builtin:english --typos --trees 1", &["John saw the telescoep"]).stdout;
    assert!(text.contains("note: 1 mistake\n") && text.contains("a typo for"), "{text}");
    assert!(!text.contains("blunder"), "{text}");
    let folder = Folder::with_grammar(r#"%words; S -> "hello";"#);
    assert!(folder.run("parse g.flalr --typos helol", &[]).stdout.contains("0.5 (mistake)"));
}

#[test]
fn of_a_huge_tree_only_the_start_is_drawn() {
    for rules in [r#"S -> "é"+;"#, r#"S -> "é" S | "é";"#, r#"%token T = r"é+"; S -> T;"#] {
        let (folder, input) = (Folder::with_grammar(rules), "é".repeat(2000));
        let draw = |most: usize| {
            folder.run(&format!("parse g.flalr --max-tree-bytes {most}"), &[&input]).ends(0).stdout
        };
        let (whole, cut) = (draw(1 << 30), draw(3801));
        let (start, advice) = cut.split_once("\n… cut after 3801 bytes").unwrap();
        assert!(whole.starts_with(start) && (3801..4000).contains(&start.len()), "{cut}");
        assert!(advice.contains("--max-tree-bytes") && !whole.contains('…'));
    }
    let ambiguous = Folder::with_grammar(r#"S -> S S | "a";"#);
    let text = ambiguous.run("parse g.flalr aaaa --max-tree-bytes 20", &[]).ends(0).stdout;
    assert!(text.contains("tree 1") && !text.contains("tree 2"), "{text}");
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
