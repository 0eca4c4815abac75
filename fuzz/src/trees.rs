//! The two readers of trees in brackets, and what is done with their trees.

use std::sync::LazyLock;

use flalr_gen::decode::decode;
use flalr_toolkit::{Learnt, Score, TreeChecker, Treebank};

use crate::grammars::{options, or_refusal};

static CHECKER: LazyLock<TreeChecker> = LazyLock::new(|| {
    let rules = r#"
        %words; %start S, NP; %token N = "it" | "dog" [0.5] | r"[0-9]+"; %token own;
        S -> NP VP | S ("(" S ")")+ [0.9] | S | own;
        NP -> "the"? N | NP NP [0.5] | ;
        VP -> V NP / N _ | V [0.4];
        V -> "rains" / "it" _ | "sees" / _ N | Hidden;
        Hidden as _ -> "\"" | Hidden Hidden | V;"#;
    TreeChecker::new(&rules.parse().unwrap()).unwrap()
});

pub fn treebank(data: &[u8]) {
    let text = decode(data.into());
    check_tree(&text);
    let Some(treebank) = or_refusal(Treebank::from_text(&text)) else { return };
    for (tree, next) in treebank.trees().iter().zip(treebank.trees().iter().cycle().skip(1)) {
        let own = Score::new(tree, Some(tree)).unwrap();
        assert_eq!([own.matched_brackets, own.parsed_brackets], [own.gold_brackets; 2], "{tree}");
        if let Some(other) = or_refusal(Score::new(tree, Some(next))) {
            assert!((0.0..=1.0).contains(&other.f1()));
        }
    }
    let learnt =
        if data.len() % 2 == 0 { Learnt::new(&treebank) } else { Learnt::plain(&treebank) };
    if let Some(learnt) = or_refusal(learnt) {
        let text = learnt.to_string();
        flalr_gen::Grammar::from_text_with("learnt", &text, Default::default(), &options())
            .unwrap_or_else(|error| panic!("the learnt grammar is refused: {error}\n{text}"));
    }
}

fn check_tree(text: &str) {
    match CHECKER.check(text) {
        Ok(checked) => {
            let again = CHECKER.check(&checked.tree().to_string()).expect("its own tree");
            assert_eq!(again.degree(), checked.degree());
        }
        Err(fault) => assert!(text.get(fault.span()).is_some(), "{}", fault.to_string()),
    }
}
