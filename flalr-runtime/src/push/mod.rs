//! Input that arrives a token at a time.

mod pieces;

use alloc::{string::String, vec::Vec};
use core::{cmp::Reverse, fmt};

use self::pieces::{Piece, Point, Provisional};
use crate::{
    base::{Algebra, Limit, TokenKind, real::Real},
    driver::{self, Goal, prefix::Prefix},
    forest::Forest,
    rejection::{Expected, Rejection, Stop},
    source::{Setup, Skip},
    tables::END,
    tokens::{Input, Lexeme, matchers::Extent},
};

/// A parse that takes its input in pieces, and says at any point what can come next.
///
/// What it holds is always the start of a sentence: a piece that no sentence has next is refused and
/// changes nothing. As for [`Rejection::tokens_parsed`], contexts count only in the finished parse.
/// A pattern's look-ahead that reaches the end of the text is taken to hold until more is pushed.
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
    provisional: Option<Provisional>,
    /// How things stood before each push.
    before: Vec<Mark>,
}

#[derive(Clone)]
struct Mark {
    /// The point from which the push read.
    point: Point,
    /// The pieces after that point, and what they had been read as.
    provisional: Option<Provisional>,
    lexemes: Vec<Lexeme>,
    skipped: Vec<Skip>,
    /// The memory in those lists, in this mark and all before it.
    bytes: usize,
    text: usize,
    readings: usize,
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
        Self { input, text: String::new(), prefix, provisional: None, before: Vec::new() }
    }

    /// Adds the tokens of `text`, all or none. No token runs on from one piece into the next.
    pub fn push(&mut self, text: &str) -> Result<(), Rejection> {
        self.add_piece(text, None)
    }

    /// Adds a token of `kind`, whatever the lexer would make of `text`, which may be empty. Its
    /// degree is that of the kind's best spelling, or 1 if it has none.
    pub fn push_token(&mut self, kind: TokenKind, text: &str) -> Result<(), Rejection> {
        self.add_piece(text, Some(kind))
    }

    /// Takes back the last push that was not refused, and says whether there was one.
    pub fn undo(&mut self) -> bool {
        let Some(mark) = self.before.pop() else { return false };
        self.go_back(&mark.point);
        self.text.truncate(mark.text);
        self.input.own_readings.truncate(mark.readings);
        self.input.has_own_tokens = mark.has_own_tokens;
        self.provisional = mark.provisional;
        self.input.skipped.extend(mark.skipped);
        for lexeme in mark.lexemes {
            self.lexemes().push(lexeme);
            let is_taken = self.prefix.push(&self.input, lexeme);
            debug_assert!(is_taken, "it was taken here before");
        }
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
        let mut input = self.input.clone().with_text(&self.text);
        if let Some(Provisional { start, pieces }) = &self.provisional {
            let mut lexemes = input.lexemes.take().unwrap_or_default();
            lexemes.truncate(start.lexemes);
            input.skipped.truncate(start.skipped);
            for piece in pieces {
                let lexed = piece.lex(&mut input, &self.text, Extent::Whole);
                lexemes.extend(lexed.map_err(|limit| self.over(limit))?.lexemes);
            }
            input.lexemes = Some(lexemes);
        }
        driver::parse(input, Goal::Every)
    }

    fn lexemes(&mut self) -> &mut Vec<Lexeme> {
        self.input.lexemes.get_or_insert_default()
    }

    /// Adds a piece, or else changes nothing.
    fn add_piece(&mut self, text: &str, kind: Option<TokenKind>) -> Result<(), Rejection> {
        let is_solid = |character: char| !character.is_whitespace();
        let needs_blank = self.text.ends_with(is_solid) && text.starts_with(is_solid);
        let blank_len = if needs_blank { self.input.tables().sample(END).len() } else { 0 };
        let span = self.text.len() + blank_len..self.text.len() + blank_len + text.len();
        self.input.settings().limits.check_input(span.end).map_err(|limit| self.over(limit))?;
        let (point, mut pieces) = self.begin_push();
        self.text.extend([&self.input.tables().sample(END)[..blank_len], text]);
        pieces.push(Piece { span, kind });
        let mut outcome = self.read(&pieces, Extent::Prefix);
        // The benefit of the doubt can make a longer token, where only the shorter ones fit.
        if outcome.is_err() && self.provisional.take().is_some() {
            self.go_back(&point);
            outcome = self.read(&pieces, Extent::Whole);
        }
        outcome.inspect_err(|_| _ = self.undo())
    }

    /// Notes how things stand, and goes back before the provisional pieces, which it returns.
    fn begin_push(&mut self) -> (Point, Vec<Piece>) {
        let provisional = self.provisional.take();
        let Provisional { start: point, pieces } = provisional
            .clone()
            .unwrap_or_else(|| Provisional { start: self.point(), pieces: Vec::new() });
        let lexemes = self.lexemes().split_off(point.lexemes);
        let skipped = self.input.skipped.split_off(point.skipped);
        if provisional.is_some() {
            self.go_back(&point);
        }
        let bytes = size_of_val(&*pieces) + size_of_val(&*lexemes) + size_of_val(&*skipped);
        self.before.push(Mark {
            point: point.clone(),
            provisional,
            lexemes,
            skipped,
            bytes: self.saved_bytes() + bytes,
            text: self.text.len(),
            readings: self.input.own_readings.len(),
            has_own_tokens: self.input.has_own_tokens,
        });
        (point, pieces)
    }

    fn read(&mut self, pieces: &[Piece], extent: Extent) -> Result<(), Rejection> {
        for (index, piece) in pieces.iter().enumerate() {
            let skipped = self.input.skipped.len();
            let lexed = piece.lex(&mut self.input, &self.text, extent);
            let lexed = lexed.map_err(|limit| self.over(limit))?;
            if lexed.is_provisional && self.provisional.is_none() {
                let start = Point { skipped, ..self.point() };
                self.provisional = Some(Provisional { start, pieces: pieces[index..].into() });
            }
            lexed.lexemes.into_iter().try_for_each(|lexeme| self.add(lexeme))?;
        }
        Ok(())
    }

    fn add(&mut self, lexeme: Lexeme) -> Result<(), Rejection> {
        let within_limits = self.input.settings().check(self.prefix.bytes() + self.saved_bytes());
        within_limits.map_err(|limit| self.over(limit))?;
        let tokens_parsed = self.lexemes().len();
        self.lexemes().push(lexeme);
        if self.prefix.push(&self.input, lexeme) {
            return Ok(());
        }
        let expected = self.prefix.prospects(&self.input).into_iter().map(|(token, _)| token);
        let stop = Stop { tokens_parsed, found: lexeme, expected: expected.collect() };
        Err(Rejection::at(self.input.clone().with_text(&self.text), stop))
    }

    fn point(&mut self) -> Point {
        let (bookmark, skipped) = (self.prefix.bookmark(), self.input.skipped.len());
        Point { bookmark, lexemes: self.lexemes().len(), skipped }
    }

    fn go_back(&mut self, point: &Point) {
        self.prefix.go_back(&point.bookmark);
        self.lexemes().truncate(point.lexemes);
        self.input.skipped.truncate(point.skipped);
    }

    fn saved_bytes(&self) -> usize {
        self.before.last().map_or(0, |mark| mark.bytes)
    }

    fn over(&self, limit: Limit) -> Rejection {
        Rejection::over(&self.input.setup, limit)
    }
}

impl fmt::Debug for PushParser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PushParser").field("text", &self.text).finish_non_exhaustive()
    }
}
