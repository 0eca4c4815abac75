//! Lexicon files: rows of word, category and optional degree, typed or saved from a spreadsheet.

use csv_core::{ReadFieldResult, ReaderBuilder};

use super::Degrees;
use crate::{
    diagnostics::Diagnostic,
    ir::{Place, Spelling, SpellingKind},
};

const SHAPE: &str = "a row is a word, its category and optionally a degree, \
    separated by tabs, commas or semicolons";

/// In order of preference: a semicolon beats a comma, which may be a decimal one.
const DELIMITERS: [u8; 3] = *b"\t;,";

/// What a header may call each column.
const HEADINGS: [&[&str]; 4] = [
    &["word", "words", "form", "spelling"],
    &["category", "categories", "tag", "pos", "token"],
    &["degree", "degrees", "weight", "probability"],
    &["message"],
];

/// How many rows from the top may hold a title and a header.
const PREAMBLE: usize = 10;

/// One row.
pub struct Entry {
    pub category: String,
    pub spelling: Spelling,
}

struct Cell {
    text: String,
    place: Place,
}

/// Where the word, category, degree and message are.
type Columns = [Option<usize>; 4];

pub fn read(text: &str, source: u32) -> Result<Vec<Entry>, Diagnostic> {
    let mut splitter = Splitter::new(text, source, delimiter(text, source));
    let rows = text.lines().map(|line| splitter.cells(line));
    let rows: Vec<_> = rows.filter(|row| !row.is_empty()).collect();
    let header =
        rows.iter().take(PREAMBLE).enumerate().find_map(|(i, row)| Some((i, header(row)?)));
    let (columns, body) = match header {
        Some((index, columns)) => (columns, &rows[index + 1..]),
        None => ([Some(0), Some(1), Some(2), None], without_title(&rows)),
    };
    let width = header.map_or(3, |(index, _)| rows[index].len().max(3));
    body.iter().map(|row| entry(row, columns, width)).collect()
}

/// With no header to end it, a title is known by having several words in each cell. A lone word is
/// a bad row.
fn without_title(rows: &[Vec<Cell>]) -> &[Vec<Cell>] {
    let is_title = |row: &Vec<Cell>| row.iter().all(|cell| cell.text.contains(' '));
    match rows.iter().take(PREAMBLE).position(|row| !is_title(row)) {
        Some(first) if rows[first].len() > 1 => &rows[first..],
        _ => rows,
    }
}

/// The delimiter that splits the most of the first lines.
fn delimiter(text: &str, source: u32) -> u8 {
    let split_lines = |&delimiter: &u8| {
        let mut splitter = Splitter::new(text, source, delimiter);
        let lines = text.lines().filter(|line| !line.trim().is_empty()).take(10 * PREAMBLE);
        let rows: Vec<_> = lines.map(|line| splitter.cells(line)).collect();
        let has_header = rows.iter().any(|row| header(row).is_some());
        (has_header, rows.iter().filter(|row| is_split(row)).count())
    };
    DELIMITERS.into_iter().rev().max_by_key(split_lines).unwrap_or(b'\t')
}

/// Splitting `a;n;0,5` at its comma leaves a word that still has delimiters in it.
fn is_split(row: &[Cell]) -> bool {
    matches!(row, [word, _, ..] if word.text.len() == 1 || !word.text.contains(['\t', ';']))
}

fn header(row: &[Cell]) -> Option<Columns> {
    let columns = HEADINGS.map(|names| {
        row.iter().position(|cell| names.iter().any(|name| cell.text.eq_ignore_ascii_case(name)))
    });
    let [Some(0), Some(1), None, message] = columns else {
        return (columns[0].is_some() && columns[1].is_some()).then_some(columns);
    };
    // A header need not name the third column, and a number there shows that this is no header.
    match row.get(2) {
        None => Some([Some(0), Some(1), Some(2), message]),
        Some(cell) if cell.text.starts_with(|c: char| c.is_ascii_digit()) => None,
        Some(_) => Some(columns),
    }
}

fn entry(row: &[Cell], columns: Columns, width: usize) -> Result<Entry, Diagnostic> {
    let whole = Place { end: row[row.len() - 1].place.end, ..row[0].place };
    if let Some(extra) = row.get(width) {
        let is_number = |cell: &Cell| cell.text.parse::<u64>().is_ok();
        let fault = Diagnostic::new(extra.place, "this row has too many cells");
        return Err(fault.help(if is_number(extra) && is_number(&row[width - 1]) {
            "a decimal comma between commas is ambiguous: quote the degree, or use a decimal point"
        } else {
            SHAPE
        }));
    }
    let [word, category, degree, message] =
        columns.map(|column| row.get(column?).filter(|cell| !cell.text.is_empty()));
    let lacks = |what| Diagnostic::new(whole, format!("this row has no {what}")).help(SHAPE);
    let word = word.ok_or_else(|| lacks("word"))?;
    let category = category.ok_or_else(|| lacks("category"))?;
    let degree = match degree {
        Some(cell) => Degrees::OfTokens.parse(&cell.text.replacen(',', ".", 1), cell.place)?,
        None => 1.0,
    };
    let spelling = Spelling {
        degree,
        message: message.map(|cell| cell.text.clone()),
        ..Spelling::new(&word.text, SpellingKind::Exact, word.place)
    };
    Ok(Entry { category: category.text.clone(), spelling })
}

struct Splitter<'a> {
    text: &'a str,
    source: u32,
    delimiter: u8,
    reader: csv_core::Reader,
}

impl<'a> Splitter<'a> {
    fn new(text: &'a str, source: u32, delimiter: u8) -> Self {
        Self { text, source, delimiter, reader: ReaderBuilder::new().delimiter(delimiter).build() }
    }

    /// The cells of a line, without the empty ones at its end.
    fn cells(&mut self, line: &str) -> Vec<Cell> {
        // An unpaired quote is a word, as treebank lexicons have, and must not swallow the rest.
        let quotes = line.matches('"').count();
        let mut cells = if quotes > 0 && quotes.is_multiple_of(2) {
            self.quoted_cells(line)
        } else {
            line.split(char::from(self.delimiter)).map(|cell| self.cell(cell, cell)).collect()
        };
        cells.truncate(cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |i| i + 1));
        cells
    }

    fn quoted_cells(&mut self, line: &str) -> Vec<Cell> {
        self.reader.reset();
        let (mut cells, mut rest, mut buffer) = (Vec::new(), line, vec![0; line.len()]);
        while !rest.is_empty() {
            rest = rest.trim_start_matches(' ');
            let (result, read, written) = self.reader.read_field(rest.as_bytes(), &mut buffer);
            let is_delimited = read > 0 && matches!(result, ReadFieldResult::Field { .. });
            let value = String::from_utf8_lossy(&buffer[..written]);
            cells.push(self.cell(&value, &rest[..read - usize::from(is_delimited)]));
            rest = &rest[read..];
        }
        cells
    }

    fn cell(&self, value: &str, written: &str) -> Cell {
        Cell { text: value.trim().into(), place: Place::of(self.source, self.text, written) }
    }
}
