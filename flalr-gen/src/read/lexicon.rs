//! Lexicon files: rows of word, category and optional degree, typed or saved from a spreadsheet.

use csv_core::{ReadFieldResult, ReaderBuilder};

use super::{Degrees, curly_quote};
use crate::{
    decode::composed,
    diagnostics::Diagnostic,
    ir::{Place, Spelling, SpellingKind},
};

const SHAPE: &str = "a row is a word, its category and optionally a degree, \
    separated by tabs, commas or semicolons";

/// In order of preference: a semicolon beats a comma, which may be a decimal one.
const DELIMITERS: [u8; 3] = *b"\t;,";

const DECIMAL_COMMA: &str =
    "a decimal comma between commas is ambiguous: quote the degree, or use a decimal point";

const LINE_BREAK: &str = "a row is a word, its category and optionally a degree, on one line: \
    a quoted cell cannot hold a line break";

const PREAMBLE_HELP: &str = "if this is a title, put a header below it; \
    a header has cells called `word` and `category`";

/// What a header may call each column. A remark in brackets may follow.
const HEADINGS: [&[&str]; 4] = [
    &["word", "words", "form", "spelling"],
    &["category", "categories", "cat", "class", "tag", "pos", "part of speech", "token"],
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
    follows_comma: bool,
}

/// Where the word, category, degree and message are.
type Columns = [Option<usize>; 4];

/// The rows, and a warning if it is in doubt which column has the degrees.
pub fn read(text: &str, source: u32) -> Result<(Vec<Entry>, Option<Diagnostic>), Diagnostic> {
    let mut splitter = Splitter::new(text, source, delimiter(text, source));
    let rows = text.lines().map(|line| splitter.cells(line));
    let mut rows: Vec<_> = rows.filter(|row| !row.is_empty()).collect();
    // Excel's way of naming the delimiter.
    if text.starts_with("sep=") && rows.first().is_some_and(|row| row.len() == 1) {
        rows.remove(0);
    }
    let header =
        rows.iter().take(PREAMBLE).enumerate().find_map(|(i, row)| Some((i, header(row)?)));
    let Some((index, mut columns)) = header else {
        return Ok((headless(without_title(&rows))?, None));
    };
    let (headings, body) = (&rows[index], &rows[index + 1..]);
    let doubt = columns[2].is_none().then(|| guess_degrees(headings, body, &mut columns)).flatten();
    let entries = body.iter().map(|row| entry(row, columns, headings.len().max(3)));
    Ok((entries.collect::<Result<_, _>>()?, doubt))
}

/// Where no heading means the degree, takes a third column of degrees for it. Returns a warning of
/// that, or of a column that looks like degrees and is not taken.
fn guess_degrees(
    headings: &[Cell],
    body: &[Vec<Cell>],
    columns: &mut Columns,
) -> Option<Diagnostic> {
    if !columns.contains(&Some(2)) && holds_degrees(body, 2) {
        columns[2] = Some(2);
        let heading = headings.get(2).filter(|heading| !heading.text.is_empty())?;
        let message = format!("the column `{}` is read as the degree", heading.text);
        return Some(Diagnostic::new(heading.place, message).help(
            "if that is right, call it `degree`; if not, add an empty column called `degree`",
        ));
    }
    let has_fraction = |column: usize| {
        let mut cells = body.iter().filter_map(|row| row.get(column));
        cells.any(|cell| degree(cell).is_ok_and(|degree| degree.fract() > 0.0))
    };
    let mut unread = (0..headings.len()).filter(|&column| !columns.contains(&Some(column)));
    let heading = &headings[unread.find(|&column| has_fraction(column))?];
    let message = format!("the column `{}` is ignored, so every degree is 1", heading.text);
    Some(Diagnostic::new(heading.place, message).help(
        "if it holds the degrees, call it `degree`; if not, add an empty column called `degree`",
    ))
}

