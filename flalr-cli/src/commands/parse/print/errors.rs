//! A file's errors, as a compiler prints them.

use std::io::{self, Write};

use annotate_snippets::Level;
use anstyle::Style;

use super::{
    Printer, Recovery,
    notes::{Mark, Notes},
    recovery_text::{counted, lines},
};

/// The most errors that are printed.
const MOST_SHOWN: usize = 200;

pub fn are_known(recovery: &Recovery) -> bool {
    recovery.errors.is_some() || recovery.repairs.as_ref().is_some_and(|all| !all.is_empty())
}

pub fn write(
    printer: &Printer,
    recovery: &Recovery,
    notes: &Notes,
    out: &mut impl Write,
) -> io::Result<()> {
    let repair = recovery.repairs.iter().flatten().next();
    let mistakes = recovery.errors.iter().flatten();
    let mistakes =
        mistakes.filter(|it| it.message().is_some()).map(|it| (it.span(), it.to_string()));
    let edits = repair.iter().flat_map(|it| it.edits()).map(|it| (it.span(), it.to_string()));
    let errors = Vec::from_iter(mistakes.chain(edits));
    for (span, message) in errors.iter().take(MOST_SHOWN) {
        let mark = Mark { span: span.clone(), label: String::new() };
        notes.write(Level::ERROR, message, vec![mark], out)?;
        writeln!(out)?;
    }
    let bold = printer.style(Style::new().bold());
    write!(out, "{bold}rejected{bold:#}: {}", counted(errors.len(), "error"))?;
    if errors.len() > MOST_SHOWN {
        write!(out, ", of which the first {MOST_SHOWN} are shown")?;
    }
    writeln!(out)?;
    match repair.filter(|_| recovery.shows_text || recovery.lists_all_repairs) {
        Some(repair) => writeln!(out).and_then(|()| lines(repair.text(), "", out)),
        None => Ok(()),
    }
}
