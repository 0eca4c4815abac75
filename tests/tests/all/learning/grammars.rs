//! Learning from small treebanks.

use flalr_tests::assert_close;
use flalr_toolkit::{BracketTree, Learnt, Score, Treebank};

use super::parser;

const TREES: &str = "
    ( (S (NP-SBJ (DT the) (NN dog)) (VP (VBD barked)) (. .)))
    ( (S (NP-SBJ (DT the) (JJ old) (NN cat)) (VP (VBD saw) (NP (DT the) (NN dog))) (. .)))
    ( (S (NP-SBJ (NNP Ann)) (VP (VBD tried) (S (NP-SBJ (-NONE- *)) (VP (VB sleep)))) (. .)))
    ( (S (NP-SBJ (DT the) (JJ big) (JJ red) (NN fox)) (VP (VBD barked)) (. .)))";

fn learn(text: &str, how: fn(&Treebank) -> Result<Learnt, flalr_gen::Error>) -> Learnt {
    how(&Treebank::from_text(text).unwrap()).unwrap()
}

#[test]
fn the_plain_grammar_is_relative_frequency_over_the_trees_as_written() {
    let parser = parser(&learn(TREES, Learnt::plain));
    let tree = parser.parse_best("the cat barked .").unwrap();
    assert_eq!(tree.to_string(), "(ROOT (S (NP-SBJ (DT the) (NN cat)) (VP (VBD barked)) (. .)))");
    assert_close(
        tree.degree(),
        (4.0 / 5.0) * (1.0 / 5.0) * (1.0 / 4.0) * (2.0 / 5.0) * (2.0 / 4.0),
    );
    assert!(parser.parse("Ann tried * sleep .").is_ok());
    assert!(parser.parse("the wolf barked .").is_err());
}

#[test]
fn the_default_grammar_takes_new_words_and_new_rules_and_shows_bare_labels() {
    // Only the words of the last tree are rare, so only their tags take new words.
    let rare = "( (S (NP (DT the) (JJ big) (JJ old) (JJ red) (NN hen))
        (VP (VBD saw) (NP (NNP Bob))) (. .)))";
    let parser = parser(&learn(&(TREES.repeat(3) + rare), Learnt::new));
    let parse = |text| parser.parse_best(text).unwrap().to_string();
    assert_eq!(
        parse("the big old big red wolf barked."),
        "(ROOT (S (NP (DT the) (JJ big) (JJ old) (JJ big) (JJ red) (NN wolf)) (VP (VBD barked)) (. .)))"
    );
    assert_eq!(
        parse("Emil tried sleep ."),
        "(ROOT (S (NP (NNP Emil)) (VP (VBD tried) (S (VP (VB sleep)))) (. .)))"
    );
}

#[test]
fn typed_punctuation_is_the_treebanks() {
    let sentence = |open: &str, close: &str, noun: &str| {
        format!("(S (N We) (V left) (P ({open} {open}) (I at) (N {noun}) ({close} {close})) (. .))")
    };
    let rare = "(S (N We) (V left) (N #&) (N Ann) (N hens) (. .))";
    // With few trees the tags of the marks take new words, and with many they are closed.
    for copies in [3, 60] {
        let trees = sentence("-LRB-", "-RRB-", "noon") + &sentence("``", "''", "noon");
        let learnt = learn(&(trees.repeat(copies) + rare), Learnt::new);
        assert!(flalr_toolkit::Probability::new(&learnt.grammar().unwrap()).is_proper());
        let parser = parser(&learnt);
        for (text, wanted) in [
            ("We left (at noon).", r#"(-LRB- "(") (I at) (N noon) (-RRB- ")")) (. .)"#),
            ("We left [at noon].", r#"(-LRB- "[") (I at) (N noon) (-RRB- "]")) (. .)"#),
            ("We left \"at noon\".", r#"(`` "\"") (I at) (N noon) ('' "\"")) (. .)"#),
            ("We left “at noon”.", "(`` “) (I at) (N noon) ('' ”)) (. .)"),
        ] {
            let tree = parser.parse_best(text).unwrap().to_string();
            assert_eq!(tree, format!("(S (N We) (V left) (P {wanted})"));
        }
    }
}

#[test]
fn a_word_with_a_no_break_space_is_learnt_and_scored_as_one() {
    let text = "(S (NP (CD 10\u{a0}000)) (VP (V came)))";
    let treebank = Treebank::from_text(text).unwrap();
    let gold = &treebank.trees()[0];
    assert!(gold.words().eq(["10\u{a0}000", "came"]));
    for how in [Learnt::plain, Learnt::new] {
        let tree = parser(&learn(text, how)).parse_best("10\u{a0}000 came").unwrap();
        let score = Score::new(gold, Some(&BracketTree::from(&tree))).unwrap();
        assert_eq!((score.gold_brackets, score.exact), (3, 1));
    }
}

#[test]
fn any_labels_and_words_survive_the_file() {
    let text = r##"(fn (_ "#) (PRP$ \) (A^fn (B (A r"x))) (A..B é) (E <end>) bare (// /*))"##;
    let treebank = Treebank::from_text(text).unwrap();
    let gold = &treebank.trees()[0];
    let words = Vec::from_iter(gold.words()).join(" ");
    for learnt in [Learnt::plain(&treebank), Learnt::new(&treebank)] {
        let tree = parser(&learnt.unwrap()).parse_best(&words).unwrap();
        assert_eq!(&BracketTree::from(&tree), gold);
    }
}

#[test]
fn roots_that_differ_get_one_above_them() {
    for how in [Learnt::plain, Learnt::new] {
        let parser =
            parser(&learn("(S (N it) (V is)) (UH oh) (ROOT (X (N it) (N it) (N it)))", how));
        assert_eq!(parser.parse_best("it is").unwrap().to_string(), "(ROOT (S (N it) (V is)))");
        assert_eq!(parser.parse_best("oh").unwrap().to_string(), "(ROOT (UH oh))");
        assert!(
            how(&Treebank::from_text("()").unwrap()).unwrap_err().message().contains("no tree")
        );
    }
}

/// Learnt files are kept by their users, so what this snapshot has ever held must go on loading.
#[test]
fn the_files_are_ordinary_grammars() {
    let text = "(S (NP (N Dogs)) (VP (V bark)) (. .)) (S (NP (N Cats)) (VP (V purr)))";
    insta::assert_snapshot!(format!(
        "{}\n{}",
        learn(text, Learnt::plain),
        learn(text, Learnt::new)
    ));
}
