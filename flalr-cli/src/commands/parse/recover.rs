//! What is asked about an input beside its parse: a repair, and the other orders of its words.

use std::{fs, path::PathBuf};

use clap::ArgGroup;
use flalr_gen::Grammar;
use flalr_runtime::{EditDegrees, Limit, Limits, Mistake, Permutation, Repair};
use flalr_toolkit::EngineOptions;

use super::{
    engine::{Engine, degree, explain},
    input::Input,
    outcome::Outcome,
};
use crate::{grammar::GrammarArgs, status::Failure};

/// The degree of each slip in a typo, unless a flag gives another.
pub const TYPO_DEGREE: f64 = 0.5;

/// The flags for input that may be wrong.
#[derive(clap::Args)]
#[command(next_help_heading = "Wrong input", group = ArgGroup::new("repairing").multiple(true))]
pub struct RecoverArgs {
    /// Show the best edits that make a sentence of a rejected input; for a file, each of its errors
    #[arg(long, group = "repairing")]
    repair: bool,

    /// As --repair, and also list the repairs that are equally good
    #[arg(long, group = "repairing")]
    all_repairs: bool,

    /// As --repair, and also print a file's repaired text
    #[arg(long, group = "repairing")]
    repaired_text: bool,

    /// As --repair, and also print the changes as a unified diff
    #[arg(long, group = "repairing")]
    diff: bool,

    /// As --repair, with the likeliest repair by this model from `flalr fit`, in place of any %model
    #[arg(long, value_name = "FILE", group = "repairing")]
    model: Option<PathBuf>,

    /// The degree of inserting a token; 0 forbids it
    #[arg(long, value_name = "D", value_parser = degree)]
    #[arg(default_value_t = EditDegrees::default().insert, requires = "repairing")]
    insert_degree: f64,

    /// The degree of deleting a token; 0 forbids it
    #[arg(long, value_name = "D", value_parser = degree)]
    #[arg(default_value_t = EditDegrees::default().delete, requires = "repairing")]
    delete_degree: f64,

    /// The degree of replacing a token; 0 forbids it
    #[arg(long, value_name = "D", value_parser = degree)]
    #[arg(default_value_t = EditDegrees::default().replace, requires = "repairing")]
    replace_degree: f64,

    /// The degree of swapping a word with the next; 0 forbids it
    #[arg(long, value_name = "D", value_parser = degree)]
    #[arg(default_value_t = EditDegrees::default().swap, requires = "repairing")]
    swap_degree: f64,

    /// Also parse every other order of the words, and list the orders best first
    #[arg(long)]
    permutations: bool,

    /// Let an unknown word stand for the listed words that are one or two slips away
    #[arg(long)]
    pub typos: bool,

    /// The degree of each slip under --typos
    #[arg(long, value_name = "D", value_parser = degree, requires = "typos")]
    #[arg(default_value_t = TYPO_DEGREE)]
    typo_degree: f64,

    /// How many steps the search for fragments may take before it approximates or stops
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().fragment_steps)]
    max_fragment_steps: u64,

    /// How many steps the search for a repair may take
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().repair_steps)]
    max_repair_steps: u64,

    /// How many of a file's errors may run into one another under --repair
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().crowded_edits)]
    max_crowded_edits: usize,

    /// How many words --permutations takes
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().permutation_words)]
    max_permutation_words: usize,
}

/// The answers to those flags for one input.
#[derive(Default)]
pub struct Recovery {
    /// If asked for: the best repair and then its equals, or none if no edits make a sentence.
    pub repairs: Option<Vec<Repair>>,
    /// In their place, where no more than a file's errors are printed: those.
    pub errors: Option<Vec<Mistake>>,
    pub lists_all_repairs: bool,
    pub shows_text: bool,
    pub shows_diff: bool,
    pub orders: Option<Orders>,
    /// The limit that kept one of them from being answered.
    pub error: Option<String>,
}

