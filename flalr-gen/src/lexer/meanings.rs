//! What a stretch of text means when several spellings match all of it.
//!
//! A literal beats the patterns unless it is soft. Among what remains, tokens beat skips, and each
//! token takes its best spelling.

use std::collections::BTreeSet;

use flalr_runtime::{
    base::cost::cost,
    tables::{END, Lexer, Meaning, NONE, Reading, Reservation, Run},
};
use rustc_hash::FxHashMap;

use super::Candidate;
use crate::ir::{Cfg, SpellingKind, TokenId};

/// A token, the bits of its degree, and its message.
type ReadingKey<'a> = (Option<TokenId>, u64, Option<&'a str>);

/// Numbers the distinct meanings, and fills in the tables that describe them.
pub struct Meanings<'a> {
    cfg: &'a Cfg,
    strings: &'a mut String,
    lexer: Lexer,
    /// Whether meanings must say if a literal has reserved their text.
    has_matchers: bool,
    numbers: FxHashMap<(Vec<ReadingKey<'a>>, bool), u32>,
    best_degrees: Vec<f64>,
    reservations: BTreeSet<(u32, u32)>,
}

impl<'a> Meanings<'a> {
    pub fn new(cfg: &'a Cfg, strings: &'a mut String, has_matchers: bool) -> Self {
        let plain = |token: TokenId| Reading { token: token.0, degree: 1.0, ..Reading::default() };
        let [unknown, blank] =
            [false, true].map(|is_skipped| Meaning { is_skipped, ..Meaning::default() });
        let lexer = Lexer {
            is_words: cfg.is_words,
            ignores_case: cfg.ignores_case,
            least_degree: 1.0,
            readings: cfg.tokens.ids().map(plain).collect(),
            meanings: [unknown, blank].into_iter().collect(),
            ..Lexer::default()
        };
        // A token with no spelling comes from the user's lexer, at any degree.
        let best_degrees = cfg
            .tokens
            .iter()
            .map(|token| (token.spellings.is_empty() && !token.is_error).into())
            .collect();
        let (numbers, reservations) = Default::default();
        Self { cfg, strings, lexer, has_matchers, numbers, best_degrees, reservations }
    }

    /// The meaning of text that `matches` match, or [`NONE`] if there are none.
    pub fn of(&mut self, matches: impl Iterator<Item = Candidate<'a>>) -> u32 {
        let mut winners: Vec<_> = matches.collect();
        let is_reserved = winners.iter().any(|winner| winner.spelling.kind == SpellingKind::Exact);
        if is_reserved {
            let losers: Vec<_> = winners.extract_if(.., |winner| winner.is_pattern()).collect();
            self.reserve(&winners, &losers);
        }
        if winners.iter().any(|winner| winner.token.is_some()) {
            winners.retain(|winner| winner.token.is_some());
        }
        winners.sort_by(|a, b| {
            let by_degree = b.spelling.degree.total_cmp(&a.spelling.degree);
            a.token.cmp(&b.token).then(by_degree).then(a.spelling.place.cmp(&b.spelling.place))
        });
        winners.dedup_by_key(|winner| winner.token);
        for winner in &winners {
            let degree = winner.spelling.degree;
            self.lexer.least_degree = self.lexer.least_degree.min(degree);
            if let Some(TokenId(token)) = winner.token {
                self.best_degrees[token as usize] = self.best_degrees[token as usize].max(degree);
            }
        }
        let blank = self.cfg.tokens.len() as u32 + Lexer::BLANK;
        match winners[..] {
            [] => NONE,
            _ if is_reserved && self.has_matchers => self.number(&winners, true),
            [only] if only.spelling.degree == 1.0 => only.token.map_or(blank, |token| token.0),
            _ => self.number(&winners, false),
        }
    }

    /// The meaning that has no readings.
    pub fn unknown(&self) -> u32 {
        self.cfg.tokens.len() as u32 + Lexer::UNKNOWN
    }

    /// Adds `text` to the strings.
    pub fn store(&mut self, text: &str) -> Run {
        let start = self.strings.len() as u32;
        self.strings.push_str(text);
        Run { start, len: text.len() as u32 }
    }

    /// A lexer with everything but its DFA and word list.
    pub fn finish(self) -> Lexer {
        let reservation = |(winner, loser)| Reservation { winner, loser };
        Lexer {
            best_degrees: self.best_degrees.into_iter().collect(),
            reservations: self.reservations.into_iter().map(reservation).collect(),
            ..self.lexer
        }
    }

    /// Notes that the literals `winners` keep their text from the patterns `losers`.
    pub fn reserve(&mut self, winners: &[Candidate<'_>], losers: &[Candidate<'_>]) {
        for winner in winners.iter().filter_map(|winner| winner.token) {
            // That a listed word has only its listed categories needs no explaining.
            if !self.cfg.is_words || self.cfg.tokens[winner].is_literal {
                let losers = losers.iter().filter_map(|loser| loser.token);
                self.reservations.extend(losers.map(|loser| (winner.0, loser.0)));
            }
        }
    }

    fn number(&mut self, winners: &[Candidate<'a>], is_reserved: bool) -> u32 {
        let key = |&Candidate { token, spelling }: &Candidate<'a>| {
            (token, spelling.degree.to_bits(), spelling.message.as_deref())
        };
        let key = (winners.iter().map(key).collect(), is_reserved);
        if let Some(&number) = self.numbers.get(&key) {
            return number;
        }
        let reading = |&Candidate { token, spelling }: &Candidate<'_>| Reading {
            token: token.map_or(END, |token| token.0),
            degree: spelling.degree,
            cost: cost(spelling.degree),
            message: spelling.message.as_ref().map_or(Run::default(), |text| self.store(text)),
            is_typo: false,
        };
        let readings: Vec<Reading> = winners.iter().map(reading).collect();
        let is_skipped = winners[0].token.is_none();
        let readings = match readings[..] {
            [only] if only.degree == 1.0 => Run { start: only.token, len: (!is_skipped).into() },
            _ => self.lexer.readings.append(readings),
        };
        let meaning = Meaning { readings, is_skipped, is_reserved };
        let number = self.cfg.tokens.len() as u32 + self.lexer.meanings.append([meaning]).start;
        self.numbers.insert(key, number);
        number
    }
}
