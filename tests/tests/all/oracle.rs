//! The oracle against known answers and against itself.

use flalr_tests::oracle::{
    Algebra, Degree, Form, Grammar, Lattice, Parses, Prefix, Symbol, Token,
    random::{self, Rng, Shape},
};

const S: Symbol = Symbol::Nonterminal(0);
const A: Symbol = Symbol::Token(0);
const B: Symbol = Symbol::Token(1);

fn grammar(alternatives: &[(&[Symbol], u8)]) -> Grammar {
    let mut grammar =
        Grammar { tokens: ["a", "b"].map(Token::literal).into(), ..Grammar::default() };
    let alternatives = alternatives.iter().map(|&(rhs, tenths)| (rhs.to_vec(), Degree(tenths)));
    grammar.add(Form::Named("S".into()), alternatives.collect());
    grammar
}

fn parses<'g>(grammar: &'g Grammar, words: &[&str]) -> Option<Parses<'g>> {
    Parses::new(grammar, &Lattice::of_words(grammar, words), Degree::LEAST)
}

#[test]
fn counts_are_catalan_numbers_and_ties_lean_left() {
    let grammar = grammar(&[(&[S, S], 10), (&[A], 10), (&[A], 5)]);
    assert_eq!(parses(&grammar, &["a"; 11]).unwrap().count(), Some(16_796u32.into()));
    let best = parses(&grammar, &["a"; 3]).unwrap().best(Algebra::Min);
    assert_eq!(best.brackets(&grammar, &["a"; 3]), "(S (S (S a) (S a)) (S a))");
}

#[test]
fn a_cycle_has_endless_trees_and_a_finite_best() {
    let grammar = grammar(&[(&[S, S, S], 5), (&[A], 9), (&[], 7)]);
    assert_eq!(grammar.to_string(), "S -> S S S [0.5] | \"a\" [0.9] |  [0.7];\n");
    let parses = parses(&grammar, &["a", "a"]).unwrap();
    assert_eq!((parses.count(), parses.trees(30).len()), (None, 30));
    assert_eq!(parses.best(Algebra::Min).weakest, Degree(5));
    assert!((parses.best(Algebra::Product).product.ln().exp() - 0.2835).abs() < 1e-12);
}

#[test]
fn a_prefix_leaves_out_rules_under_the_threshold() {
    let grammar = grammar(&[(&[A, S, B], 10), (&[], 10), (&[B], 5)]);
    let words = ["a", "b", "b", "b"];
    let prefix = |threshold| Prefix::longest(&grammar, &words, Degree(threshold));
    assert_eq!(prefix(5), Prefix { len: 3, expected: vec![], is_sentence: true });
    assert_eq!(prefix(6).len, 2);
    let open = Prefix::longest(&grammar, &["a", "z"], Degree::ONE);
    assert_eq!(open, Prefix { len: 1, expected: vec![0, 1], is_sentence: false });
}

#[test]
fn the_count_and_the_best_tree_are_those_of_the_listed_trees() {
    let mut ambiguous = 0;
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let grammar = random::grammar(rng, Shape::PLAIN);
        for words in random::inputs(rng, &grammar, 5, 5) {
            let Some(parses) = parses(&grammar, &words) else { continue };
            let Some(count) = parses.count().filter(|count| *count < 50u32.into()) else {
                continue;
            };
            let trees = parses.trees(50);
            assert_eq!(count, trees.len().into(), "{grammar}{words:?}");
            for algebra in [Algebra::Min, Algebra::Product] {
                let first = trees.iter().min_by(|a, b| {
                    b.degree(algebra).cmp(&a.degree(algebra)).then_with(|| a.order(b))
                });
                assert_eq!(first, Some(&parses.best(algebra)), "{grammar}{words:?}");
            }
            ambiguous += usize::from(trees.len() > 1);
        }
    }
    assert!(ambiguous > 50, "only {ambiguous} inputs were ambiguous");
}
