//! `flalr tokens`.

use std::io::{self, Write};

use flalr_runtime::{Limit, Limits, Parser, Piece};
use serde_json::{Value, json};

use super::parse::{Input, InputArgs, Reader, explain};
use crate::{
    grammar::GrammarArgs,
    output::{self, OutputArgs, Printable},
    status::{Failure, Status},
};

/// List the tokens of a text, and what is skipped between them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    input: InputArgs,

    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    #[command(flatten)]
    output: OutputArgs,
}

const EXAMPLES: &str = "\
Examples:
  flalr tokens builtin:json '{a: 1, /* why */}'
  flalr tokens lua.flalr --file init.lua --format json";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A line for each piece: its line and column, its token, its text, and any degree below 1
    Text,
    /// One object a line for each input
    Json,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let grammar = args.grammar.load()?;
    let compiled = grammar.compile_to_parse()?;
    output::warn(compiled.warnings());
    let (parser, sources) = (compiled.parser(), args.input.sources()?);
    let reader = Reader::new(&args.grammar, grammar.cfg(), Limits::default().input_bytes);
    let (mut out, mut status) = (args.output.open()?, Status::Success);
    let lines = sources.lines.as_ref().map(|path| reader.lines(path)).transpose()?;
    let wholes = sources.wholes.into_iter().map(|source| reader.whole(source));
    for input in wholes.chain(lines.into_iter().flatten()) {
        let input = input?;
        let pieces = pieces(&parser, &input)?;
        match args.format {
            Format::Text => write_text(&pieces, input.origin.line.unwrap_or(1), &mut out)?,
            Format::Json => {
                let pieces: Value = pieces.iter().map(object).collect();
                output::json::write_line(&mut out, &json!({ "pieces": pieces }))?;
            }
        }
        if pieces.iter().any(|piece| piece.degree() == 0.0) {
            status = Status::Rejected;
        }
    }
    out.finish()?;
    Ok(status)
}

fn pieces<'a>(parser: &'a Parser, input: &'a Input) -> Result<Vec<Piece<'a>>, Failure> {
    let text = input.text.as_deref().ok_or(Limit::InputBytes(Limits::default().input_bytes));
    let over = |limit| Failure::Message(format!("{}: {}", input.origin, explain(limit)));
    text.and_then(|text| parser.pieces(text)).map_err(over)
}

fn write_text(pieces: &[Piece<'_>], mut line: usize, out: &mut impl Write) -> io::Result<()> {
    let name = |piece: &Piece<'_>| {
        Printable(piece.symbol().unwrap_or(if piece.is_skipped() { "%skip" } else { "unknown" }))
            .to_string()
    };
    let width = pieces.iter().map(|piece| name(piece).chars().count()).max().unwrap_or(0);
    let mut column = 1;
    for piece in pieces {
        write!(out, "{:6} {:width$}  {:?}", format!("{line}:{column}"), name(piece), piece.text())?;
        match piece.degree() {
            0.0 | 1.0 => writeln!(out)?,
            degree => writeln!(out, " [{degree}]")?,
        }
        for character in piece.text().chars() {
            (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
    }
    Ok(())
}

pub fn object(piece: &Piece<'_>) -> Value {
    json!({
        "symbol": piece.symbol(),
        "is_skipped": piece.is_skipped(),
        "text": piece.text(),
        "start": piece.span().start,
        "end": piece.span().end,
        "degree": piece.degree(),
    })
}
