//! A file of intents, in the format of Home Assistant's matcher, hassil.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Map, Value};

pub type Object = Map<String, Value>;

#[derive(Deserialize)]
pub struct Intents {
    pub intents: BTreeMap<String, Intent>,
    #[serde(default)]
    pub lists: BTreeMap<String, List>,
    #[serde(default)]
    pub expansion_rules: BTreeMap<String, String>,
    #[serde(default)]
    pub skip_words: Vec<String>,
}

#[derive(Deserialize)]
pub struct Intent {
    pub data: Vec<Block>,
}

/// Templates that share their fixed slots and their conditions.
#[derive(Deserialize)]
pub struct Block {
    pub sentences: Vec<String>,
    #[serde(default)]
    pub slots: Object,
    #[serde(default)]
    pub requires_context: Object,
    #[serde(default)]
    pub excludes_context: Object,
    #[serde(default)]
    pub lists: BTreeMap<String, List>,
    #[serde(default)]
    pub expansion_rules: BTreeMap<String, String>,
}

impl Block {
    /// Whether a listed value that brings `context` may stand in these templates.
    pub fn allows(&self, context: &Object) -> bool {
        context.iter().all(|(key, actual)| {
            let actual = plain(actual);
            let names_it = |condition: &Value| match plain(condition) {
                Value::Null => true,
                Value::Array(choices) => choices.contains(actual),
                only => only == actual,
            };
            self.requires_context.get(key).is_none_or(names_it)
                && !self.excludes_context.get(key).is_some_and(names_it)
        })
    }
}

/// An entry of a context is a value, or an object that may have one.
pub fn plain(entry: &Value) -> &Value {
    if entry.is_object() { &entry["value"] } else { entry }
}

/// It should have one of the three.
#[derive(Deserialize)]
pub struct List {
    pub values: Option<Vec<Listed>>,
    pub range: Option<Range>,
    #[serde(default)]
    pub wildcard: bool,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a string, or an object with the string `in`")]
pub enum Listed {
    Plain(String),
    Mapped {
        #[serde(rename = "in")]
        template: String,
        out: Option<Value>,
        #[serde(default)]
        context: Object,
    },
}

#[derive(Clone, Copy, Deserialize)]
pub struct Range {
    from: f64,
    to: f64,
    step: Option<f64>,
    multiplier: Option<f64>,
    fractions: Option<Fractions>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Fractions {
    Halves,
    Tenths,
}

impl Range {
    /// The value of the slot, if `number` is in the range.
    pub fn value_of(&self, number: f64) -> Option<f64> {
        let step = match self.fractions {
            Some(Fractions::Halves) => 0.5,
            Some(Fractions::Tenths) => 0.1,
            None => self.step.unwrap_or(1.0),
        };
        let steps = (number - self.from) / step;
        let is_in = (self.from..=self.to).contains(&number) && (steps - steps.round()).abs() < 1e-6;
        is_in.then(|| number * self.multiplier.unwrap_or(1.0))
    }
}
