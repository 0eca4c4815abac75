//! Lexicon files: rows of word, category and optional degree, typed or saved from a spreadsheet.

mod header;
mod rows;

use rustc_hash::FxHashSet;

use self::{
    header::{Columns, PREAMBLE, header},
    rows::Cell,
};
use super::{Degrees, curly_quote};
use crate::{
    diagnostics::Diagnostic,
    ir::{Place, Spelling, SpellingKind},
};

const SHAPE: &str = "a row is a word, its category and optionally a degree, \
    separated by tabs, commas or semicolons";

const DECIMAL_COMMA: &str =
    "a decimal comma between commas is ambiguous: quote the degree, or use a decimal point";

const STRAY_QUOTE: &str = "a quoted cell ends with a quote, and a quote inside it is written twice";

const PREAMBLE_HELP: &str = "if this is a title, put a header below it; \
    a header has cells called `word` and `category`";

/// One row.
pub struct Entry {
    pub category: String,
    pub spelling: Spelling,
}

/// The rows, and a warning for each guess that could be wrong.
pub fn read(text: &str, source: u32) -> Result<(Vec<Entry>, Vec<Diagnostic>), Diagnostic> {
    let (entries, mut doubts) = entries(text, source)?;
    doubts.extend(entries.iter().find_map(|entry| hidden_character(&entry.spelling)));
    if entries.is_empty() {
        doubts.push(
            Diagnostic::new(Place::new(source, 0..0), "this lexicon has no words").help(SHAPE),
        );
    }
    Ok((entries, doubts))
}

/// A warning of a word that looks as it is typed, and is not.
fn hidden_character(word: &Spelling) -> Option<Diagnostic> {
    // Joiners are left out, since they belong to the spelling of Persian words and of emoji.
    let is_hidden = |character: &char| {
        character.is_control() && !character.is_whitespace()
            || matches!(character, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
    };
    let hidden = word.text.chars().find(is_hidden).filter(|it| it.len_utf8() < word.text.len())?;
    let message = format!("this word holds the invisible character U+{:04X}", u32::from(hidden));
    Some(Diagnostic::new(word.place, message).help("remove it, unless the input has it too"))
}

fn entries(text: &str, source: u32) -> Result<(Vec<Entry>, Vec<Diagnostic>), Diagnostic> {
    let (rows, delimiter) = rows::split(text, source)?;
    let header =
        rows.iter().take(PREAMBLE).enumerate().find_map(|(i, row)| Some((i, header(row)?)));
    let Some((index, mut columns)) = header else {
        return Ok((headless(without_title(&rows))?, Vec::new()));
    };
    let (above, headings, body) = (&rows[..index], &rows[index], &rows[index + 1..]);
    let mut doubts = Vec::new();
    doubts.extend(
        columns[2].is_none().then(|| guess_degrees(headings, body, &mut columns)).flatten(),
    );
    let entry = |row: &Vec<Cell>| entry(row, columns, headings.len().max(3));
    // Files that were joined end to end repeat their header.
    let is_repeated = |row: &&Vec<Cell>| row.len() > 2 && texts(row).eq(texts(headings));
    let below = body.iter().filter(|row| !is_repeated(row)).map(entry);
    let below: Vec<_> = below.collect::<Result<_, _>>()?;
    let categories: FxHashSet<_> = below.iter().map(|entry| entry.category.as_str()).collect();
    doubts.extend(swallowed_row(text, body, delimiter, columns, &categories));

    // Entries lie above a header that was sorted with them, or above `word,token`, which may well
    // be an entry itself.
    let is_entry = |row: &Vec<Cell>| {
        let category = columns[1].and_then(|column| row.get(column));
        category.is_some_and(|category| categories.contains(category.text.as_str()))
    };
    let (title, above) = above.split_at(above.iter().position(is_entry).unwrap_or(above.len()));
    let mut entries: Vec<_> = above.iter().map(entry).collect::<Result<_, _>>()?;
    let title = title.iter().filter_map(|row| entry(row).ok());
    doubts.extend(title.filter(is_unlike_title).map(|dropped| {
        let message = format!("`{}` is taken for a title, and left out", dropped.spelling.text);
        Diagnostic::new(dropped.spelling.place, message)
            .label(headings[0].place, "this row is read as the header")
            .help("if it is a word, start the file with a header: `word` and `category`")
    }));
    entries.extend(entry(headings).ok().filter(|_| !above.is_empty()));
    entries.extend(below);
    Ok((entries, doubts))
}

fn texts(row: &[Cell]) -> impl Iterator<Item = &str> {
    row.iter().map(|cell| cell.text.as_str())
}

/// A title has several words in a cell, or is a label with a number or a date.
fn is_unlike_title(Entry { category, spelling }: &Entry) -> bool {
    !spelling.text.contains([' ', ':'])
        && !category.contains(' ')
        && !category.starts_with(|first: char| first.is_ascii_digit())
}

/// A warning of the first cell that runs over a line which reads as an entry.
fn swallowed_row(
    text: &str,
    rows: &[Vec<Cell>],
    delimiter: char,
    [_, category, ..]: Columns,
    categories: &FxHashSet<&str>,
) -> Option<Diagnostic> {
    let is_entry = |line: &str| {
        let cell = category.and_then(|column| line.split(delimiter).nth(column));
        line.contains(delimiter) && cell.is_some_and(|cell| categories.contains(cell.trim()))
    };
    let written = |cell: &Cell| &text[cell.place.start as usize..cell.place.end as usize];
    let cell = rows.iter().flatten().find(|cell| written(cell).lines().skip(1).any(is_entry))?;
    let message = "this quoted cell takes in a line that looks like a row";
    Some(Diagnostic::new(cell.place, message).help(STRAY_QUOTE))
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
    let shares_category = |row: &Vec<Cell>| {
        let is_same = |other: &&Vec<Cell>| texts(other).nth(1) == texts(row).nth(1);
        row.len() > 1 && rows.iter().filter(is_same).count() > 1
    };
    let is_title = |row: &Vec<Cell>| {
        row.iter().all(|cell| cell.text.contains(' '))
            && !shares_category(row)
            && !row[0].text.split_whitespace().nth(1).is_some_and(is_category)
    };
    match rows.iter().take(PREAMBLE).position(|row| !is_title(row)) {
        Some(first) if rows[first].len() > 1 => &rows[first..],
        _ => rows,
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
        let help = if has_quote { STRAY_QUOTE } else { SHAPE };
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
