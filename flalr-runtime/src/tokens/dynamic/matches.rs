//! The matches at one position of the text: each spelling has one, and a token keeps its best.

use alloc::vec::Vec;

use super::{quick::QuickModes, runs::Runs};
use crate::{
    base::Limit,
    source::Source,
    tables::{DynamicLexer, END, NONE, Spelling},
    tokens::{matchers::Matching, typos::Slipped},
};

/// A stretch of text as a token, or as something to skip.
#[derive(Clone, Copy, Debug)]
pub struct Match {
    /// Its token and readings. Those of a typo are not in the tables.
    pub spelling: Spelling,
    /// The place of its spelling in the order written.
    rank: u32,
    pub degree: f64,
    pub end: usize,
    /// Whether it is a literal that ends inside a name.
    pub is_cut: bool,
}

impl Match {
    fn drops(&self, other: &Self) -> bool {
        let is_equal = self.end == other.end && self.degree == other.degree;
        self.spelling.token == other.spelling.token
            && !self.is_cut
            && self.end >= other.end
            && self.degree >= other.degree
            && (!is_equal || other.is_cut || self.rank < other.rank)
    }
}

/// Finds matches in one text.
pub struct Matches<'a> {
    source: &'a Source<'a>,
    tables: &'a DynamicLexer,
    /// The lowest degree that is on.
    cutoff: f64,
    runs: Runs,
    skips: QuickModes<'a>,
    pub matching: Matching<'a>,
    /// The text, as far as the present search may go.
    text: &'a str,
    /// What the last search found.
    pub found: Vec<Match>,
    /// Room to work in.
    rivals: Vec<Match>,
    reserved_ends: Vec<usize>,
}

impl<'a> Matches<'a> {
    pub fn new(source: &'a Source<'a>, cutoff: f64) -> Self {
        let lexer = &source.tables().lexer;
        // The quick scanner knows nothing of pushes.
        let whole = if source.pushed.is_empty() { source.text.as_bytes() } else { &[] };
        let matching = Matching::new(&lexer.matchers, source.settings());
        let (runs, found, rivals, reserved_ends) = Default::default();
        Self {
            source,
            tables: &lexer.dynamic,
            cutoff,
            runs,
            skips: QuickModes::new(source.tables(), whole, true),
            matching,
            text: source.text,
            found,
            rivals,
            reserved_ends,
        }
    }

    /// Whether a name may be read as a literal near it.
    pub fn allows_typos(&self) -> bool {
        let degree = self.source.settings().typo_degree;
        degree > 0.0 && degree >= self.cutoff && self.tables.name != NONE
    }

    /// The end of the longest skip of degree 1 at `start`.
    #[inline]
    pub fn blank_end(&mut self, start: usize) -> Result<Option<usize>, Limit> {
        let (tables, first) = (self.tables, self.source.text.as_bytes().get(start));
        if !first.is_some_and(|&byte| tables.has_byte(tables.tokens.get(END).next_bytes, byte)) {
            return Ok(None);
        }
        if let Some(end) = self.skips.blank_end(start) {
            return Ok(Some(end));
        }
        self.search(start, 1.0, |token| token == END)?;
        Ok(self.found.iter().filter(|it| !it.is_cut).map(|it| it.end).max())
    }

    /// Finds the skips at `start`, where none of degree 1 matches.
    pub fn find_skips(&mut self, start: usize) -> Result<(), Limit> {
        self.search(start, self.cutoff, |token| token == END)?;
        self.found.retain(|it| !it.is_cut);
        self.keep_best();
        Ok(())
    }

    /// Finds the tokens at `start` that are `wanted`, with or without `~`.
    pub fn find_tokens(&mut self, start: usize, wanted: impl Fn(u32) -> bool) -> Result<(), Limit> {
        self.search(start, self.cutoff, |token| token != END && wanted(token))?;
        if self.allows_typos() {
            self.add_typos(start, wanted)?;
        }
        self.keep_best();
        let (name, reserved_ends) = (self.tables.name, &self.reserved_ends);
        self.found.retain(|it| it.spelling.token != name || !reserved_ends.contains(&it.end));
        Ok(())
    }

    /// Finds the match of each spelling that is wanted and reaches `cutoff`.
    fn search(
        &mut self,
        start: usize,
        cutoff: f64,
        wanted: impl Fn(u32) -> bool,
    ) -> Result<(), Limit> {
        let (tables, readings) = (self.tables, &self.source.tables().lexer.readings);
        let wanted_match = |rank: u32, end| {
            let spelling = tables.spellings.get(rank);
            let degree = wanted(spelling.token).then(|| readings.get(spelling.reading).degree)?;
            (degree >= cutoff).then_some(Match { spelling, rank, degree, end, is_cut: false })
        };
        self.found.clear();
        self.reserved_ends.clear();
        let pushed = &self.source.pushed;
        if let Some(piece) = pushed.get(pushed.partition_point(|it| it.end as usize <= start)) {
            self.text = &self.source.text[..piece.end as usize];
            if piece.token != NONE {
                self.found.extend(
                    self.named(piece.token).filter(|it| it.degree >= cutoff && wanted(piece.token)),
                );
                return Ok(());
            }
        }
        let rest = self.text.as_bytes().get(start..).unwrap_or_default();
        let Some(&first) = rest.first() else { return Ok(()) };
        tables.literals.for_each_prefix(rest, |rank, len| {
            self.reserved_ends
                .extend(tables.spellings.get(rank).is_reserved.then_some(start + len));
            self.found.extend(wanted_match(rank, start + len));
        });
        for index in 0..self.found.len() {
            self.found[index].is_cut = self.is_cut(start, self.found[index].end)?;
        }
        for pattern in tables.starters.run(tables.patterns_by_byte.get(first.into())) {
            if let Some(found) = wanted_match(tables.patterns.get(pattern).spelling, start)
                && let Some(end) = self.end_of(pattern, start)?
            {
                self.found.push(Match { end, ..found });
            }
        }
        Ok(())
    }

