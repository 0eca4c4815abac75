//! Input that arrives a token at a time.

use alloc::{string::String, vec::Vec};
use core::{cmp::Reverse, fmt};

use crate::{
    base::{Algebra, Limit, Token, TokenKind, real::Real},
    driver::{
        self, Goal,
        prefix::{Bookmark, Prefix},
    },
    forest::Forest,
    rejection::{Expected, Rejection, Stop},
    source::{Setup, Skip},
    tables::{END, Run},
    tokens::{Input, Lexeme},
};

/// A parse that takes its input in pieces, and says at any point what can come next.
///
/// What it holds is always the start of a sentence: a piece that no sentence has next is refused and
/// changes nothing. As for [`Rejection::tokens_parsed`], contexts count only in the finished parse.
///
/// ```
/// let rules = r#"S -> "play" ("songs" | "albums" [0.7]);"#;
/// let parser = flalr_gen::Grammar::from_text(rules)?.parser()?;
/// let mut input = parser.push_parser();
/// input.push("play")?;
/// let prospects = input.prospects();
/// let next = prospects.iter().map(|next| (next.expected().name(), next.degree()));
/// assert!(next.eq([("songs", 1.0), ("albums", 0.7)]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct PushParser {
    /// The input so far, without its text.
    input: Input<'static>,
    text: String,
    prefix: Prefix,
    /// How things stood before each push.
    before: Vec<Mark>,
}

#[derive(Clone)]
struct Mark {
    bookmark: Bookmark,
    text: usize,
    lexemes: usize,
    readings: usize,
    skipped: usize,
    has_own_tokens: bool,
}

/// A token that can come next, from [`PushParser::prospects`].
#[derive(Clone, Copy, Debug)]
pub struct Prospect<'a> {
    expected: Expected<'a>,
    sample: &'a str,
    degree: f64,
}

impl<'a> Prospect<'a> {
    /// The token, or the end of the input.
    pub fn expected(&self) -> Expected<'a> {
        self.expected
    }

    /// Some text that is this token at its best degree, unless it has no spelling or is the end.
    pub fn spelling(&self) -> Option<&'a str> {
        (!self.sample.is_empty()).then_some(self.sample)
    }

    /// The degree of the best tree of any sentence that goes on with this token. Precedence and
    /// contexts may yet rule that tree out.
    pub fn degree(&self) -> f64 {
        self.degree
    }
}

impl PushParser {
    pub(crate) fn new(setup: &Setup) -> Self {
        let input = Input { lexemes: Some(Vec::new()), ..Input::new(setup, "") };
        let prefix = Prefix::new(&input, false);
        Self { input, text: String::new(), prefix, before: Vec::new() }
    }

    /// Adds the tokens of `text`, all or none. No token runs on from one piece into the next.
    pub fn push(&mut self, text: &str) -> Result<(), Rejection> {
        let setup = &self.input.setup;
        let mut piece = Input::from_text(setup, text).map_err(|l| Rejection::over(setup, l))?;
        piece.find_lexemes();
        let offset = self.add_text(text)?;
        let (listed, known) = (piece.tables().lexer.readings.len(), self.input.own_readings.len());
        self.input.own_readings.append(&mut piece.own_readings);
        let moved =
            |skip: &Skip| Skip { start: offset + skip.start, end: offset + skip.end, ..*skip };
        self.input.skipped.extend(piece.skipped.iter().map(moved));
        piece.lexemes.into_iter().flatten().try_for_each(|lexeme| {
            let Lexeme { token, readings: Run { start: first, len }, start, end } = lexeme;
            let readings =
                Run { start: if first < listed { first } else { first + known as u32 }, len };
            self.add(Lexeme { token, readings, start: offset + start, end: offset + end })
        })
    }

    /// Adds a token of `kind`, whatever the lexer would make of `text`, which may be empty. Its
    /// degree is that of the kind's best spelling, or 1 if it has none.
    pub fn push_token(&mut self, kind: TokenKind, text: &str) -> Result<(), Rejection> {
        let start = self.add_text(text)? as usize;
        let best_degrees = &self.input.tables().lexer.best_degrees;
        let degree = if kind.0 < best_degrees.len() { best_degrees.get(kind.0) } else { 0.0 };
        self.input.has_own_tokens = true;
        let lexeme =
            self.input.own_lexeme(&Token::new(kind, start..self.text.len()).with_degree(degree));
        self.add(lexeme)
    }

