//! The text form, merged states and the comparison of methods.

use fastrand::Rng;
use flalr_gen::{Format, Grammar, Limits, Method, Options};
use flalr_report::Tables;

use super::{METHODS, NOT_LALR, NOT_SLR, counts, english, grammar, parser, random, tables, yacc};

#[test]
fn english_item_sets_and_tables() {
    insta::assert_snapshot!("english_lalr", tables(&english(Method::Lalr)));
    insta::assert_snapshot!("english_lr1", tables(&english(Method::Lr1)));
}

#[test]
fn english_has_30_cores_that_merge_54_canonical_states() {
    assert_eq!(METHODS.map(|it| counts(&english(it))), [[30, 1, 1], [30, 1, 1], [54, 3, 1]]);
    let tables = tables(&english(Method::Lalr));
    let mut merged: Vec<_> = tables.merges().unwrap().canonical_states.concat();
    merged.sort();
    assert!(merged.into_iter().map(|state| state.0).eq(0..54));
}

#[test]
fn the_comparison_is_the_same_from_each_method() {
    for (text, expected) in [
        (NOT_SLR, [[10, 1, 0], [10, 0, 0], [14, 0, 0]]),
        (NOT_LALR, [[13, 0, 2], [13, 0, 2], [14, 0, 0]]),
    ] {
        for method in METHODS {
            let comparison = tables(&grammar(text, method)).comparison();
            let sizes = METHODS.map(|method| comparison.size(method).unwrap());
            assert_eq!(sizes.map(|it| [it.states, it.shift_reduce, it.reduce_reduce]), expected);
            assert!(sizes[1].bytes < sizes[2].bytes);
        }
    }
}

#[test]
fn past_the_limit_only_the_canonical_figures_are_missing() {
    let mut limits = Limits::default();
    limits.states = 13;
    let options = Options::new().limits(limits);
    let tables = tables(&Grammar::from_text_with("g", NOT_LALR, Format::Flalr, &options).unwrap());
    assert!(tables.to_string().contains("canonical LR(1) is past the limit of 13 states"));
    assert_eq!(METHODS.map(|it| tables.comparison().size(it).is_some()), [true, true, false]);
    assert!(tables.comparison().to_string().ends_with("past the limit of 13 states\n"));
}

#[test]
fn precedence_empty_rules_and_awkward_names() {
    let text = r#"
        %nonassoc "<script>"; %left "\\";
        E -> E "<script>" E | E "\\" E [0.5] | "\"" @"line\nbreak" | "\"" @"line\nbreak" [0.3];
        @"line\nbreak" -> | "\u{1b}" [0];
    "#;
    insta::assert_snapshot!(tables(&grammar(text, Method::Slr)));
}

#[test]
fn long_sets_are_named_and_long_closures_folded() {
    let words: Vec<_> = (0..101).map(|word| format!("\"w{word}\"")).collect();
    let text = tables(&grammar(&format!("S -> W W; W -> {};", words.join(" | ")), Method::Lalr))
        .to_string();
    assert!(text.contains("    W -> • … (101 rules)  #0\n"), "{text}");
    assert!(text.contains(&format!("\nSETS\n  #0  {{{}}}\n", words.join(" "))), "{text}");
}

#[test]
fn a_parser_gives_the_same_text_as_its_grammar() {
    let random = (0..60).filter_map(|seed| yacc(&random::yacc(&mut Rng::with_seed(seed))).ok());
    let converted = random.map(|it| flalr_gen::write::flalr(it.cfg()));
    for (text, method) in converted.zip(METHODS.into_iter().cycle()) {
        let grammar = grammar(&text, method);
        assert_eq!(
            Tables::from_parser(&parser(&grammar)).to_string(),
            tables(&grammar).to_string()
        );
    }
}
