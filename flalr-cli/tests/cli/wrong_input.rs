//! Fragments, repairs, word orders and typos.

use serde_json::{Value, json};

use crate::support::{Folder, flalr};

const BRACKETS: &str = r#"S -> "[" S "]" S | "(" S ")" S | ;"#;

fn fields(objects: &Value, names: &[&str]) -> Value {
    let row = |object: &Value| names.iter().map(|&name| object[name].clone()).collect::<Value>();
    objects.as_array().unwrap().iter().map(row).collect()
}

#[test]
fn the_six_orders_of_john_is_tall() {
    let run = flalr("parse builtin:english --permutations --format json", &["is tall john"]);
    let orders = &run.ends(1).object()["permutations"];
    let wanted = json!([
        ["john is tall", true, 3, null, 0.1],
        ["tall is john", false, 1, 0.5, 0.0],
        ["tall john is", false, 1, 0.5, 0.0],
        ["john tall is", false, 1, 0.1, 0.0],
        ["is tall john", false, 0, 0.0, 0.0],
        ["is john tall", false, 0, 0.0, 0.0],
    ]);
    let names = ["input", "accepted", "tokens_parsed", "partial_degree", "degree"];
    assert_eq!(fields(orders, &names), wanted);
    assert_eq!(orders[0]["trees"][0]["root_degree"], 1.0);
}

#[test]
fn a_rejection_with_its_repair_and_orders_as_text() {
    let words = "parse builtin:english --repair --swap-degree 0.8 --permutations";
    insta::assert_snapshot!(flalr(words, &["john tall is"]).ends(1).stdout);
}

#[test]
fn every_field_of_a_repair() {
    let run = flalr("parse builtin:strict-json --repair --format json", &["[10 20", "[]"]).ends(1);
    let [repair, none] = run.column("repair").try_into().unwrap();
    assert_eq!(none, Value::Null);
    let summary = fields(&json!([repair]), &["text", "degree", "optimal"]);
    assert_eq!(summary, json!([["[10 ]", 0.5, true]]));
    let edit = json!({
        "kind": "replace", "span": [4, 6], "old_text": "20", "new_text": "]", "placeholder": false,
        "degree": 0.5,
    });
    assert_eq!(repair["edits"], json!([edit]));
    assert_eq!(repair["tree"]["brackets"], r#"(Value (Array "[" (Value (Number 10)) "]"))"#);
}

#[test]
fn the_degrees_of_edits_choose_among_repairs() {
    let folder = Folder::with_grammar(BRACKETS);
    let texts = |flags: &str| {
        let words = format!("parse g.flalr --all-repairs --format json {flags}");
        let repair = folder.run(&words, &["[[][]"]).ends(1).object()["repair"].clone();
        let all = repair["alternatives"].as_array().into_iter().flatten().chain([&repair]);
        let mut texts: Vec<_> = all.filter_map(|repair| repair["text"].as_str()).collect();
        texts.sort_unstable();
        texts.join(" ")
    };
    assert_eq!(texts(""), "[[][]] [[]] [[]][] [][] [][][]");
    assert_eq!(texts("--delete-degree 0.6"), "[[]] [][]");
    assert_eq!(texts("--insert-degree 0 --delete-degree 0"), "");
}

#[test]
fn typos_are_mistakes() {
    let run = flalr("parse builtin:english --typos --format json", &["john is atll"]).ends(0);
    let mistakes = &run.object()["trees"][0]["mistakes"];
    let typo = json!([[8, 12], 0.5, "a typo for \"tall\""]);
    assert!(fields(mistakes, &["span", "degree", "message"]).as_array().unwrap().contains(&typo));
}

#[test]
fn a_limit_is_named_and_loses_nothing_else() {
    let folder = Folder::with_grammar(BRACKETS);
    let limits = [
        ("--repair --max-repair-steps 10", "--max-repair-steps"),
        ("--permutations", "--max-permutation-words"),
    ];
    for (flags, named) in limits {
        let words = format!("parse g.flalr --format json --max-fragment-steps 0 {flags}");
        let run = folder.run(&words, &["[][][][][][", "[]"]).ends(2);
        assert!(run.stderr.contains(named), "{}", run.stderr);
        let [limited, sound] = run.objects().try_into().unwrap();
        assert!(limited["error"].as_str().unwrap().contains(named));
        assert_eq!(
            (&limited["tokens_parsed"], &limited["fragments_exact"]),
            (&json!(11), &json!(false))
        );
        assert_eq!((&sound["accepted"], &sound["error"]), (&json!(true), &Value::Null));
    }
    folder.run("parse g.flalr --repair --format dot", &["["]).fails("--format text");
}

#[test]
fn a_long_rejection_has_its_place_and_says_where_its_fragments_stop() {
    let folder = Folder::new().with("long.json", format!("[{}1]}}", "1,".repeat(60_000)));
    let words = "parse builtin:json --file long.json --max-fragment-steps 1000000";
    let rejected = folder.run(&format!("{words} --format json"), &[]).ends(1).object();
    let place = fields(&json!([rejected]), &["span", "expected", "fragments_exact"]);
    assert_eq!(place, json!([[[120_003, 120_004], ["<end>"], false]]));
    let cut_at = &rejected["fragments_cut_at"];
    assert_eq!(&rejected["fragments"].as_array().unwrap().last().unwrap()["span"][1], cut_at);
    let text = folder.run(words, &[]).ends(1).stdout;
    assert!(text.contains(&format!("cut short at byte {cut_at}; see --max-fragment-steps")));
}
