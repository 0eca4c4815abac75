//! A model as text. Version 1 is a stored format: see docs/recovery.md.

use alloc::{
    collections::{BTreeMap, BTreeSet},
    format,
    string::{String, ToString},
    vec::Vec,
};
use core::fmt::{self, Write};

use super::{ANY, Counts, ORDER, Slip, smooth::smooth};
use crate::{
    base::quoted::Quoted,
    tables::{END, Grammar, Model, NONE, Tables, word_hash},
};

const TITLE: &str = "flalr model";
const VERSION: &str = "1";
/// A model fits a grammar if the two share this much of their tokens, and of all their symbols.
const LEAST_SHARED: [f64; 2] = [0.5, 0.6];

/// Why a text is no model for a parser.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModelError(String);

impl fmt::Display for ModelError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl core::error::Error for ModelError {}

fn damaged(what: impl fmt::Display) -> ModelError {
    ModelError(format!("the model is damaged: {what}; make it again with `flalr fit`"))
}

/// How a model names `symbol`, which does not change when the grammar numbers it otherwise.
fn name(grammar: &Grammar, symbol: u32) -> String {
    match grammar.symbols.get(symbol).is_literal {
        true => Quoted(grammar.name(symbol)).to_string(),
        false => grammar.name(symbol).escape_debug().to_string(),
    }
}

/// The tokens that a model counts, and the names of the phrases, which help to tell its grammar.
fn symbols(tables: &Tables) -> (Vec<u32>, BTreeSet<String>) {
    let Tables { grammar, lexer, hints, .. } = tables;
    let is_counted = |&token: &u32| lexer.dynamic.loose(token) == token && !hints.is_error(token);
    let phrases = grammar.token_count..grammar.symbols.len();
    let shown = phrases.filter(|&symbol| !grammar.symbols.get(symbol).is_hidden);
    let tokens = (END + 1..grammar.token_count).filter(is_counted);
    (tokens.collect(), shown.map(|symbol| name(grammar, symbol)).collect())
}

fn checksum<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let sum = lines.fold(0u32, |sum, line| sum.wrapping_mul(31).wrapping_add(word_hash(line)));
    format!("check {sum:08x}")
}

/// The file for `counts`, whose tokens are those of `tables`.
pub fn write(counts: &Counts, tables: &Tables) -> String {
    let (tokens, phrases) = symbols(tables);
    let number = |token: u32| match tokens.binary_search(&token) {
        Ok(index) => (index + 1).to_string(),
        Err(_) => (if token == END { "0" } else { "?" }).into(),
    };
    let numbers = |tokens: &[u32]| Vec::from_iter(tokens.iter().map(|&it| number(it))).join(" ");
    let mut text = format!("{TITLE} {VERSION}\n");
    let mut section = |title: &str, lines: Vec<String>| {
        _ = writeln!(text, "{title} {}", lines.len());
        text.extend(lines.iter().flat_map(|line| [line, "\n"]));
    };
    section("tokens", tokens.iter().map(|&token| name(&tables.grammar, token)).collect());
    section("phrases", phrases.into_iter().collect());
    section("runs", counts.runs.iter().map(|(run, n)| format!("{} {n}", numbers(run))).collect());
    let gaps = counts.gaps.iter().map(|(pair, [a, b, c])| format!("{} {a} {b} {c}", numbers(pair)));
    section("gaps", gaps.collect());
    let slips = counts.slips.iter().map(|(slip, n)| {
        let [old, new] = [slip.old, Some(slip.new).filter(|&new| new != NONE)]
            .map(|token| token.map_or("-".into(), number));
        format!("{old} {new} {} {n}", numbers(&[slip.previous, slip.next]))
    });
    section("slips", slips.collect());
    section("paired", [counts.paired_tokens.to_string()].into());
    let sum = checksum(text.lines());
    text + &sum + "\n"
}

