//! Look-around, backreferences and anchors. The matches are those of Python's `re`.

use flalr_runtime::{Limit, Limits, Reason};
use flalr_tests::parser;

use super::{fault, pieces};

#[test]
fn a_long_bracket_ends_at_the_closer_of_its_level() {
    let grammar = r#"%token Long = r"\[(=*)\[(?s:.)*?\]\1\]"; S -> Long+;"#;
    assert_eq!(pieces(grammar, "[=[ ]] ]=] [[x]]").unwrap(), "[=[ ]] ]=]|[[x]]");
}

#[test]
fn a_pattern_sees_the_whole_input() {
    for (pattern, text, wanted) in [
        (r"[0-9]+(?![a-z])", "123a 45", "12|3|a| |45"),
        (r"(?<=@)\w+", "ab@cd", "a|b|@|cd"),
        (r"(?<!é|ab)cd", "écdabcdcd", "é|c|d|a|b|c|d|cd"),
        (r"\bab\b", "ab éab ab", "ab| |é|a|b| |ab"),
        (r"\Bab", "abab", "a|b|ab"),
        (r"^ab", "ab\nab", "ab|\n|a|b"),
        (r"(?m)^ab", "abab\nab", "ab|a|b|\n|ab"),
        (r"ab$", "ab\nab\n", "a|b|\n|ab|\n"),
        (r"ab\Z", "ab\n", "a|b|\n"),
        (r"(?m)ab$", "ab\nabab", "ab|\n|a|b|ab"),
        (r"(?P<q>['`]).*?(?P=q)", "'a`b'`'`", "'a`b'|`'`"),
        (r"(?i)(é)\1", "éÉ", "éÉ"),
        (r"(a)?b\1c", "bcabac", "b|c|abac"),
        (r"(?=(a+))\1b", "aab", "aab"),
        (r"(?>a+)ab|a++c", "aabaac", "a|a|b|aac"),
        (r"(?:a|ab)\B", "abc", "a|b|c"),
        // A turn that takes nothing ends its repeat.
        (r"x+?(?:|a)*", "xaa", "x|a|a"),
        (r"x+?(?:a||b)*", "xab", "xa|b"),
    ] {
        let grammar = format!(r#"%skip; S -> (r"{pattern}" | r"(?s).")*;"#);
        assert_eq!(pieces(&grammar, text).unwrap(), wanted, "{pattern}");
    }
}

#[test]
fn ties_are_settled_as_among_plain_patterns() {
    let grammar = |edge: &str| {
        parser(&format!(
            r#"%skip " " | r"[xy]{edge}" [0.9, "x or y"] | r"y{edge}" | "z"; %soft "to";
            %token Name = r"[a-wz]+{edge}" | r"[a-c]+" [0.5] | r"\d+{edge}" [0.4, "digits"];
            %token Hex = r"[a-f0-9]+{edge}" [0.8, "hex"] | r"\d\d" [0.9] | r"c+{edge}";
            S -> (Name | Hex | "if" | "to")*;"#
        ))
    };
    let (plain, matched) = (grammar(""), grammar(r"\b"));
    for text in ["if", "iffa", "to", "ab", "cc", "fed", "1", "12", "x", "y", "z", "ab 12 x ab if"] {
        let [plain, matched] = [&plain, &matched].map(|parser| {
            let forest = parser.parse(text).unwrap();
            let trees = forest.trees().map(|tree| format!("{tree} {:?}", tree.mistakes()));
            trees.collect::<Vec<_>>()
        });
        assert_eq!(matched, plain, "{text}");
    }
}

#[test]
fn a_keyword_is_reserved_from_a_matcher() {
    let parser = parser(r#"%token Name = r"\b[a-z]+\b"; S -> "let" Name;"#);
    assert!(parser.parse("let letter").is_ok());
    assert_eq!(parser.parse("let let").unwrap_err().reason(), Reason::Reserved);
}

#[test]
fn in_word_input_a_pattern_sees_one_word() {
    let grammar =
        r#"%words; %soft "oo"; %token Twice = r"^(\w+)\1$"; S -> Twice+ "."? | "oo" "aa";"#;
    assert_eq!(pieces(grammar, "mama oo bonbon.").unwrap(), "mama|oo|bonbon|.");
    assert_eq!(pieces(grammar, "mama mamas"), Err(5));
    assert_eq!(pieces(grammar, "mama aa"), Err(5));
}

#[test]
fn endless_backtracking_and_rescanning_stop_at_the_limit() {
    let mut limits = Limits::default();
    limits.pattern_steps = 500_000;
    for (grammar, text) in [
        (r#"S -> r"(a+)+\1b";"#, "a".repeat(60)),
        (r#"%words; S -> r"(a+)+\1b";"#, "a".repeat(60)),
        (r#"%skip nested("/*", "*/") | " "; S -> ("/" | "*")*;"#, "/* ".repeat(5_000)),
        (r#"S -> (r"a(?=a*b)" | "a")*;"#, "a".repeat(5_000)),
    ] {
        let rejection = parser(grammar).limits(limits).parse(&text).unwrap_err();
        assert_eq!(rejection.limit(), Some(Limit::PatternSteps(500_000)), "{grammar}");
        assert!(rejection.to_string().contains("`pattern_steps`"));
    }
}

#[test]
fn the_limit_grows_with_the_input() {
    let mut limits = Limits::default();
    limits.pattern_steps = 1_000_000;
    let parser = parser(r#"S -> r"a+\b"*;"#).limits(limits);
    assert!(parser.parse(&"a".repeat(2_000_000)).is_ok());
}

#[test]
fn choices_that_are_left_open_count_as_memory() {
    let mut limits = Limits::default();
    limits.forest_bytes = 100_000;
    let parser = parser(r#"S -> r"(?:ab)+\b";"#).limits(limits);
    assert!(parser.parse(&"ab".repeat(1_000)).is_ok());
    let rejection = parser.parse(&"ab".repeat(20_000)).unwrap_err();
    assert_eq!(rejection.limit(), Some(Limit::ForestBytes(100_000)));
}

#[test]
fn misuse_gets_its_place_and_what_to_do() {
    for (pattern, wanted) in [
        (r"(?<=a+)b", "give its repeats a bound"),
        (r"(a)\2", "groups are numbered from 1"),
        (r"(a\1)", "no group `1` ends before"),
        (r"(?P=x)a", "no group `x`"),
        (r"(?=a)", "at least one character"),
        (r"(a)(?(1)b|c)", "no conditional groups"),
        (r"((ab){999}){999}\b", "--max-lexer-states"),
    ] {
        let fault = fault(&format!(r#"S -> r"{pattern}";"#));
        assert!(fault.contains(":1:6") && fault.contains(wanted), "{fault}");
    }
}
