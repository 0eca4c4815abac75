//! Chomsky form and Greibach 2-form.

use flalr_gen::{Grammar, ir::Symbol};
use flalr_runtime::Algebra;
use flalr_tests::{
    agreement::Case,
    assert_close,
    oracle::{
        Degree,
        random::{self, Shape},
    },
    property::{for_grammars, with_context},
};
use flalr_toolkit::{NormalForm, Transform};

use super::{ALGEBRAS, BRACKETS, bracket_strings, degree, grammar, reloaded};

const FORMS: [NormalForm; 2] = [NormalForm::Chomsky, NormalForm::Greibach];

/// The normal form as a file gives it, checked for its shape.
#[track_caller]
fn normal(original: &Grammar, form: NormalForm, algebra: Algebra) -> Grammar {
    let normal = reloaded(&Transform::to(form).algebra(algebra).apply(original).unwrap());
    let cfg = normal.cfg();
    let is_used = |id| cfg.rules.iter().any(|rule| rule.nonterminals().any(|child| child == id));
    for rule in cfg.rules.iter() {
        let is_token = |symbol: &Symbol| if let Symbol::Token(_) = symbol { 't' } else { 'N' };
        let is_allowed = match (form, &*rule.rhs.iter().map(is_token).collect::<String>()) {
            (_, "") => cfg.starts.contains(&rule.lhs) && !is_used(rule.lhs),
            (_, "t") | (NormalForm::Chomsky, "NN") | (NormalForm::Greibach, "tN" | "tNN") => true,
            _ => false,
        };
        assert!(is_allowed && rule.twin.is_none(), "{} in {form:?}", cfg.show(rule));
    }
    normal
}

fn check_random(shape: Shape, grammars: u64) {
    let (mut graded, mut rejected, mut empty) = (0, 0, 0);
    for_grammars(shape, grammars, |random, rng| {
        let (original, inputs) = (grammar(&random.to_string()), random::inputs(rng, random, 8, 5));
        for (algebra, ours) in ALGEBRAS {
            let parsers = FORMS.map(|form| normal(&original, form, ours).parser().unwrap());
            for words in inputs.iter().chain([&Vec::new()]) {
                let case = Case { grammar: random, words, algebra, threshold: Degree(0) };
                let best = case.parses().map(|parses| parses.best(algebra).degree(algebra));
                let wanted = best.map_or(0.0, |degree| degree.ln().exp());
                for (form, parser) in FORMS.iter().zip(&parsers) {
                    let context = || format!("on {words:?} in {form:?} under {algebra:?}");
                    with_context(context, || assert_close(degree(parser, &case.text()), wanted));
                }
                graded += usize::from(0.0 < wanted && wanted < 1.0);
                rejected += usize::from(best.is_none());
                empty += usize::from(best.is_some() && words.is_empty());
            }
        }
    });
    assert!([graded, rejected, empty].iter().all(|&n| n >= 10), "{graded} {rejected} {empty}");
}

#[test]
fn plain_grammars_keep_their_degrees() {
    check_random(Shape { nonterminals: 3, alternatives: 3, ..Shape::PLAIN }, 60);
}

#[test]
fn groups_and_repeats_keep_their_degrees() {
    let shape =
        Shape { nonterminals: 2, alternatives: 2, symbols: 2, has_groups: true, ..Shape::PLAIN };
    check_random(shape, 25);
}

#[test]
fn brackets_keep_their_degrees() {
    let original = grammar(BRACKETS);
    for (_, algebra) in ALGEBRAS {
        let wanted = original.parser().unwrap().algebra(algebra);
        for parser in FORMS.map(|form| normal(&original, form, algebra).parser().unwrap()) {
            for input in bracket_strings(4).chain([String::new()]) {
                assert_close(degree(&parser, &input), degree(&wanted, &input));
            }
        }
    }
}

#[test]
fn the_input_is_read_as_before() {
    let original = grammar(
        r##"%ignore_case; %skip " " | "#" [0.5]; %soft "go"; %token name = r"[a-z]+" [0.9];
        S -> "go"? name+; Unused -> "stop";"##,
    );
    for parser in FORMS.map(|form| normal(&original, form, Algebra::Min).parser().unwrap()) {
        let inputs = ["GO on", "go", "go # on", "go stop"];
        assert_eq!(inputs.map(|input| degree(&parser, input)), [0.9, 0.9, 0.5, 0.0]);
    }
}

#[test]
fn every_start_symbol_and_message_is_kept() {
    let original = grammar(
        r#"%start S, X1; S -> X1 X1 "s" T_s; X1 -> X1 "x" | [0.5, "no x"]; T_s -> [0.9] | "t";"#,
    );
    for parser in FORMS.map(|form| normal(&original, form, Algebra::Product).parser().unwrap()) {
        assert_eq!(degree(&parser, "x s"), 0.225);
        assert_eq!(parser.parse_best("s t").unwrap().mistakes()[0].message(), Some("no x"));
        let other = parser.start("X1").unwrap();
        assert_eq!(["", "x x", "s"].map(|input| degree(&other, input)), [0.5, 0.5, 0.0]);
    }
}

#[test]
fn the_size_is_polynomial() {
    // The textbook constructions make 2⁴⁰ rules of each of these.
    let optional = format!(r#"S -> {}; O -> "a" | [0.5];"#, "O ".repeat(40));
    let level = |k| format!(r#"N{k} -> N{0} "a" | N{0} "b";"#, k + 1);
    let corners = (0..40).map(level).collect::<String>() + r#"N40 -> N0 "c" | "c";"#;
    for rules in [optional, corners] {
        for form in FORMS {
            let size = Transform::to(form).apply(&grammar(&rules)).unwrap().cfg().rules.len();
            assert!(size < 2000, "{size} rules in {form:?}");
        }
    }
}

#[test]
fn what_cannot_be_kept_is_refused() {
    let tiny = r#"%algebra product; S -> A [1e-200]; A -> "a" [1e-200];"#;
    for form in FORMS {
        for (rules, max_rules, reason) in [
            (r#"%algebra sum; S -> "a";"#, 100, "`sum`"),
            (r#"%left "+"; E -> E "+" E | "n";"#, 100, "precedence"),
            (r#"S -> A B; A -> "a"; B -> "b" / A _;"#, 100, "contexts"),
            (BRACKETS, 10, "limit of 10 rules"),
            (tiny, 100, "1e-400"),
        ] {
            let limited = grammar(&format!("%limit rules {max_rules}; {rules}"));
            let error = Transform::to(form).apply(&limited).unwrap_err();
            assert!(error.message().contains(reason), "{error}");
        }
    }
}
