use std::fs;

use serde_json::Value;

use crate::{changes, json, mend};

fn mended(text: &str) -> String {
    mend(&json::parse_best(text).unwrap(), text)
}

#[test]
fn each_mistake_is_put_right() {
    for (text, wanted) in [
        ("{name: 'Ada', 7: [1 2,], None: True,}", r#"{"name": "Ada", "7": [1, 2], "None": true}"#),
        ("```json\n[1, // one\n 2 /* two */]\n```\n", "\n[1,\n 2]\n"),
        ("[+1, 007, .5, 2., -00.e3, NaN, False]", "[1, 7, 0.5, 2, -0e3, null, false]"),
        (r#"['it\'s "so"', "C:\dir", “curly”]"#, r#"["it's \"so\"", "C:\\dir", "curly"]"#),
        ("\"two\nlines\u{1}\"", r#""two\nlines\u0001""#),
        ("{\"a\": [1, {\"b\": \"cut\n", r#"{"a": [1, {"b": "cut"}]}"#),
        (r#"{"a": 1 "b"#, r#"{"a": 1, "b": null}"#),
        (r#"[1e5, {a: fal"#, r#"[1e5, {"a": false}]"#),
    ] {
        assert_eq!(mended(text), wanted);
    }
}

#[test]
fn the_changes_are_listed_by_line() {
    let text = "[\n  None,\n  2,\n]";
    let changes = changes(&json::parse_best(text).unwrap(), text);
    assert_eq!(changes, ["line 2: JSON writes `null` [0.9]", "line 3: trailing comma [0.9]"]);
}

#[test]
fn json_is_left_alone_and_can_be_cut_anywhere() {
    let text = r#"{ "a": [true, false, null, -1.5e+3, {}, []], "é\"\\": {"b": "\ud83d\ude00\n"} }"#;
    assert_eq!(mended(text), text);
    for (end, _) in text.char_indices().skip(1) {
        let mended = mended(&text[..end]);
        assert!(serde_json::from_str::<Value>(&mended).is_ok(), "{} gave {mended}", &text[..end]);
    }
}

#[test]
#[ignore = "reads ../shared"]
fn whatever_is_accepted_of_the_shared_suite_becomes_valid() {
    let suite = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/data/json/conformance");
    let mut changed = 0;
    for entry in fs::read_dir(suite).unwrap() {
        let bytes = fs::read(entry.unwrap().path()).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        let Ok(tree) = json::parse_best(&text) else { continue };
        let mended = mend(&tree, &text);
        assert_eq!(json::parse_best(&mended).unwrap().degree(), 1.0, "{text} gave {mended}");
        assert_eq!(mended == text, tree.degree() == 1.0, "{text}");
        changed += usize::from(mended != text);
    }
    assert!(changed > 50, "{changed}");
}
