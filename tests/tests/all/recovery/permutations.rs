use std::collections::BTreeSet;

use flalr_runtime::{Algebra, Limit};
use flalr_tests::{
    assert_close,
    oracle::random::{self, Shape},
    parser,
    property::for_grammars,
};

use super::{limited, random_case};

fn all_orders(words: &[&str]) -> BTreeSet<String> {
    let starting_with = |at: usize| {
        let others = all_orders(&[&words[..at], &words[at + 1..]].concat());
        others
            .into_iter()
            .map(move |others| format!("{} {others}", words[at]).trim_end().to_owned())
    };
    if words.is_empty() {
        [String::new()].into()
    } else {
        (0..words.len()).flat_map(starting_with).collect()
    }
}

#[test]
fn each_order_is_as_parsed_alone() {
    let (mut accepted, mut rejected) = (0, 0);
    for_grammars(Shape::PLAIN, 80, |grammar, rng| {
        let parser = parser(&grammar.to_string());
        for words in &random::inputs(rng, grammar, 3, 4) {
            let case = random_case(rng, grammar, words);
            let parser = case.configure(&parser);
            let parser = if rng.u8(..5) == 0 { parser.algebra(Algebra::Sum) } else { parser };
            let orders: Vec<_> = parser.permutations(&case.text()).unwrap().collect();
            let mut texts: Vec<_> = orders.iter().map(ToString::to_string).collect();
            texts.sort();
            assert_eq!(texts, Vec::from_iter(all_orders(words)));
            assert!(orders.is_sorted_by(|a, b| {
                (a.degree(), a.tokens_parsed()) >= (b.degree(), b.tokens_parsed())
            }));
            for order in &orders {
                let alone = parser.parse(order.text());
                assert_close(order.degree(), alone.as_ref().map_or(0.0, |forest| forest.degree()));
                let parsed = alone.as_ref().map_or_else(|r| r.tokens_parsed(), |_| words.len());
                assert_eq!((order.is_accepted(), order.tokens_parsed()), (alone.is_ok(), parsed));
                assert_eq!(order.parse().ok().map(|f| f.best()), alone.ok().map(|f| f.best()));
                *if order.is_accepted() { &mut accepted } else { &mut rejected } += 1;
            }
        }
    });
    assert!(accepted >= 100 && rejected >= 100, "{accepted} {rejected}");
}

#[test]
fn nine_words_are_the_limit() {
    let parser = parser(r#"%words; S -> "1" "2" "3" "4" "5" "6" "7" "8" "9";"#);
    let mut orders = parser.permutations("9 8 7 6 5 4 3 2 1").unwrap();
    assert_eq!(orders.len(), 362_880);
    let [first, second] = [(); 2].map(|()| orders.next().unwrap());
    assert_eq!((first.text(), first.is_accepted()), ("1 2 3 4 5 6 7 8 9", true));
    assert_eq!((second.text(), second.tokens_parsed()), ("1 2 3 4 5 6 7 9 8", 7));

    let ten = "1 1 1 1 1 1 1 1 1 2";
    assert_eq!(parser.permutations(ten).err(), Some(Limit::PermutationWords(9)));
    let parser = limited(parser, |limits| limits.permutation_words = 10);
    assert_eq!(parser.permutations(ten).unwrap().len(), 10);
}
