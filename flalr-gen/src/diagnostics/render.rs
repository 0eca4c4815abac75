//! Draws a diagnostic on its source lines, as rustc does.

use annotate_snippets::{
    Annotation, AnnotationKind, Group, Level, Renderer, Snippet, normalize_untrusted_str,
};

use super::{Diagnostic, Sources};
use crate::ir::Place;

/// Places whose first lines are at most this far apart share a snippet.
const NEAR: usize = 4;

pub(super) fn error(diagnostic: &Diagnostic, sources: &Sources, is_coloured: bool) -> String {
    render(Level::ERROR, diagnostic, sources, is_coloured)
}

pub(super) fn warning(diagnostic: &Diagnostic, sources: &Sources, is_coloured: bool) -> String {
    render(Level::WARNING, diagnostic, sources, is_coloured)
}

fn render(level: Level, diagnostic: &Diagnostic, sources: &Sources, is_coloured: bool) -> String {
    let labels = diagnostic.labels.iter().map(|(place, text)| (*place, Some(text.as_str())));
    let mut marks: Vec<_> = std::iter::once((diagnostic.place, None)).chain(labels).collect();
    marks.retain(|(place, _)| sources.locate(*place).is_some());

    let mut group = Group::with_title(level.primary_title(&diagnostic.message));
    while let Some(&(first, _)) = marks.first() {
        let line = |place| sources.locate(place).map_or(0, |location| location.line);
        let (near, far): (Vec<_>, _) = marks.into_iter().partition(|&(place, _)| {
            place.source == first.source && line(place).abs_diff(line(first)) <= NEAR
        });
        group = group.elements(snippet(sources, &near));
        marks = far;
    }
    let help = diagnostic.help.iter().map(|help| {
        let lines: Vec<_> = help.lines().map(normalize_untrusted_str).collect();
        Level::HELP.message(lines.join("\n"))
    });
    let renderer = if is_coloured { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group.elements(help)])
}

/// Only the lines that the marks touch, so that the cost does not grow with the file.
fn snippet<'a>(
    sources: &'a Sources,
    marks: &[(Place, Option<&'a str>)],
) -> Option<Snippet<'a, Annotation<'a>>> {
    let source = sources.get(marks.first()?.0.source)?;
    let ranges = || marks.iter().map(|(place, _)| source.range(*place));
    let first = source.line_of(ranges().map(|range| range.start).min()?);
    let last = source.line_of(ranges().map(|range| range.end).max()?);
    let (start, end) = (source.line(first).start, source.line(last).end);
    let annotations = marks.iter().zip(ranges()).map(|((_, label), range)| {
        let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
        kind.span(range.start - start..range.end - start).label(*label)
    });
    let snippet = Snippet::source(&source.as_str()[start..end]).line_start(first + 1);
    Some(snippet.path(&source.name).annotations(annotations))
}
