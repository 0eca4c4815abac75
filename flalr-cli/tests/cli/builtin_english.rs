//! `builtin:english`.

use crate::support::{assert_close, flalr};

const PARSE: &str = "parse builtin:english --format json";

#[test]
fn a_sentence_works_as_typed() {
    let result = flalr(PARSE, &["john is tall"]).ends(0).object();
    let tree = &result["trees"][0];
    assert_eq!(tree["brackets"], "(S (NP (propn john)) (VP (v is) (ADJP (adj tall))))");
    assert_eq!((&result["degree"], &tree["root_degree"]), (&0.1.into(), &1.0.into()));

    let run = flalr(&format!("{PARSE} --algebra product"), &["John is tall.", "“JOHN, is tall?!”"]);
    assert_eq!(run.column("parses"), ["1", "1"]);
    run.column("degree").iter().for_each(|degree| assert_close(degree, 0.005));
}

#[test]
fn the_other_orders_of_its_words_are_rejected_early() {
    let orders = ["is tall john", "is john tall", "tall john is", "tall is john", "john tall is"];
    assert_eq!(flalr(PARSE, &orders).ends(1).column("tokens_parsed"), [0, 0, 1, 1, 1]);
}

#[test]
fn the_classic_ambiguities_are_found() {
    let sentences = [
        "I saw the man with the telescope.",
        "I saw the man on the hill with a telescope.",
        "Time flies like an arrow.",
        "Can you see the dog?",
    ];
    assert_eq!(flalr(PARSE, &sentences).ends(0).column("parses"), ["2", "4", "2", "1"]);
}

#[test]
fn an_ending_stands_in_for_a_word_that_is_not_listed() {
    let run = flalr(PARSE, &["The blorfation seems glumptious.", "The xyzq sleeps."]).ends(1);
    let [guessed, unknown] = run.objects().try_into().unwrap();
    let tree = &guessed["trees"][0];
    assert_eq!(
        tree["brackets"],
        "(S (NP (art The) (n blorfation)) (VP (v seems) (ADJP (adj glumptious))))"
    );
    let mistakes = tree["mistakes"].as_array().unwrap();
    assert!(mistakes.iter().any(|mistake| mistake["symbol"] == "n" && mistake["degree"] == 0.8));
    assert_eq!(unknown["tokens_parsed"], 1);
}

#[test]
fn the_tables_have_their_known_sizes() {
    for (method, states) in [("lalr", 30), ("slr", 30), ("lr1", 54)] {
        let report = flalr("generate builtin:english --format json --method", &[method]).object();
        assert_eq!((&report["rules"], &report["states"]), (&21.into(), &states.into()));
    }
}
