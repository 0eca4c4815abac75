//! How far a rejected input gets.

use super::{Chart, Degree, Grammar, Lattice};

/// The longest prefix of an input that some sentence starts with, and what can follow it.
#[derive(Debug, PartialEq)]
pub struct Prefix {
    /// Its length in words.
    pub len: usize,
    /// The tokens that can follow it, in order.
    pub expected: Vec<usize>,
    /// Whether it is a sentence itself.
    pub is_sentence: bool,
}

impl Prefix {
    /// Tries each prefix of `words`, and then each token, against the rules that reach `threshold`.
    pub fn longest(grammar: &Grammar, words: &[&str], threshold: Degree) -> Self {
        let is_sentence = |input| Chart::new(grammar, &input, threshold).sentence().is_some();
        let starts_a_sentence = |input: Lattice| is_sentence(input.then_anything(grammar));
        let prefix = |len| Lattice::of_words(grammar, &words[..len]);
        let lens: Vec<_> = (1..=words.len()).collect();
        let len = lens.partition_point(|&len| starts_a_sentence(prefix(len)));
        let can_follow = |&token: &usize| starts_a_sentence(prefix(len).then(token));
        Self {
            len,
            expected: (0..grammar.tokens.len()).filter(can_follow).collect(),
            is_sentence: is_sentence(prefix(len)),
        }
    }
}