    /// A piece that the caller says is `token`, at the degree of its best spelling.
    fn named(&self, token: u32) -> Option<Match> {
        let tight_reading = self.tables.tokens.get(token).tight;
        let degree_of = |it: &Spelling| self.source.reading(it.reading).degree;
        let spellings = self.tables.spellings.iter().filter(|it| it.token == token);
        let unspelt = Spelling { token, reading: token, tight_reading, is_reserved: false };
        let best = spellings.reduce(|a, b| if degree_of(&b) > degree_of(&a) { b } else { a });
        let spelling = best
            .or(Some(unspelt).filter(|_| !self.tables.layout_tokens.iter().any(|it| it == token)))?;
        Some(Match {
            spelling,
            rank: 0,
            degree: degree_of(&spelling),
            end: self.text.len(),
            is_cut: false,
        })
    }

    fn end_of(&mut self, pattern: u32, start: usize) -> Result<Option<usize>, Limit> {
        let (pattern, text) = (self.tables.patterns.get(pattern), self.text);
        match pattern.matcher {
            NONE => Ok(self.runs.end_of(&self.tables.dfas, pattern, text.as_bytes(), start)),
            matcher => self.matching.end_within(matcher, self.source.text, start..text.len()),
        }
    }

    /// Whether a name starts in `start..end` and matches past it.
    fn is_cut(&mut self, start: usize, end: usize) -> Result<bool, Limit> {
        let (tables, text) = (self.tables, self.text);
        let next = text.as_bytes().get(end);
        if tables.name != NONE && next.is_some_and(|&byte| tables.has_byte(tables.name_bytes, byte))
        {
            for (offset, _) in text[start..end].char_indices() {
                if self.name_end(start + offset)? > end {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The end of the longest name of degree 1 at `start`, reserved or not; `start` if there is none.
    fn name_end(&mut self, start: usize) -> Result<usize, Limit> {
        let (tables, rest) = (self.tables, self.text.as_bytes().get(start..).unwrap_or_default());
        // A spelling of degree 1 has its token's own reading.
        let is_name = |spelling| tables.spellings.get(spelling).reading == tables.name;
        let Some(&first) = rest.first() else { return Ok(start) };
        let mut end = start;
        tables.literals.for_each_prefix(rest, |spelling, len| {
            end = if is_name(spelling) { start + len } else { end };
        });
        for pattern in tables.starters.run(tables.patterns_by_byte.get(first.into())) {
            if is_name(tables.patterns.get(pattern).spelling) {
                end = end.max(self.end_of(pattern, start)?.unwrap_or(start));
            }
        }
        Ok(end)
    }

    /// Adds, for each wanted token, the best literal that the name at `start` is a typo of.
    fn add_typos(&mut self, start: usize, wanted: impl Fn(u32) -> bool) -> Result<(), Limit> {
        let (source, tables, end) = (self.source, self.tables, self.name_end(start)?);
        let mut word = Slipped::new(&source.text[start..end], source.tables().lexer.ignores_case);
        let first_typo = self.found.len();
        for index in tables.typo_targets_within(word.near_lengths()) {
            let target = tables.typo_targets.get(index);
            let Some(slips) =
                word.slips_from(target.letters, || target.text.of(&source.grammar().strings))
            else {
                continue;
            };
            let listed = tables.spellings.get(target.spelling);
            let [reading, tight_reading] =
                [false, true].map(|it| Source::typo_reading(index, slips, it));
            let spelling = Spelling { reading, tight_reading, ..listed };
            let (degree, rank) =
                (source.reading(reading).degree, tables.spellings.len() + target.spelling);
            if degree >= self.cutoff && wanted(listed.token) {
                let typo = Match { spelling, rank, degree, end, is_cut: false };
                match self.found[first_typo..]
                    .iter_mut()
                    .find(|it| it.spelling.token == listed.token)
                {
                    Some(other) => *other = if typo.drops(other) { typo } else { *other },
                    None => self.found.push(typo),
                }
            }
        }
        Ok(())
    }

    /// Drops each match whose token has another that is at least as long and as good.
    fn keep_best(&mut self) {
        if self.found.len() > 1 {
            self.rivals.clone_from(&self.found);
            self.found.retain(|found| !self.rivals.iter().any(|rival| rival.drops(found)));
        }
    }
}
