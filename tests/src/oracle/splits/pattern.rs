//! Spellings, matched by trying every way.

use std::fmt;

use crate::oracle::{Degree, random::Rng};

/// One way to write a token, or something to skip.
#[derive(Clone, Debug)]
pub struct Spelling {
    /// What it matches.
    pub form: Written,
    /// The degree of a match.
    pub degree: Degree,
}

/// A literal or a pattern.
#[derive(Clone, Debug, PartialEq)]
pub enum Written {
    /// This text.
    Literal(&'static str),
    /// These pieces in turn.
    Pattern(Vec<Piece>),
}

/// A part of a pattern, on a class of characters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece {
    /// A class, followed by nothing, `?`, `*`, `+` or `*?`.
    Class(&'static str, &'static str),
    /// A class after `?=`, `?!` or `?<!`.
    Look(&'static str, &'static str),
}

impl Spelling {
    /// The text of a literal.
    pub fn literal(&self) -> Option<&'static str> {
        match self.form {
            Written::Literal(literal) => Some(literal),
            Written::Pattern(_) => None,
        }
    }

    /// The end of its one match at `start`: the longest, or for a pattern that is not plain, the
    /// first that backtracking finds.
    pub fn match_at(&self, text: &str, start: usize) -> Option<usize> {
        match &self.form {
            Written::Literal(literal) => {
                text[start..].starts_with(literal).then(|| start + literal.len())
            }
            Written::Pattern(pieces) => {
                let is_plain = |piece: &Piece| matches!(piece, Piece::Class(_, it) if *it != "*?");
                let mut ends = ends(pieces, text, start).into_iter();
                if pieces.iter().all(is_plain) { ends.max() } else { ends.next() }
            }
        }
    }

    /// Text that it is likely to match.
    pub fn sample(&self, rng: &mut Rng) -> String {
        let Written::Pattern(pieces) = &self.form else { return self.literal().unwrap().into() };
        let mut sample = String::new();
        for piece in pieces {
            if let Piece::Class(class, repeat) = *piece {
                let (least, most) = bounds(repeat);
                let (class, len): (Vec<_>, _) = (class.chars().collect(), rng.usize(least..=3));
                sample.extend((0..len.min(most)).filter_map(|_| rng.choice(&class)));
            }
        }
        sample
    }
}

fn bounds(repeat: &str) -> (usize, usize) {
    match repeat {
        "" => (1, 1),
        "?" => (0, 1),
        "+" => (1, usize::MAX),
        _ => (0, usize::MAX),
    }
}

/// The end of each way to match, in the order of backtracking.
fn ends(pieces: &[Piece], text: &str, start: usize) -> Vec<usize> {
    let Some((&piece, others)) = pieces.split_first() else { return vec![start] };
    let mut middles = Vec::new();
    match piece {
        Piece::Look(sign, class) => {
            let holds = match sign {
                "?=" => text[start..].starts_with(|next| class.contains(next)),
                "?!" => !text[start..].starts_with(|next| class.contains(next)),
                _ => !text[..start].ends_with(|last| class.contains(last)),
            };
            middles.extend(holds.then_some(start));
        }
        Piece::Class(class, repeat) => {
            let (least, most) = bounds(repeat);
            let run = text[start..].char_indices().take_while(|&(_, next)| class.contains(next));
            middles.push(start);
            middles.extend(run.take(most).map(|(at, next)| start + at + next.len_utf8()));
            middles.drain(..least);
            if repeat != "*?" {
                middles.reverse();
            }
        }
    }
    middles.into_iter().flat_map(|middle| ends(others, text, middle)).collect()
}

impl fmt::Display for Spelling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let escaped = |class: &str| class.replace('-', r"\-");
        match &self.form {
            Written::Literal(literal) => write!(f, "{literal:?}")?,
            Written::Pattern(pieces) => {
                let pieces = pieces.iter().map(|piece| match piece {
                    Piece::Class(class, repeat) => format!("[{}]{repeat}", escaped(class)),
                    Piece::Look(sign, class) => format!("({sign}[{}])", escaped(class)),
                });
                write!(f, "r\"{}\"", pieces.collect::<String>())?;
            }
        }
        if self.degree == Degree::ONE { Ok(()) } else { write!(f, " [{}]", self.degree) }
    }
}
