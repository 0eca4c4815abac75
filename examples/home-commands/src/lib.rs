//! Understands commands from Home Assistant's sentence templates, and says how well.
//!
//! `template` reads a template, `translate` makes a grammar of them all, and `weights` prices the
//! words that a parse may leave out. This file turns a tree into an intent with slots and a degree.

mod intents;
mod numbers;
mod template;
#[cfg(test)]
mod tests;
mod translate;
mod weights;

use std::{collections::HashMap, error::Error};

use flalr_runtime::{Node, Parser, Tree};
use serde_json::{Map, Value};

use crate::{
    intents::{Object, plain},
    translate::{Meaning, Translation},
    weights::Weights,
};

/// The least degree of a command. The manual's page on commands shows how it was chosen.
pub const THRESHOLD: f64 = 0.6;

/// More is no command. Any word may be skipped, so the work grows with the cube of their number.
const MOST_WORDS: usize = 50;
const MOST_BYTES: usize = 500;
/// How many trees are tried, best first, for one that meets the conditions outside the grammar.
const MOST_TREES: usize = 200;

/// What a sentence is taken to mean.
#[derive(Clone, Debug, PartialEq)]
pub struct Reading<'a> {
    /// The name of the intent.
    pub intent: &'a str,
    /// The value of each slot.
    pub slots: Map<String, Value>,
    /// The share of the sentence that it explains: 1 if a template has it as it stands.
    pub degree: f64,
}

/// A parser for a file of intents.
pub struct Recogniser {
    /// For sentences that a template has as they stand.
    strict: Parser,
    tolerant: Parser,
    meanings: HashMap<String, Meaning>,
    weights: Weights,
}

impl Recogniser {
    /// Builds it from the JSON of a file in hassil's format.
    pub fn new(json: &str) -> Result<Self, Box<dyn Error + Send + Sync>> {
        let file = serde_json::from_str(json.trim_start_matches('\u{feff}'))?;
        let Translation { draft, meanings, weights } = translate::translate(&file)?;
        let parser = draft.grammar()?.parser()?;
        let tolerant = parser.clone().typo_degree(weights::degree(weights::SLIP));
        Ok(Self { strict: parser.min_degree(1.0), tolerant, meanings, weights })
    }

    /// The best reading of `text`, whatever its degree.
    pub fn recognise(&self, text: &str) -> Option<Reading<'_>> {
        if text.len() > MOST_BYTES || text.split_whitespace().count() > MOST_WORDS {
            return None;
        }
        let exact = self.strict.parse_best(text).ok().and_then(|tree| self.read(&tree, text));
        exact.or_else(|| self.best_guess(text))
    }

    fn best_guess(&self, text: &str) -> Option<Reading<'_>> {
        let forest = self.tolerant.parse(text).ok()?;
        let mut trees = forest.trees().take(MOST_TREES);
        let (reading, best) = trees.find_map(|tree| Some((self.read(&tree, text)?, tree)))?;
        // If other mistakes of the same degree give another meaning, either would be a gamble.
        let is_rival = |tree: Tree<'_>| {
            tree.mistakes() != best.mistakes()
                && self.read(&tree, text).is_some_and(|other| other.intent != reading.intent)
        };
        let is_gamble = trees.take_while(|tree| tree.degree() == best.degree()).any(is_rival);
        (!is_gamble).then_some(reading)
    }

    /// The meaning of `tree`, unless a typo, a number or a context rules it out.
    fn read(&self, tree: &Tree<'_>, text: &str) -> Option<Reading<'_>> {
        let lost = if tree.degree() < 1.0 { self.weight_lost(tree, text)? } else { 0.0 };
        let command = tree.root().children().next().filter(|it| !it.span().is_empty())?;
        let Meaning::Command { intent, slots, requires_context } = self.meaning(command)? else {
            return None;
        };
        let (mut slots, mut context, mut explained) = (slots.clone(), Object::new(), 0.0);
        for part in command.children() {
            if part.is_token() {
                explained += if lost > 0.0 { self.weights.of(part.symbol()) } else { 1.0 };
            } else {
                explained += self.fill_slot(part, &mut slots, &mut context)?;
            }
        }
        for (key, condition) in requires_context {
            match context.get(key) {
                Some(entry) if condition["slot"] == true => {
                    slots.entry(key).or_insert_with(|| plain(entry).clone());
                }
                Some(_) => {}
                // The speaker is in some area, but we do not know which.
                None if key == "area" && plain(condition).is_null() => {}
                None => return None,
            }
        }
        let degree = if lost > 0.0 { explained / (explained + lost) } else { 1.0 };
        Some(Reading { intent, slots, degree })
    }

    fn weight_lost(&self, tree: &Tree<'_>, text: &str) -> Option<f64> {
        let mistakes = tree.mistakes();
        let mut typos = mistakes.iter().filter(|it| it.symbol() != "%skip" && it.rule().is_none());
        let are_likely = typos.all(|typo| self.weights.is_likely(typo, &text[typo.span()]));
        are_likely.then(|| weights::weight(tree.degree()))
    }

    /// Adds the value of `slot` and its context, and returns the weight that it explains.
    fn fill_slot(&self, slot: Node, slots: &mut Object, context: &mut Object) -> Option<f64> {
        let Meaning::Slot { name, range } = self.meaning(slot)? else { return None };
        let (inner, said) = (slot.children().next()?, || Value::from(slot.text()));
        let (value, explained) = if let Some(range) = range {
            (range.value_of(numbers::value(inner)?)?.into(), weights::VALUE)
        } else if inner.is_token() {
            // A wildcard matches anything, so it shows nothing.
            (said(), 0.0)
        } else {
            let Meaning::Value { out, context: own } = self.meaning(inner.children().next()?)?
            else {
                return None;
            };
            context.extend(own.clone());
            (out.clone().unwrap_or_else(said), weights::VALUE)
        };
        slots.insert(name.clone(), value);
        Some(explained)
    }

    fn meaning(&self, node: Node) -> Option<&Meaning> {
        self.meanings.get(node.symbol())
    }
}
