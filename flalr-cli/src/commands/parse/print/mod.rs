//! An outcome in the format that was asked for.

mod decimal;
mod drawing;
mod json;
mod notes;
mod text;

use std::io::{self, Write};

use super::{
    engine::Engine,
    input::{Input, Sources},
    outcome::Outcome,
};
use crate::output::Output;

/// The flags that say what to show.
#[derive(clap::Args)]
pub struct PrintArgs {
    /// How to show the results
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    /// How many of the best trees to show
    #[arg(long, value_name = "N", default_value_t = 10)]
    trees: usize,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// Trees drawn for a terminal, with notes on the input
    Text,
    /// One object a line for each input
    Json,
}

pub struct Printer {
    format: Format,
    trees: usize,
    /// Whether there are several inputs, whose results must be told apart.
    names_inputs: bool,
    counts_parses: bool,
    is_coloured: bool,
}

impl Printer {
    pub fn new(args: &PrintArgs, engine: &Engine, sources: &Sources, out: &Output) -> Self {
        Self {
            format: args.format,
            trees: args.trees,
            names_inputs: sources.are_several(),
            counts_parses: !engine.is_best_only,
            is_coloured: out.is_coloured(),
        }
    }

    pub fn print(&self, input: &Input, outcome: &Outcome, out: &mut impl Write) -> io::Result<()> {
        match self.format {
            Format::Text => text::write(self, input, outcome, out),
            Format::Json => json::write(self, input, outcome, out),
        }
    }

    /// `style`, or none where colours are not wanted.
    fn style(&self, style: anstyle::Style) -> anstyle::Style {
        if self.is_coloured { style } else { anstyle::Style::new() }
    }
}
