//! What the lexer makes of one stretch of text, with no parser to ask.

use alloc::vec::Vec;

use super::{
    Input, TextScanner,
    dynamic::Matches,
    matchers::{self, Extent, Matching},
};
use crate::{base::Limit, source::Source};

impl Input<'_> {
    /// The readings of the whole text as one token, `~X` beside `X`. Each token has at most one.
    pub fn readings_as_one_token(&mut self, extent: Extent) -> Result<Vec<u32>, Limit> {
        let (len, mut numbers) = (self.text.len(), Vec::new());
        if self.tables().lexer.is_dynamic() {
            let mut matches = Matches::new(self, 0.0);
            matches.matching.extent = extent;
            matches.find_tokens(0, |_| true)?;
            for found in matches.found.iter().filter(|found| found.end == len) {
                let has_tight = self.tables().lexer.dynamic.tight(found.spelling.token).is_some();
                numbers.push(found.spelling.reading);
                numbers.extend(has_tight.then_some(found.spelling.tight_reading));
            }
        } else {
            let alone = self.find_lexemes().to_vec();
            let amid = (extent != Extent::Whole).then(|| matchers::lex(self, 0..len, extent));
            for lexemes in
                [alone].into_iter().chain(amid.flatten().transpose()?.map(|it| it.lexemes))
            {
                if let [only] = lexemes[..]
                    && (extent == Extent::Whole || (only.end - only.start) as usize == len)
                {
                    numbers.extend(only.readings.indices());
                }
            }
        }
        numbers.sort_by_key(|&number| (self.reading(number).token, self.reading(number).cost));
        numbers.dedup_by_key(|number| self.reading(*number).token);
        Ok(numbers)
    }
}

/// The end of what the lexer skipped at degree 1 from `start`, if it can tell.
pub fn blank_end(source: &Source<'_>, start: usize) -> Option<usize> {
    let (tables, text) = (source.tables(), source.text);
    let end = if tables.lexer.is_dynamic() {
        Matches::new(source, 1.0).blank_end(start).ok()??
    } else if tables.lexer.is_words {
        let is_blank = text[start..].starts_with(char::is_whitespace);
        start + text[start..].find(|it: char| it.is_whitespace() != is_blank)?
    } else {
        // It was skipped, so it is the longest match of all.
        let mut matching = Matching::new(&tables.lexer.matchers, source.settings());
        let ends = (0..tables.lexer.matchers.list.len()).map(|it| matching.end_of(it, text, start));
        let regular = TextScanner::new(tables, text, 0.0).longest_at(start).1;
        ends.flatten().flatten().fold(regular, usize::max)
    };
    Some(end)
}
