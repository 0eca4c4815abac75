//! The ways to split a text under `%lexer dynamic`, by trying every spelling at every character.
//!
//! It follows the numbered rules of the manual, and knows nothing of tables.

mod pattern;
mod random;

use std::{collections::BTreeSet, ops::Range};

pub use pattern::{Piece, Spelling, Written};
pub use random::{DynamicGrammar, Terminal};

use super::{Degree, Product};

/// What a grammar says of its text.
#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    /// The spellings of each token.
    pub tokens: Vec<Vec<Spelling>>,
    /// What may stand between tokens.
    pub skips: Vec<Spelling>,
    /// The token for identifiers.
    pub keywords: Option<usize>,
    /// The literals that it does not match.
    pub reserved: BTreeSet<&'static str>,
}

/// A stretch of text as one token, or as a skip.
#[derive(Clone, Debug, PartialEq)]
pub struct Match {
    /// Its bytes.
    pub span: Range<usize>,
    /// How well it matches.
    pub degree: Product,
    /// Whether it is a literal that ends inside an identifier.
    pub is_cut: bool,
}

/// One way from the end of a token to where the next may start.
#[derive(Clone, Debug, PartialEq)]
pub struct Gap {
    /// The skips of degree below 1 that it takes.
    pub mistakes: Vec<Match>,
    /// Where it ends.
    pub end: usize,
}

/// A text under a lexicon.
#[derive(Clone, Copy)]
pub struct Splits<'a> {
    /// The tokens and skips.
    pub lexicon: &'a Lexicon,
    /// The text.
    pub text: &'a str,
    /// The degree of one slip, if typos are read.
    pub typo_degree: Option<Degree>,
}

impl Splits<'_> {
    /// The matches of `token` that start at `start`.
    pub fn matches(&self, token: usize, start: usize) -> Vec<Match> {
        let Lexicon { tokens, keywords, reserved, .. } = self.lexicon;
        let mut matches = self.one_each(tokens[token].iter(), start);
        matches.extend(self.typo(token, start));
        let mut matches = survivors(matches);
        if *keywords == Some(token) {
            matches.retain(|Match { span, .. }| {
                reserved.iter().all(|word| self.literal_end(word, start) != Some(span.end))
            });
        }
        matches
    }

    /// Where the skips of degree 1 that start at `start` stop.
    pub fn after_plain_skips(&self, mut start: usize) -> usize {
        while let Some(end) = self.skips(true, start).iter().map(|skip| skip.span.end).max() {
            start = end;
        }
        start
    }

    /// Every gap that starts at `start`, unless there are more than `most`.
    pub fn gaps(&self, start: usize, most: usize) -> Option<Vec<Gap>> {
        let mut gaps = vec![Gap { mistakes: Vec::new(), end: self.after_plain_skips(start) }];
        for index in 0..most {
            let Some(gap) = gaps.get(index).cloned() else { return Some(gaps) };
            for skip in survivors(self.skips(false, gap.end)) {
                let end = self.after_plain_skips(skip.span.end);
                gaps.push(Gap { mistakes: [gap.mistakes.clone(), vec![skip]].concat(), end });
            }
        }
        None
    }

    fn skips(&self, is_plain: bool, start: usize) -> Vec<Match> {
        let skips = self.lexicon.skips.iter();
        let skips = skips.filter(|skip| (skip.degree == Degree::ONE) == is_plain);
        self.one_each(skips, start).into_iter().filter(|skip| !skip.is_cut).collect()
    }

    fn one_each<'s>(&self, of: impl Iterator<Item = &'s Spelling>, start: usize) -> Vec<Match> {
        let one = |spelling: &Spelling| {
            let span = start..self.end_of(spelling, start)?;
            let mut within = span.clone().filter(|&at| self.text.is_char_boundary(at));
            let is_cut = spelling.literal().is_some()
                && within.any(|at| self.identifier_end(at) > Some(span.end));
            Some(Match { span, degree: spelling.degree.into(), is_cut })
        };
        of.filter_map(one).collect()
    }

    fn end_of(&self, spelling: &Spelling, start: usize) -> Option<usize> {
        match spelling.literal() {
            Some(literal) => self.literal_end(literal, start),
            None => spelling.match_at(self.text, start),
        }
    }

    /// If a lone space is skipped, the space in a literal stands for any run of them.
    fn literal_end(&self, literal: &str, start: usize) -> Option<usize> {
        let mut plain = self.lexicon.skips.iter().filter(|skip| skip.degree == Degree::ONE);
        let stretches = literal.contains(' ') && plain.any(|skip| skip.match_at(" ", 0) == Some(1));
        let rest = literal.chars().try_fold(&self.text[start..], |rest, next| {
            let rest = rest.strip_prefix(next)?;
            Some(if next == ' ' && stretches { rest.trim_start_matches(' ') } else { rest })
        })?;
        Some(self.text.len() - rest.len())
    }

    /// How far the spellings of degree 1 for identifiers reach from `start`.
    fn identifier_end(&self, start: usize) -> Option<usize> {
        let spellings = self.lexicon.tokens[self.lexicon.keywords?].iter();
        let plain = spellings.filter(|spelling| spelling.degree == Degree::ONE);
        plain.filter_map(|spelling| self.end_of(spelling, start)).max()
    }

    /// The identifier at `start` as a typo of the nearest literal of `token`.
    fn typo(&self, token: usize, start: usize) -> Option<Match> {
        let (slip, span) = (self.typo_degree?, start..self.identifier_end(start)?);
        let word: Vec<_> = self.text[span.clone()].chars().collect();
        let degrees = self.lexicon.tokens[token].iter().filter_map(|spelling| {
            let slips = slips(&word, &spelling.literal()?.chars().collect::<Vec<_>>());
            let degree =
                (0..slips).fold(spelling.degree.into(), |all: Product, _| all * slip.into());
            (1..=2.min(word.len() / 2)).contains(&slips).then_some(degree)
        });
        Some(Match { span, degree: degrees.max()?, is_cut: false })
    }
}

