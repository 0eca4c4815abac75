//! What the eager loop accepts is the best tree, with or without the fast cells.

use flalr_runtime::{
    tables::{FastCells, Tables},
    value::{
        Needs,
        eager::{self, Job, Longest},
    },
};
use flalr_tests::{
    oracle::{
        Grammar,
        random::{self, Shape},
    },
    parser,
    property::for_grammars,
};

/// The rule and the span of each phrase that is no link, in postorder.
type Phrases = Vec<(u32, std::ops::Range<usize>)>;

fn eagerly(job: Job<'_>) -> Option<Phrases> {
    let mut phrases = Vec::new();
    let lexing = Longest(|bytes: &[u8], start: usize| eager::scan(job.tables, bytes, start));
    let outcome = eager::parse::<()>(job, lexing, |stack, reduction| {
        if job.needs.rules[reduction.rule as usize] != 0 {
            phrases.push((reduction.rule, stack.span(stack.top(reduction.frames))));
        }
        Ok(reduction)
    });
    outcome.map(|_| phrases)
}

#[test]
fn the_eager_loop_finds_the_phrases_of_the_best_tree() {
    let mut accepted = [0; 2];
    for_grammars(Shape { alternatives: 3, ..Shape::PLAIN }, 400, |grammar, rng| {
        let grammar = Grammar { is_words: false, ..grammar.clone() };
        let parser = parser(&grammar.to_string());
        let rules = parser.tables().grammar.rules.iter().map(|rule| u8::from(rule.rhs.len != 1));
        let needs = Needs { tokens: &[], rules: Vec::from_iter(rules).leak() };
        let slow = Tables { fast: FastCells::default(), ..parser.tables().clone() };
        let both: &'static _ = Box::leak(Box::new([parser.tables().clone(), slow]));
        for words in random::inputs(rng, &grammar, 8, 8) {
            let text = &words.join(" ");
            for (tables, accepted) in both.iter().zip(&mut accepted) {
                let Some(found) = eagerly(Job { tables, start: 0, needs, text }) else { continue };
                let tree = parser.parse_best(text).unwrap();
                let wanted = tree.nodes().iter().enumerate().filter_map(|(index, node)| {
                    let rule = node.rule().filter(|&rule| needs.rules[rule as usize] != 0)?;
                    Some((rule, flalr_runtime::tree::flat::span(tree.nodes(), index)))
                });
                assert_eq!(found, Vec::from_iter(wanted), "on {text:?}");
                *accepted += 1;
            }
        }
    });
    assert!(accepted.iter().all(|&count| count >= 100), "{accepted:?}");
}
