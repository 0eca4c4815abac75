//! A lexicon's text as rows of cells.

use csv_core::{ReadFieldResult, ReaderBuilder};

use super::header::{Columns, PREAMBLE, header};
use crate::{decode::composed, diagnostics::Diagnostic, ir::Place};

/// In order of preference: a semicolon beats a comma, which may be a decimal one.
const DELIMITERS: [u8; 3] = *b"\t;,";

/// How many rows from the top decide the delimiter.
const SAMPLED: usize = 100;

pub struct Cell {
    pub text: String,
    pub place: Place,
    pub follows_comma: bool,
}

/// The rows that are not empty, and their delimiter.
pub fn split(text: &str, source: u32) -> Result<(Vec<Vec<Cell>>, char), Diagnostic> {
    let (first, others) = text.split_once('\n').unwrap_or((text, ""));
    let declared = declared_delimiter(first);
    if declared.is_some_and(|delimiter| !delimiter.is_ascii()) {
        return Err(Diagnostic::new(Place::of(source, text, first), "this delimiter is not ASCII")
            .help("save the file with tabs, commas or semicolons"));
    }
    let rest = if declared.is_some() { others } else { text };
    let rows = |delimiter| Rows::new(text, source, rest, delimiter);
    let fitness = |&delimiter: &u8| {
        let rows: Vec<_> = rows(delimiter).take(SAMPLED).collect();
        let has_header = rows.iter().any(|row| header(row).is_some());
        (has_header, rows.iter().filter(|row| is_split(row)).count())
    };
    // A file can be saved again with another delimiter and keep its first line.
    let splits = |&delimiter: &u8| rows(delimiter).take(PREAMBLE).any(|row| row.len() > 1);
    let delimiter = declared.map(|delimiter| delimiter as u8).filter(splits);
    let delimiter = delimiter.or_else(|| DELIMITERS.into_iter().rev().max_by_key(fitness));
    let delimiter = delimiter.unwrap_or(b'\t');
    Ok((rows(delimiter).collect(), delimiter.into()))
}

/// Excel's way of naming the delimiter: a first line `sep=;`, perhaps quoted or padded with cells.
fn declared_delimiter(line: &str) -> Option<char> {
    let (key, value) = line.trim_start_matches('"').split_once('=')?;
    let mut characters = value.chars();
    let delimiter = characters.next().filter(|&first| first != '"')?;
    let is_padding = |character| character == delimiter || "\"\t;, ".contains(character);
    (key.eq_ignore_ascii_case("sep") && characters.all(is_padding)).then_some(delimiter)
}

/// Splitting `a;n;0,5` at its comma leaves a word that still has delimiters in it.
fn is_split(row: &[Cell]) -> bool {
    matches!(row, [word, _, ..] if word.text.len() == 1 || !word.text.contains(['\t', ';']))
}

struct Rows<'a> {
    text: &'a str,
    source: u32,
    rest: &'a str,
    delimiter: u8,
    reader: csv_core::Reader,
    /// What the header says, once one has been read.
    columns: Option<Columns>,
    count: usize,
}

impl Iterator for Rows<'_> {
    type Item = Vec<Cell>;

    fn next(&mut self) -> Option<Vec<Cell>> {
        while !self.rest.is_empty() {
            let (len, row) = self.row_of_several_lines().unwrap_or_else(|| {
                let line = self.rest.lines().next().unwrap_or(self.rest);
                (line.len(), self.cells(line))
            });
            self.rest = self.rest.get(len + 1..).unwrap_or_default();
            if !row.is_empty() {
                self.count += 1;
                if self.count <= PREAMBLE && self.columns.is_none() {
                    self.columns = header(&row);
                }
                return Some(row);
            }
        }
        None
    }
}

impl<'a> Rows<'a> {
    fn new(text: &'a str, source: u32, rest: &'a str, delimiter: u8) -> Self {
        let reader = ReaderBuilder::new().delimiter(delimiter).build();
        Self { text, source, rest, delimiter, reader, columns: None, count: 0 }
    }

    /// The next row and its length, if a quoted cell in it holds a line break (RFC 4180).
    fn row_of_several_lines(&mut self) -> Option<(usize, Vec<Cell>)> {
        let delimiter = char::from(self.delimiter);
        let mut after = after_cell(self.rest, delimiter);
        while let Some(next) = after.strip_prefix(delimiter) {
            after = after_cell(next, delimiter);
        }
        let written = &self.rest[..self.rest.len() - after.len()];
        let row =
            written.contains('\n').then(|| self.quoted_cells(written)).map(without_padding)?;

        // Two rows that each have a quote for a word or a category look like one long cell.
        let filled: Vec<_> = row.iter().filter(|cell| !cell.text.is_empty()).collect();
        let [word, category] = match self.columns {
            Some([word, category, ..]) => [word, category].map(|column| row.get(column?)),
            None => [0, 1].map(|position| filled.get(position).copied()),
        };
        let holds_rows = |cell: &Cell| {
            let written = &self.text[cell.place.start as usize..cell.place.end as usize];
            written.contains('\n') && written.contains(delimiter)
        };
        let is_title = self.columns.is_none() && self.count == 0 && filled.len() == 1;
        let is_row = is_title || !word.into_iter().chain(category).any(holds_rows);
        is_row.then_some((written.len(), row))
    }

    /// The cells of a line, without the empty ones at its end.
    fn cells(&mut self, line: &str) -> Vec<Cell> {
        // An unpaired quote is a word, as treebank lexicons have, and must not swallow the rest.
        let quotes = line.matches('"').count();
        let cells = if quotes > 0 && quotes.is_multiple_of(2) {
            self.quoted_cells(line)
        } else {
            line.split(char::from(self.delimiter)).map(|cell| self.cell(cell, cell)).collect()
        };
        without_padding(cells)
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
        Cell { text: composed(trimmed(value)).into(), place, follows_comma }
    }
}

/// A cell without its blanks, and without the NULs that pad an export of fixed width.
fn trimmed(value: &str) -> &str {
    let value = value.trim();
    Some(value.trim_end_matches('\0').trim_end()).filter(|rest| !rest.is_empty()).unwrap_or(value)
}

fn without_padding(mut cells: Vec<Cell>) -> Vec<Cell> {
    cells.truncate(cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |i| i + 1));
    cells
}

/// What follows the first cell of `text`. A quote opens a cell only if another ends that cell.
fn after_cell(text: &str, delimiter: char) -> &str {
    let ends = [delimiter, '\n'];
    let quoted = || {
        let mut after = text.trim_start_matches(' ').strip_prefix('"')?.split_once('"')?.1;
        while let Some(inside) = after.strip_prefix('"') {
            after = inside.split_once('"')?.1;
        }
        Some(after.trim_start_matches(' ')).filter(|rest| rest.is_empty() || rest.starts_with(ends))
    };
    quoted().unwrap_or_else(|| &text[text.find(ends).unwrap_or(text.len())..])
}
