//! Texts with far too many splits to list. Every split is a sentence, so they can be counted.

use std::collections::BTreeMap;

use flalr_runtime::Algebra;
use flalr_tests::{
    assert_close,
    oracle::{
        Degree, Product,
        random::Rng,
        splits::{DynamicGrammar, Match, Splits, Terminal},
    },
    parser,
    property::{effort, with_context},
};
use num_bigint::BigUint;

const MOST_GAPS: usize = 16;

/// The ways to read the rest of a text: how many, and the product and the token ends of the first.
#[derive(Clone, Default)]
struct Rest {
    count: BigUint,
    first: Option<(Product, Vec<usize>)>,
}

/// The ways to read all of the text, unless some place has too many gaps.
fn read_backwards(grammar: &DynamicGrammar, splits: Splits) -> Option<Rest> {
    // By where the last token ends, and whether it is cut.
    let mut rests = BTreeMap::<(usize, bool), Rest>::new();
    let places = (0..=splits.text.len()).rev().filter(|&end| splits.text.is_char_boundary(end));
    for (end, is_cut) in places.flat_map(|end| [(end, false), (end, true)]) {
        let mut rest = Rest::default();
        let mut add = |skips: &[Match], count: &BigUint, product: Product, ends: Vec<usize>| {
            rest.count += count;
            let product = skips.iter().fold(product, |all, skip| all * skip.degree);
            rest.first = rest.first.take().max(Some((product, ends)));
        };
        let gaps = if is_cut { Vec::new() } else { splits.gaps(end, MOST_GAPS)? };
        for gap in gaps.iter().filter(|gap| gap.end == splits.text.len()) {
            add(&gap.mistakes, &1u8.into(), Degree::ONE.into(), Vec::new());
        }
        for &Terminal { token, is_tight } in &grammar.terminals {
            let loose = gaps.iter().filter(|_| !is_tight).map(|gap| (gap.end, &gap.mistakes[..]));
            for (start, skips) in loose.chain(is_tight.then_some((end, &[][..]))) {
                for Match { span, degree, is_cut } in splits.matches(token, start) {
                    if let Rest { count, first: Some((product, ends)) } =
                        &rests[&(span.end, is_cut)]
                    {
                        add(skips, count, degree * *product, [&[span.end], &ends[..]].concat());
                    }
                }
            }
        }
        rests.insert((end, is_cut), rest);
    }
    rests.remove(&(0, false))
}

/// Says whether the text has several splits.
fn check(seed: u64) -> bool {
    let rng = &mut Rng::with_seed(seed);
    let grammar = DynamicGrammar::random(rng).with_any_order();
    let (parser, mut text) = (parser(&grammar.to_string()), String::new());
    // Long runs make matches overlap, which the lexer must not follow again each time.
    while text.len() < 200 {
        let piece = grammar.text(rng);
        text += &match piece.chars().last().filter(|_| rng.usize(..12) == 0) {
            Some(last) => piece + &last.to_string().repeat(140),
            None if parser.parse_best(&(text.clone() + &piece)).is_ok() => piece + ";",
            None => ";".into(),
        };
    }
    with_context(
        || format!("on {text:?} with the grammar\n{grammar}"),
        || {
            let splits = Splits { lexicon: &grammar.lexicon, text: &text, typo_degree: None };
            let Some(Rest { count, first }) = read_backwards(&grammar, splits) else {
                return false;
            };
            let forest = parser.algebra(Algebra::Product).parse(&text);
            assert_eq!(forest.is_ok(), first.is_some(), "{forest:?}");
            let Some((forest, (product, ends))) = forest.ok().zip(first) else { return false };
            assert_eq!(forest.count().to_string(), count.to_string(), "the count");
            assert_close(forest.log_degree(), product.ln());
            let best = forest.best();
            let tokens = best.nodes().iter().filter(|node| node.rule().is_none());
            assert_eq!(Vec::from_iter(tokens.map(|token| token.end() as usize)), ends);
            count > 1u8.into()
        },
    )
}

#[test]
fn the_count_and_the_first_split_agree_with_the_oracle() {
    let ambiguous = (0..30 * effort()).filter(|&seed| check(seed)).count();
    assert!(ambiguous >= 8, "only {ambiguous} texts have several splits");
}
