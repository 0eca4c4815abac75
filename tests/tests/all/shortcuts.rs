//! What only makes the lexer faster changes no result: vectors, whole words, spaces and layout.

use std::ops::RangeInclusive;

use fastrand::Rng;
use flalr_runtime::{
    Parser,
    tables::{ByteRanges, Dfa, DfaStart, DfaStep},
};
use flalr_tests::{
    parser,
    property::{effort, with_context},
};

#[test]
fn vectors_and_portable_code_find_the_same_run() {
    let mut lengths = [0; 17];
    for mut rng in (0..2000 * effort()).map(Rng::with_seed) {
        let range = |_| {
            let mut end = || [0, 127, 128, 255, rng.u8(..), rng.u8(..)][rng.usize(..6)];
            let (one, other) = (end(), end());
            one.min(other)..=one.max(other)
        };
        let ranges: Vec<RangeInclusive<u8>> = (0..4).map(range).collect();
        let ranges = &ranges[..rng.usize(1..=ByteRanges::COUNT)];
        let mut byte = || {
            let range = rng.choice(ranges).unwrap();
            let near = [range.start().wrapping_sub(1), range.end().wrapping_add(1), rng.u8(..)];
            near.get(rng.usize(..24)).copied().unwrap_or_else(|| rng.u8(range.clone()))
        };
        let bytes: [u8; 50] = std::array::from_fn(|_| byte());
        let run = bytes.iter().take_while(|it| ranges.iter().any(|r| r.contains(it))).count();

        let encoded = Vec::from_iter(ByteRanges::encode(ranges)).try_into().unwrap();
        let (encoded, chunk) = (ByteRanges(&encoded), bytes.first_chunk().unwrap());
        let wanted = (run < 16).then_some(run);
        assert_eq!([encoded.run_in(chunk), encoded.run_portably(chunk)], [wanted; 2], "{ranges:?}");
        assert_eq!(encoded.skip(&bytes, 0), run.min(48), "{ranges:?}");
        lengths[run.min(16)] += 1;
    }
    assert!(lengths.iter().all(|&count| count > 0), "{lengths:?}");
}

/// The same parser with no shortcut at the start of a token, or for a dynamic lexer no quick DFA.
fn without_shortcuts(parser: &Parser) -> Parser {
    let mut tables = parser.tables().clone();
    let is_dynamic = tables.lexer.is_dynamic();
    let dfa = &mut tables.lexer.dfa;
    if is_dynamic {
        *dfa = Dfa::default();
    } else {
        let steps = std::array::from_fn(|byte| dfa.step(Dfa::START, byte as u8));
        dfa.starts = DfaStart::encode(steps, Dfa::START, false, 0).collect();
    }
    Parser::from_tables(tables)
}

/// Says whether `text` is accepted.
fn assert_same(quick: &Parser, careful: &Parser, text: &str) -> bool {
    let outcome = |parser: &Parser| {
        let forest = parser.parse(text).map_err(|it| (it.span(), it.to_string()))?;
        let best = forest.best();
        Ok((forest.count().to_string(), best.nodes().to_vec(), best.mistakes()))
    };
    let found: Result<_, (_, _)> = outcome(quick);
    assert_eq!(found, outcome(careful), "on {text:?}");
    found.is_ok()
}

/// Few letters, so that words often start alike, and lengths on both sides of eight and sixteen.
fn random_word(rng: &mut Rng) -> String {
    let len = rng.choice([1, 2, 2, 3, 4, 7, 8, 9, 15, 16, 17]).unwrap();
    (0..len).map(|_| rng.choice(['a', 'a', 'a', 'b', '_']).unwrap()).collect()
}

