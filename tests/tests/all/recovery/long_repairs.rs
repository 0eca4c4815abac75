//! Input too long for the chart alone.

use flalr_runtime::{Limit, Parser, Repair};
use flalr_tests::{
    oracle::{
        Symbol,
        random::{self, Rng, Shape},
    },
    parser,
    property::{for_grammars, with_context},
};

use super::{STRICT_JSON, limited};

/// A tenth of the default, which a debug build gets through quickly.
fn quick(grammar: &str) -> Parser {
    limited(parser(grammar), |limits| limits.repair_steps = 20_000_000)
}

#[track_caller]
fn repaired(parser: &Parser, text: &str) -> Repair {
    let repair = parser.repair(text).unwrap();
    assert_eq!(parser.parse_best(repair.text()).unwrap(), repair.tree());
    repair
}

#[test]
fn every_error_of_a_long_text_is_mended() {
    let good = r#"{"id": 1, "tags": ["a", "b"], "at": {"x": [1, 2]}}"#;
    let bad = [
        r#"{"id" 1, "tags": ["a", "b"], "at": {"x": [1, 2]}}"#,
        r#"{"id": 1, "tags": ["a", "b"), "at": {"x": [1, 2]}}"#,
        r#"{"id": 1, "tags": "a", "b"], "at": {"x": [1, 2]}}"#,
        r#"{"id": 1, "tags": ["a", "b"], "at": {"x": [1, 2],}}"#,
    ];
    let records = (0..200).map(|at| if at % 5 == 0 { bad[at / 5 % 4] } else { good });
    let repair =
        repaired(&quick(STRICT_JSON), &format!("[{}]", Vec::from_iter(records).join(",\n")));
    assert_eq!((repair.edits().len(), repair.is_optimal()), (40, false));
    let wanted = format!("[{}]", [good; 200].join(",\n"));
    assert_eq!(repair.text().replace(' ', ""), wanted.replace(' ', ""));
}

#[test]
fn an_edit_may_lie_far_before_its_error() {
    let row = format!("[{}1]", "1,".repeat(100));
    let text = format!(r#"{{"rows":{}]}}"#, [&*row; 10].join(","));
    let repair = repaired(&parser(STRICT_JSON), &text);
    assert_eq!((repair.edits().len(), repair.is_optimal()), (1, true));
}

#[test]
fn what_is_open_at_the_end_is_closed() {
    let text = format!(r#"[{}{}{{"last""#, "1,".repeat(500), r#"{"a":["#.repeat(10));
    let repair = repaired(&quick(STRICT_JSON), &text);
    assert!(repair.edits().len() <= 22, "{:?}", repair.edits());
}

#[test]
fn errors_in_a_right_recursive_list_do_not_each_unwind_it() {
    let parser = quick(r#"S -> "[" List "]"; List -> "x" | "x" "," List;"#);
    let text = format!("[{}x]", format!("{}x ", "x,".repeat(20)).repeat(200));
    assert_eq!(repaired(&parser, &text).edits().len(), 200);
}

#[test]
fn precedence_holds_on_long_input() {
    let parser = quick(r#"%nonassoc "~"; %left "+"; E -> E "~" E | E "+" E | "n";"#);
    let repair = repaired(&parser, &["n"; 4].map(|n| [n; 100].join("+")).join("~"));
    assert_eq!(repair.edits().len(), 2);
}

#[test]
fn the_beam_narrows_on_an_ambiguous_grammar() {
    let parser = parser(r#"E -> E "+" E | E "*" E | "(" E ")" | "n";"#);
    let parser = limited(parser, |limits| limits.repair_steps = 2_000_000);
    let text = ["(n+n*n+n*n+n*n+n*n+n*n+n*n+n*n+n*n+n*n+n)"; 4].join("");
    assert_eq!(repaired(&parser, &text).edits().len(), 3);
}

#[test]
fn thousands_of_open_brackets_are_mended() {
    // As many steps for each bracket as the default gives to each of 100,000.
    let parser = limited(parser(STRICT_JSON), |limits| limits.repair_steps = 8_000_000);
    assert!(repaired(&parser, &"[".repeat(2_000)).edits().len() <= 2_000);
}

#[test]
fn any_grammar_is_repaired_within_the_seeded_edits() {
    let mut checked = 0;
    for_grammars(Shape::PLAIN, 60, |grammar, rng| {
        let mut sentences =
            (0..60).filter_map(|_| random::phrase(rng, grammar, Symbol::Nonterminal(0), 50));
        let Some(mut words) = sentences.find(|words| words.len() > 42) else { return };
        (0..2).for_each(|_| random::edit(rng, grammar, &mut words));
        let parser =
            limited(parser(&grammar.to_string()), |limits| limits.repair_steps = 2_000_000);
        let repair = with_context(|| words.join(" "), || repaired(&parser, &words.join(" ")));
        assert!(repair.edits().len() <= 2, "{repair:?}");
        checked += usize::from(!repair.edits().is_empty());
    });
    assert!(checked >= 2, "{checked}");
}

#[test]
fn noise_ends_with_a_repair() {
    let mut rng = Rng::with_seed(1);
    let noise: String =
        (0..1_000).filter_map(|_| rng.choice("[]{},:1\"x ".chars().collect::<Vec<_>>())).collect();
    assert!(!repaired(&quick(STRICT_JSON), &noise).is_optimal());
}

#[test]
fn without_the_steps_the_limit_is_named() {
    let parser = limited(parser(STRICT_JSON), |limits| limits.repair_steps = 1_000_000);
    let rejection = parser.repair(&"[".repeat(100_000)).unwrap_err();
    assert_eq!(rejection.limit(), Some(Limit::RepairSteps(1_000_000)));
    assert!(rejection.to_string().contains("`repair_steps`"));
}

#[test]
fn a_shortest_sentence_of_astronomic_length_meets_the_limit() {
    let doublings: String = (0..70).map(|n| format!("N{n} -> N{0} N{0};", n + 1)).collect();
    let parser = parser(&format!(r#"{doublings} N70 -> "a";"#));
    let rejection =
        limited(parser, |limits| limits.repair_steps = 1_000_000).repair("a").unwrap_err();
    assert_eq!(rejection.limit(), Some(Limit::RepairSteps(1_000_000)));
}
