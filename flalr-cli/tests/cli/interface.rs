//! Holds the JSON fields to their listing in `interface/`.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::support::Folder;

const FILES: [(&str, &str); 5] = [
    (
        "sums.flalr",
        r#"%left "*"; E -> E "+" E | E "*" E | "(" E ")" | "(" E [0.4, "unclosed"] | n;
           %token n = "1" | "l" [0.5]; Unused -> n;"#,
    ),
    (
        "agree.flalr",
        r#"%words; S -> N V; N -> "he" | "we"; V -> "is" / "he" _ | "be" [0.3, "is"];"#,
    ),
    ("merged.flalr", r#"S -> "a" A "x" | "a" B "y" | "b" A "y" | "b" B "x"; A -> "c"; B -> "c";"#),
    ("replies.txt", "[1, True,]\nno"),
    ("trees.txt", "(S (NP (N it)) (VP (V rains)))"),
];

/// Between them, these must print every field. Inputs follow a `:`, with a `;` between them.
const RUNS: [&str; 16] = [
    "parse sums.flalr --all-repairs:(1+l;1+;(l 1;1?",
    "parse sums.flalr --max-input-bytes 1:1+1",
    "parse sums.flalr --max-fragment-steps 0 --file long.txt",
    "parse agree.flalr --permutations:we is;be he",
    "check sums.flalr",
    "check merged.flalr",
    "check sums.flalr --max-states 2",
    "check-tree agree.flalr:(S (N he) (V be));(S (N we) (V is));(S",
    "tables sums.flalr",
    "tables sums.flalr --method lr1",
    "tables merged.flalr --compare --max-states 13",
    "sample sums.flalr -n 1",
    "learn trees.txt",
    "score --parsed trees.txt trees.txt",
    "generate sums.flalr",
    "mend-json --lines replies.txt",
];

/// Objects whose keys are a grammar's symbols.
const MAPS: [&str; 3] = [".shift", ".goto", ".predicted"];

/// Objects that have the fields of one that is listed elsewhere, by the ends of their paths.
const REPEATS: [(&str, &str); 3] =
    [(".permutations[]", ""), (".alternatives[]", ".repair"), (".tree", ".trees[]")];

type Fields = BTreeMap<String, BTreeSet<String>>;

#[test]
fn the_json_fields_are_just_those_listed() {
    let folder = FILES.iter().fold(Folder::new(), |folder, (name, text)| folder.with(name, text));
    let folder = folder.with("long.txt", ")".repeat(100_001));
    let mut fields = Fields::new();
    for run in RUNS {
        let (words, inputs) = run.split_once(':').unwrap_or((run, ""));
        let inputs = Vec::from_iter(inputs.split_terminator(';'));
        let objects = folder.run(&format!("{words} --format json"), &inputs).objects();
        assert!(!objects.is_empty(), "{run}");
        let command = words.split(' ').next().unwrap();
        objects.iter().for_each(|object| collect(command.into(), object, &mut fields));
    }
    let lines = fields.into_iter().filter(|(path, _)| path.contains('.'));
    let lines =
        lines.map(|(path, types)| format!("{path}: {}\n", Vec::from_iter(types).join(" | ")));
    insta::with_settings!(
        {snapshot_path => "../../../interface", prepend_module_to_snapshot => false, omit_expression => true},
        { insta::assert_snapshot!("json", String::from_iter(lines)) }
    );
}

fn collect(path: String, value: &Value, fields: &mut Fields) {
    let kind = match value {
        Value::Null => "null".into(),
        Value::Bool(_) => "boolean".into(),
        Value::Number(number) => if number.is_f64() { "number" } else { "integer" }.into(),
        Value::String(_) => "string".into(),
        Value::Array(items) => {
            items.iter().for_each(|item| collect(format!("{path}[]"), item, fields));
            "list".into()
        }
        Value::Object(object) => {
            let repeat = REPEATS.iter().find(|(end, _)| path.ends_with(end));
            let owner = repeat.map_or(path.clone(), |(_, original)| format!("parse{original}"));
            let is_map = MAPS.iter().any(|end| path.ends_with(end));
            for (key, field) in object {
                collect(format!("{owner}.{}", if is_map { "*" } else { key }), field, fields);
            }
            if repeat.is_some() { format!("as {owner}") } else { "object".into() }
        }
    };
    fields.entry(path).or_default().insert(kind);
}
