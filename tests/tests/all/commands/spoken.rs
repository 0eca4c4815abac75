//! Commands under `%lexer dynamic`.

use flalr_gen::{Draft, Term};
use flalr_runtime::Parser;

use super::{best, count, split};

const HEAD: &str = r#"%lexer dynamic; %ignore_case; %algebra product; %keywords Word; %soft *;
    %token Word = r"\w+"; %skip r"[\s.,!?]+";"#;

#[track_caller]
fn parser(rules: &str) -> Parser {
    flalr_tests::parser(&format!("{HEAD} {rules}"))
}

const PLAY: &str = r#"S -> "play" Title ("in" "the" Room %prefer 1)?; Title -> Word+;
    %token Room = "kitchen" | "dining room";"#;

#[test]
fn free_text_leaves_what_a_preferred_rule_can_take_and_is_no_mistake() {
    let parser = parser(PLAY);
    let title = |text| {
        let tree = parser.parse_best(text).unwrap();
        assert_eq!((tree.degree(), tree.mistakes().len()), (1.0, 0));
        tree.root().children().nth(1).unwrap().text()
    };
    assert_eq!(title("play hey jude in the kitchen."), "hey jude");
    assert_eq!(title("Play in the mood in the Dining  Room!"), "in the mood");
    assert_eq!(title("play dancing in the dark"), "dancing in the dark");
    assert_eq!(title("play fire in the kitchenette"), "fire in the kitchenette");
}

#[test]
fn a_typo_is_read_beside_free_text() {
    let parser = parser(PLAY).typo_degree(0.5);
    assert_eq!(best(&parser, "plya hey jude"), Some(("plya|hey|jude".into(), 0.5)));
    let mistakes = parser.parse_best("plya hey jude in the kitchen").unwrap().mistakes();
    assert_eq!(Vec::from_iter(mistakes.iter().map(|it| it.to_string())), [r#"a typo for "play""#]);
    assert_eq!(split(&parser, "play plya").unwrap(), "play|plya");
}

#[test]
fn a_phrase_has_any_blanks_between_its_words() {
    let parser = parser(
        r#"S -> "light" "the" ("dining room" | Room | "dining" "table");
        %token Room = "master bed room" | "столовая зона";"#,
    );
    for blanks in [" ", "   ", "\t", " \r\n ", "\u{a0}", "\u{3000}"] {
        for name in ["dining room", "Master Bed Room", "СТОЛОВАЯ зона"] {
            let name = name.replace(' ', blanks);
            let tokens = split(&parser, &format!("light the {name} ."));
            assert_eq!(tokens.unwrap(), format!("light|the|{name}"));
        }
    }
    assert_eq!(split(&parser, "light the dining  table").unwrap(), "light|the|dining|table");
    for wrong in ["diningroom", "dining rooms", "dining", "dining ", "master bed"] {
        assert_eq!(split(&parser, &format!("light the {wrong}")), None);
    }
}

#[test]
fn a_phrase_swallows_no_blank_that_has_a_meaning() {
    let accepted = |rules: &str| {
        let parser = flalr_tests::parser(&format!("%lexer dynamic; {rules}"));
        ["a b", "a \t b", "a\nb", "a "].map(|text| parser.parse(text).is_ok())
    };
    assert_eq!(accepted(r#"S -> "a b" | "a ";"#), [true; 4]);
    assert_eq!(accepted(r#"%skip " " | "\t"; S -> "a b";"#), [true, true, false, false]);
    assert_eq!(accepted(r#"%skip; S -> "a b";"#), [true, false, false, false]);
    assert_eq!(accepted(r#"S -> "a\nb";"#), [false, false, true, false]);
    assert_eq!(accepted(r#"%indentation N I D; S -> "a b" N;"#), [true, true, false, false]);
}

#[test]
fn elision_and_compounds_split_within_a_word() {
    let french =
        parser(r#"S -> "ouvre" ("l'" ~Room | "la" Room); %token Room = "atelier" | "entrée";"#);
    assert_eq!(split(&french, "ouvre l'atelier").unwrap(), "ouvre|l'|atelier");
    assert_eq!(split(&french, "Ouvre L’entre\u{301}e").unwrap(), "Ouvre|L’|entre\u{301}e");
    assert_eq!(split(&french, "ouvre laatelier"), None);

    let dutch = parser(r#"S -> "zet" Room (~"lamp" | "lamp") "aan"; %token Room = "keuken";"#);
    assert_eq!(split(&dutch, "zet keukenlamp aan").unwrap(), "zet|keuken|lamp|aan");
    assert_eq!(count(&dutch, "zet keukenlamp aan"), 1);
    assert_eq!(split(&dutch, "zet keukenlampaan"), None);

    let chinese = flalr_tests::parser(
        r#"%lexer dynamic; S -> "打开" Room "的"? "灯"; %token Room = "厨房";"#,
    );
    assert_eq!(split(&chinese, "打开厨房的灯").unwrap(), "打开|厨房|的|灯");
}

#[test]
fn apostrophes_are_alike_but_quotes_are_not() {
    let parser =
        parser(r#"S -> "what's" "on" | "it’s" | Word "'s" | "rock 'n' roll" | "'" Word "'";"#);
    for text in ["what’s on", "what's on", "whatʼs on", "it's", "bob’s", "rock ‘n’  roll", "'a'"]
    {
        assert!(split(&parser, text).is_some(), "{text}");
    }
    assert_eq!(split(&parser, "’a’"), None);

    let reserving = flalr_tests::parser(
        r#"%lexer dynamic; %keywords Word; %token Word = r"[a-z'’]+"; S -> "what's" | "say" Word;"#,
    );
    assert_eq!(["say what’s", "say who’s"].map(|text| count(&reserving, text)), [0, 1]);
}

#[test]
fn filler_needs_no_rule() {
    let parser = parser(
        r#"%skip "um" [0.9] | "uh" [0.9] | "can you" [0.5];
        S -> "turn" "the" "lamp" "off" | "say" Word;"#,
    );
    let (tokens, degree) = best(&parser, "um can  you turn uh the lamp off").unwrap();
    assert_eq!((&*tokens, degree), ("turn|the|lamp|off", 0.405));
    assert_eq!(split(&parser, "say um").unwrap(), "say|um");
    assert_eq!(best(&parser, "umturn the lamp off"), None);
}

#[test]
fn a_lexicon_may_have_100_000_entries_in_any_script() {
    let scripts = ["abcdefghij", "абвгдежзик", "αβγδεζηθικ", "कखगघचछजझटठ", "一二三四五六七八九十"];
    let name = |number: usize| {
        let letters: Vec<char> = scripts[number % scripts.len()].chars().collect();
        let spell = |part: usize| {
            String::from_iter(part.to_string().bytes().map(|it| letters[usize::from(it - b'0')]))
        };
        format!("{} {}", spell(number / 100), spell(number % 100))
    };
    let mut draft = Draft::new(&format!(r#"{HEAD} S -> "call" Name;"#));
    draft.token("Name", Term::choice((0..100_000).map(|number| Term::literal(&name(number)))));
    let parser = draft.grammar().unwrap().parser().unwrap();
    for number in (0..100_000).step_by(997) {
        let said = name(number).to_uppercase().replace(' ', " \t");
        assert_eq!(split(&parser, &format!("call {said}")).unwrap(), format!("call|{said}"));
    }
    assert_eq!(split(&parser, &format!("call {}", name(100_001))), None);
}
