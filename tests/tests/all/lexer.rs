//! Text and words to tokens.

use fastrand::Rng;
use flalr_runtime::{Parser, Reason};
use flalr_tests::{parser, property::with_context};
use regex_automata::{Anchored, Input, MatchKind, nfa::thompson::pikevm::PikeVM};

/// The texts of the tokens of the best tree, separated by `|`.
fn pieces(parser: &Parser, text: &str) -> String {
    let tree = parser.parse_best(text).unwrap();
    tree.root().children().map(|token| token.text()).collect::<Vec<_>>().join("|")
}

const PATTERNS: [&str; 14] = [
    "a+",
    "a*b",
    "(aaa)+c",
    "[ab]+c?",
    "ab|abab1",
    "[0-9]+(c[0-9]+)?",
    "'[^']*'",
    "c[^ ]*",
    "c[^ é]+",
    "[aé語]+",
    "[1acé'ACEGIK]+",
    "[^a]",
    "é+語",
    "b{3}|b{20}",
];

/// Runs of one character, long enough to cross the scanner's sixteen-byte steps.
fn random_text(rng: &mut Rng) -> String {
    let runs = (0..rng.usize(..8)).map(|_| {
        let longest = if rng.bool() { 3 } else { 40 };
        rng.choice(["a", "a", "b", "c", "1", "'", " ", "é", "語"])
            .unwrap()
            .repeat(rng.usize(1..longest))
    });
    runs.collect()
}

/// The spans of the longest matches with how many patterns make each, or the first unknown byte.
fn longest_matches(patterns: &[PikeVM], text: &str) -> Result<Vec<(usize, usize, u32)>, usize> {
    let mut caches: Vec<_> = patterns.iter().map(PikeVM::create_cache).collect();
    let (mut matches, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let input = Input::new(text).range(start..).anchored(Anchored::Yes);
        let end = |(pattern, cache): (&PikeVM, _)| Some(pattern.find(cache, input.clone())?.end());
        let ends: Vec<_> = patterns.iter().zip(&mut caches).map(end).collect();
        let longest = ends.iter().copied().max().flatten().ok_or(start)?;
        // The last pattern is the one that is skipped.
        let tokens = ends[..ends.len() - 1].iter().filter(|&&end| end == Some(longest)).count();
        matches.extend((tokens > 0).then_some((start, longest, tokens as u32)));
        start = longest;
    }
    Ok(matches)
}

#[test]
fn the_scanner_takes_the_longest_match_as_a_regex_engine_finds_it() {
    let (mut accepted, mut rejected) = (0, 0);
    for mut rng in (0..40).map(Rng::with_seed) {
        let patterns = rng.choose_multiple(PATTERNS, 5);
        let tokens =
            patterns.iter().zip('A'..).map(|(p, name)| format!("%token {name} = r\"{p}\";"));
        let grammar = tokens.collect::<String>() + r#"%skip r" +"; S -> (A | B | C | D | E)*;"#;
        let parser = parser(&grammar);
        let engine = |pattern| {
            PikeVM::builder()
                .configure(PikeVM::config().match_kind(MatchKind::All))
                .build(pattern)
                .unwrap()
        };
        let engines: Vec<_> = patterns.into_iter().chain([" +"]).map(engine).collect();
        for text in (0..25).map(|_| random_text(&mut rng)) {
            let context = || format!("{grammar}\non {text:?}");
            with_context(context, || match longest_matches(&engines, &text) {
                Ok(matches) => {
                    let forest = parser.parse(&text).unwrap();
                    let best = forest.best();
                    let spans = best.root().children().map(|token| token.span());
                    assert!(spans.eq(matches.iter().map(|&(start, end, _)| start..end)));
                    let count: num_bigint::BigUint = matches.iter().map(|found| found.2).product();
                    assert_eq!(forest.count().to_string(), count.to_string());
                    accepted += 1;
                }
                Err(start) => {
                    let rejection = parser.parse(&text).unwrap_err();
                    assert_eq!(
                        (rejection.reason(), rejection.span().start),
                        (Reason::UnknownToken, start)
                    );
                    rejected += 1;
                }
            });
        }
    }
    assert!(accepted > 200 && rejected > 200, "{accepted} accepted, {rejected} rejected");
}

