//! Input as a graph of tokens.

use super::{Degree, Grammar};

/// Tokens between numbered positions. Each path from 0 to `end` is one reading of the input.
#[derive(Clone, Debug, Default)]
pub struct Lattice {
    /// The tokens. None leads to an earlier position.
    pub edges: Vec<Edge>,
    /// The last position.
    pub end: usize,
}

/// One token of a [`Lattice`].
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    /// Its kind.
    pub token: usize,
    /// Where it starts.
    pub from: usize,
    /// Where it ends.
    pub to: usize,
    /// How well it matches.
    pub degree: Degree,
}

impl Lattice {
    /// Every token that each of `words` can be.
    pub fn of_words(grammar: &Grammar, words: &[&str]) -> Self {
        let mut edges = Vec::new();
        for (from, word) in words.iter().enumerate() {
            for (token, kind) in grammar.tokens.iter().enumerate() {
                let matches = kind.spellings.iter().filter(|(spelling, _)| spelling == word);
                let degree = matches.map(|&(_, degree)| degree).max();
                edges.extend(degree.map(|degree| Edge { token, from, to: from + 1, degree }));
            }
        }
        Self { edges, end: words.len() }
    }

    /// This input followed by `token`.
    pub fn then(mut self, token: usize) -> Self {
        self.edges.push(Edge { token, from: self.end, to: self.end + 1, degree: Degree::ONE });
        self.end += 1;
        self
    }

    /// This input followed by any tokens at all: each kind loops on the last position.
    pub fn then_anything(mut self, grammar: &Grammar) -> Self {
        let (from, to, degree) = (self.end, self.end, Degree::ONE);
        self.edges.extend((0..grammar.tokens.len()).map(|token| Edge { token, from, to, degree }));
        self
    }
}
