//! How much each word says. A reading's degree is the share of that weight which it explains.
//!
//! The weights come from the templates alone. The parser knows them as degrees: to leave out a word
//! of weight `w` has the degree 2⁻ʷ, so its best tree is the one that loses least.

use std::collections::{BTreeMap, BTreeSet};

use flalr_gen::Term;
use flalr_runtime::Mistake;

/// A word that no template has may be filler or may change everything, so it lies halfway.
const UNKNOWN_WORD: f64 = 0.5;
/// So does a slot's value as a sign of a command: names and numbers also occur in other talk.
pub const VALUE: f64 = 0.5;
/// Even two slips lose less than an unknown word, so that a misspelt name is read, not left out.
pub const SLIP: f64 = 0.2;

/// Without one of these a sentence says the opposite, so they are never left out.
const NEGATIONS: &str = "no not never cannot dont except";

pub fn degree(weight: f64) -> f64 {
    (-weight).exp2()
}

pub fn weight(degree: f64) -> f64 {
    -degree.log2()
}

#[derive(Default)]
pub struct Weights {
    /// The intents whose templates have each word. A word that only values have has none.
    users: BTreeMap<String, BTreeSet<usize>>,
    intent_count: usize,
}

impl Weights {
    pub fn new(intent_count: usize) -> Self {
        Self { users: BTreeMap::new(), intent_count }
    }

    pub fn note(&mut self, word: &str, intent: Option<usize>) {
        self.users.entry(word.into()).or_default().extend(intent);
    }

    /// The inverse document frequency: 1 for a word of one intent, and near 0 for a word of all.
    pub fn of(&self, word: &str) -> f64 {
        let users = self.users.get(word).map_or(0, BTreeSet::len).max(1);
        1.0 - (users as f64).ln() / (self.intent_count as f64 + 1.0).ln()
    }

    /// What may be left out, at what degree. Digits may not.
    pub fn skips(&self) -> Term {
        let is_negation = |word: &str| NEGATIONS.split(' ').any(|negation| negation == word);
        let words = self.users.keys().filter(|word| word.starts_with(char::is_alphabetic));
        let known = words.clone().filter(|word| !is_negation(word) && !word.ends_with("n't"));
        let known = known.map(|word| Term::literal(word).degree(degree(self.of(word))));
        // The better of two skips wins, so the one for unknown words must not match the others.
        let others = words.map(String::as_str).chain(NEGATIONS.split(' ')).chain([r"\w+n't"]);
        let others = Vec::from_iter(others).join("|").replace('\'', "['’]");
        let unknown = Term::pattern(&format!(r"(?!(?:{others})(?![\w'’]))[^\W\d][\w'’]*|[^\w\s]"));
        Term::choice(known.chain([unknown.degree(degree(UNKNOWN_WORD))]))
    }

    /// Whether `word` is likely to be a typo, given the slips that `typo` finds in it. As in search
    /// engines it needs three letters for each. A known word or a number is meant as it stands.
    pub fn is_likely(&self, typo: &Mistake, word: &str) -> bool {
        let slips = (weight(typo.degree()) / SLIP).round() as usize;
        word.chars().count() >= 3 * slips
            && !word.contains(char::is_numeric)
            && !self.users.contains_key(&word.to_lowercase())
    }
}
