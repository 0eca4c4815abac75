//! The row that names a lexicon's columns.

use super::rows::Cell;

/// What a header may call each column. A remark in brackets may follow.
const HEADINGS: [&[&str]; 4] = [
    &["word", "words", "form", "spelling"],
    &["category", "categories", "cat", "class", "tag", "pos", "part of speech", "token"],
    &["degree", "degrees", "weight", "probability"],
    &["message"],
];

/// How many rows from the top may hold a title and a header.
pub const PREAMBLE: usize = 10;

/// Where the word, category, degree and message are.
pub type Columns = [Option<usize>; 4];

/// The columns that `row` names, if it reads as a header.
pub fn header(row: &[Cell]) -> Option<Columns> {
    let columns = HEADINGS.map(|names| {
        row.iter().position(|cell| {
            let heading = cell
                .text
                .split(['(', '['])
                .next()
                .unwrap_or_default()
                .trim_end()
                .replace('\n', " ");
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
