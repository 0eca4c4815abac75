//! Models of what is usual: which tokens follow which, how they are spaced, and which slips people make.
//!
//! A model's file holds plain [`Counts`], so that how they are smoothed can improve without a new
//! format. A fix is as likely as its tokens are, times its slips given those tokens.

mod counts;
mod file;
mod smooth;

pub use counts::{Counts, Gap, ORDER, Slip};
pub use file::{ModelError, read, write};

use super::problem::Problem;
use crate::{
    base::real::ln,
    tables::{Model, NONE, Role, Tables},
};

/// What the figures of a [`Model`] are about. Tokens have no `~` here.
#[derive(Clone, Copy)]
enum Key {
    /// The surprise at a token after a history.
    Token {
        history: u32,
        token: u32,
    },
    /// The surprise at a slip, in which either token may be [`NOTHING`] or [`ANY`].
    Slip {
        old: u32,
        new: u32,
    },
    /// How much more surprising a slip is after a token, and before one.
    SlipAfter {
        old: u32,
        new: u32,
        previous: u32,
    },
    SlipBefore {
        old: u32,
        new: u32,
        next: u32,
    },
    /// See [`Usual::per_edit`].
    PerEdit,
    /// In thousandths, how often two tokens have a gap between them. Either may be [`ANY`].
    Gap {
        first: u32,
        second: u32,
        gap: Gap,
    },
}

/// What stands for a token in a [`Key`], which has 20 bits for each.
const NOTHING: u32 = (1 << 20) - 1;
const UNKNOWN: u32 = NOTHING - 1;
const ANY: u32 = NOTHING - 2;

impl Key {
    #[inline]
    fn code(self) -> u64 {
        let (kind, parts) = match self {
            Self::Token { history, token } => return u64::from(history) << 20 | u64::from(token),
            Self::Slip { old, new } => (1, [old, new, 0]),
            Self::SlipAfter { old, new, previous } => (2, [old, new, previous]),
            Self::SlipBefore { old, new, next } => (3, [old, new, next]),
            Self::Gap { first, second, gap } => (4, [first, second, gap as u32]),
            Self::PerEdit => (5, [0; 3]),
        };
        parts.into_iter().fold(kind, |code, part| code << 20 | u64::from(part))
    }
}

/// The surprise at something of the given likelihood.
fn surprise(likelihood: f64) -> i32 {
    (-100.0 * ln(likelihood)) as i32
}

/// How much of the surprise at a token counts. Runs of five tokens say less than they seem to.
const TOKEN_PERCENT: i32 = 75;
/// The most surprising that a gap can be, since people lay their texts out in different ways.
const MOST_AT_GAP: i32 = 400;
/// How much more surprising a misspelling is than [`habits`](super::habits) say, whose other slips
/// are on another scale.
const MISSPELT: i32 = 330;

/// A grammar's model, as the search asks it.
pub(super) struct Usual<'a> {
    tables: &'a Tables,
    model: &'a Model,
    /// What each edit adds to the surprise, since most errors take only one.
    pub per_edit: i32,
}

impl<'a> Usual<'a> {
    pub fn of(problem: &'a Problem<'a>) -> Option<Self> {
        let tables = problem.source.tables();
        let model = Some(&tables.hints.model).filter(|model| !model.is_empty())?;
        Some(Self { tables, model, per_edit: model.get(Key::PerEdit.code())?.value })
    }

    #[inline]
    fn get(&self, key: Key) -> Option<i32> {
        self.model.get(key.code()).map(|entry| entry.value)
    }

    #[inline]
    fn number(&self, token: u32) -> u32 {
        if token == NONE { UNKNOWN } else { self.tables.lexer.dynamic.loose(token) }
    }

    /// The surprise at `token` after `history`, and the history then.
    pub fn of_token(&self, mut history: u32, token: u32) -> (i32, u32) {
        let hints = &self.tables.hints;
        if hints.is_error(token) {
            // It stands in for the likeliest token that could be made up.
            let tokens = (1..).zip(hints.usages.iter().skip(1));
            let named = tokens.filter(|&(other, it)| it.role == Role::Content && other != token);
            return named.map(|(other, _)| self.of_token(history, other)).min().unwrap_or((300, 0));
        }
        let (token, mut surprise) = (self.number(token), 0);
        loop {
            if let Some(entry) = self.model.get(Key::Token { history, token }.code()) {
                return ((surprise + entry.value) * TOKEN_PERCENT / 100, entry.next);
            }
            let longer = self.model.histories.get(history);
            (history, surprise) = (longer.shorter, surprise + longer.novelty);
        }
    }

    /// The surprise that someone who meant the new token made `slip`.
    pub fn of_slip(&self, slip: Slip) -> i32 {
        let old = slip.old.map_or(NOTHING, |old| self.number(old));
        let new = if slip.new == NONE { NOTHING } else { self.number(slip.new) };
        let get = |key| self.get(key).unwrap_or(0);
        match self.get(Key::Slip { old, new }) {
            Some(own) => {
                own + get(Key::SlipAfter { old, new, previous: self.number(slip.previous) })
                    + get(Key::SlipBefore { old, new, next: self.number(slip.next) })
            }
            None => get(Key::Slip { old, new: ANY }) + get(Key::Slip { old: ANY, new }),
        }
    }

    /// The surprise at a misspelling, given that with no model.
    pub fn of_misspelling(&self, untrained: i32) -> i32 {
        untrained + MISSPELT
    }

    /// The surprise at `gap` between two tokens.
    pub fn of_gap(&self, first: u32, second: u32, gap: Gap) -> i32 {
        surprise(self.gaps(first, second)[gap as usize]).min(MOST_AT_GAP)
    }

    /// The same for the gap that is left where the second of three tokens is missing: the wider of
    /// the two, or a blank that keeps the others apart.
    pub fn of_gap_around(&self, tokens: [u32; 3], gap: Gap) -> i32 {
        let (before, after) = (self.gaps(tokens[0], tokens[1]), self.gaps(tokens[1], tokens[2]));
        let (none, no_line) = (before[0] * after[0], (1.0 - before[2]) * (1.0 - after[2]));
        let likelihoods = [none * 0.9, no_line - none * 0.9, 1.0 - no_line];
        surprise(likelihoods[gap as usize].max(1e-9)).min(MOST_AT_GAP)
    }

    fn gaps(&self, first: u32, second: u32) -> [f64; 3] {
        let (first, second) = (self.number(first), self.number(second));
        let shares = |first, second| {
            let share = |gap| Some(f64::from(self.get(Key::Gap { first, second, gap })?) / 1e3);
            Some([share(Gap::None)?, share(Gap::Blank)?, share(Gap::Line)?])
        };
        shares(first, second).unwrap_or_else(|| {
            let sides = [(first, ANY), (ANY, second), (ANY, ANY)];
            smooth::joined(sides.map(|(first, second)| shares(first, second).unwrap_or([1.0; 3])))
        })
    }
}