/// The model in `text`, for the grammar of `tables`.
pub fn read(text: &str, tables: &Tables) -> Result<Model, ModelError> {
    let lines = Vec::from_iter(text.trim_start_matches('\u{feff}').trim_end().lines());
    match lines.first().and_then(|line| line.strip_prefix(TITLE)).map(str::trim) {
        Some(VERSION) => {}
        Some(other) if other.parse::<u32>().is_ok() => {
            return Err(ModelError(format!(
                "the model has version {other} of the format, and this flalr reads version {VERSION}; \
                 update flalr, or make the model again with `flalr fit`"
            )));
        }
        _ => return Err(ModelError("this is no model; make one with `flalr fit`".into())),
    }
    let (sum, body) = lines.split_last().unwrap_or((&"", &[]));
    if *sum != checksum(body.iter().copied()) {
        return Err(damaged("it is cut short, or was changed after it was written"));
    }
    let mut rest = &body[1..];
    let mut section = |title: &str| {
        let len = rest.split_off_first().and_then(|it| it.strip_prefix(title)?.trim().parse().ok());
        len.and_then(|len: usize| rest.split_off(..len))
            .ok_or_else(|| damaged(format_args!("it lacks its {title}")))
    };
    let tokens = match_tokens(section("tokens")?, section("phrases")?, tables)?;
    let mut counts = Counts::default();
    // What involves a token that the grammar no longer has is passed over.
    for line in section("runs")? {
        if let Some((run, [n])) = fields::<ORDER, 1>(line, &tokens, false)? {
            *counts.runs.entry(run.map(|it| it.unwrap_or(END))).or_default() += n;
        }
    }
    for line in section("gaps")? {
        if let Some((pair, ns)) = fields(line, &tokens, false)? {
            counts.gaps.insert(pair.map(|it| it.unwrap_or(END)), ns);
        }
    }
    for line in section("slips")? {
        if let Some(([old, new, previous, next], [n])) = fields(line, &tokens, true)? {
            let [new, previous, next] = [new, previous, next].map(|it| it.unwrap_or(NONE));
            *counts.slips.entry(Slip { old, new, previous, next }).or_default() += n;
        }
    }
    for line in section("paired")? {
        counts.paired_tokens = fields::<0, 1>(line, &tokens, false)?.map_or(0, |(_, [n])| n);
    }
    Ok(smooth(&counts, tables))
}

/// For the end marker and each of the model's `tokens`, the grammar's token of that name.
fn match_tokens(
    tokens: &[&str],
    phrases: &[&str],
    tables: &Tables,
) -> Result<Vec<Option<u32>>, ModelError> {
    let (own_tokens, own_phrases) = symbols(tables);
    let by_name = BTreeMap::from_iter(own_tokens.iter().map(|&it| (name(&tables.grammar, it), it)));
    let matched = tokens.iter().map(|&name| by_name.get(name).copied());
    let shared = matched.clone().flatten().count();
    let shared_phrases = phrases.iter().filter(|&&name| own_phrases.contains(name)).count();
    let (most, most_phrases) =
        (tokens.len().max(by_name.len()), phrases.len().max(own_phrases.len()));
    if tables.grammar.token_count >= ANY {
        return Err(ModelError(format!("a model can have fewer than {ANY} kinds of token")));
    } else if (shared as f64) < LEAST_SHARED[0] * most as f64
        || ((shared + shared_phrases) as f64) < LEAST_SHARED[1] * (most + most_phrases) as f64
    {
        return Err(ModelError(format!(
            "the model was fitted to another grammar: the two share {shared} of {most} tokens and \
             {shared_phrases} of {most_phrases} rules; fit one to this grammar with `flalr fit`"
        )));
    }
    Ok([Some(END)].into_iter().chain(matched).collect())
}

/// Some tokens, and then some counts.
type Fields<const TOKENS: usize, const COUNTS: usize> = ([Option<u32>; TOKENS], [u64; COUNTS]);

/// The fields of `line`, unless the grammar lacks one of its tokens.
fn fields<const TOKENS: usize, const COUNTS: usize>(
    line: &str,
    known: &[Option<u32>],
    is_slip: bool,
) -> Result<Option<Fields<TOKENS, COUNTS>>, ModelError> {
    let (mut words, mut is_known) = (line.split(' '), true);
    let (mut tokens, mut counts) = ([None; TOKENS], [0; COUNTS]);
    let fault = || damaged(format_args!("the line {} cannot be read", Quoted(line)));
    for token in &mut tokens {
        *token = match words.next().ok_or_else(fault)? {
            "-" if is_slip => None,
            "?" if is_slip => Some(NONE),
            word => {
                let own =
                    word.parse().ok().and_then(|at: usize| known.get(at)).ok_or_else(fault)?;
                is_known &= own.is_some();
                *own
            }
        };
    }
    for count in &mut counts {
        // This leaves room to add them all up.
        let number = words.next().and_then(|word| word.parse().ok()).filter(|&n| n < 1 << 40);
        *count = number.ok_or_else(fault)?;
    }
    if words.next().is_some() { Err(fault()) } else { Ok(is_known.then_some((tokens, counts))) }
}