#[test]
fn tokens_that_almost_match_are_split_rightly() {
    let parser = parser(r#"%token Long = r"(aaa)*b"; S -> ("a" | Long)*;"#);
    let text = "a".repeat(50_002);
    assert_eq!(parser.parse_best(&text).unwrap().root().children().len(), 50_002);
    assert_eq!(pieces(&parser, &format!("{text}b")), format!("a|{}b", &text[1..]));
}

#[test]
fn a_token_beats_a_skip_of_the_same_length() {
    let parser = parser(r#"%token Newline = r"\n"; S -> "a" Newline "a";"#);
    assert_eq!(pieces(&parser, " a\na "), "a|\n|a");
}

#[test]
fn a_graded_skip_is_a_mistake_of_every_tree_until_it_is_switched_off() {
    let grammar =
        r##"%skip r" +" | r"#[a-z]*" [0.5, "comment"]; S -> "a" [0.9] | A; A -> "a" [0.7];"##;
    let parser = parser(grammar);
    let forest = parser.parse("#x a").unwrap();
    let trees: Vec<_> = forest.trees().map(|tree| format!("{tree:?}")).collect();
    assert_eq!(trees, ["0.5 (S a)", "0.5 (S (A a))"]);
    let comment = &forest.best().mistakes()[0];
    assert_eq!((comment.span(), comment.message()), (0..2, Some("comment")));
    assert_eq!(parser.min_degree(0.6).parse("#x a").unwrap_err().span(), 0..2);
}

#[test]
fn punctuation_is_peeled_only_as_far_as_needed() {
    let grammar =
        r#"%words; S -> ("p.m." | "tall" | "it's" | "..." | "." | "," | "(" | ")" | "«" | "»")*;"#;
    let parser = parser(grammar);
    assert_eq!(pieces(&parser, "(p.m.), tall.... «it's» ,,"), "(|p.m.|)|,|tall|...|.|«|it's|»|,|,");
    let unknown = parser.parse("(short.)").unwrap_err();
    assert_eq!(
        (unknown.reason(), unknown.span(), unknown.tokens_parsed()),
        (Reason::UnknownToken, 1..6, 1)
    );
}

#[test]
fn patterns_serve_only_words_that_are_not_listed() {
    let parser = parser(r#"%words; %token v = "sing"; %token g = r"[a-z]+ing"; S -> v | g;"#);
    let tree = |text| format!("{:?}", parser.parse(text).unwrap().trees().collect::<Vec<_>>());
    assert_eq!(tree("sing"), "[1 (S (v sing))]");
    assert_eq!(tree("ring"), "[1 (S (g ring))]");
    assert!(parser.parse("rings").is_err());
}

#[test]
fn case_and_decomposed_accents_do_not_hide_a_literal() {
    for input in ["%words;", ""] {
        let parser = parser(&format!(r#"{input} %ignore_case; S -> "café" "ΟΔΟΣ";"#));
        for text in ["café οδος", "CAFÉ ΟΔΟΣ", "Cafe\u{301} Οδοσ"] {
            assert!(parser.parse(text).is_ok(), "{input} {text}");
        }
        assert!(parser.parse("cafe οδος").is_err());
    }
}

#[test]
fn a_literal_matches_every_case_of_its_letters_whatever_their_length_in_bytes() {
    let parser =
        parser(r#"%ignore_case; %token Name = r"\w+"; S -> A | B | Name; A -> "sk"; B -> "ſkö";"#);
    let kind = |text| parser.parse_best(text).unwrap().to_string()[4..5].to_owned();
    // The long s and the Kelvin sign are cases of `s` and `k`.
    assert_eq!(["sk", "SK", "ſ\u{212A}", "S\u{212A}"].map(kind), ["A"; 4]);
    assert_eq!(["skö", "S\u{212A}Ö", "sko\u{308}"].map(kind), ["B"; 3]);
    assert_eq!(["s", "sko", "skä", "ſ\u{212B}"].map(kind), ["N"; 4]);
}

#[test]
fn many_scans_that_fail_late_in_different_states_hide_no_match() {
    let long = "ab".repeat(40) + "c";
    let parser = parser(&format!(r#"S -> ("a" | "b" | "{long}")*;"#));
    for lead in [0, 1, 39, 40, 41, 200] {
        let text = ("ab".repeat(lead) + &long).repeat(2);
        assert_eq!(pieces(&parser, &text), vec!["a|b|".repeat(lead) + &long; 2].join("|"));
    }
}

#[test]
fn literals_that_differ_only_in_an_ignored_case_are_one_token() {
    let count = |grammar, text| parser(grammar).parse(text).unwrap().count();
    assert_eq!(count(r#"%ignore_case; S -> "select" | "SELECT";"#, "Select"), 1);
    assert_eq!(count(r#"%ignore_case; %left "AND"; E -> E "and" E | "x";"#, "x and x And x"), 1);
    assert!(parser(r#"S -> "a" "A";"#).parse("a a").is_err());
}

#[test]
fn a_rejection_says_when_the_minimum_degree_has_switched_something_off() {
    let parser = parser(r#"S -> "a" [0.5] | "b";"#);
    let message = |least| parser.clone().min_degree(least).parse("a a").unwrap_err().to_string();
    assert!(message(0.9).ends_with("under the minimum 0.9 are off)"), "{}", message(0.9));
    assert!(!message(0.5).contains("minimum"));
}
