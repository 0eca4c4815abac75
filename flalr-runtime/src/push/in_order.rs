//! Pushes under the longest-match lexer, where each piece has one split.

use alloc::{string::String, vec::Vec};

use super::pieces::{Piece, Point, Provisional};
use crate::{
    base::{Limit, TokenKind, real::Real},
    driver::{self, Goal, prefix::Prefix},
    forest::Forest,
    rejection::{Rejection, Stop},
    source::{Setup, Skip},
    tables::END,
    tokens::{Input, Lexeme, matchers::Extent},
};

#[derive(Clone)]
pub struct Pushes {
    /// The input so far, without its text.
    pub input: Input<'static>,
    pub text: String,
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

impl Pushes {
    pub fn new(setup: &Setup) -> Self {
        let input = Input { lexemes: Some(Vec::new()), ..Input::new(setup, "") };
        let prefix = Prefix::new(&input, false);
        Self { input, text: String::new(), prefix, provisional: None, before: Vec::new() }
    }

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

    pub fn prospects(&mut self) -> Vec<(u32, Real)> {
        let (input, algebra) = (&self.input, self.input.settings().algebra);
        let skipped = input.skipped.iter().map(|skipped| Real::new(skipped.degree(input)));
        let skipped = skipped.fold(Real::ONE, |all, degree| algebra.join(all, degree));
        let prospects = self.prefix.prospects(input).into_iter();
        prospects.map(|(token, degree)| (token, algebra.join(degree, skipped))).collect()
    }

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
    pub fn push(&mut self, text: &str, kind: Option<TokenKind>) -> Result<(), Rejection> {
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
