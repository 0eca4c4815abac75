//! Mends the JSON that language models write, and says what it changed and how sure it is.
//!
//! ```
//! let mended = flalr_json::mend("Sure!\n```json\n{'size': 3,}\n```")?;
//! assert_eq!(mended.json, r#"{"size": 3}"#);
//! assert_eq!(mended.mistakes[2].to_string(), "trailing comma");
//! assert!(flalr_json::mend("I cannot help with that.").is_err());
//! # Ok::<(), flalr_json::Error>(())
//! ```
//!
//! All the leniency is in [a grammar](GRAMMAR), which gives each kind of slip a degree. The parser
//! weighs the readings of a text, and each mistake of the best one is put right.

mod edits;
mod error;
mod numbers;
mod scan;
mod shortcut;
mod strings;
#[cfg(feature = "serde")]
mod typed;

mod loose_json {
    flalr_runtime::include_grammar!("loose-json");
}

use std::{
    borrow::Cow,
    collections::HashSet,
    sync::{Arc, atomic::AtomicBool},
};

pub use error::Error;
pub use flalr_runtime::{Limit, Limits, Mistake};
use flalr_runtime::{Parser, Tree};
#[cfg(feature = "serde")]
pub use typed::from_str;

/// The text of the grammar.
pub const GRAMMAR: &str = include_str!("../grammars/loose-json.flalr");

/// Another reading is listed only if its degree is at least this share of the best one's.
const LEAST_SHARE: f64 = 0.1;
/// Many trees can give the same JSON, so only so many are looked at for other readings.
const MOST_TREES: usize = 256;
/// The memory for the forest of all readings.
const READINGS_BYTES: usize = 32 << 20;

/// One reading of a text, as strict JSON.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mended {
    /// The JSON. What needed no change is as it was written.
    pub json: String,
    /// The product of the degrees of the mistakes. It is 1 only for valid JSON, and never 0.
    pub degree: f64,
    /// Its natural logarithm, which never underflows.
    pub log_degree: f64,
    /// Each change, with its span in the text, in order.
    pub mistakes: Vec<Mistake>,
    /// Whether it is proved that no reading has a higher degree.
    pub optimal: bool,
}

/// The best reading of `text`: [`Mender::mend`] with the default settings.
pub fn mend(text: &str) -> Result<Mended, Error> {
    Mender::new().mend(text)
}

/// Mends with settings.
///
/// ```
/// let careful = flalr_json::Mender::new().min_degree(0.6);
/// assert_eq!(careful.mend("[1, 2,]")?.json, "[1, 2]");
/// assert!(careful.mend("[1, 2").is_err());
/// # Ok::<(), flalr_json::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Mender {
    min_degree: f64,
    limits: Limits,
    cancel_flag: Option<Arc<AtomicBool>>,
}

impl Mender {
    /// Takes a reading of any degree, within the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Refuses a text whose best reading is under `degree`.
    #[must_use]
    pub fn min_degree(self, degree: f64) -> Self {
        Self { min_degree: degree, ..self }
    }

    /// Sets the bounds on the work for one text.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Lets another thread stop the work: soon after `flag` is set, it fails with [`Limit::Cancelled`].
    #[must_use]
    pub fn cancel_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self { cancel_flag: Some(flag), ..self }
    }

    /// The JSON of [`mend`](Self::mend) alone. For the commonest replies that takes far less time.
    pub fn to_json<'text>(&self, text: &'text str) -> Result<Cow<'text, str>, Error> {
        let allows_it = self.allows(text, shortcut::LEAST_DEGREE);
        let json = allows_it.then(|| shortcut::json(text)).flatten();
        json.map_or_else(|| Ok(self.mend(text)?.json.into()), Ok)
    }

    /// The best reading of `text`.
    pub fn mend(&self, text: &str) -> Result<Mended, Error> {
        if self.allows(text, 1.0) && shortcut::is_valid(text) {
            let (json, mistakes) = (text.into(), Vec::new());
            return Ok(Mended { json, degree: 1.0, log_degree: 0.0, mistakes, optimal: true });
        }
        let likely = self.parser().parse_likely(text)?;
        let mended = Mended::of(&likely.tree, text, likely.optimal);
        if mended.degree < self.min_degree {
            return Err(Error::BelowMinDegree(mended.degree));
        }
        Ok(mended)
    }

    /// The readings of `text` that give different JSON, starting with that of [`mend`](Self::mend).
    ///
    /// The others have at least a tenth of its degree. Valid JSON has no other, and neither has a
    /// text with so many that their forest outgrows 32 MiB.
    ///
    /// ```
    /// let readings = flalr_json::Mender::new().readings("[007]")?;
    /// let all: Vec<_> = readings.iter().map(|reading| &reading.json).collect();
    /// assert_eq!(all[..2], ["[7]", r#"["007"]"#]);
    /// # Ok::<(), flalr_json::Error>(())
    /// ```
    pub fn readings(&self, text: &str) -> Result<Vec<Mended>, Error> {
        let best = self.mend(text)?;
        let others = self.other_readings(text, &best);
        Ok([best].into_iter().chain(others).collect())
    }

    fn other_readings(&self, text: &str, best: &Mended) -> Vec<Mended> {
        if best.mistakes.is_empty() {
            return Vec::new();
        }
        let mut limits = self.limits;
        limits.forest_bytes = limits.forest_bytes.min(READINGS_BYTES);
        let least = self.min_degree.max(best.degree * LEAST_SHARE);
        let Ok(forest) = self.parser().limits(limits).min_degree(least).parse(text) else {
            return Vec::new();
        };
        // Readings that differ only in where a blank went are the same.
        let mut seen = HashSet::from([edits::without_blanks(&best.json)]);
        let readings = forest.trees().take(MOST_TREES).map(|tree| Mended::of(&tree, text, false));
        readings.filter(|reading| seen.insert(edits::without_blanks(&reading.json))).collect()
    }

    /// Whether the settings let a reading of `degree` pass without the parser.
    fn allows(&self, text: &str, degree: f64) -> bool {
        degree >= self.min_degree && text.len() <= self.limits.input_bytes
    }

    fn parser(&self) -> Parser {
        self.cancel_flag
            .iter()
            .cloned()
            .fold(loose_json::parser().limits(self.limits), Parser::cancel_flag)
    }
}

impl Mended {
    fn of(tree: &Tree<'_>, text: &str, optimal: bool) -> Self {
        let mistakes = tree.mistakes();
        let json = edits::apply(text, &mistakes);
        Self { json, degree: tree.degree(), log_degree: tree.log_degree(), mistakes, optimal }
    }
}
