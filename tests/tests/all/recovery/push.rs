use std::collections::BTreeMap;

use flalr_runtime::{PushParser, Reason};
use flalr_tests::{
    agreement::Case,
    assert_close,
    oracle::{
        Degree, Edge, Lattice, Parses,
        random::{self, Shape},
    },
    parser,
    property::{for_grammars, with_context},
};

use super::{STRICT_JSON, random_case};

/// The logarithm of the best degree of a sentence for each token that can follow the case's words.
fn best_sentences(case: &Case) -> BTreeMap<&'static str, f64> {
    let (grammar, len) = (case.grammar, case.words.len());
    let best = |input: &Lattice| {
        let parses = Parses::new(grammar, input, case.threshold.max(Degree::LEAST))?;
        Some(parses.best(case.algebra).degree(case.algebra).ln())
    };
    let edge = |token: usize, from| {
        let degree = grammar.tokens[token].spellings.iter().map(|spelling| spelling.1).max();
        Edge { token, from, to: len + 1, degree: degree.unwrap() }
    };
    let prefix = Lattice::of_words(grammar, case.words);
    let after = (0..grammar.tokens.len()).filter_map(|token| {
        let mut input = Lattice { end: len + 1, ..prefix.clone() };
        input.edges.push(edge(token, len));
        input.edges.extend((0..grammar.tokens.len()).map(|any| edge(any, len + 1)));
        Some((grammar.tokens[token].name, best(&input)?))
    });
    after.chain(best(&prefix).map(|degree| ("<end>", degree))).collect()
}

fn check(case: &Case, input: &mut PushParser) {
    let (prospects, wanted) = (input.prospects(), best_sentences(case));
    assert!(prospects.is_sorted_by(|a, b| a.degree() >= b.degree()));
    assert_eq!(prospects.len(), wanted.len(), "{prospects:?} {wanted:?}");
    for prospect in prospects {
        assert_close(prospect.degree().ln(), wanted[prospect.expected().name()]);
    }
}

#[test]
fn prospects_are_the_best_sentences() {
    let (mut taken, mut refused) = (0, 0);
    for_grammars(Shape::PLAIN, 60, |grammar, rng| {
        let parser = parser(&grammar.to_string());
        for words in &random::inputs(rng, grammar, 2, 3) {
            let case = random_case(rng, grammar, &[]);
            let parser = case.configure(&parser);
            let (mut input, mut pushed) = (parser.push_parser(), Vec::new());
            for &word in words {
                match input.push(word) {
                    Ok(()) => pushed.push(word),
                    Err(_) => refused += 1,
                }
                let context =
                    || format!("after {pushed:?}, {:?} from {}", case.algebra, case.threshold);
                with_context(context, || check(&Case { words: &pushed, ..case }, &mut input));
            }
            let whole = parser.parse_best(input.text());
            assert_eq!(input.parse().ok().map(|forest| forest.best()), whole.ok());
            while pushed.pop().is_some() {
                assert!(input.undo());
                taken += 1;
            }
            assert!(!input.undo());
            check(&case, &mut input);
        }
    });
    assert!(taken >= 50 && refused >= 10, "{taken} {refused}");
}

#[test]
fn a_piece_is_taken_whole_or_not_at_all() {
    let parser = parser(STRICT_JSON);
    let mut input = parser.push_parser();
    input.push(r#"{"a": [1,"#).unwrap();
    let rejection = input.push("2, }").unwrap_err();
    assert_eq!((rejection.reason(), rejection.tokens_parsed()), (Reason::UnexpectedToken, 8));
    assert_eq!(input.parse().unwrap_err().reason(), Reason::UnexpectedEnd);

    input.push_token(parser.token_kind("Number").unwrap(), "two").unwrap();
    assert_eq!(Vec::from_iter(input.prospects().iter().map(|p| p.spelling().unwrap())), [",", "]"]);
    input.push("]}").unwrap();
    assert_eq!(input.text(), r#"{"a": [1, two ]}"#);
    assert!(input.parse().unwrap().best().to_string().contains("(Number two)"));
}
