use std::fs;

use flalr_tests::files::shared_data;

use super::{assert_plain, assert_rejected, files_under, only_tree, parser, run_python, texts_of};

#[test]
fn the_place_tells_a_key_from_a_value() {
    let text = "[python.3.11]\na = [[1]]\ntrue = true\n[[1979-05-27]]\n1.5 = 1.5";
    let tree = only_tree(&parser("toml"), text, text);
    assert_eq!(
        texts_of(&tree, "BareKey"),
        ["python", "3", "11", "a", "true", "1979-05-27", "1", "5"]
    );
    assert_eq!(texts_of(&tree, "Array"), ["[[1]]", "[1]"]);
    assert_eq!(texts_of(&tree, "Boolean"), ["true"]);
    assert_eq!(texts_of(&tree, "Float"), ["1.5"]);
}

#[test]
fn documents_are_told_from_near_misses() {
    let toml = parser("toml");
    assert_plain(
        &toml,
        &[
            "",
            "a = [ # one\r\n 0x1_F\n, -inf, 1e3,\n]\n\n[[ b . 'c' ]]",
            "a = { b = 1979-05-27 07:32:00Z, c = 07:32:00 }\nd = 1979-05-27 # a day",
            "a = \"\"\"\"b\" \\\n c\"\"\"\"\"\nd = ''''e''''",
        ],
    );
    assert_rejected(
        &toml,
        &["a = 1 b = 2", "a =\n1", "a = 01", "a = { b = 1, }", "[ [a]]", "a = [,]", "a = \"\\x\""],
    );
}

#[test]
#[ignore = "reads ../shared"]
fn every_valid_shared_file_has_one_parse() {
    let (toml, paths) = (parser("toml"), files_under(&shared_data("toml/valid"), "toml"));
    assert_eq!(paths.len(), 210);
    for path in paths {
        assert_plain(&toml, &[&fs::read_to_string(path).unwrap()]);
    }
}

/// Prints for each file whether `tomllib` finds its first fault in what it means.
const FAULTS: &str = r#"
import sys, tomllib
MEANING = ("Cannot ", "Duplicate ", "Invalid date or datetime", "Escaped character is not a Unicode")
for path in sys.argv[1:]:
    try:
        tomllib.load(open(path, "rb"))
        sys.exit(f"{path} is valid")
    except ValueError as error:
        print("meaning" if str(error).startswith(MEANING) else "syntax")
"#;

#[test]
#[ignore = "reads ../shared, and needs Python 3.11"]
fn every_shared_file_with_a_fault_of_syntax_is_rejected() {
    let (toml, paths) = (parser("toml"), files_under(&shared_data("toml/invalid"), "toml"));
    let faults = run_python(FAULTS, &paths);
    assert_eq!((paths.len(), faults.lines().count()), (499, 499));
    for (path, _) in paths.iter().zip(faults.lines()).filter(|(_, fault)| *fault == "syntax") {
        // A file that is not UTF-8 never gets to a parser.
        if let Ok(text) = String::from_utf8(fs::read(path).unwrap()) {
            assert!(toml.parse(&text).is_err(), "{}", path.display());
        }
    }
}