/// Lists the orders each time it is called. There are too many to keep with their texts.
pub type Orders = Box<dyn Fn() -> Box<dyn Iterator<Item = Permutation>>>;

impl RecoverArgs {
    /// The grammar, with the model that these flags name.
    pub fn load(&self, grammar: &GrammarArgs) -> Result<Grammar, Failure> {
        let Some(path) = &self.model else { return grammar.load() };
        let name = path.display().to_string();
        let bytes = fs::read(path)
            .map_err(|error| Failure::Message(format!("cannot read {name}: {error}")))?;
        Ok(grammar.load_without_model()?.with_model(&name, &String::from_utf8_lossy(&bytes)))
    }

    /// The default limits, with those that these flags set.
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.fragment_steps = self.max_fragment_steps;
        limits.repair_steps = self.max_repair_steps;
        limits.crowded_edits = self.max_crowded_edits;
        limits.permutation_words = self.max_permutation_words;
        limits
    }

    /// The default options, with the degrees that these flags set.
    pub fn options(&self) -> EngineOptions {
        let mut edits = EditDegrees::default();
        edits.insert = self.insert_degree;
        edits.delete = self.delete_degree;
        edits.replace = self.replace_degree;
        edits.swap = self.swap_degree;
        let typo_degree = if self.typos { self.typo_degree } else { 0.0 };
        EngineOptions::new().edit_degrees(edits).typo_degree(typo_degree)
    }

    /// A flag that was given and that only GLR can serve.
    pub fn glr_flag(&self) -> Option<&'static str> {
        self.permutations.then_some("--permutations").or(self.model.as_ref().map(|_| "--model"))
    }

    /// Whether there is anything to answer.
    pub fn is_asked(&self) -> bool {
        self.repairs() || self.permutations
    }

    fn repairs(&self) -> bool {
        self.repair || self.model.is_some() || self.needs_text()
    }

    fn needs_text(&self) -> bool {
        self.all_repairs || self.repaired_text || self.diff
    }

    /// Where the output `lists_errors`, a repaired text is made only if a flag asks for it.
    pub fn answer(
        &self,
        engine: &Engine,
        input: &Input,
        outcome: &Outcome,
        lists_errors: bool,
    ) -> Recovery {
        let mut recovery = Recovery {
            lists_all_repairs: self.all_repairs,
            shows_text: self.repaired_text,
            shows_diff: self.diff,
            ..Recovery::default()
        };
        if let Err(limit) = self.fill(&mut recovery, engine, input, outcome, lists_errors) {
            recovery.error = Some(explain(limit));
        }
        recovery
    }

    fn fill(
        &self,
        recovery: &mut Recovery,
        engine: &Engine,
        input: &Input,
        outcome: &Outcome,
        lists_errors: bool,
    ) -> Result<(), Limit> {
        let needs_tree =
            lists_errors && self.repairs() && !self.needs_text() && self.swap_degree == 0.0;
        match outcome {
            Outcome::OverLimit(_) => return Ok(()),
            Outcome::Rejected(_)
                if let Some(parser) = engine.parser.glr().filter(|_| needs_tree) =>
            {
                match parser.recover(input.text.as_deref().unwrap_or_default()) {
                    Ok(tree) => recovery.errors = Some(tree.mistakes()),
                    Err(failure) => {
                        recovery.repairs = Some(failure.limit().map_or(Ok(Vec::new()), Err)?)
                    }
                }
            }
            Outcome::Rejected(rejection) if self.repairs() => {
                recovery.repairs = Some(match engine.repairs(rejection, self.all_repairs) {
                    Ok(repairs) => repairs,
                    Err(failure) => failure.limit().map_or(Ok(Vec::new()), Err)?,
                });
            }
            _ => {}
        }
        if let Some(text) = input.text.as_ref().filter(|_| self.permutations)
            && let Some(parser) = engine.parser.glr()
        {
            let orders = parser.permutations(text)?;
            recovery.orders = Some(Box::new(move || Box::new(orders.clone())));
        }
        Ok(())
    }
}
