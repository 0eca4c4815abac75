//! A message with the line of the input that it is about.

use alloc::string::{String, ToString};
use core::{fmt, ops::Range};

/// The most characters that are shown on either side of the place.
const MAX_BESIDE: usize = 60;

/// An error as a compiler prints it, from [`Mistake::diagnostic`](crate::Mistake::diagnostic) or
/// [`Rejection::diagnostic`](crate::Rejection::diagnostic).
///
/// ```
/// let parser = flalr_gen::Grammar::from_text(r#"Call -> "f" "(" "x" ")";"#)?.parser()?;
/// let text = "f(x";
/// let diagnostic = parser.recover(text)?.mistakes()[0].diagnostic(text).path("call.txt");
/// let lines = ["error: expected \")\"", " --> call.txt:1:4", "  |", "1 | f(x", "  |    ^"];
/// assert!(diagnostic.to_string().lines().eq(lines));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Diagnostic<'a> {
    message: String,
    text: &'a str,
    /// Absent if the text does not have it.
    span: Option<Range<usize>>,
    path: Option<String>,
}

impl<'a> Diagnostic<'a> {
    pub(crate) fn new(message: String, text: &'a str, span: Option<Range<usize>>) -> Self {
        Self { message, text, span: span.filter(|it| text.get(it.clone()).is_some()), path: None }
    }

    /// Names the file that the text is from.
    #[must_use]
    pub fn path(self, path: impl fmt::Display) -> Self {
        Self { path: Some(path.to_string()), ..self }
    }
}

/// The line and the column, in characters, that follow `before`. Both count from 1.
pub(crate) fn line_and_column(before: &str) -> (usize, usize) {
    let lone_returns =
        before.match_indices('\r').filter(|&(at, _)| !before[at + 1..].starts_with('\n'));
    (before.matches('\n').count() + lone_returns.count() + 1, last_line(before).chars().count() + 1)
}

fn last_line(text: &str) -> &str {
    // A search for one character is many times faster than a search for either.
    let after_last = |text, end| str::rsplit_once(text, end).map_or(text, |(_, after)| after);
    ['\n', '\r'].into_iter().fold(text, after_last)
}

impl fmt::Display for Diagnostic<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "error: {}", self.message)?;
        let Some(span) = &self.span else {
            return self.path.iter().try_for_each(|path| write!(f, "\n --> {path}"));
        };
        let (before, after) = self.text.split_at(span.start);
        let (line, column) = line_and_column(before);
        let hidden = (column - 1).saturating_sub(MAX_BESIDE);
        let cut = (hidden > 0).then_some('…');
        let start =
            String::from_iter(cut.into_iter().chain(last_line(before).chars().skip(hidden)));
        let mut rest = after.chars().take_while(|letter| !matches!(letter, '\n' | '\r'));
        let mut end = String::from_iter(rest.by_ref().take(MAX_BESIDE));
        let marks = end.char_indices().take_while(|&(at, _)| at < span.len()).count().max(1);
        end.extend(end.chars().nth(MAX_BESIDE - 1).and(rest.next()).map(|_| '…'));

        // A terminal would act on a control character. Tabs stay, so that the marks line up.
        let safe = |it: char| if it.is_control() && it != '\t' { '\u{fffd}' } else { it };
        let shown = String::from_iter(start.chars().chain(end.chars()).map(safe));
        let lead = String::from_iter(start.chars().map(|it| if it == '\t' { it } else { ' ' }));
        let gutter = " ".repeat(line.ilog10() as usize + 1);
        let path = self.path.as_ref().map_or(String::new(), |path| path.clone() + ":");
        write!(f, "\n{gutter}--> {path}{line}:{column}\n{gutter} |\n{line} | {shown}\n")?;
        write!(f, "{gutter} | {lead}{}", "^".repeat(marks))
    }
}
