//! `flalr tokens`, and the hint at the dynamic lexer.

use serde_json::json;

use crate::support::Folder;

const TYPES: &str = r#"%token Name = r"[a-z]+"; %skip r"\s+" | "um" [0.5];
    S -> "let" T | Name ">>" Name; T -> Name | Name "<" T ">";"#;

#[test]
fn a_rejected_text_is_listed_with_its_places_and_degrees() {
    let folder = Folder::with_grammar(TYPES);
    let listed = folder.run("tokens g.flalr", &["let um\n?"]).ends(1).stdout;
    let lines = [
        r#"1:1    let      "let""#,
        r#"1:4    %skip    " ""#,
        r#"1:5    %skip    "um" [0.5]"#,
        r#"1:7    %skip    "\n""#,
        r#"2:1    unknown  "?""#,
    ];
    assert_eq!(Vec::from_iter(listed.lines()), lines);
    let piece = json!({"symbol": "Name", "is_skipped": false, "text": "a", "start": 0, "end": 1, "degree": 1.0});
    assert_eq!(
        folder.run("tokens g.flalr --format json", &["a"]).ends(0).object(),
        json!({"pieces": [piece]})
    );
}

#[test]
fn the_dynamic_lexer_is_suggested_once_and_only_if_it_reads_the_text() {
    let folder = Folder::with_grammar(TYPES);
    let hinted = folder.run("parse g.flalr", &["let a<b<c>>", "let a<b<d>>"]).ends(1).stderr;
    assert_eq!(
        hinted.matches("with `%lexer dynamic; %keywords Name;` the grammar reads it").count(),
        1
    );
    assert_eq!(folder.run("parse g.flalr", &["let a<b<c>", "leta", "let let"]).ends(1).stderr, "");
}

#[test]
fn a_blank_that_is_not_skipped_gets_a_hint() {
    let folder = Folder::with_grammar(r##"%skip r"#.*"; S -> "a" "b";"##);
    let has_hint = |text| {
        folder.run("parse g.flalr", &[text]).ends(1).stdout.contains("does not skip this blank")
    };
    assert_eq!(["a b", "ab\n", "a?b", "a"].map(has_hint), [true, true, false, false]);
}