/// Rows with no header have their cells in order, perhaps after a margin of empty columns.
fn headless(rows: &[Vec<Cell>]) -> Result<Vec<Entry>, Diagnostic> {
    let indent = |row: &Vec<Cell>| row.iter().take_while(|cell| cell.text.is_empty()).count();
    // Without its words, a lexicon would have degrees for categories.
    let margin = rows.iter().map(indent).min().filter(|&margin| !holds_degrees(rows, margin + 1));
    let margin = margin.unwrap_or(0);
    let columns = [Some(margin), Some(margin + 1), Some(margin + 2), None];
    let entries = rows.iter().enumerate().map(|(index, row)| {
        let advise = |fault: Diagnostic| if index == 0 { fault.help(PREAMBLE_HELP) } else { fault };
        entry(row, columns, margin + 3).map_err(advise)
    });
    entries.collect()
}

/// Whether `column` holds only degrees, and not just the zeros and ones of a flag.
fn holds_degrees(rows: &[Vec<Cell>], column: usize) -> bool {
    let cells = rows.iter().filter_map(|row| row.get(column)).filter(|cell| !cell.text.is_empty());
    let degrees: Result<Vec<_>, _> = cells.map(degree).collect();
    degrees.is_ok_and(|degrees| degrees.iter().any(|degree| degree.fract() > 0.0))
}

/// A degree with a decimal point or comma, or as a percentage.
fn degree(cell: &Cell) -> Result<f64, Diagnostic> {
    let mut number = cell.text.replacen(',', ".", 1);
    if let Some(percentage) = number.strip_suffix('%') {
        number = format!("{}e-2", percentage.trim_end());
    }
    // What is no number is quoted as it was written.
    let text = if number.parse::<f64>().is_ok() { &number } else { &cell.text };
    Degrees::OfTokens.parse(text, cell.place)
}

/// With no header to end it, a title is known by having several words in each cell. A lone word is
/// a bad row, and so is a word with a category after a blank.
fn without_title(rows: &[Vec<Cell>]) -> &[Vec<Cell>] {
    let is_category =
        |word: &str| rows.iter().any(|row| row.get(1).is_some_and(|it| it.text == word));
    let is_title = |row: &Vec<Cell>| {
        row.iter().all(|cell| cell.text.contains(' '))
            && !row[0].text.split_whitespace().nth(1).is_some_and(is_category)
    };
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
        row.iter().position(|cell| {
            let heading = cell.text.split(['(', '[']).next().unwrap_or_default().trim_end();
            names.iter().any(|name| heading.eq_ignore_ascii_case(name))
        })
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
    let is_number = |cell: &Cell| cell.text.parse::<u64>().is_ok();
    if let Some(extra) = row.get(width) {
        let fault = Diagnostic::new(extra.place, "this row has too many cells");
        let is_decimal = is_number(extra) && is_number(&row[width - 1]);
        return Err(fault.help(if is_decimal { DECIMAL_COMMA } else { SHAPE }));
    }
    if let Some([zero, next, ..]) = columns[2].and_then(|column| row.get(column..))
        && zero.text == "0"
        && next.follows_comma
        && is_number(next)
    {
        let place = Place { end: next.place.end, ..zero.place };
        return Err(Diagnostic::new(place, "this may be one cell or two").help(DECIMAL_COMMA));
    }
    let [word, category, degree, message] =
        columns.map(|column| row.get(column?).filter(|cell| !cell.text.is_empty()));
    let lacks = |what| {
        let has_quote = row.iter().any(|cell| cell.text.contains('"'));
        let help = if has_quote { LINE_BREAK } else { SHAPE };
        Diagnostic::new(whole, format!("this row has no {what}")).help(help)
    };
    let word = word.ok_or_else(|| lacks("word"))?;
    let category = category.ok_or_else(|| lacks("category"))?;
    // A curly quote on its own is a word like any other.
    let is_quoted = |cell: &&Cell| cell.text.starts_with('“') && cell.text.ends_with('”');
    let quoted = [word, category].into_iter().find(is_quoted);
    if let Some(fault) = quoted.and_then(|cell| curly_quote('“', cell.place)) {
        return Err(fault);
    }
    let spelling = Spelling {
        degree: degree.map_or(Ok(1.0), self::degree)?,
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
        let place = Place::of(self.source, self.text, written);
        let follows_comma = self.text[..place.start as usize].ends_with(',');
        Cell { text: composed(value.trim()).into(), place, follows_comma }
    }
}
