//! What forests and trees refer to: a text, and the tables and settings that it was read with.

mod setup;

use alloc::{string::String, vec::Vec};

pub use setup::Setup;

use crate::{
    base::{EditKind, Settings, cost::cost, real::Real},
    tables::{Grammar, Lexer, Link, Reading, Run, Tables},
};

/// Own readings stay under this, since each takes memory that a limit counts.
const FIRST_TYPO: u32 = 1 << 29;

/// What the tables of a dynamic lexer keep to grade its typos with.
pub const TYPOS: Link = Link(&Typos(|source, code| source.typo(code)));

struct Typos(fn(&Source<'_>, u32) -> Reading);

/// A text, with the readings that its tokens are numbered by.
#[derive(Clone, Debug)]
pub struct Source<'input> {
    /// The tables and the settings.
    pub setup: Setup,
    /// The text that spans refer to.
    pub text: &'input str,
    /// Readings that the tables do not have, numbered after those that they do.
    pub own_readings: Vec<Reading>,
    /// What every tree skips at a degree below 1.
    pub skipped: Vec<Skip>,
    /// The edits that recovery made, which have the last of the own readings.
    pub mends: Vec<Mend>,
    /// The pieces in which the text was pushed to a dynamic lexer, if it was.
    pub pushed: Vec<Pushed>,
}

/// A piece of text that no match runs out of.
#[derive(Clone, Copy, Debug)]
pub struct Pushed {
    /// Just past its last byte.
    pub end: u32,
    /// The token that the caller says it is, or [`NONE`](crate::tables::NONE).
    pub token: u32,
}

/// An edit in a recovered tree. What it adds is a token, and what it only deletes is a [`Skip`].
#[derive(Clone, Debug)]
pub struct Mend {
    /// What it does.
    pub kind: EditKind,
    /// What is said of it.
    pub message: String,
}

/// Text that is skipped at a degree below 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skip {
    /// The number of the reading that has its degree and message.
    pub reading: u32,
    /// The first byte.
    pub start: u32,
    /// Just past the last.
    pub end: u32,
}

impl Skip {
    /// Its degree.
    pub fn degree(self, source: &Source<'_>) -> f64 {
        source.reading(self.reading).degree
    }
}

impl<'input> Source<'input> {
    /// A text of which nothing is read yet.
    pub fn new(setup: &Setup, text: &'input str) -> Self {
        let (own_readings, skipped, pushed, mends) = Default::default();
        Self { setup: setup.clone(), text, own_readings, skipped, pushed, mends }
    }

    /// The same over another copy of its text.
    pub fn with_text(self, text: &str) -> Source<'_> {
        let Self { setup, own_readings, skipped, pushed, mends, .. } = self;
        Source { setup, text, own_readings, skipped, pushed, mends }
    }

    /// The tables.
    #[inline(always)]
    pub fn tables(&self) -> &Tables {
        self.setup.tables()
    }

    /// The grammar.
    #[inline(always)]
    pub fn grammar(&self) -> &Grammar {
        &self.tables().grammar
    }

    /// The settings.
    #[inline(always)]
    pub fn settings(&self) -> &Settings {
        &self.setup.settings
    }

    /// The reading numbered `number`.
    #[inline]
    pub fn reading(&self, number: u32) -> Reading {
        let readings = &self.tables().lexer.readings;
        match number.checked_sub(readings.len()) {
            None => readings.get(number),
            Some(_) if number >= FIRST_TYPO => self.linked_typo(number - FIRST_TYPO),
            Some(own) => self.own_readings[own as usize],
        }
    }

    /// The number of the reading of a name as the dynamic lexer's typo target `target`. There are too
    /// many such readings to list, so the number holds all that makes one.
    pub fn typo_reading(target: u32, slips: usize, is_tight: bool) -> u32 {
        FIRST_TYPO + target * 4 + (slips as u32 - 1) * 2 + u32::from(is_tight)
    }

    #[cold]
    fn linked_typo(&self, code: u32) -> Reading {
        let link =
            self.tables().lexer.dynamic.typos.expect("only a dynamic lexer numbers typos so");
        link.get::<Typos>().0(self, code)
    }

    fn typo(&self, code: u32) -> Reading {
        let Lexer { dynamic, readings, .. } = &self.tables().lexer;
        let (target, slips, is_tight) =
            (dynamic.typo_targets.get(code / 4), code / 2 % 2 + 1, code % 2 == 1);
        let spelling = dynamic.spellings.get(target.spelling);
        let listed = readings.get(if is_tight { spelling.tight_reading } else { spelling.reading });
        self.slipped(listed, target.text, slips as usize)
    }

    /// The reading of a word that is `slips` away from the one that is `listed` as `text`.
    pub fn slipped(&self, listed: Reading, text: Run, slips: usize) -> Reading {
        let slip = |degree: Real, _| degree * Real::new(self.settings().typo_degree);
        let degree = (0..slips).fold(Real::new(listed.degree), slip).tidy().to_f64();
        Reading { degree, cost: cost(degree), message: text, is_typo: true, ..listed }
    }

    /// The edit that has the reading numbered `number`, if one has.
    #[inline]
    pub fn mend(&self, number: u32) -> Option<&Mend> {
        self.mends.get(number.checked_sub(self.reading_count() - self.mends.len() as u32)? as usize)
    }

    /// The text for the token with the reading numbered `number`, if an edit added it and it is no `!`.
    pub fn placeholder(&self, number: u32) -> Option<&str> {
        let token = self.mend(number).map(|_| self.reading(number).token)?;
        (!self.tables().hints.is_error(token)).then(|| self.tables().placeholder(token))
    }

    /// The number that the next own reading gets.
    pub fn reading_count(&self) -> u32 {
        self.tables().lexer.readings.len() + self.own_readings.len() as u32
    }

    /// Adds an own reading and returns its number.
    pub fn add_reading(&mut self, token: u32, degree: f64) -> u32 {
        let number = self.reading_count();
        self.own_readings.push(Reading { token, degree, cost: cost(degree), ..Reading::default() });
        number
    }

    /// The lowest degree that a rule or a token can have here.
    pub fn least_degree(&self) -> f64 {
        let tables = self.tables();
        let slip = self.settings().typo_degree;
        let has_typos = slip > 0.0 && !tables.lexer.dynamic.typo_targets.is_empty();
        let of_tokens = tables.lexer.least_degree * if has_typos { slip * slip } else { 1.0 };
        let least = tables.grammar.least_degree.min(of_tokens);
        self.own_readings.iter().fold(least, |least, reading| least.min(reading.degree))
    }
}
