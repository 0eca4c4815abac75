//! Phrases and apostrophes in word input.

use flalr_gen::Grammar;
use flalr_runtime::Parser;

use super::{best, count, split};
use crate::grammars::files::folder;

#[track_caller]
fn parser(rules: &str) -> Parser {
    flalr_tests::parser(&format!("%words; %ignore_case; {rules}"))
}

#[test]
fn a_literal_or_a_listed_phrase_matches_its_words() {
    let root = br#"%words; %lexicon "rooms.csv"; S -> "light" "the" Room "."? | "good night";"#;
    let rooms = "dining room,Room\nst.  john's hall,Room,0.5\n".as_bytes();
    let folder = folder("phrases", &[("root.flalr", root), ("rooms.csv", rooms)]);
    let grammar = Grammar::load(folder.join("root.flalr")).unwrap();
    assert!(grammar.warnings().is_empty());
    let parser = grammar.parser().unwrap();
    assert_eq!(split(&parser, "light the dining room").unwrap(), "light|the|dining room");
    assert_eq!(split(&parser, "light the dining \n room.").unwrap(), "light|the|dining \n room|.");
    assert_eq!(best(&parser, "light the st. john’s hall").unwrap().1, 0.5);
    assert_eq!(split(&parser, "good\tnight").unwrap(), "good\tnight");
    for wrong in ["light the dining", "light the dining, room", "light the dining rooms", "good"] {
        assert_eq!(split(&parser, wrong), None);
    }
}

#[test]
fn the_grammar_chooses_between_a_phrase_and_its_words() {
    let parser = parser(
        r#"S -> "a" "new york" | "b" "new" "york" | "c" "new" "york city"
        | "d" ("new york" | "new" "york") | "(" "new york" ")" | "e" "new york" "x" [0.5];"#,
    );
    assert_eq!(split(&parser, "a New York").unwrap(), "a|New York");
    assert_eq!(split(&parser, "b new york").unwrap(), "b|new|york");
    assert_eq!(split(&parser, "c new york city").unwrap(), "c|new|york city");
    assert_eq!(split(&parser, "(new york)").unwrap(), "(|new york|)");
    assert_eq!(count(&parser, "d new york"), 2);

    let rejection = parser.parse("a new york a").unwrap_err();
    assert_eq!((rejection.span(), rejection.tokens_parsed()), (11..12, 2));
    let repair = parser.repair("(new york").unwrap();
    assert_eq!((repair.degree(), repair.is_optimal()), (0.5, false));
    assert!(parser.min_degree(0.6).parse("e new york x").is_err());
}

#[test]
fn a_phrase_may_be_skipped_or_hold_what_is() {
    let parser = parser(
        r#"%algebra product; %skip "can you" [0.9] | "um" [0.5] | "the";
        S -> "see" ("the hague" | "um al quwain" | "you");"#,
    );
    assert_eq!(best(&parser, "um can you see the hague um"), Some(("see|the hague".into(), 0.225)));
    assert_eq!(split(&parser, "see um al quwain").unwrap(), "see|um al quwain");
    assert_eq!(split(&parser, "see the you").unwrap(), "see|you");
}

#[test]
fn typos_and_repair_know_of_phrases() {
    let parser = parser(r#"S -> "light" "dining room";"#).typo_degree(0.5);
    assert_eq!(best(&parser, "lihgt dining room"), Some(("lihgt|dining room".into(), 0.5)));
    assert_eq!(parser.repair("light").unwrap().text(), "light dining room");
}

#[test]
fn apostrophes_are_alike_unless_both_are_listed() {
    let parser = parser(r#"S -> "what's" "on" | "it’s" | "'" "on" "'" | "he's" | "he’s" [0.5];"#);
    for text in ["what’s on", "What's on", "it's", "'on'", "he's"] {
        assert!(split(&parser, text).is_some() && count(&parser, text) == 1, "{text}");
    }
    assert_eq!(best(&parser, "he’s").unwrap().1, 0.5);
    assert_eq!(split(&parser, "’on’"), None);
}
