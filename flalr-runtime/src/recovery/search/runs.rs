//! Runs of lexemes that were typed as one thing, so that one edit takes them all: a misspelt
//! operator, a string that the lexer does not know, or a comment of another language.
//!
//! Only a tree takes the last two. A repaired text would lose what they say.

use alloc::vec::Vec;

use super::{Guess, Search, edits::Spot, indentation};
use crate::{
    base::Limit,
    recovery::{habits, problem::Aim},
    tables::NONE,
    tokens::{Lexeme, Place},
};

/// The most lexemes in a string or a comment.
const MAX_LEXEMES: usize = 64;

/// Some lexemes as one, and the place after them.
pub type Joined = (Lexeme, Place);

impl Search<'_> {
    /// The next two lexemes as one, if they may be a slip for one token: `!=`, or `else if`.
    pub(super) fn joint(&self, spot: &Spot) -> Option<Joined> {
        let (problem, Spot { lexeme: first, second, .. }) = (self.problem, *spot);
        let is_short = first.end <= second.start && second.end - first.start <= 12;
        let are_text = [first, second]
            .iter()
            .all(|it| it.start < it.end && problem.layout(it.token).is_none());
        (is_short && are_text && !problem.source.tables().lexer.is_words)
            .then_some((Lexeme::unknown(first.start, second.end), spot.after_both?))
    }

    pub(super) fn is_joint_slip(&self, spot: &Spot, both: Lexeme, token: u32) -> bool {
        let (problem, meant) = (self.problem, self.problem.sample(token));
        // To lose one of the two is a deletion, unless they were typed as one, like `===`.
        let is_new = [spot.lexeme, spot.second].iter().all(|&part| problem.text_in(part) != meant);
        meant.len() > 1
            && (is_new || spot.lexeme.end == spot.second.start)
            && habits::of_misspelling(problem.text_in(both), meant).is_some_and(|it| it < 80)
    }

    /// If a quote at `spot` starts no token: the run up to its partner, or if its line has none, each
    /// run that may be a string which was never closed.
    pub(super) fn strings(&mut self, spot: &Spot) -> Result<Vec<Joined>, Limit> {
        let problem = self.problem;
        if problem.aim == Aim::Text || !problem.is_stray_quote(spot.lexeme) {
            return Ok(Vec::new());
        }
        let mut runs = self.runs_from(spot, |text| !text.contains('\n'))?;
        let closed = runs.iter().position(|&(run, _)| {
            // The apostrophe of `it's` closes nothing.
            let after = problem.source.text.get(run.end as usize..).unwrap_or_default();
            habits::is_quoted(problem.text_in(run)) && !after.starts_with(char::is_alphanumeric)
        });
        if let Some(closed) = closed {
            runs = [runs[closed]].into();
        }
        Ok(runs)
    }

    /// The comment of another language that starts at `spot`, if there seems to be one.
    pub(super) fn comment(&mut self, guess: Guess, spot: &Spot) -> Result<Option<Joined>, Limit> {
        let (problem, first) = (self.problem, spot.lexeme);
        if problem.aim == Aim::Text || problem.source.tables().lexer.is_words {
            return Ok(None);
        }
        let text = problem.source.text;
        let (before, rest) = text.split_at_checked(first.start as usize).unwrap_or_default();
        let Some((opener, closer)) = habits::comment_marks(rest) else { return Ok(None) };
        // A mark that is made of tokens, as `--` is in C, must stand alone and out of place.
        let is_stray_token = || {
            let fits = problem.text_in(first).starts_with(opener)
                && self.stacks.takes(guess.stack, problem.token_of(first));
            rest[opener.len()..].starts_with(char::is_whitespace)
                && (!fits || indentation(text, first.start).is_some())
        };
        let is_mark = first.start < first.end
            && before.chars().next_back().is_none_or(char::is_whitespace)
            && (problem.token_of(first) == NONE || is_stray_token());
        if !is_mark {
            return Ok(None);
        }
        let mut runs = self.runs_from(spot, |text| closer.is_some() || !text.contains('\n'))?;
        let text_of = |&(run, _): &Joined| problem.text_in(run);
        match runs.iter().position(|run| closer.is_some_and(|it| text_of(run).ends_with(it))) {
            Some(closed) => runs.truncate(closed + 1),
            None => runs.retain(|run| !text_of(run).contains('\n')),
        }
        Ok(runs.pop())
    }

    /// The runs from `spot` whose text `fits`, the shortest first.
    fn runs_from(
        &mut self,
        spot: &Spot,
        fits: impl Fn(&str) -> bool,
    ) -> Result<Vec<Joined>, Limit> {
        let (problem, mut runs) = (self.problem, Vec::new());
        let (start, mut next) = (spot.lexeme.start, (spot.lexeme, spot.ways));
        while let (lexeme, [Some(to), _]) = next
            && runs.len() < MAX_LEXEMES
            && problem.layout(lexeme.token).is_none()
            && fits(problem.text_in(Lexeme::unknown(start, lexeme.end)))
        {
            runs.push((Lexeme::unknown(start, lexeme.end), to));
            next = self.droppable(to)?;
        }
        Ok(runs)
    }
}
