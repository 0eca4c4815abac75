//! `flalr mend-json`: strict JSON from what a language model wrote.

use std::{
    io::{self, IsTerminal, Write},
    path::PathBuf,
};

use flalr_json::{Error, Limit, Limits, Mended, Mender};
use serde::{Serialize, Serializer, ser::SerializeMap};

use super::parse::{Input, MistakeObject, Reader, Whole, degree};
use crate::{
    encoding::EncodingArgs,
    output::{
        self, Output, OutputArgs,
        json::{Displayed, Listed, write_line},
    },
    status::{Failure, Status},
};

/// Print the JSON in a language model's reply as strict JSON, and list each change
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The reply; - or none is standard input
    file: Option<PathBuf>,

    /// Refuse a reply whose best reading is under this degree; 1 takes only valid JSON
    #[arg(long, value_name = "DEGREE", default_value_t = 0.0, value_parser = degree)]
    min_degree: f64,

    /// Mend each line that is not blank on its own
    #[arg(long)]
    lines: bool,

    /// With json, each reply gets one object that has its JSON, degree and changes
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    files: EncodingArgs,

    /// How long one reply may be
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().input_bytes)]
    max_input_bytes: usize,

    /// How much memory the readings of one reply may take
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().forest_bytes)]
    max_forest_bytes: usize,

    /// How many steps the grammar's patterns may take on one reply
    #[arg(long, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = Limits::default().pattern_steps)]
    max_pattern_steps: u64,
}

const EXAMPLES: &str = "\
Examples:
  flalr mend-json reply.txt
  flalr mend-json replies.txt --lines --format json --min-degree 0.5";

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    if args.file.is_none() && io::stdin().is_terminal() {
        return Err(Failure::Message("there is nothing to mend: give a file, or - to type".into()));
    }
    let path = args.file.clone().unwrap_or_else(|| "-".into());
    let reader = Reader::of_json(args.files.encoding, args.max_input_bytes);
    let (mut out, mut status) = (args.output.open()?, Status::Success);
    if args.lines {
        let mut lines = reader.lines(&path)?;
        while let Some(input) = lines.next().transpose()? {
            if input.text.as_ref().is_none_or(|text| !text.trim().is_empty()) {
                status = status.max(mend(&args, &input, &mut out)?);
            }
            if !lines.is_ready() {
                out.flush()?;
            }
        }
    } else {
        status = mend(&args, &reader.whole(Whole::File(path))?, &mut out)?;
        // With nothing to write, a file that `--output` names stays as it was.
        if status != Status::Success && args.format == Format::Text {
            return Ok(status);
        }
    }
    out.finish()?;
    Ok(status)
}

fn mend(args: &Args, input: &Input, out: &mut Output) -> io::Result<Status> {
    let mut limits = Limits::default();
    limits.input_bytes = args.max_input_bytes;
    limits.forest_bytes = args.max_forest_bytes;
    limits.pattern_steps = args.max_pattern_steps;
    let result = match &input.text {
        Some(text) => Mender::new().min_degree(args.min_degree).limits(limits).mend(text),
        None => Err(Error::Limit(Limit::InputBytes(limits.input_bytes))),
    };
    match (&result, args.format) {
        (_, Format::Json) => write_line(out, &ResultObject { input, result: &result })?,
        (Ok(mended), Format::Text) => {
            list_changes(input, mended);
            writeln!(out, "{}", mended.json.trim_end_matches(['\n', '\r']))?;
        }
        (Err(error), Format::Text) => output::error(&format!("{}: {error}", input.origin)),
    }
    Ok(match result {
        Ok(_) => Status::Success,
        Err(Error::Limit(_)) => Status::Failed,
        Err(_) => Status::Rejected,
    })
}

fn list_changes(input: &Input, mended: &Mended) {
    let text = input.text.as_deref().unwrap_or_default();
    let (mut line, mut column, mut counted) = (input.origin.line.unwrap_or(1), 1, 0);
    for mistake in &mended.mistakes {
        let start = mistake.span().start;
        for character in text[std::mem::replace(&mut counted, start)..start].chars() {
            (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        let (name, degree) = (input.origin.name(), mistake.degree());
        output::note(&format!("{name}:{line}:{column}: {mistake} [{degree}]"));
    }
    if !mended.optimal {
        output::note(&format!("{}: this reading is not proved to be the best", input.origin));
    }
}

struct ResultObject<'a> {
    input: &'a Input,
    result: &'a Result<Mended, Error>,
}

impl Serialize for ResultObject<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        if let Some(line) = self.input.origin.line {
            object.serialize_entry("line", &line)?;
        }
        object.serialize_entry("accepted", &self.result.is_ok())?;
        match self.result {
            Ok(mended) => {
                let mistakes = Listed(|| mended.mistakes.iter().map(MistakeObject));
                object.serialize_entry("json", &mended.json)?;
                object.serialize_entry("degree", &mended.degree)?;
                object.serialize_entry("log_degree", &(mended.log_degree + 0.0))?;
                object.serialize_entry("optimal", &mended.optimal)?;
                object.serialize_entry("mistakes", &mistakes)?;
            }
            Err(error) => object.serialize_entry("error", &Displayed(error))?,
        }
        object.end()
    }
}
