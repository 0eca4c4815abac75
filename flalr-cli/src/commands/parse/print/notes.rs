//! Remarks drawn on the input, as a compiler draws them on source.

use std::{
    io::{self, Write},
    ops::Range,
};

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use flalr_report::model::is_unprintable;

use crate::{commands::parse::input, output::Printable};

/// How many bytes of a long line are shown.
const WINDOW: usize = 90;
/// How many of them come before the first mark.
const LEAD: usize = 30;

/// A remark on a stretch of the input.
pub struct Mark {
    pub span: Range<usize>,
    pub label: String,
}

/// Writes notes on one input.
pub struct Notes<'a> {
    pub text: &'a str,
    pub origin: &'a input::Origin,
    pub is_coloured: bool,
}

/// The part of one line that is shown.
struct Window {
    line: Range<usize>,
    shown: Range<usize>,
}

impl Notes<'_> {
    /// Writes `title`, and under it each mark on the line where it starts.
    pub fn write(
        &self,
        level: Level,
        title: &str,
        mut marks: Vec<Mark>,
        out: &mut impl Write,
    ) -> io::Result<()> {
        marks.sort_by_key(|mark| mark.span.start);
        let mut title = Some(level.clone().primary_title(Printable(title).to_string()));
        let mut next_group =
            || title.take().map_or(Group::with_level(level.clone()), Group::with_title);
        let mut groups = Vec::new();
        let mut marks = marks.as_slice();
        while let Some(first) = marks.first() {
            let window = self.window(&first.span);
            let is_shown = |mark: &Mark| {
                mark.span.start < window.shown.end
                    || mark.span.start == window.line.end && window.shown.end == window.line.end
            };
            let (shown, others) = marks.split_at(marks.partition_point(is_shown).max(1));
            let earlier_lines = self.text[..window.line.start].matches('\n').count();
            let line = self.origin.line.unwrap_or(1) + earlier_lines;
            let mut file = self.origin.file.as_deref().map(|file| Printable(file).to_string());
            // The renderer counts the column in what it shows, so it is told where that differs.
            let before = &self.text[window.line.start..first.span.start];
            let is_altered = window.shown.start > window.line.start
                || before.contains(|character| character != '\t' && is_unprintable(character));
            if let Some(file) = file.take_if(|_| is_altered) {
                let origin = Origin::path(file).line(line).char_column(before.chars().count() + 1);
                groups.push(next_group().element(origin));
            }
            let snippet = self.snippet(&window, shown).line_start(line).path(file);
            groups.push(next_group().element(snippet));
            marks = others;
        }
        let renderer = if self.is_coloured { Renderer::styled() } else { Renderer::plain() };
        let rendered = renderer.term_width(usize::from(u16::MAX)).render(&groups);
        let mut rows = Vec::from_iter(rendered.lines());
        // A place that is a group of its own ends with the gutter that its snippet starts with.
        if matches!(rows[..], [_title, _place, end, start, ..] if end == start) {
            rows.remove(2);
        }
        writeln!(out, "{}", rows.join("\n"))
    }

    fn window(&self, span: &Range<usize>) -> Window {
        let (before, after) = self.text.split_at(span.start);
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        let line = line_start..span.start + after.find('\n').unwrap_or(after.len());
        let latest_start = line.end.saturating_sub(WINDOW);
        let start = span.start.saturating_sub(LEAD).min(latest_start).max(line.start);
        let end = line.end.min(start + WINDOW);
        Window { line, shown: self.boundary(start)..self.boundary(end) }
    }

    /// The character boundary at or before `offset`.
    fn boundary(&self, offset: usize) -> usize {
        (0..=offset).rfind(|&offset| self.text.is_char_boundary(offset)).unwrap_or(0)
    }

    fn snippet(&self, window: &Window, marks: &[Mark]) -> Snippet<'static, Annotation<'static>> {
        let Window { line, shown } = window;
        let ellipsis = |is_cut| if is_cut { "…" } else { "" };
        // The renderer lays out tabs itself.
        let up_to = |offset: usize| {
            let parts = self.text[shown.start..offset.min(shown.end)].split('\t');
            let parts: Vec<_> = parts.map(|part| Printable(part).to_string()).collect();
            format!("{}{}", ellipsis(shown.start > line.start), parts.join("\t"))
        };
        let annotations = marks.iter().map(|Mark { span, label }| {
            let span = up_to(span.start).len()..up_to(span.end).len();
            AnnotationKind::Primary.span(span).label(Printable(label).to_string())
        });
        Snippet::source(up_to(shown.end) + ellipsis(shown.end < line.end)).annotations(annotations)
    }
}
