//! Labelled brackets.

use flalr_toolkit::{Score, Treebank};

fn score(gold: &str, parse: &str) -> Result<Score, flalr_gen::Error> {
    let treebank = Treebank::from_text(&format!("{gold} {parse}")).unwrap();
    Score::new(&treebank.trees()[0], treebank.trees().get(1))
}

#[test]
fn brackets_are_counted_as_by_evalb() {
    for (gold, parse, wanted) in [
        ("(ROOT (S (A a) (B b)))", "(TOP (S (X a) (Y b)))", (1, 1, 1)),
        ("(S (NP (A a)) (B b))", "(S (VP (A a)) (B b))", (2, 2, 1)),
        ("(S (NP (A a) (B b)) (C c))", "(S (A a) (NP (B b) (C c)))", (2, 2, 1)),
        ("(S (NP (A a) (, ,)) (B b) (X (. .)))", "(S (NP (A a)) (N ,) (B b) (. .))", (2, 2, 2)),
        ("(S (NP-SBJ (-NONE- *)) (PRT-CLR (A a)))", "(S (ADVP (A a)))", (2, 2, 2)),
        ("(NP (NP (NP (A a))))", "(NP (NP (A a)))", (3, 2, 2)),
        ("(S (NP (A Inc.)) (B b))", "(S (NP (A Inc) (. .)) (B b))", (2, 2, 2)),
        ("(S (NP (A a)) (B b))", "(())", (2, 0, 0)),
    ] {
        let score = score(gold, parse).unwrap();
        assert_eq!(
            (score.gold_brackets, score.parsed_brackets, score.matched_brackets),
            wanted,
            "{gold}"
        );
    }
}

#[test]
fn scores_add_up_by_brackets_and_no_parse_lowers_recall() {
    let gold = "(S (NP (A a)) (VP (B b)))";
    let mut total = score(gold, gold).unwrap();
    total += score(gold, "").unwrap();
    assert_eq!((total.sentences, total.unparsed, total.exact), (2, 1, 1));
    assert_eq!((total.precision(), total.recall(), total.f1()), (1.0, 0.5, 2.0 / 3.0));
}

#[test]
fn a_parse_of_other_words_is_an_error() {
    let error = score("(S (A a) (B b))", "(S (A a))").unwrap_err();
    assert_eq!(error.message(), r#"the gold tree is of "a b", but the parse is of "a""#);
}
