//! `flalr mend-json`.

use serde_json::json;

use crate::support::Folder;

const REPLY: &str = "Sure:\n```json\n{\"é\": [1, 2,]}\n```\n";

#[test]
fn the_json_is_printed_and_each_change_is_listed_with_its_place() {
    let run = Folder::new().with("reply", REPLY).run("mend-json reply", &[]);
    assert_eq!((run.status, run.stdout.as_str()), (0, "{\"é\": [1, 2]}\n"));
    assert_eq!(
        Vec::from_iter(run.stderr.lines()),
        [
            "reply:1:1: the text before the JSON is dropped [0.9]",
            "reply:3:12: trailing comma [0.9]",
            "reply:4:1: the text after the JSON is dropped [0.9]",
        ]
    );
}

#[test]
fn a_refusal_prints_nothing_and_leaves_the_output_file() {
    let folder = Folder::new().with("reply", REPLY).with("none", "I cannot.").with("out", "old");
    for (words, status, why) in [
        ("none", 1, "no JSON"),
        ("reply --min-degree 0.8", 1, "degree 0.729"),
        ("reply --max-input-bytes 9", 2, "limit of 9 bytes"),
        ("reply --min-degree 2", 2, "from 0 to 1"),
    ] {
        let run = folder.run(&format!("mend-json -o out {words}"), &[]);
        assert_eq!((run.status, run.stdout.as_str()), (status, ""), "{words}");
        assert!(run.stderr.contains(why), "{}", run.stderr);
        assert_eq!(folder.read("out"), "old");
    }
}

#[test]
fn each_line_is_mended_on_its_own() {
    let folder = Folder::new().with("lines", "[1 2]\r\n\r\nno\r\n{a: 1");
    let run = folder.run("mend-json --lines lines", &[]);
    assert_eq!((run.status, run.stdout.as_str()), (1, "[1, 2]\n{\"a\": 1}\n"));
    assert!(run.stderr.contains("lines:3: found no JSON"), "{}", run.stderr);

    let objects = folder.run("mend-json --lines lines --format json", &[]).objects();
    let fields = objects.iter().map(|it| json!([it["line"], it["accepted"], it["degree"]]));
    assert_eq!(
        json!(Vec::from_iter(fields)),
        json!([[1, true, 0.6], [3, false, null], [4, true, 0.425]])
    );
    assert_eq!(objects[0]["json"], "[1, 2]");
    assert_eq!(objects[0]["mistakes"][0]["span"], json!([2, 2]));
}

#[test]
fn the_built_in_grammar_gives_the_same_degree() {
    let folder = Folder::new().with("reply", REPLY);
    let run = folder.run("parse builtin:loose-json --best --file reply --format json", &[]);
    assert_eq!((&run.objects()[0]["degree"], run.stderr.as_str()), (&json!(0.729), ""));
}