    /// Takes back the last push that was not refused, and says whether there was one.
    pub fn undo(&mut self) -> bool {
        let Some(mark) = self.before.pop() else { return false };
        self.prefix.go_back(&mark.bookmark);
        self.text.truncate(mark.text);
        self.lexemes().truncate(mark.lexemes);
        self.input.own_readings.truncate(mark.readings);
        self.input.skipped.truncate(mark.skipped);
        self.input.has_own_tokens = mark.has_own_tokens;
        true
    }

    /// Exactly the tokens that can come next, and the end if the input can end here. The highest
    /// degree is first, and ties keep the grammar's order.
    pub fn prospects(&mut self) -> Vec<Prospect<'_>> {
        let (input, tables) = (&self.input, self.input.tables());
        let algebra = input.settings().algebra;
        let skipped = input.skipped.iter().map(|skipped| Real::new(skipped.degree(input)));
        let skipped = skipped.fold(Real::ONE, |all, degree| algebra.join(all, degree));
        let mut prospects = self.prefix.prospects(input);
        for (_, degree) in &mut prospects {
            let joined = algebra.join(*degree, skipped);
            *degree = if algebra == Algebra::Min { joined } else { joined.tidy() };
        }
        prospects.sort_by_key(|&(token, degree)| (Reverse(degree), token == END));
        let prospect = |(token, degree): (u32, Real)| Prospect {
            expected: Expected::new(&tables.grammar, token),
            sample: if token == END { "" } else { tables.sample(token) },
            degree: degree.to_f64(),
        };
        prospects.into_iter().map(prospect).collect()
    }

    /// The pieces so far, with a blank between those that had none. Spans refer to this.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Parses the input so far as a whole, anew. More can be pushed afterwards.
    pub fn parse(&self) -> Result<Forest<'_>, Rejection> {
        driver::parse(self.input.clone().with_text(&self.text), Goal::Every)
    }

    fn lexemes(&mut self) -> &mut Vec<Lexeme> {
        self.input.lexemes.get_or_insert_default()
    }

    /// Starts a push, and returns the byte at which its text starts.
    fn add_text(&mut self, text: &str) -> Result<u32, Rejection> {
        let mark = Mark {
            bookmark: self.prefix.bookmark(),
            text: self.text.len(),
            lexemes: self.lexemes().len(),
            readings: self.input.own_readings.len(),
            skipped: self.input.skipped.len(),
            has_own_tokens: self.input.has_own_tokens,
        };
        self.before.push(mark);
        let is_solid = |character: char| !character.is_whitespace();
        if self.text.ends_with(is_solid) && text.starts_with(is_solid) {
            self.text.push_str(self.input.tables().sample(END));
        }
        let start = self.text.len();
        let limits = self.input.settings().limits;
        limits.check_input(start + text.len()).map_err(|limit| self.refuse_for(limit))?;
        self.text.push_str(text);
        Ok(start as u32)
    }

    /// Adds `lexeme`, or else takes back the whole push.
    fn add(&mut self, lexeme: Lexeme) -> Result<(), Rejection> {
        let within_limits = self.input.settings().check(self.prefix.bytes());
        within_limits.map_err(|limit| self.refuse_for(limit))?;
        let tokens_parsed = self.lexemes().len();
        self.lexemes().push(lexeme);
        if self.prefix.push(&self.input, lexeme) {
            return Ok(());
        }
        let expected = self.prefix.prospects(&self.input).into_iter().map(|(token, _)| token);
        let stop = Stop { tokens_parsed, found: lexeme, expected: expected.collect() };
        let rejection = Rejection::at(self.input.clone().with_text(&self.text), stop);
        self.undo();
        Err(rejection)
    }

    fn refuse_for(&mut self, limit: Limit) -> Rejection {
        self.undo();
        Rejection::over(&self.input.setup, limit)
    }
}

impl fmt::Debug for PushParser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PushParser").field("text", &self.text).finish_non_exhaustive()
    }
}
