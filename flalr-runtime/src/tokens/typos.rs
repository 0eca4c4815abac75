//! Unknown words as slips for listed ones.

use alloc::{collections::BTreeMap, string::String, vec::Vec};

use super::Input;
use crate::{
    base::{Limit, cost::cost, real::Real},
    tables::{NONE, Reading, Run, Tables, Word, fold_case},
};

/// The most slips in one word. A word also needs two letters for each.
const MAX_SLIPS: usize = 2;

/// Gives each unknown word of `input` the readings of the listed words near it.
pub fn read_typos(input: &mut Input<'_>) -> Result<(), Limit> {
    let Input { source, lexemes, .. } = input;
    let (setup, text, own_readings) = (&source.setup, source.text, &mut source.own_readings);
    let (tables, settings) = (setup.tables(), &setup.settings);
    let mut index = None;
    let mut known = BTreeMap::new();
    for lexeme in lexemes.iter_mut().flatten().filter(|lexeme| lexeme.readings.len == 0) {
        settings.check(size_of_val(&**own_readings))?;
        let word = &text[lexeme.start as usize..lexeme.end as usize];
        lexeme.readings = *known.entry(word).or_insert_with(|| {
            let index = index.get_or_insert_with(|| Index::new(tables));
            let start = tables.lexer.readings.len() + own_readings.len() as u32;
            let readings = index.readings(word, settings.typo_degree);
            own_readings.extend(&readings);
            Run { start, len: readings.len() as u32 }
        });
    }
    Ok(())
}

/// The listed words by length, each with its set of letters, which rules most out at a glance.
struct Index<'a> {
    tables: &'a Tables,
    words: Vec<(usize, u64, Word)>,
}

impl<'a> Index<'a> {
    fn new(tables: &'a Tables) -> Self {
        let listed = tables.lexer.words.iter().filter(|word| word.meaning != NONE).map(|word| {
            let text = word.text.of(&tables.grammar.strings);
            (text.chars().count(), letter_set(text), word)
        });
        let mut words: Vec<_> = listed.collect();
        words.sort_unstable_by_key(|&(len, _, word)| (len, word.text.start));
        Self { tables, words }
    }

    /// For each token, the best reading of a listed word near `word`.
    fn readings(&self, word: &str, slip_degree: f64) -> Vec<Reading> {
        let Tables { grammar, lexer, .. } = self.tables;
        let mut folded = String::from(word);
        if lexer.ignores_case {
            fold_case(word, &mut folded);
        }
        let (letters, set): (Vec<char>, _) = (folded.chars().collect(), letter_set(&folded));
        let most = MAX_SLIPS.min(letters.len() / 2);
        let first = self.words.partition_point(|&(len, ..)| len + most < letters.len());
        let end = self.words.partition_point(|&(len, ..)| len <= letters.len() + most);

        let (mut readings, mut other) = (Vec::new(), Vec::new());
        for &(_, other_set, listed) in &self.words[first..end] {
            if (set & !other_set).count_ones().max((other_set & !set).count_ones()) > most as u32 {
                continue;
            }
            other.clear();
            other.extend(listed.text.of(&grammar.strings).chars());
            let Some(slips) = (1..=most).find(|&slips| is_within(&letters, &other, slips)) else {
                continue;
            };
            for reading in
                lexer.readings.run(lexer.readings_of(listed.meaning, grammar.token_count))
            {
                let slipped = |degree: Real, _| degree * Real::new(slip_degree);
                let degree = (0..slips).fold(Real::new(reading.degree), slipped).tidy().to_f64();
                let (cost, message) = (cost(degree), listed.text);
                readings.push(Reading { degree, cost, message, is_typo: true, ..reading });
            }
        }
        readings.sort_by_key(|reading| (reading.token, reading.cost, reading.message.start));
        readings.dedup_by_key(|reading| reading.token);
        readings
    }
}

fn letter_set(word: &str) -> u64 {
    word.chars().fold(0, |set, letter| set | 1 << (u32::from(letter) % 64))
}

/// Whether at most `slips` turn one word into the other. It recurses once for each slip.
fn is_within(first: &[char], second: &[char], slips: usize) -> bool {
    let same = first.iter().zip(second).take_while(|(a, b)| a == b).count();
    let (first, second) = (&first[same..], &second[same..]);
    if slips == 0 || first.is_empty() || second.is_empty() {
        return first.len().max(second.len()) <= slips;
    }
    let is_swapped = matches!((first, second), ([a, b, ..], [c, d, ..]) if a == d && b == c);
    let skips = [(1, 1), (1, 0), (0, 1)].into_iter().chain(is_swapped.then_some((2, 2)));
    skips.into_iter().any(|(ours, theirs)| is_within(&first[ours..], &second[theirs..], slips - 1))
}
