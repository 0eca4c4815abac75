use flalr_runtime::{Algebra, Forest, Hypothesis, Lattice, Parser, Reason, Token};
use flalr_tests::{
    assert_close,
    oracle::random::{self, Rng, Shape},
    parser,
    property::{for_grammars, with_context},
};

use super::{random_case, tokens};

/// From, to, the token's name, and its degree.
type Edge = (usize, usize, &'static str, f64);

fn paths(edges: &[Edge], from: usize, end: usize) -> Vec<Vec<Edge>> {
    let through = |&edge: &Edge| {
        paths(edges, edge.1, end).into_iter().map(move |rest| [&[edge], &rest[..]].concat())
    };
    if from == end {
        vec![vec![]]
    } else {
        edges.iter().filter(|e| e.0 == from).flat_map(through).collect()
    }
}

/// Compares a random lattice of `names` with its paths, and returns whether it is accepted.
fn check(parser: &Parser, names: &[&'static str], rng: &mut Rng) -> bool {
    let end = rng.usize(1..=5);
    let mut edge = |from: usize| {
        let to = rng.usize(from + 1..=end.min(from + 2));
        (from, to, names[rng.usize(..names.len())], [1.0, 1.0, 0.7, 0.4][rng.usize(..4)])
    };
    let edges: Vec<Edge> = (0..2 * end).map(|index| edge(index % end)).collect();
    let kind = |name| parser.token_kind(name).unwrap();
    let hypothesis = |&(from, to, name, degree): &Edge| {
        Hypothesis::new(10 * from..10 * to, name).with_token_kind(kind(name)).with_degree(degree)
    };
    let lattice: Lattice = edges.iter().map(hypothesis).collect();
    let token = |(_, _, name, degree): Edge| Token::new(kind(name), 0..0).with_degree(degree);
    let parse = |path: Vec<Edge>| parser.parse_tokens("", path.into_iter().map(token));
    let alone: Vec<_> = paths(&edges, 0, end).into_iter().map(parse).collect();
    let forests = || alone.iter().flatten();

    with_context(
        || format!("on {edges:?} with {parser:?}"),
        || match parser.parse_lattice(&lattice) {
            Ok(forest) => {
                assert_close(forest.degree(), forests().map(Forest::degree).fold(0.0, f64::max));
                // Under a threshold on products, a path's trees may count though it is rejected alone.
                let is_under = |reason| matches!(reason, Reason::BelowMinDegree(_));
                if !alone.iter().any(|path| path.as_ref().is_err_and(|r| is_under(r.reason()))) {
                    let count: Option<u64> = forests().map(|forest| forest.count().to_u64()).sum();
                    assert_eq!(forest.count().to_u64(), count);
                }
                assert_eq!(lattice.positions(forest.best().root().span()), Some(0..10 * end));
                true
            }
            Err(rejection) => {
                assert_eq!(forests().count(), 0);
                let is_same = |other: &flalr_runtime::Rejection| {
                    let names = |r: &flalr_runtime::Rejection| {
                        r.expected().map(|e| e.to_string()).collect::<Vec<_>>()
                    };
                    other.tokens_parsed() == rejection.tokens_parsed()
                        && names(other) == names(&rejection)
                };
                assert!(alone.iter().any(|path| path.as_ref().is_err_and(is_same)), "{rejection}");
                false
            }
        },
    )
}

#[test]
fn a_lattice_is_the_sum_of_its_paths() {
    let mut outcomes = [0, 0];
    for_grammars(Shape::PLAIN, 100, |grammar, rng| {
        let parser = parser(&grammar.to_string());
        let names = grammar.tokens.iter().map(|token| token.name);
        let names: Vec<_> = names.filter(|name| parser.token_kind(name).is_some()).collect();
        for _ in (0..4).filter(|_| !names.is_empty()) {
            let parser = random_case(rng, grammar, &[]).configure(&parser);
            outcomes[usize::from(check(&parser, &names, rng))] += 1;
        }
    });
    assert!(outcomes.iter().all(|&count| count >= 50), "{outcomes:?}");
}

#[test]
fn precedence_holds_on_each_path() {
    let parser = parser(r#"%nonassoc "~"; %left "+"; E -> E "~" E | E "+" E | "+" E | "n";"#);
    let mut rng = random::Rng::with_seed(1);
    let accepted = (0..200).filter(|_| check(&parser, &["n", "n", "~", "+"], &mut rng)).count();
    assert!((30..170).contains(&accepted), "{accepted}");
}

const SPEECH: &str = r#"
    %words; %algebra product;
    %token verb = "scream" [0.5] | "melts";
    S -> "I" verb | "ice" "cream" verb;"#;

fn heard(words: &[Edge]) -> Lattice {
    words
        .iter()
        .map(|&(from, to, word, degree)| Hypothesis::new(from..to, word).with_degree(degree))
        .collect()
}

#[test]
fn the_grammar_picks_among_the_words_heard() {
    let mut words =
        vec![(0, 2, "I", 0.6), (2, 7, "scream", 0.7), (0, 3, "ice", 0.9), (3, 7, "cream", 0.9)];
    let lattice = heard(&words);
    let tree = parser(SPEECH).parse_lattice(&lattice).unwrap().best();
    assert_eq!((tokens(&tree), tree.degree()), (vec!["I", "scream"], 0.21));
    assert_eq!(parser(SPEECH).algebra(Algebra::Min).parse_lattice(&lattice).unwrap().degree(), 0.5);

    words.extend([(7, 9, "melts", 1.0), (9, 12, "away", 1.0)]);
    let rejection = parser(SPEECH).parse_lattice(&heard(&words)).unwrap_err();
    assert_eq!(format!("{rejection:#}"), r#"unknown word "away"; expected the end of the input"#);
    assert_eq!(rejection.repair().unwrap().edits()[0].to_string(), r#"delete "away""#);
}

#[test]
fn a_lattice_without_a_path_is_rejected() {
    let gap = heard(&[(0, 1, "I", 1.0), (2, 3, "melts", 1.0), (3, 3, "ice", 1.0)]);
    assert_eq!(parser(SPEECH).parse_lattice(&gap).unwrap_err().reason(), Reason::UnknownToken);
    let empty = Lattice::default();
    assert_eq!(parser(SPEECH).parse_lattice(&empty).unwrap_err().reason(), Reason::UnexpectedEnd);
    assert!(parser(r#"S -> "a"?;"#).parse_lattice(&empty).is_ok());
}

#[test]
fn under_precedence_every_reading_of_the_first_word_counts() {
    let grammar = r#"%token A = "h" [0.4]; %token B = "h" [0.6]; %left "+"; E -> E "+" E | A | B;"#;
    let forest = parser(grammar).parse("h + h + h").unwrap();
    assert_eq!((forest.count().to_u64(), forest.degree()), (Some(8), 0.6));
}
