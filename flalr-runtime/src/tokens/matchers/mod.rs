//! Runs the spellings that no DFA can match.

mod longest;
mod machine;

use alloc::vec::Vec;
use core::ops::Range;

use super::Lexeme;
use crate::{
    base::{Limit, Settings},
    source::Source,
    tables::{Link, Matchers},
};

/// What a grammar with matchers keeps in [`Matchers::machine`].
pub const LINK: Link = Link(&Linked { run: machine::run, lex: longest::lex });

/// Where a match ends, if there is one.
type End = Result<Option<usize>, Limit>;

struct Linked {
    run: fn(&mut Matching<'_>, u32, &str, Range<usize>) -> End,
    lex: fn(&mut Source<'_>, Range<usize>, Extent) -> Result<Lexed, Limit>,
}

/// How much of the input a text is. A look-around that would see more of it is taken to hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// All of it.
    Whole,
    /// More may follow.
    Prefix,
    /// There may be more on both sides.
    Excerpt,
}

/// The lexemes of a stretch of text.
pub struct Lexed {
    /// The lexemes.
    pub lexemes: Vec<Lexeme>,
    /// Whether a look-ahead reached the end of the text, so that more text could change them.
    pub is_provisional: bool,
}

/// The longest matches in `span` of the source's text, or `None` if the grammar has no matcher or
/// a dynamic lexer.
pub fn lex(
    source: &mut Source<'_>,
    span: Range<usize>,
    extent: Extent,
) -> Option<Result<Lexed, Limit>> {
    let lexer = &source.tables().lexer;
    let link = lexer.matchers.machine.filter(|_| !lexer.is_dynamic())?;
    Some((link.get::<Linked>().lex)(source, span, extent))
}

/// The matchers at work on one input. All their runs share one budget of steps.
pub struct Matching<'a> {
    matchers: &'a Matchers,
    settings: &'a Settings,
    /// How much of the input the text is.
    pub extent: Extent,
    /// Whether a look-ahead has reached the end of the text.
    pub is_provisional: bool,
    state: machine::State,
}

impl<'a> Matching<'a> {
    /// Starts with a full budget.
    pub fn new(matchers: &'a Matchers, settings: &'a Settings) -> Self {
        let state = machine::State::default();
        Self { matchers, settings, extent: Extent::Whole, is_provisional: false, state }
    }

    /// The end of the match of matcher `index` at `start` of `text`.
    #[inline]
    pub fn end_of(&mut self, index: u32, text: &str, start: usize) -> Result<Option<usize>, Limit> {
        self.end_within(index, text, start..text.len())
    }

    /// The same for a match that stays within `span`. Look-arounds still see all of `text`.
    #[inline]
    pub fn end_within(
        &mut self,
        index: u32,
        text: &str,
        span: Range<usize>,
    ) -> Result<Option<usize>, Limit> {
        match (text.as_bytes().get(span.start), self.matchers.machine) {
            (Some(&byte), Some(link)) if self.matchers.may_start(index, byte) => {
                (link.get::<Linked>().run)(self, index, text, span)
            }
            _ => Ok(None),
        }
    }
}
