//! The JSON conformance suite through the command.

use std::{fs, path::Path};

use crate::support::{Run, flalr};

/// Parses each of the suite's files whose name starts with `prefix`.
fn parse_suite(grammar: &str, prefix: &str) -> Run {
    let suite = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data/json/conformance");
    let entries = fs::read_dir(suite).unwrap().map(Result::unwrap);
    let flags: Vec<_> = entries
        .filter(|entry| entry.file_name().to_string_lossy().starts_with(prefix))
        .map(|entry| format!("--file={}", entry.path().display()))
        .collect();
    let flags: Vec<_> = flags.iter().map(String::as_str).collect();
    flalr(&format!("parse {grammar} --format json --trees 0"), &flags)
}

#[test]
#[ignore = "reads ../shared"]
fn every_valid_file_has_one_parse_of_degree_one() {
    for grammar in ["builtin:json", "builtin:strict-json"] {
        let run = parse_suite(grammar, "y_").ends(0);
        assert_eq!(run.column("parses"), ["1"; 95]);
        assert_eq!(run.column("degree"), [1.0; 95]);
    }
}

#[test]
#[ignore = "reads ../shared"]
fn no_invalid_file_has_degree_one() {
    assert_eq!(parse_suite("builtin:strict-json", "n_").ends(1).column("accepted"), [false; 188]);
    let degrees = parse_suite("builtin:json", "n_").ends(1).column("degree");
    assert_eq!(degrees.iter().filter(|degree| degree.as_f64().unwrap() < 1.0).count(), 188);
}
