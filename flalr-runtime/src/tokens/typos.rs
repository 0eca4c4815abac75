//! Unknown words as slips for listed ones.

use alloc::{collections::BTreeMap, string::String, vec::Vec};
use core::ops::RangeInclusive;

use super::Input;
use crate::{
    base::Limit,
    source::Source,
    tables::{NONE, Reading, Run, Tables, Word, fold_case, letter_set},
};

/// The most slips in one word. A word also needs two letters for each.
const MAX_SLIPS: usize = 2;

/// Gives each unknown word of `input` the readings of the listed words near it.
pub fn read_typos(input: &mut Input<'_>) -> Result<(), Limit> {
    let Input { source, lexemes, .. } = input;
    let (mut index, mut known) = (None, BTreeMap::new());
    for lexeme in lexemes.iter_mut().flatten().filter(|lexeme| lexeme.readings.len == 0) {
        source.settings().check(size_of_val(&*source.own_readings))?;
        let word = &source.text[lexeme.start as usize..lexeme.end as usize];
        lexeme.readings = *known.entry(word).or_insert_with(|| {
            let readings = index.get_or_insert_with(|| Index::new(source)).readings(source, word);
            let start = source.reading_count();
            source.own_readings.extend(&readings);
            Run { start, len: readings.len() as u32 }
        });
    }
    Ok(())
}

/// The listed words by length, each with its set of letters.
struct Index(Vec<(usize, u64, Word)>);

impl Index {
    fn new(source: &Source<'_>) -> Self {
        let Tables { grammar, lexer, .. } = source.tables();
        let listed = lexer.words.iter().filter(|word| word.meaning != NONE).map(|word| {
            let text = word.text.of(&grammar.strings);
            (text.chars().count(), letter_set(text), word)
        });
        let mut words: Vec<_> = listed.collect();
        words.sort_unstable_by_key(|&(len, _, word)| (len, word.text.start));
        Self(words)
    }

    /// For each token, the best reading of a listed word near `word`.
    fn readings(&self, source: &Source<'_>, word: &str) -> Vec<Reading> {
        let Tables { grammar, lexer, .. } = source.tables();
        let mut word = Slipped::new(word, lexer.ignores_case);
        let lengths = word.near_lengths();
        let first = self.0.partition_point(|(len, ..)| len < lengths.start());
        let end = self.0.partition_point(|(len, ..)| len <= lengths.end());
        let mut readings = Vec::new();
        for &(_, letters, listed) in &self.0[first..end] {
            if let Some(slips) = word.slips_from(letters, || listed.text.of(&grammar.strings)) {
                let exact =
                    lexer.readings.run(lexer.readings_of(listed.meaning, grammar.token_count));
                readings.extend(exact.map(|reading| source.slipped(reading, listed.text, slips)));
            }
        }
        readings.sort_by_key(|reading| (reading.token, reading.cost, reading.message.start));
        readings.dedup_by_key(|reading| reading.token);
        readings
    }
}

/// A word that may be a typo.
pub struct Slipped {
    letters: Vec<char>,
    set: u64,
    most_slips: usize,
    /// Room for the letters of another word.
    other: Vec<char>,
}

impl Slipped {
    pub fn new(word: &str, ignores_case: bool) -> Self {
        let mut folded = String::from(word);
        if ignores_case {
            fold_case(word, &mut folded);
        }
        let letters: Vec<char> = folded.chars().collect();
        let most_slips = MAX_SLIPS.min(letters.len() / 2);
        Self { letters, set: letter_set(&folded), most_slips, other: Vec::new() }
    }

    /// The numbers of characters that the word which was meant can have.
    pub fn near_lengths(&self) -> RangeInclusive<usize> {
        self.letters.len() - self.most_slips..=self.letters.len() + self.most_slips
    }

    /// The slips that make it of another word, which has the set of letters `set`, if they are few.
    #[inline]
    pub fn slips_from<'a>(&mut self, set: u64, text: impl FnOnce() -> &'a str) -> Option<usize> {
        if (self.set & !set).count_ones().max((set & !self.set).count_ones())
            > self.most_slips as u32
        {
            return None;
        }
        self.other.clear();
        self.other.extend(text().chars());
        let slips =
            (0..=self.most_slips).find(|&slips| is_within(&self.letters, &self.other, slips));
        slips.filter(|&slips| slips > 0)
    }
}

/// Whether at most `slips` turn one word into the other. It recurses once for each slip.
pub fn is_within(first: &[char], second: &[char], slips: usize) -> bool {
    let same = first.iter().zip(second).take_while(|(a, b)| a == b).count();
    let (first, second) = (&first[same..], &second[same..]);
    if slips == 0 || first.is_empty() || second.is_empty() {
        return first.len().max(second.len()) <= slips;
    }
    let is_swapped = matches!((first, second), ([a, b, ..], [c, d, ..]) if a == d && b == c);
    let skips = [(1, 1), (1, 0), (0, 1)].into_iter().chain(is_swapped.then_some((2, 2)));
    skips.into_iter().any(|(ours, theirs)| is_within(&first[ours..], &second[theirs..], slips - 1))
}
