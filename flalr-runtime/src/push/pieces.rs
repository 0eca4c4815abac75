//! Pieces of input to lexemes.
//!
//! A look-ahead that reaches the end of the text has no answer yet. Its piece and those after it
//! are *provisional*: they are read again with each push, until it has one.

use alloc::vec::Vec;
use core::ops::Range;

use crate::{
    base::{Limit, Token, TokenKind},
    driver::prefix::Bookmark,
    source::Skip,
    tables::Run,
    tokens::{
        Input, Lexeme,
        matchers::{self, Extent, Lexed},
    },
};

/// What one push brought.
#[derive(Clone)]
pub struct Piece {
    pub span: Range<usize>,
    /// The token, if the caller named it.
    pub kind: Option<TokenKind>,
}

/// A point between two pieces.
#[derive(Clone)]
pub struct Point {
    pub bookmark: Bookmark,
    pub lexemes: usize,
    pub skipped: usize,
}

/// The last pieces, which more text may give other lexemes.
#[derive(Clone)]
pub struct Provisional {
    /// Where the first begins.
    pub start: Point,
    pub pieces: Vec<Piece>,
}

impl Piece {
    /// Its lexemes in `text`. Their readings, and what is skipped, are added to `input`.
    pub fn lex(&self, input: &mut Input<'_>, text: &str, extent: Extent) -> Result<Lexed, Limit> {
        let span = self.span.clone();
        if let Some(kind) = self.kind {
            let best_degrees = &input.tables().lexer.best_degrees;
            let degree = if kind.0 < best_degrees.len() { best_degrees.get(kind.0) } else { 0.0 };
            input.has_own_tokens = true;
            let lexeme = input.own_lexeme(&Token::new(kind, span).with_degree(degree));
            return Ok(Lexed { lexemes: Vec::from([lexeme]), is_provisional: false });
        }
        // Only look-arounds see beyond the piece, and in word input they do not.
        let mut piece = Input::new(&input.setup, text);
        let is_words = input.tables().lexer.is_words;
        let in_context = (!is_words).then(|| matchers::lex(&mut piece, span.clone(), extent));
        let (offset, mut lexed) = match in_context.flatten() {
            Some(lexed) => (0, lexed?),
            None => {
                piece = Input::from_text(&input.setup, &text[span.clone()])?;
                let lexemes = piece.find_lexemes().to_vec();
                (span.start as u32, Lexed { lexemes, is_provisional: false })
            }
        };
        let (listed, known) = (piece.tables().lexer.readings.len(), input.own_readings.len());
        input.own_readings.append(&mut piece.own_readings);
        let moved =
            |skip: &Skip| Skip { start: offset + skip.start, end: offset + skip.end, ..*skip };
        input.skipped.extend(piece.skipped.iter().map(moved));
        for Lexeme { readings: Run { start: first, .. }, start, end, .. } in &mut lexed.lexemes {
            *first += if *first < listed { 0 } else { known as u32 };
            (*start, *end) = (offset + *start, offset + *end);
        }
        Ok(lexed)
    }
}
