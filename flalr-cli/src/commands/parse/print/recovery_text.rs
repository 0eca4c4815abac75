//! Fragments, repairs and word orders for a terminal.

use std::io::{self, Write};

use annotate_snippets::Level;
use anstyle::Style;
use flalr_report::model::Decimal;
use flalr_runtime::{Edit, Fragment, Permutation, Rejection, Repair};
use similar::TextDiff;

use super::{
    Printer, drawing,
    notes::{Mark, Notes},
};
use crate::{commands::parse::recover::Recovery, output::Printable};

/// The most fragments, and the most edits of one repair, that are shown.
const MOST_SHOWN: usize = 20;
/// How many characters of a fragment or an edit are shown.
const EXCERPT_LEN: usize = 60;

pub fn fragments(printer: &Printer, rejection: &Rejection, out: &mut impl Write) -> io::Result<()> {
    let fragments = rejection.fragments();
    if fragments.is_empty() {
        return Ok(());
    }
    let bold = printer.style(Style::new().bold());
    let caveat = match fragments.cut_at() {
        Some(byte) => format!(" (cut short at byte {byte}; see --max-fragment-steps)"),
        None if fragments.is_exact() => String::new(),
        None => " (approximate; see --max-fragment-steps)".into(),
    };
    let (count, degree) =
        (counted(fragments.len(), "fragment"), Decimal::new(fragments.partial_degree()));
    writeln!(out, "{bold}{count}{bold:#}, partial degree {degree}{caveat}")?;
    let shown = || fragments.iter().take(MOST_SHOWN);
    let width = shown().map(|fragment| label(fragment).chars().count()).max().unwrap_or(0);
    for fragment in shown() {
        let (label, text) = (label(fragment), excerpt(fragment.text()));
        write!(out, "  {label:width$}  {}", Printable(&text))?;
        if fragment.symbol().is_some() && fragment.degree() < 1.0 {
            write!(out, " [{}]", Decimal::new(fragment.degree()))?;
        }
        writeln!(out)?;
    }
    match fragments.len().saturating_sub(MOST_SHOWN) {
        0 => Ok(()),
        others => writeln!(out, "  … and {others} more"),
    }
}

fn label(fragment: &Fragment) -> String {
    match fragment.symbol() {
        None => "(unknown)".into(),
        Some(symbol) if fragment.is_bare() && symbol == fragment.text() => "(token)".into(),
        Some(symbol) if fragment.is_bare() => format!("({})", Printable(symbol)),
        Some(symbol) => Printable(symbol).to_string(),
    }
}

/// The start of `text`, on one line.
fn excerpt(text: &str) -> String {
    let words = text.split_whitespace().flat_map(|word| [" ", word]).skip(1);
    let mut characters = words.flat_map(str::chars);
    let start: String = characters.by_ref().take(EXCERPT_LEN).collect();
    if characters.next().is_some() { start + "…" } else { start }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn best_repair(
    printer: &Printer,
    recovery: &Recovery,
    notes: &Notes,
    out: &mut impl Write,
) -> io::Result<()> {
    match recovery.repairs.as_deref() {
        None => Ok(()),
        Some([]) => writeln!(out, "\nno repair: the edits that are allowed make no sentence"),
        Some([best, ..]) => repair(printer, best, notes, out),
    }
}

/// What is asked for beside the best repair.
pub fn write(
    printer: &Printer,
    recovery: &Recovery,
    notes: &Notes,
    out: &mut impl Write,
) -> io::Result<()> {
    if let Some([best, others @ ..]) = recovery.repairs.as_deref() {
        if recovery.lists_all_repairs {
            writeln!(out, "\n{} as good", counted(others.len(), "other repair"))?;
            others.iter().try_for_each(|other| indented(other.text(), out))?;
        }
        if recovery.shows_diff {
            let (diff, name) = (TextDiff::from_lines(notes.text, best.text()), notes.origin.name());
            writeln!(out)?;
            lines(&diff.unified_diff().header(name, name).to_string(), "", out)?;
        }
    }
    recovery.orders.as_ref().map_or(Ok(()), |orders| permutations(printer, orders(), out))
}

fn repair(
    printer: &Printer,
    repair: &Repair,
    notes: &Notes,
    out: &mut impl Write,
) -> io::Result<()> {
    let bold = printer.style(Style::new().bold());
    let degree = Decimal::from_log(repair.log_degree());
    let proof = if repair.is_optimal() { "optimal" } else { "perhaps not optimal" };
    writeln!(out, "\n{bold}repair{bold:#}, degree {degree} ({proof})")?;
    indented(repair.text(), out)?;

    let edits = repair.edits();
    let mark = |edit: &Edit| Mark {
        span: edit.span(),
        label: format!("{} [{}]", excerpt(&edit.to_string()), Decimal::new(edit.degree())),
    };
    let shown = if edits.len() > MOST_SHOWN { format!("{MOST_SHOWN} of ") } else { String::new() };
    let title = shown + &counted(edits.len(), "edit");
    notes.write(Level::HELP, &title, edits.iter().take(MOST_SHOWN).map(mark).collect(), out)?;
    if printer.trees > 0 {
        drawing::write(printer, repair.tree().root(), out)?;
    }
    Ok(())
}

fn indented(text: &str, out: &mut impl Write) -> io::Result<()> {
    lines(text, "  ", out)
}

pub fn lines(text: &str, indent: &str, out: &mut impl Write) -> io::Result<()> {
    text.lines().try_for_each(|line| {
        let parts: Vec<_> = line.split('\t').map(|part| Printable(part).to_string()).collect();
        writeln!(out, "{indent}{}", parts.join("\t"))
    })
}

fn permutations(
    printer: &Printer,
    orders: impl Iterator<Item = Permutation>,
    out: &mut impl Write,
) -> io::Result<()> {
    let bold = printer.style(Style::new().bold());
    writeln!(out, "\n{bold}parsed  degree    root rule  partial degree  order{bold:#}")?;
    for order in orders {
        let shown = |degree: f64| Decimal::new(degree).to_string();
        let [degree, root, partial] = match order.parse() {
            Ok(forest) => {
                let degree = Decimal::from_log(forest.log_degree()).to_string();
                [degree, shown(forest.best().root().own_degree()), String::new()]
            }
            Err(rejection) => ["rejected".into(), String::new(), shown(rejection.partial_degree())],
        };
        let (parsed, text) = (order.tokens_parsed(), Printable(order.text()));
        writeln!(out, "{parsed:<6}  {degree:8}  {root:9}  {partial:14}  {text}")?;
    }
    Ok(())
}
