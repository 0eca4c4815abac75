//! Sums, probabilities, normal forms, recursive descent, intersection and sampling.

mod descent;
mod equations;
mod intersection;
mod k_grammars;
mod normal_forms;
mod probability;
mod sample;
mod sum;

use flalr_gen::Grammar;
use flalr_runtime::{Algebra, Parser};
use flalr_tests::oracle;

/// Each algebra that goes by the best tree, as the oracle and the runtime name it.
const ALGEBRAS: [(oracle::Algebra, Algebra); 2] =
    [(oracle::Algebra::Min, Algebra::Min), (oracle::Algebra::Product, Algebra::Product)];

/// Brackets with mistakes.
const BRACKETS: &str = r#"S -> "[" S "]" S | "(" S ")" S | | "[" S ")" S [0.9] | "[" S S [0.1];"#;

#[track_caller]
fn grammar(text: &str) -> Grammar {
    Grammar::from_text(text).unwrap()
}

/// `grammar` as it is after being written to a file and read again.
fn reloaded(grammar: &Grammar) -> Grammar {
    self::grammar(&grammar.to_flalr())
}

fn degree(parser: &Parser, input: &str) -> f64 {
    parser.parse(input).map_or(0.0, |forest| forest.degree())
}

/// Every string of one to `longest` brackets.
fn bracket_strings(longest: u32) -> impl Iterator<Item = String> {
    let of_length = |length| {
        let bracket = |number: usize, place| ['[', ']', '(', ')'][number >> (2 * place) & 3];
        (0..4usize.pow(length)).map(move |number| (0..length).map(|p| bracket(number, p)).collect())
    };
    (1..=longest).flat_map(of_length)
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, tolerance: f64) {
    let is_near = found == wanted || (found / wanted - 1.0).abs() <= tolerance;
    assert!(is_near, "found {found}, wanted {wanted}");
}
