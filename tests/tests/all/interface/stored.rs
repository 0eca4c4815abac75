//! Files that were written for a release give the same answers in every later one.

use std::fs;

use flalr_gen::Grammar;
use flalr_tests::{assert_close, files::in_repository};

#[test]
fn stored_files_keep_their_answers() {
    let mut checked = 0;
    for release in fs::read_dir(in_repository("interface/stored")).unwrap() {
        let folder = release.unwrap().path();
        let answers = fs::read_to_string(folder.join("answers.tsv")).unwrap();
        for row in answers.lines().skip(1) {
            let cells: Vec<_> = row.split('\t').collect();
            let [file, input, parses, degree, best, messages] = cells[..] else { panic!("{row}") };
            let parser = Grammar::load(folder.join(file)).unwrap().parser().unwrap();
            match parser.parse(input) {
                Ok(forest) => {
                    let (tree, mistakes) = (forest.best(), forest.best().mistakes());
                    let said = Vec::from_iter(mistakes.iter().filter_map(|it| it.message()));
                    let said = if said.is_empty() { "-".into() } else { said.join("; ") };
                    let found = [forest.count().to_string(), tree.to_string(), said];
                    assert_eq!(found, [parses, best, messages], "{row}");
                    assert_close(forest.degree(), degree.parse().unwrap());
                }
                Err(rejection) => assert_eq!(parses, "0", "{row}: {rejection}"),
            }
            checked += 1;
        }
    }
    assert!(checked > 0);
}

#[test]
fn a_stored_model_still_chooses_its_fix() {
    let grammar = Grammar::load(in_repository("interface/stored/0.2/calls.flalr")).unwrap();
    let repair = grammar.parser().unwrap().repair("print x").unwrap();
    assert_eq!(repair.text().replace(' ', ""), "print(x)");
}
