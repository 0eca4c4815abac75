//! What can be said about input that has no parse. All of it is computed only on request.

mod binary;
pub mod fragments;
pub mod permutations;
pub mod repair;

use alloc::vec::Vec;

use crate::{lex::Lexeme, source::Source};

/// The lexemes of `source`. The text scanner gives up one character at a time; here a run of
/// unknown characters is one lexeme, as a reader would count it.
fn take_lexemes(source: &mut Source<'_>) -> Vec<Lexeme> {
    source.find_lexemes();
    let mut lexemes = source.lexemes.take().unwrap_or_default();
    if !source.has_own_tokens && !source.tables().lexer.is_words {
        lexemes.dedup_by(|next, run| {
            let goes_on = run.readings.len == 0 && next.readings.len == 0 && run.end == next.start;
            if goes_on {
                run.end = next.end;
            }
            goes_on
        });
    }
    lexemes
}
