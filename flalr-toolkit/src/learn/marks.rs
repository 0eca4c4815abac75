//! Punctuation as people type it, where a treebank has its own spelling.

use flalr_gen::ir::{Cfg, Place, Rule, Spelling, SpellingKind, Symbol, Token};
use rustc_hash::FxHashSet;

use super::counts::Map;
use crate::BracketTree;

/// A typed mark, and the treebank's words that it may stand for, the nearest first.
const MARKS: [(&str, &[&str]); 15] = [
    ("(", &["-LRB-"]),
    (")", &["-RRB-"]),
    ("[", &["-LSB-", "-LRB-"]),
    ("]", &["-RSB-", "-RRB-"]),
    ("{", &["-LCB-", "-LRB-"]),
    ("}", &["-RCB-", "-RRB-"]),
    ("\"", &["``"]),
    ("\"", &["''"]),
    ("“", &["``", "\""]),
    ("”", &["''", "\""]),
    ("‘", &["`", "'"]),
    ("’", &["'"]),
    ("…", &["..."]),
    ("—", &["--"]),
    ("–", &["--"]),
];

/// Lets each mark that `trees` lack stand wherever `cfg` has their spelling of it.
pub fn add_typed(cfg: &mut Cfg, trees: &[BracketTree]) {
    let words: FxHashSet<_> = trees.iter().flat_map(BracketTree::words).collect();
    let mut typed = Map::<&str, Vec<&str>>::default();
    for (mark, spellings) in MARKS.into_iter().filter(|(mark, _)| !words.contains(mark)) {
        if let Some(word) = spellings.iter().find(|word| words.contains(*word)) {
            typed.entry(word).or_default().push(mark);
        }
    }
    let marks_of = |word: &str| typed.get(word).map_or(&[][..], Vec::as_slice);

    for tag in cfg.tokens.iter_mut().filter(|token| !token.is_literal) {
        let listed = tag.spellings.iter().filter(|word| word.kind == SpellingKind::Exact);
        let added = listed.flat_map(|word| {
            marks_of(&word.text).iter().map(|&mark| Spelling { text: mark.into(), ..word.clone() })
        });
        let added: Vec<_> = added.collect();
        tag.spellings.extend(added);
    }

    // A closed tag has a rule for each word. The marks share its degree, so the sum stays 1.
    let (mut literals, mut rules) = (Map::default(), Vec::new());
    for rule in cfg.rules.iter() {
        let marks = match rule.rhs[..] {
            [Symbol::Token(id)] if cfg.tokens[id].is_literal => marks_of(&cfg.tokens[id].name),
            _ => &[],
        };
        let degree = rule.degree / (1 + marks.len()) as f64;
        rules.push(Rule { degree, ..rule.clone() });
        for &mark in marks {
            let declare = || cfg.tokens.push(Token::literal(mark, Place::default()));
            let rhs = vec![Symbol::Token(*literals.entry(mark).or_insert_with(declare))];
            rules.push(Rule { degree, rhs, ..rule.clone() });
        }
    }
    cfg.rules = rules.into();
}