/// The matches that no other drops by being as long and as good. Of equal ones the first stays,
/// unless it is cut.
fn survivors(matches: Vec<Match>) -> Vec<Match> {
    let drops = |winner: usize, loser: usize| {
        let (one, other) = (&matches[winner], &matches[loser]);
        let is_equal = (one.span.end, one.degree) == (other.span.end, other.degree);
        // A literal that is written twice is one match, cut or not.
        (!one.is_cut || other.is_cut && one.span == other.span)
            && one.span.end >= other.span.end
            && one.degree >= other.degree
            && (!is_equal || (one.is_cut, winner) < (other.is_cut, loser))
    };
    let all = 0..matches.len();
    let stays = |&loser: &usize| !all.clone().any(|winner| drops(winner, loser));
    all.clone().filter(stays).map(|index| matches[index].clone()).collect()
}

/// The fewest letters to add, drop, change or swap with the next, none of them twice.
fn slips(one: &[char], other: &[char]) -> usize {
    let mut table = vec![vec![0; other.len() + 1]; one.len() + 1];
    for i in 0..=one.len() {
        for j in 0..=other.len() {
            table[i][j] = if i == 0 || j == 0 {
                i + j
            } else {
                let changed = table[i - 1][j - 1] + usize::from(one[i - 1] != other[j - 1]);
                changed.min(table[i - 1][j] + 1).min(table[i][j - 1] + 1)
            };
            if i > 1 && j > 1 && (one[i - 1], one[i - 2]) == (other[j - 2], other[j - 1]) {
                table[i][j] = table[i][j].min(table[i - 2][j - 2] + 1);
            }
        }
    }
    table[one.len()][other.len()]
}
