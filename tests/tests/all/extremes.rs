//! What fuzzing, and grammars built to be awkward, have found.

use flalr_gen::{Format, Grammar, Options};
use flalr_runtime::{Algebra, Limit, Limits};
use flalr_tests::parser;
use flalr_toolkit::{Engine, EngineOptions, EngineParser, TreeChecker};

const MOST_BYTES: usize = 1 << 20;
const OVER: Option<Limit> = Some(Limit::ForestBytes(MOST_BYTES));

fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.forest_bytes = MOST_BYTES;
    limits
}

fn engine(engine: Engine, algebra: Algebra, grammar: &str) -> EngineParser {
    let options = EngineOptions::new().engine(engine).algebra(algebra).limits(limits());
    EngineParser::with_options(&grammar.parse().unwrap(), &options).unwrap()
}

/// `height` copies of `level`, in which `X` is the level's own symbol and `Y` the next one's.
fn tower(level: &str, height: usize) -> String {
    let level =
        |n: usize| level.replace('X', &format!("A{n}")).replace('Y', &format!("A{}", n + 1));
    (0..height).map(level).collect::<String>() + &format!("A{height} -> ; E -> ;")
}

#[test]
fn a_huge_best_tree_is_refused_though_a_small_one_is_found_first() {
    // At 70 levels the count of nodes is past 64 bits.
    [40, 70].into_iter().for_each(refuses_huge_best_trees);
}

#[test]
#[ignore = "slow"]
fn so_is_one_with_more_nodes_than_an_f64_can_count() {
    refuses_huge_best_trees(1100);
}

fn refuses_huge_best_trees(height: usize) {
    let levels = [
        "X -> Y Y | [0.5];",
        "X -> [0.5] | Y Y;",
        "X -> Y Y | E [0.5];",
        "X -> X | E [0.5] | Y Y;",
        "X as _ -> X [0.5] | [0.5] | Y Y;",
    ];
    for kind in [Engine::Glr, Engine::Cyk, Engine::Descent] {
        for level in levels {
            let grammar = format!("S -> A0; {}", tower(level, height));
            let rejection = engine(kind, Algebra::Product, &grammar).parse("").unwrap_err();
            assert_eq!(rejection.limit(), OVER, "{kind} on {height} of {level}");
        }
    }
}

#[test]
#[ignore = "slow"]
fn a_huge_tree_of_a_vanishing_degree_is_refused_and_not_overlooked() {
    for kind in [Engine::Glr, Engine::Cyk, Engine::Descent] {
        for level in ["X -> Y Y [0.5];", "X -> Y Y [0.5] | A0 [0.5];"] {
            let grammar = format!("S -> A0 \"a\"; {}", tower(level, 1100));
            let rejection = engine(kind, Algebra::Product, &grammar).parse("a").unwrap_err();
            assert_eq!(rejection.limit(), OVER, "{kind} on {level}");
        }
    }
}

#[test]
fn a_chart_that_fits_in_memory_is_refused_for_its_work() {
    let parser = engine(Engine::Cyk, Algebra::Min, r#"S -> S S S S S S | S S | "a";"#);
    let text = "a".repeat(180);
    assert!(parser.parse_best(&text).is_ok());
    assert_eq!(parser.parse(&text).unwrap_err().limit(), OVER);
}

#[test]
fn a_count_with_exponentially_many_digits_is_refused() {
    for level in ["X -> Y Y | ;", "X -> | Y Y;", "X -> E | Y Y;"] {
        for kind in [Engine::Glr, Engine::Cyk] {
            let parse = |height| engine(kind, Algebra::Min, &tower(level, height)).parse("");
            assert_eq!(parse(15).unwrap_err().limit(), OVER, "{kind} on {level}");
            assert_eq!(parse(40).unwrap_err().limit(), OVER, "{kind} on {level}");
            // Each level squares the count and adds one.
            assert_eq!(parse(6).unwrap().count().unwrap(), 210_066_388_901);
        }
    }
}

#[test]
fn the_listing_ends_at_a_huge_tree() {
    let grammar = format!("S -> | A0 [0.5]; {}", tower("X -> X [0.1] | [0.1] | Y Y;", 40));
    for kind in [Engine::Glr, Engine::Cyk] {
        for algebra in [Algebra::Min, Algebra::Product] {
            let parses = engine(kind, algebra, &grammar).parse("").unwrap();
            assert_eq!(Vec::from_iter(parses.trees().map(|tree| tree.to_string())), ["(S)"]);
        }
    }
}

#[test]
fn a_total_that_is_squared_at_each_level_does_not_overflow() {
    let grammar = tower("X -> X [0.5] | | Y Y;", 80);
    for kind in [Engine::Glr, Engine::Cyk] {
        assert!(engine(kind, Algebra::Sum, &grammar).parse("").unwrap().degree() > 1e300);
    }
}

#[test]
fn a_given_tree_cannot_hide_a_huge_one() {
    let grammar = format!("S -> A0; {}", tower("X as _ -> Y Y | [0.5];", 40));
    let grammar: Grammar = grammar.replace("A40 ->", "A40 as _ ->").parse().unwrap();
    let fault = TreeChecker::new(&grammar).unwrap().limits(limits()).check("(S)").unwrap_err();
    assert!(fault.to_string().contains("the forest outgrew"), "{fault}");
}

#[test]
fn a_pattern_that_can_be_empty_is_refused_though_a_branch_matches_nothing() {
    for pattern in ["|[a&&b]", "a*|[a&&b]", "[a&&b]?"] {
        let error = Grammar::from_text(&format!(r#"S -> r"{pattern}";"#)).unwrap_err();
        assert!(error.message().contains("can match nothing"), "{error}");
    }
    assert!(parser(r#"S -> r"a|[a&&b]";"#).parse("a").is_ok());
}

#[test]
fn only_symbols_follow_start_in_yacc() {
    for stray in ["2", "=", "22", "<é>", "{é}"] {
        let text = format!("%start s {stray}\n%%\ns: 'a';");
        let error = Grammar::from_text_with("test", &text, Format::Yacc, &Options::new());
        let error = error.unwrap_err();
        assert!(error.message().starts_with("expected"), "{error}");
        assert_eq!(error.location().map(|at| (at.line, at.column)), Some((1, 10)));
    }
}

#[test]
fn a_pattern_with_a_decomposed_accent_keeps_its_name_when_written() {
    let written = Grammar::from_text("S -> r\"be\u{301}\";").unwrap().to_flalr();
    assert_eq!(Grammar::from_text(&written).unwrap().to_flalr(), written);
}
