//! Lazy repeats.

use super::{is_match, pieces};

#[test]
fn a_block_comment_ends_at_its_first_closer() {
    let grammar = r#"%skip r"\s+" | r"(?s)/\*.*?\*/"; %token N = r"[0-9]+"; S -> N+;"#;
    assert_eq!(pieces(grammar, "1 /* a */ 2 /* b\n */ 3").unwrap(), "1|2|3");
    assert_eq!(pieces(grammar, "1 /* a */ */"), Err(10));
}

#[test]
fn a_plain_pattern_beside_a_lazy_one_keeps_its_longest_match() {
    let grammar = r#"%token Tag = r"<.+?>"; %token Word = r"a|ab|<b>>"; S -> (Tag | Word)*;"#;
    assert_eq!(pieces(grammar, "<a>ab<b>><c>").unwrap(), "<a>|ab|<b>>|<c>");
}

#[test]
fn a_lazy_pattern_tries_its_branches_in_order() {
    for (pattern, text, wanted) in [
        ("x+?(a|ab)", "xab", "xa|b"),
        ("x+?(ab|a)", "xab", "xab"),
        ("a{2,4}?", "aaaa", "aa|aa"),
        ("ab??", "ab", "a|b"),
        ("(?U)a.*b", "abab", "ab|ab"),
        // The first branch is tried in every way before the second.
        ("x+?(?:a*ab|a*b?b)", "xabb", "xab|b"),
    ] {
        let grammar = format!(r#"S -> (r"{pattern}" | "b")*;"#);
        assert_eq!(pieces(&grammar, text).unwrap(), wanted, "{pattern}");
    }
    assert!(is_match("(?U)a.*?b", "abab"));
}

#[test]
fn a_word_is_a_lazy_patterns_only_if_its_match_is_the_whole_word() {
    let grammar = r#"%words; S -> r"\w+?ing"+;"#;
    assert_eq!(pieces(grammar, "sing going").unwrap(), "sing|going");
    assert_eq!(pieces(grammar, "sing singing"), Err(5));
}
