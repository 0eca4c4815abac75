//! The driver settles each stretch of ambiguity where it ends, unless the grammar has a context.
//! So a context on a rule that no input uses gives the answers of one forest of the whole input,
//! for inputs that are too long for the oracle.

use std::ops::Range;

use flalr_runtime::{Algebra, Limits, Parser, Step, Tree};
use flalr_tests::{
    oracle::random::{self, Rng, Shape},
    parser,
    property::{for_grammars, with_context},
};

use crate::driver::{long_input, statements};

/// The parser of `rules`, whose start is `List`, and one that settles nothing.
fn parsers(directives: &str, rules: &str) -> [Parser; 2] {
    ["", r#"/ "@" _"#].map(|context| {
        parser(&format!(r#"{directives} Top -> List | "@" Late; Late -> "@" {context}; {rules}"#))
    })
}

/// All that a user sees of a tree.
fn shown(tree: &Tree) -> (String, f64, Vec<Range<usize>>, Vec<Range<usize>>) {
    let span = |step| if let Step::Enter(node) = step { Some(node.span()) } else { None };
    let mistakes = tree.mistakes().iter().map(|mistake| mistake.span()).collect();
    (tree.to_string(), tree.degree(), tree.walk().filter_map(span).collect(), mistakes)
}

/// Says whether `text` has several trees and changes gear often.
fn check([settling, whole]: &[Parser; 2], text: &str, algebra: Algebra, min_degree: f64) -> bool {
    let [settling, whole] =
        [settling, whole].map(|parser| parser.clone().algebra(algebra).min_degree(min_degree));
    let context = || format!("on {text:?} under {algebra:?} from {min_degree}");
    with_context(context, || {
        let (forest, best) = (settling.parse(text), settling.parse_best(text));
        let wanted = match whole.parse(text) {
            Ok(wanted) => wanted,
            Err(wanted) => {
                assert_eq!(forest.unwrap_err().to_string(), wanted.to_string());
                assert_eq!(best.unwrap_err().to_string(), wanted.to_string());
                return false;
            }
        };
        let (forest, first) = (forest.unwrap(), shown(&wanted.best()));
        assert_eq!(shown(&best.unwrap()), first, "parse_best");
        assert_eq!(shown(&forest.best()), first, "the best of the forest");
        assert_eq!(shown(&forest.trees().next().unwrap()), first, "the first of the trees");
        assert_eq!(forest.count(), wanted.count());
        forest.count() != 1 && forest.gear_changes() >= 10
    })
}

fn precedences(rng: &mut Rng, rules: &str) -> String {
    let literals = [r#""a""#, r#""b""#].into_iter().filter(|literal| rules.contains(literal));
    literals.map(|it| format!("%{} {it};", rng.choice(["left", "right"]).unwrap())).collect()
}

#[test]
fn settled_stretches_give_the_answers_of_the_whole_forest() {
    let mut restless_inputs = 0;
    let shape = Shape { nonterminals: 3, has_preferences: true, ..Shape::PLAIN };
    for_grammars(shape, 50, |inner, rng| {
        let grammar = &statements(inner, rng.bool());
        let rules = grammar.to_string();
        let directives = match rng.u8(..3) {
            0 if !grammar.is_words => "%lexer dynamic;".into(),
            1 => precedences(rng, &rules),
            _ => String::new(),
        };
        let context = || format!("inside\n{directives}\n{rules}");
        with_context(context, || {
            let parsers = parsers(&directives, &rules);
            let mut words = long_input(rng, inner);
            for algebra in [Algebra::Min, Algebra::Product] {
                restless_inputs += usize::from(check(&parsers, &words.join(" "), algebra, 0.0));
            }
            random::edit(rng, grammar, &mut words);
            check(&parsers, &words.join(" "), Algebra::Min, f64::from(rng.u8(0..=3)) / 10.0);
        });
    });
    assert!(restless_inputs >= 15, "only {restless_inputs} inputs were ambiguous all along");
}

/// Long sums outgrow a few stacks, brackets after one are read on top of the graph-structured
/// stack, and `++` is one token or two.
#[test]
fn stretches_inside_stretches_give_the_same_answers() {
    fn sum(rng: &mut Rng, depth: usize) -> String {
        let operand = |rng: &mut Rng| match rng.u8(..10) {
            0 | 1 if depth > 0 => format!("({})", list(rng, depth - 1)),
            2 => "+n".into(),
            3 => "m".into(),
            _ => "n".into(),
        };
        let first = operand(rng);
        let len = rng.choice([0, 1, 2, 2, 3, 7]).unwrap();
        (0..len).fold(first, |sum, _| sum + rng.choice(["+", "*"]).unwrap() + &operand(rng))
    }
    fn list(rng: &mut Rng, depth: usize) -> String {
        (0..rng.usize(1..4)).map(|_| sum(rng, depth) + ";").collect()
    }
    let rules = r#"List -> E ";" List | ; Sign -> "+" | ;
        E -> E "+" E | E "*" E %prefer 1 | E "++" E | E "*" E "*" E [0.6] | Sign "n" | "(" List ")"
           | "m" [0.5] | M [0.7]; M -> N [0.7]; N -> "m" [0.7];"#;
    let mut rng = Rng::with_seed(1);
    for directives in ["", "%lexer dynamic;", r#"%left "*";"#] {
        let parsers = parsers(directives, rules);
        let is_restless = |&round: &usize| {
            check(&parsers, &list(&mut rng, 2), [Algebra::Min, Algebra::Product][round % 2], 0.0)
        };
        assert!((0..30).filter(is_restless).count() >= 8);
    }
}

#[test]
fn the_best_parse_keeps_no_forest_of_what_it_has_settled() {
    let cases = [
        ("", "n+n+n;"),
        ("", "n+n+n+n+n+n+n+n+n;"),
        ("E -> E;", "n+n+n;"),
        (r#"%lexer dynamic; E -> E "++" E | "+" E;"#, "n++n+n;"),
    ];
    for (more, statement) in cases {
        let (text, mut limits) = (statement.repeat(200), Limits::default());
        limits.forest_bytes = text.len() * 34;
        let sums =
            parser(&format!(r#"File -> (E ";")*; E -> E "+" E | "n"; {more}"#)).limits(limits);
        assert_eq!(sums.parse_best(&text).unwrap().root().span(), 0..text.len());
        assert!(sums.parse(&text).unwrap_err().limit().is_some());
    }
}
