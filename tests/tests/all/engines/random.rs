//! Every engine against the oracle, on random grammars.

use std::collections::BTreeMap;

use flalr_gen::Grammar;
use flalr_tests::{
    agreement::Case,
    assert_close,
    oracle::{
        Algebra, Degree,
        random::{self, Rng, Shape},
    },
    property::for_grammars,
};
use flalr_toolkit::{Engine, EngineOptions, EngineParser};

use super::parser;

const ENGINES: [Engine; 4] = [Engine::Glr, Engine::Cyk, Engine::Descent, Engine::Greibach];

fn check(shape: Shape, grammars: u64, threshold: impl Fn(&mut Rng) -> Degree) {
    // Cases by their number of parses, so that meeting only easy ones is no pass.
    let mut kinds = BTreeMap::<_, usize>::new();
    for_grammars(shape, grammars, |grammar, rng| {
        let loaded = Grammar::from_text(&grammar.to_string()).unwrap();
        let inputs = random::inputs(rng, grammar, 6, 6);
        for algebra in [Algebra::Min, Algebra::Product] {
            let case = Case { grammar, words: &[], algebra, threshold: threshold(rng) };
            let parsers = ENGINES
                .map(|each| EngineParser::with_options(&loaded, &case.options(each)).unwrap());
            for words in &inputs {
                let parses = Case { words, ..case }.check_engines(&parsers);
                let kind = parses.map(|parses| parses.count().map(|count| count > 1u8.into()));
                *kinds.entry(kind).or_default() += 1;
            }
        }
    });
    assert!(kinds.len() == 4 && kinds.values().all(|&cases| cases >= 10), "{kinds:?}");
}

#[test]
fn all_engines_agree_with_the_oracle() {
    check(Shape::PLAIN, 70, |_| Degree(0));
}

#[test]
fn they_agree_on_long_rules() {
    check(Shape { symbols: 5, nonterminals: 3, ..Shape::PLAIN }, 50, |_| Degree(0));
}

#[test]
fn they_agree_on_groups_and_repeats() {
    check(Shape { has_groups: true, nonterminals: 2, ..Shape::PLAIN }, 50, |_| Degree(0));
}

#[test]
fn they_agree_under_a_threshold() {
    check(Shape::PLAIN, 70, |rng| Degree(rng.u8(1..=10)));
}

#[test]
fn cyk_totals_as_glr_does() {
    let (mut convergent_cycles, mut divergent) = (0, 0);
    for_grammars(Shape::PLAIN, 200, |grammar, rng| {
        let [glr, cyk] = [Engine::Glr, Engine::Cyk].map(|engine| {
            let options = EngineOptions::from(engine).algebra(flalr_runtime::Algebra::Sum);
            parser(&grammar.to_string(), options)
        });
        for text in random::inputs(rng, grammar, 4, 6).iter().map(|words| words.join(" ")) {
            let Ok(wanted) = glr.parse(&text) else { continue };
            let found = cyk.parse(&text).unwrap();
            assert_eq!(found.degree().is_finite(), wanted.degree().is_finite(), "{text}");
            assert_close(found.degree(), wanted.degree());
            divergent += usize::from(wanted.degree().is_infinite());
            convergent_cycles +=
                usize::from(wanted.degree().is_finite() && wanted.count().unwrap().is_infinite());
        }
    });
    assert!(convergent_cycles >= 20 && divergent >= 20, "{convergent_cycles} {divergent}");
}

/// Rules with no cycle and few tokens, so that nearly every span has many parses.
fn dense_grammar(rng: &mut Rng) -> String {
    let mut text = String::from(r#"%words; %token a = "x" | "y"; %token b = "y" [0.5];"#);
    for lhs in ["A", "B", "C"] {
        let long_rule = |_| {
            let symbols = (0..rng.usize(2..=4)).map(|_| ["A", "B", "C", "a", "b?"][rng.usize(..5)]);
            symbols.collect::<Vec<_>>().join(" ") + [" A", " B", " b"][rng.usize(..3)]
        };
        let rules: Vec<_> = (0..3).map(long_rule).collect();
        text += &format!("{lhs} -> a | {lhs} C [0.9] | a {};", rules.join(" | b "));
    }
    text
}

#[test]
fn glr_counts_dense_forests_as_cyk_does() {
    for mut rng in (0..25).map(Rng::with_seed) {
        let grammar = dense_grammar(&mut rng);
        let text: String = (0..18).map(|_| if rng.bool() { "x " } else { "y " }).collect();
        let [glr, cyk] = [Engine::Glr, Engine::Cyk].map(|engine| {
            let parses = parser(&grammar, engine).parse(&text).unwrap();
            (parses.count().unwrap(), parses.degree())
        });
        assert_eq!(glr, cyk, "{grammar} on {text}");
        assert!(glr.0.to_u64().is_none_or(|count| count > 1000), "{grammar} on {text}");
    }
}
