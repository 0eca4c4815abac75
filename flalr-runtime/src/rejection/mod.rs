//! Input that has no parse.

mod expected;
mod listing;

use alloc::{boxed::Box, format, string::String, vec::Vec};
use core::{fmt, ops::Range};

pub use expected::{Expected, ExpectedKind};
pub(crate) use listing::{Describer, LAYOUT, Name};

use crate::{
    base::{Diagnostic, Limit, diagnostic::line_and_column, quoted::Excerpt},
    forest::admission::UnmetContext,
    source::Setup,
    tables::{END, NONE},
    tokens::{Input, Lexeme},
};

/// Why and where an input has no parse.
///
/// It keeps its own copy of the input, so it can outlive the text and pass through `?`.
///
/// ```
/// let rules = r#"E -> E "+" E | "n";"#;
/// let parser = flalr_gen::Grammar::from_text(rules)?.parser()?;
/// let rejection = parser.parse("n n").unwrap_err();
/// assert_eq!((rejection.span(), rejection.tokens_parsed()), (2..3, 1));
/// assert!(rejection.expected().map(|token| token.name()).eq(["+", "<end>"]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Rejection(Box<Details>);

#[derive(Clone)]
struct Details {
    /// The input, without its text.
    input: Input<'static>,
    text: String,
    reason: Reason,
    stop: Stop,
    unmet: Option<UnmetContext>,
    /// What the message says of the minimum degree. It is written beforehand, so that a program
    /// that sets none does not contain the code that prints floats.
    on_minimum: String,
}

/// Where a parser could go no further.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Stop {
    /// The length in tokens of the longest prefix that some sentence starts with.
    pub tokens_parsed: usize,
    /// What follows that prefix.
    pub found: Lexeme,
    /// The tokens that could have, in the order of their numbers.
    pub expected: Vec<u32>,
}

/// Why an input was rejected.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Reason {
    /// No sentence has this token here.
    UnexpectedToken,
    /// The input ends before any sentence does.
    UnexpectedEnd,
    /// The text or word here is no token of the grammar.
    UnknownToken,
    /// A pattern that would fit matches the text here, but a literal has reserved it.
    Reserved,
    /// The input has parses, but the best has this degree, under the parser's minimum.
    BelowMinDegree(f64),
    /// The input has parses if contexts are ignored, but in each some phrase lacks its context:
    /// see [`Rejection::unmet_context`].
    UnmetContext,
    /// The parse was stopped before it had an answer.
    Limit(Limit),
    /// Under `%indentation`, a line starts at the depth of no open block, or at one that depends on
    /// the width of a tab.
    BadIndentation,
}

impl Stop {
    /// Lists `~X` as `X`, and each token once.
    fn loosen(&mut self, input: &Input<'_>) {
        let lexer = &input.tables().lexer;
        if lexer.is_dynamic() {
            let tokens = self.expected.iter().map(|&token| lexer.dynamic.loose(token));
            let mut is_expected = alloc::vec![false; input.grammar().token_count as usize];
            tokens.for_each(|token| is_expected[token as usize] = true);
            self.expected =
                (0..).zip(is_expected).filter_map(|(token, it)| it.then_some(token)).collect();
        }
    }
}

impl Rejection {
    /// A rejection of the token at `stop`.
    #[doc(hidden)]
    pub fn at(input: Input<'_>, mut stop: Stop) -> Self {
        stop.loosen(&input);
        Self::plain(input, stop).noting_minimum()
    }

    /// The same for a parser that has neither a minimum degree nor a dynamic lexer.
    pub(crate) fn plain(input: Input<'_>, stop: Stop) -> Self {
        let found = stop.found.readings.indices().map(|reading| input.reading(reading).token);
        let is_reserved = input.tables().lexer.reservations.iter().any(|reservation| {
            found.clone().any(|token| token == reservation.winner)
                && stop.expected.binary_search(&reservation.loser).is_ok()
        });
        let reason = match stop.found {
            Lexeme { token: END, .. } => Reason::UnexpectedEnd,
            Lexeme { token: NONE, readings, .. } if readings.len == 0 => Reason::UnknownToken,
            Lexeme { readings, .. } if readings.len == 0 => Reason::BadIndentation,
            _ if is_reserved && !input.has_own_tokens => Reason::Reserved,
            _ => Reason::UnexpectedToken,
        };
        Self::bare(input, stop, reason)
    }

    /// A parse that `limit` stopped.
    #[doc(hidden)]
    pub fn over(setup: &Setup, limit: Limit) -> Self {
        let stop = Stop { tokens_parsed: 0, found: Lexeme::end_of(0), expected: Vec::new() };
        Self::bare(Input::new(setup, ""), stop, Reason::Limit(limit))
    }

    #[doc(hidden)]
    pub fn new(input: Input<'_>, mut stop: Stop, reason: Reason) -> Self {
        stop.loosen(&input);
        Self::bare(input, stop, reason).noting_minimum()
    }

    fn bare(input: Input<'_>, mut stop: Stop, reason: Reason) -> Self {
        stop.expected.retain(|&token| !input.tables().hints.is_error(token));
        let (text, input) = (input.text.into(), input.with_text(""));
        Self(Box::new(Details {
            input,
            text,
            reason,
            stop,
            unmet: None,
            on_minimum: String::new(),
        }))
    }

    fn noting_minimum(mut self) -> Self {
        let least = self.0.input.settings().min_degree;
        self.0.on_minimum = match self.0.reason {
            Reason::BelowMinDegree(degree) => {
                format!("the best parse has degree {degree}, under the minimum {least}")
            }
            _ if least > self.0.input.least_degree() => {
                format!(" (rules and tokens under the minimum {least} are off)")
            }
            _ => String::new(),
        };
        self
    }

