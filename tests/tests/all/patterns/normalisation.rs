//! Patterns whose text changes under Unicode normalisation.

use flalr_gen::Grammar;

use super::is_match;

#[test]
fn the_ends_of_a_range_are_as_written() {
    for (pattern, member, other) in [
        ("[a-z\u{301}]+", "e\u{301}", "{|}"),
        // Compatibility ideographs, the first of which composes to one far below.
        ("[\u{F900}-\u{FAFF}]", "\u{F900}", "\u{9000}"),
        // Leading and middle jamo, which compose to a syllable where the ranges meet.
        ("[\u{1100}-\u{1112}\u{1161}-\u{1175}]", "\u{1161}", "\u{3042}"),
        ("[\u{2126}-\u{212B}]", "\u{2127}", "\u{3A9}"),
    ] {
        assert!(is_match(pattern, member) && !is_match(pattern, other), "{pattern}");
    }
}

#[test]
fn a_character_matches_itself_and_its_normal_forms() {
    for pattern in ["[0-9]+\u{2126}", "[0-9]+[\u{2126}V]", "(?i)[0-9]+\u{2126}+"] {
        assert!(is_match(pattern, "5\u{2126}") && is_match(pattern, "5\u{3A9}"), "{pattern}");
    }
    // This letter is never composed, so normalising makes two members of it.
    let class = "[\u{958}x]";
    assert!(is_match(class, "\u{958}") && is_match(class, "\u{915}\u{93C}"));
    assert!(!is_match(class, "\u{915}"));
    assert!(!is_match("[^\u{2126}]", "\u{2126}"));
    // Shadda before fatha, which normalising swaps.
    assert!(is_match("\u{628}\u{651}\u{64e}", "\u{628}\u{651}\u{64e}"));
}

#[test]
fn an_accent_does_not_join_the_syntax_before_it() {
    assert!(is_match("\\w\u{301}e\u{301}", "x\u{301}é"));
    assert!(is_match("(?P<n>\u{338})", "\u{338}"));
}

#[test]
fn a_pattern_that_was_saved_decomposed_keeps_its_letters() {
    assert!(is_match("[a\u{300}-y\u{308}]", "é") && !is_match("[a\u{300}-y\u{308}]", "a"));
    assert!(is_match("[xe\u{301}]", "é") && !is_match("[xe\u{301}]", "e"));
    assert!(is_match("e\u{301}+", "ée\u{301}"));
    // With a composed letter in it, it was not.
    assert!(is_match("[ñu\u{301}]+", "u"));
}

#[test]
fn an_accent_that_could_be_meant_in_two_ways_gets_a_warning() {
    let warnings =
        |pattern| Grammar::from_text(&format!("S -> r\"{pattern}\";")).unwrap().warnings().to_vec();
    for pattern in ["[a-z\u{301}]", "[aeiou\u{301}]", "ae\u{301}?"] {
        assert!(warnings(pattern)[0].message().contains(r"`\u{301}`"), "{pattern}");
    }
    for pattern in [r"[aeiou\u{301}]", "cafe\u{301}", "[aé]"] {
        assert!(warnings(pattern).is_empty(), "{pattern}");
    }
}
