//! Learning from the MASC treebank.

use std::fs;

use flalr_tests::files::shared_data;
use flalr_toolkit::{BracketTree, Engine, EngineParser, Learnt, Score, Treebank};

use super::parser;

fn masc(name: &str) -> Treebank {
    Treebank::load([shared_data(&format!("masc/{name}"))]).unwrap()
}

fn score(parser: &EngineParser, gold: &Treebank, max_words: usize) -> Score {
    let mut total = Score::default();
    for gold in gold.trees().iter().map(BracketTree::simplified) {
        let words = Vec::from_iter(gold.words());
        if (1..=max_words).contains(&words.len()) {
            let parse = parser.parse_best(&words.join(" ")).ok().as_ref().map(BracketTree::from);
            total += Score::new(&gold, parse.as_ref()).unwrap();
        }
    }
    total
}

#[test]
#[ignore = "reads ../shared"]
fn the_plain_grammar_has_the_known_rules_and_best_parses() {
    let learnt = Learnt::plain(&masc("train.txt")).unwrap();
    assert_eq!((learnt.tree_count(), learnt.rule_count()), (4854, 15_602));
    let parser = parser(&learnt);
    assert_eq!(parser.engine(), Engine::Cyk);
    let table = fs::read_to_string(shared_data("masc/best.tsv")).unwrap();
    assert_eq!(table.lines().count(), 76);
    for (wanted, sentence) in table.lines().map(|line| line.split_once('\t').unwrap()) {
        let found = parser.parse_best(sentence).unwrap().log_degree();
        assert!((found - wanted.parse::<f64>().unwrap()).abs() <= 1e-9, "{found}: {sentence}");
    }
}

#[test]
#[ignore = "reads ../shared"]
fn the_default_grammar_reaches_an_f1_of_70() {
    let parser = parser(&Learnt::new(&masc("train.txt")).unwrap());
    assert_eq!(parser.engine(), Engine::Cyk);
    let score = score(&parser, &masc("test.txt"), 40);
    assert!(score.sentences > 450 && score.f1() >= 0.70, "{score:?}");
}

#[test]
#[ignore = "reads ../shared"]
fn a_folder_of_raw_files_gives_a_grammar_of_its_own_sentences() {
    let raw = masc("raw");
    assert_eq!((raw.trees().len(), raw.skipped().len()), (420, 0));
    let learnt = Learnt::new(&raw).unwrap();
    let text = learnt.to_string();
    assert!(["-NONE-", "-SBJ", "CODE"].iter().all(|dropped| !text.contains(dropped)));
    let score = score(&parser(&learnt), &raw, 15);
    assert!(score.unparsed == 0 && score.f1() > 0.8, "{score:?}");
    assert!(Learnt::plain(&raw).unwrap().grammar().is_ok());
}
