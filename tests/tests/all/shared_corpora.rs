//! Real grammars and inputs with published answers.

use flalr_gen::{Grammar, decode};
use flalr_tests::files::{in_repository, json_conformance, shared_data};

#[test]
#[ignore = "reads ../shared"]
fn every_atis_sentence_has_its_count() {
    let parser = Grammar::load(shared_data("atis/atis.cfg")).unwrap().parser().unwrap();
    let file = decode::read(&shared_data("atis/atis_sentences.txt")).unwrap();
    let lines = file.lines().filter(|line| !line.starts_with('#'));
    let rows: Vec<_> = lines.filter_map(|line| line.split_once(" : ")).collect();
    assert_eq!(rows.len(), 98);
    for (count, sentence) in rows {
        let found = parser.parse(sentence).map_or("0".into(), |forest| forest.count().to_string());
        assert_eq!(found, count, "{sentence}");
    }
}

#[test]
#[ignore = "reads ../shared"]
fn strict_json_accepts_exactly_the_valid_files() {
    let grammar = Grammar::load(in_repository("flalr-cli/grammars/strict-json.flalr")).unwrap();
    let parser = grammar.parser().unwrap();
    for (prefix, files, parses) in [("y_", 95, 1), ("n_", 188, 0)] {
        let paths = json_conformance(prefix);
        assert_eq!(paths.len(), files);
        for path in paths {
            let text = decode::read(&path).unwrap();
            let found = parser.parse(&text).map_or(Some(0), |forest| forest.count().to_u64());
            assert_eq!(found, Some(parses), "{}", path.display());
        }
    }
}
