//! `--format text`.

use std::io::{self, Write};

use annotate_snippets::Level;
use anstyle::Style;
use flalr_report::model::Decimal;
use flalr_runtime::{Mistake, Reason, Rejection};

use super::{
    Input, Outcome, Printer, Recovery,
    drawing::{self, Drawn},
    errors,
    notes::{Mark, Notes},
    recovery_text,
};
use crate::{commands::parse::outcome::Parses, grading::Grading, output::Printable};

/// The most notes on one tree for mistakes that have a message.
const EXPLAINED_MISTAKES: usize = 20;
/// The most for those that have none.
const BARE_MISTAKES: usize = 3;
/// How many characters of an input its heading has.
const HEADING_LEN: usize = 100;

pub fn write(
    printer: &Printer,
    input: &Input,
    outcome: &Outcome,
    recovery: &Recovery,
    out: &mut impl Write,
) -> io::Result<()> {
    let text = input.text.as_deref().unwrap_or_default();
    let notes = Notes { text, origin: &input.origin, is_coloured: printer.is_coloured };
    if printer.names_inputs {
        heading(printer, input, out)?;
    }
    match outcome {
        Outcome::Accepted(parses) => accepted(printer, parses.as_ref(), &notes, out)?,
        Outcome::Rejected(_) if printer.lists_errors(input) && errors::are_known(recovery) => {
            errors::write(printer, recovery, &notes, out)?;
        }
        Outcome::Rejected(rejection) => {
            rejected(rejection, &notes, out)?;
            recovery_text::fragments(printer, rejection, out)?;
            recovery_text::best_repair(printer, recovery, &notes, out)?;
        }
        // The message goes to standard error.
        Outcome::OverLimit(_) => {}
    }
    recovery_text::write(printer, recovery, &notes, out)?;
    if printer.names_inputs { writeln!(out) } else { Ok(()) }
}

fn heading(printer: &Printer, input: &Input, out: &mut impl Write) -> io::Result<()> {
    let style = printer.style(Style::new().bold().underline());
    let text = input.text.as_deref().unwrap_or_default();
    let (shown, others) = match text.char_indices().nth(HEADING_LEN) {
        Some((end, _)) => (Printable(&text[..end]), "…"),
        None => (Printable(text), ""),
    };
    match (&input.origin.file, input.origin.line) {
        (None, _) => writeln!(out, "> {style}{shown}{others}{style:#}"),
        (Some(_), Some(line)) => writeln!(out, "{line}> {style}{shown}{others}{style:#}"),
        (Some(file), None) => writeln!(out, "{style}{}{style:#}", Printable(file)),
    }
}

/// The count, the degree and any grade.
pub fn summary(grading: Grading, parses: &dyn Parses) -> String {
    let count = parses.count();
    let found = match &count {
        None => "best parse".into(),
        Some(count) if count.is_infinite() => "infinitely many parses".into(),
        Some(count) if count.to_u64() == Some(1) => "1 parse".into(),
        Some(count) => format!("{count} parses"),
    };
    let degree = Decimal::from_log(parses.log_degree());
    format!("{found}, degree {degree}{}", grading.remark(|| parses.grade()))
}

fn accepted(
    printer: &Printer,
    parses: &dyn Parses,
    notes: &Notes,
    out: &mut impl Write,
) -> io::Result<()> {
    let bold = printer.style(Style::new().bold());
    writeln!(out, "{bold}accepted{bold:#}: {}", summary(printer.grading, parses))?;

    for (number, tree) in (1..=printer.trees).zip(parses.trees()) {
        let degree = Decimal::from_log(tree.log_degree()).to_string();
        write!(out, "\n{bold}tree {number}{bold:#}, degree {degree}")?;
        let mistakes = tree.mistakes();
        // Under `min`, the product says why one tree comes before another of its degree.
        let log_product: f64 = mistakes.iter().map(|mistake| mistake.degree().ln()).sum();
        let product = Decimal::from_log(log_product).to_string();
        if product != degree {
            write!(out, ", product {product}")?;
        }
        writeln!(out)?;
        let drawn = drawing::write(printer, tree.root(), out)?;
        note(&printer.grading.true_mistakes(mistakes), notes, out)?;
        // The other trees would mostly repeat this start.
        if drawn == Drawn::Start {
            break;
        }
    }
    Ok(())
}

fn note(mistakes: &[Mistake], notes: &Notes, out: &mut impl Write) -> io::Result<()> {
    let (mut explained, mut bare): (Vec<_>, Vec<_>) =
        mistakes.iter().partition(|mistake| mistake.message().is_some());
    for (chosen, most) in [(&mut explained, EXPLAINED_MISTAKES), (&mut bare, BARE_MISTAKES)] {
        chosen.sort_by(|a, b| a.degree().total_cmp(&b.degree()));
        chosen.truncate(most);
    }
    let marks: Vec<_> = explained.into_iter().chain(bare).map(mark).collect();
    let title = match (marks.len(), mistakes.len()) {
        (_, 0) => return Ok(()),
        (_, 1) => "1 mistake".into(),
        (shown, all) if shown == all => format!("{all} mistakes"),
        (shown, all) => format!("{shown} of {all} mistakes"),
    };
    notes.write(Level::NOTE, &title, marks, out)
}

fn mark(mistake: &Mistake) -> Mark {
    Mark { span: mistake.span(), label: format!("{mistake} [{}]", Decimal::new(mistake.degree())) }
}

fn rejected(rejection: &Rejection, notes: &Notes, out: &mut impl Write) -> io::Result<()> {
    let label = match rejection.tokens_parsed() {
        _ if rejection.unmet_context().is_some() => "this phrase".into(),
        1 => "after 1 token".into(),
        parsed => format!("after {parsed} tokens"),
    };
    let marks = vec![Mark { span: rejection.span(), label }];
    notes.write(Level::ERROR.with_name("rejected"), &format!("{rejection:#}"), marks, out)?;
    let found = rejection.text().get(rejection.span()).unwrap_or_default();
    let help = match rejection.reason() {
        Reason::Reserved => "the grammar can free it with `%soft`",
        Reason::UnknownToken if found.starts_with([' ', '\t', '\r', '\n']) => {
            "the grammar does not skip this blank; one that says what it skips must name blanks too"
        }
        _ => return Ok(()),
    };
    writeln!(out, "help: {help}")
}
