//! An outcome in the format that was asked for.

mod drawing;
mod errors;
mod json;
mod notes;
mod picture;
mod recovery_json;
mod recovery_text;
mod text;

use std::io::{self, Write};

pub use self::{json::MistakeObject, text::summary};
use super::{
    engine::Engine,
    input::{Input, Sources},
    outcome::Outcome,
    recover::Recovery,
};
use crate::{grading::Grading, output::Output, status::Failure};

/// The flags that say what to show.
#[derive(clap::Args)]
pub struct PrintArgs {
    /// How to show the results
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    /// How many of the best trees to show
    #[arg(long, value_name = "N", default_value_t = 10)]
    trees: usize,

    /// With --format svg or dot, draw the packed forest of all parses instead of the best trees
    #[arg(long, conflicts_with_all = ["best", "trees"])]
    forest: bool,

    /// How many nodes and edges the picture of one input may have
    #[arg(long, help_heading = "Limits", value_name = "N", default_value_t = 200_000)]
    max_picture_size: usize,

    /// How many bytes of one tree --format text draws
    #[arg(long, help_heading = "Limits", value_name = "N", default_value_t = 1 << 20)]
    max_tree_bytes: usize,
}

impl PrintArgs {
    /// A flag that was given and that only GLR can serve.
    pub fn glr_flag(&self) -> Option<&'static str> {
        self.forest.then_some("--forest")
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// Trees drawn for a terminal, with notes on the input
    Text,
    /// One object a line for each input
    Json,
    /// A picture of one input's parses
    Svg,
    /// A graph for Graphviz for each input
    Dot,
}

pub struct Printer {
    format: Format,
    trees: usize,
    draws_forest: bool,
    max_picture_size: usize,
    max_tree_bytes: usize,
    grading: Grading,
    /// Whether there are several inputs, whose results must be told apart.
    names_inputs: bool,
    counts_parses: bool,
    is_coloured: bool,
}

impl Printer {
    pub fn new(
        args: &PrintArgs,
        engine: &Engine,
        grading: Grading,
        sources: &Sources,
        out: &Output,
    ) -> Result<Self, Failure> {
        if args.forest && !matches!(args.format, Format::Svg | Format::Dot) {
            return Err(Failure::Message("--forest needs --format svg or --format dot".into()));
        }
        if args.format == Format::Svg && sources.are_several() {
            let message = "an SVG file shows one input; run flalr for each, or use --format dot";
            return Err(Failure::Message(message.into()));
        }
        Ok(Self {
            format: args.format,
            trees: args.trees,
            draws_forest: args.forest,
            max_picture_size: args.max_picture_size,
            max_tree_bytes: args.max_tree_bytes,
            grading,
            names_inputs: sources.are_several(),
            counts_parses: !engine.is_best_only,
            is_coloured: out.is_coloured(),
        })
    }

    /// Whether the format is a picture.
    pub fn draws(&self) -> bool {
        matches!(self.format, Format::Svg | Format::Dot)
    }

    /// Whether a repair of `input` is shown as a compiler shows errors, as it is for a whole file.
    pub fn lists_errors(&self, input: &Input) -> bool {
        self.format == Format::Text && input.origin.file.is_some() && input.origin.line.is_none()
    }

    /// Writes the result, and returns the error to report if a limit kept it from being whole.
    pub fn print(
        &self,
        input: &Input,
        outcome: &Outcome,
        recovery: &Recovery,
        out: &mut impl Write,
    ) -> io::Result<Option<String>> {
        match self.format {
            Format::Text => text::write(self, input, outcome, recovery, out)?,
            Format::Json => json::write(self, input, outcome, recovery, out)?,
            Format::Svg | Format::Dot => match picture::draw(self, input, outcome) {
                Ok(picture) if self.format == Format::Svg => write!(out, "{}", picture.svg())?,
                Ok(picture) => write!(out, "{}", picture.dot())?,
                Err(error) => return Ok(Some(error)),
            },
        }
        Ok(match outcome {
            Outcome::OverLimit(error) => Some(error.clone()),
            _ => None,
        })
    }

    /// `style`, or none where colours are not wanted.
    fn style(&self, style: anstyle::Style) -> anstyle::Style {
        if self.is_coloured { style } else { anstyle::Style::new() }
    }
}