    pub(crate) fn blaming(mut self, unmet: Option<UnmetContext>) -> Self {
        self.0.unmet = unmet.filter(|_| self.0.reason == Reason::UnmetContext);
        self
    }

    /// If contexts alone reject the input: the first phrase that lacks its context, in the parse
    /// that has the fewest such phrases.
    pub fn unmet_context(&self) -> Option<&UnmetContext> {
        self.0.unmet.as_ref()
    }

    /// The rejected input, for the work that is done only on request.
    #[doc(hidden)]
    pub fn input(&self) -> Input<'_> {
        self.0.input.clone().with_text(&self.0.text)
    }

    pub(crate) fn setup(&self) -> &Setup {
        &self.0.input.setup
    }

    /// Why the input was rejected.
    pub fn reason(&self) -> Reason {
        self.0.reason
    }

    /// The limit that stopped the parse, if one did. The input may then be a sentence after all,
    /// and the rest of the rejection is empty.
    pub fn limit(&self) -> Option<Limit> {
        match self.0.reason {
            Reason::Limit(limit) => Some(limit),
            _ => None,
        }
    }

    /// The bytes of the first token that no sentence could have; at the end, an empty range.
    /// For an [unmet context](Self::unmet_context), those of the phrase.
    pub fn span(&self) -> Range<usize> {
        let found = self.0.stop.found;
        self.unmet_context().map_or(found.start as usize..found.end as usize, UnmetContext::span)
    }

    /// The line on which [`span`](Self::span) starts, from 1.
    pub fn line(&self) -> usize {
        line_and_column(self.text_before()).0
    }

    /// The column at which [`span`](Self::span) starts, in characters, from 1.
    pub fn column(&self) -> usize {
        line_and_column(self.text_before()).1
    }

    /// The length in tokens of the longest prefix that some sentence starts with.
    pub fn tokens_parsed(&self) -> usize {
        self.0.stop.tokens_parsed
    }

    /// Exactly the tokens that can follow that prefix, in the grammar's order, the end last.
    pub fn expected(&self) -> impl Iterator<Item = Expected<'_>> + Clone {
        let tokens = self.0.stop.expected.iter().copied();
        let tokens = tokens.clone().filter(|&t| t != END).chain(tokens.filter(|&t| t == END));
        tokens.map(|token| Expected::new(self.0.input.grammar(), token))
    }

    /// Its message with the line that it is about.
    pub fn diagnostic(&self) -> Diagnostic<'_> {
        let span = self.limit().is_none().then(|| self.span());
        Diagnostic::new(format!("{self:#}"), &self.0.text, span)
    }

    /// The input that the span lies in.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    fn text_before(&self) -> &str {
        self.0.text.get(..self.span().start).unwrap_or_default()
    }

    fn write_found(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { input, text, stop, .. } = &*self.0;
        let mut layout = input.tables().lexer.dynamic.layout_tokens.iter().zip(LAYOUT);
        if let Some((_, words)) = layout.find(|&(token, _)| token == stop.found.token) {
            return f.write_str(words);
        }
        let text = match (text.get(self.span()), stop.found.readings.indices().next()) {
            (None | Some(""), Some(reading)) => input.grammar().name(input.reading(reading).token),
            (text, _) => text.unwrap_or_default(),
        };
        write!(f, "{}", Excerpt(text))
    }

    fn write_expected(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tables = self.0.input.tables();
        let tokens =
            Vec::from_iter(self.expected().map(|it| it.token_kind().map_or(END, |kind| kind.0)));
        // A chart engine has no stacks from which to tell the phrases.
        let describer = tables.hints.describer.filter(|_| !tables.automaton.states.is_empty());
        let described = describer.and_then(|link| link.get::<Describer>().0(self, &tokens));
        listing::write(tables, &described.unwrap_or(tokens), f)
    }
}

/// One line: the place, what was found and what was expected. `{:#}` leaves out the place.
impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { input, text, reason, on_minimum, .. } = &*self.0;
        // Only the token with `~` can be expected where the one without it is found.
        let is_expected = input.tables().lexer.is_dynamic()
            && self.0.stop.expected.contains(&self.0.stop.found.token);
        let (before, after) = match *reason {
            Reason::Limit(limit) => return limit.fmt(f),
            Reason::BelowMinDegree(_) => return f.write_str(on_minimum),
            Reason::UnmetContext | Reason::BadIndentation => ("", ""),
            Reason::UnexpectedToken if is_expected => ("", " must follow with nothing before it"),
            Reason::UnexpectedEnd => ("unexpected end of input", ""),
            Reason::UnexpectedToken => ("unexpected ", ""),
            Reason::UnknownToken if input.tables().lexer.is_words => ("unknown word ", ""),
            Reason::UnknownToken => ("unknown text ", ""),
            Reason::Reserved => ("", " is reserved"),
        };
        if !f.alternate() {
            match self.span().start {
                start if start > text.len() => write!(f, "byte {start}: ")?,
                _ => write!(f, "line {}, column {}: ", self.line(), self.column())?,
            }
        }
        if let Some(unmet) = self.unmet_context() {
            return unmet.fmt(f);
        }
        if *reason == Reason::BadIndentation {
            return f.write_str(
                "this line is indented like no open block; use the same blanks and tabs as one of them",
            );
        }
        f.write_str(before)?;
        if *reason != Reason::UnexpectedEnd {
            self.write_found(f)?;
        }
        f.write_str(after)?;
        self.write_expected(f)?;
        f.write_str(on_minimum)
    }
}

/// The same as `Display`, since this is what `main` prints when it returns an error.
impl fmt::Debug for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl core::error::Error for Rejection {}
