//! The longest match among the DFA and the matchers.
//!
//! The whole text is split before the parse begins. So the limit on steps is met in one place, and
//! the scanner of a grammar without matchers has nothing more to do.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Extent, Lexed, Matching};
use crate::{
    base::{Limit, key_map::KeyMap},
    source::Source,
    tables::{NONE, Reading, Run, Tables},
    tokens::{Lexeme, Sorter, TextScanner, split_words, too_many_lexemes},
};

/// How many lexemes are found between looks at the memory and the cancel flag.
const LEXEMES_PER_CHECK: usize = 4096;

/// The lexemes in `span` of the source's text. Word input is read whole.
pub fn lex(source: &mut Source<'_>, span: Range<usize>, extent: Extent) -> Result<Lexed, Limit> {
    let Source { setup, text, own_readings, skipped, .. } = source;
    let (tables, settings) = (setup.tables(), &setup.settings);
    let matching = Matching::new(&tables.lexer.matchers, settings);
    let mut rivals = Rivals { tables, matching, own_readings, ties: KeyMap::default() };
    let mut sorter = Sorter::new(tables, settings.min_degree);
    let lexed = if tables.lexer.is_words {
        Lexed { lexemes: rivals.words(text, &mut sorter)?, is_provisional: false }
    } else {
        rivals.matching.extent = extent;
        let lexemes = rivals.text(text, span, &mut sorter)?;
        Lexed { lexemes, is_provisional: rivals.matching.is_provisional }
    };
    skipped.append(&mut sorter.skipped);
    Ok(lexed)
}

struct Rivals<'a> {
    tables: &'a Tables,
    matching: Matching<'a>,
    own_readings: &'a mut Vec<Reading>,
    /// The meaning that each pair of meanings has together.
    ties: KeyMap,
}

impl Rivals<'_> {
    fn text(
        &mut self,
        text: &str,
        span: Range<usize>,
        sorter: &mut Sorter<'_>,
    ) -> Result<Vec<Lexeme>, Limit> {
        let mut scanner = TextScanner::new(self.tables, &text[..span.end], 0.0);
        let (mut lexemes, mut start) = (Vec::new(), span.start);
        while start < span.end {
            if (lexemes.len() + sorter.skipped.len()).is_multiple_of(LEXEMES_PER_CHECK) {
                self.matching.settings.check(size_of_val(&*lexemes))?;
            }
            let (mut meaning, mut end) = scanner.longest_at(start);
            for index in 0..self.matching.matchers.list.len() {
                match self.matching.end_within(index, text, start..span.end)? {
                    Some(own_end) if own_end == end => meaning = self.tie(sorter, meaning, index),
                    Some(own_end) if own_end > end => {
                        (meaning, end) = (self.tie(sorter, NONE, index), own_end);
                    }
                    _ => {}
                }
            }
            lexemes.extend(sorter.sort(meaning, start as u32, end as u32));
            start = end;
        }
        Ok(lexemes)
    }

    /// A matcher sees each word on its own, and its match must be all of it.
    fn words(&mut self, text: &str, sorter: &mut Sorter<'_>) -> Result<Vec<Lexeme>, Limit> {
        let mut within_limits = Ok(());
        let most = too_many_lexemes(&self.matching.settings.limits);
        let lexemes = split_words(text, most, sorter, &mut |sorter, word, mut meaning| {
            self.matching.state.origin = word.as_ptr().addr() - text.as_ptr().addr();
            for index in 0..self.matching.matchers.list.len() {
                match within_limits.and_then(|()| self.matching.end_of(index, word, 0)) {
                    Ok(end) if end == Some(word.len()) => {
                        meaning = self.tie(sorter, meaning, index)
                    }
                    other => within_limits = other.map(drop),
                }
            }
            meaning
        });
        self.matching.settings.check(size_of_val(&*lexemes))?;
        within_limits.map(|()| lexemes)
    }

    /// The meaning of text that has `meaning`, and that the matcher `index` also matches.
    ///
    /// The rules are those by which the generator settles ties within the DFA.
    fn tie(&mut self, sorter: &mut Sorter<'_>, meaning: u32, index: u32) -> u32 {
        let rival = self.matching.matchers.list.get(index).meaning;
        if meaning == NONE {
            return rival;
        }
        let (ours, theirs) = (sorter.meaning(meaning), sorter.meaning(rival));
        let degree = |run: Run| self.readings(run).next().map_or(1.0, |reading| reading.degree);
        match (ours.is_skipped, theirs.is_skipped) {
            _ if ours.is_reserved => return meaning,
            (true, true) if degree(ours.readings) >= degree(theirs.readings) => return meaning,
            (true, _) => return rival,
            (false, true) => return meaning,
            (false, false) => {}
        }
        if let Some(known) = self.ties.get((meaning, rival)) {
            return known;
        }
        let mut readings: Vec<Reading> = self.readings(ours.readings).collect();
        for reading in self.readings(theirs.readings) {
            match readings.binary_search_by_key(&reading.token, |other| other.token) {
                Ok(same) if readings[same].degree < reading.degree => readings[same] = reading,
                Ok(_) => {}
                Err(place) => readings.insert(place, reading),
            }
        }
        let both = match readings[..] {
            [only] if only.degree == 1.0 => only.token,
            _ => {
                let start = self.tables.lexer.readings.len() + self.own_readings.len() as u32;
                self.own_readings.extend(&readings);
                sorter.add_meaning(Run { start, len: readings.len() as u32 })
            }
        };
        self.ties.get_or_insert((meaning, rival), both);
        both
    }

    fn readings(&self, run: Run) -> impl Iterator<Item = Reading> {
        let listed = &self.tables.lexer.readings;
        run.indices().map(|number| match number.checked_sub(listed.len()) {
            None => listed.get(number),
            Some(own) => self.own_readings[own as usize],
        })
    }
}