#[test]
fn words_and_spaces_are_passed_as_the_dfa_alone_would() {
    const NAMES: [&str; 4] = ["[a-z_]+", "[a-z_][a-z0-9_]*", "[a-z_é]+", "[a-z_]+[?]?"];
    const OTHERS: [&str; 6] = ["[0-9]+", "b?'[^']*'", "ab-a", "[?]", " [?]", "a{9}1"];
    const SKIPS: [&str; 5] =
        [r#"r"\s+""#, r#"" ""#, r#"r" +" | r" *\n""#, r#"r" +" | r" +-" [0.5]"#, r#"r"  | -""#];
    let (mut with_words, mut accepted) = (0, 0);
    for mut rng in (0..60 * effort()).map(Rng::with_seed) {
        let mut keywords: Vec<_> = (0..rng.usize(1..8)).map(|_| random_word(&mut rng)).collect();
        keywords.sort();
        keywords.dedup();
        let (name, other) = (rng.choice(NAMES).unwrap(), rng.choice(OTHERS).unwrap());
        let lexer = if rng.bool() { "%lexer dynamic; %keywords Name;" } else { "" };
        let rules: String = keywords.iter().map(|word| format!(" | {word:?}")).collect();
        let grammar = format!(
            r#"{lexer} %skip {}; %token Name = r"{name}"; %token Other = r"{other}";
            S -> (Name | Other | "(" Name ")"{rules})*;"#,
            rng.choice(SKIPS).unwrap()
        );
        let quick = parser(&grammar);
        let careful = without_shortcuts(&quick);
        with_words +=
            u64::from(quick.tables().lexer.dfa.starts.iter().any(|it| DfaStep(it).is_word()));
        for _ in 0..30 {
            let piece = |_| {
                let keyword = rng.choice(&keywords).unwrap();
                let word = match rng.usize(..6) {
                    0 => random_word(&mut rng),
                    1 => keyword[..rng.usize(..keyword.len())].into(),
                    2 => format!("({keyword}b)"),
                    _ => keyword.clone(),
                };
                let rare = ["", "1", "é", "'a '", "-a", "?", " ?", " -", "  ", " \n", "\0"];
                word + rare.get(rng.usize(..60)).unwrap_or(&" ")
            };
            let text: String = (0..8).map(piece).collect();
            accepted += u64::from(with_context(
                || grammar.clone(),
                || assert_same(&quick, &careful, &text),
            ));
        }
    }
    assert!(with_words > 30 && accepted > 300, "{with_words} with words, {accepted} accepted");
}

#[test]
fn lines_are_passed_as_the_careful_lexer_would() {
    // Each makes the first token of a line a choice, or depend on what stands before it.
    const MORE: [&str; 5] = [
        "",
        r#"%soft "if"; Line -> "if" Item Newline;"#,
        r#"Line -> Odd ":" Newline; Odd -> Name;  Item -> Name "!";"#,
        r#"Line -> ~"!" Newline; Item -> Name ~"!";"#,
        r#"%skip "!" [0.5];"#,
    ];
    let mut accepted = 0;
    for more in MORE {
        let quick = parser(&format!(
            r##"%lexer dynamic; %keywords Name; %token Name = r"[a-z]+"; %skip r"[ \t]+" | r"#.*";
            %indentation Newline Indent Dedent except "(" ")";
            File -> Line*;
            Line -> Item+ Newline | Item+ ":" Newline Indent Line+ Dedent;
            Item -> Name | "(" Item* ")"; {more}"##
        ));
        let careful = without_shortcuts(&quick);
        for mut rng in (0..150 * effort()).map(Rng::with_seed) {
            let (mut text, mut depth) = (String::new(), 0);
            for _ in 0..rng.usize(1..9) {
                let rare = ["!", "a!", ")", " a", "", "# a", "a:"];
                let usual =
                    rng.choice(["a", "if a", "(a\n b) c", "a b:", "a # b", "(a):"]).unwrap();
                let line = rare.get(rng.usize(..40)).unwrap_or(&usual);
                text += &format!("{}{line}\n", "  ".repeat(depth));
                depth = if usual.ends_with(':') { depth + 1 } else { rng.usize(..=depth) };
            }
            text.truncate(text.len() - rng.usize(..2));
            accepted +=
                u64::from(with_context(|| more.into(), || assert_same(&quick, &careful, &text)));
        }
    }
    assert!(accepted > 150, "{accepted} accepted");
}
