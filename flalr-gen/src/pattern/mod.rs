//! A pattern's text to a tree.
//!
//! The syntax and the classes are the regex crate's, with Python's look-around and backreferences.
//! That crate's own tree will not do: it has neither, and it reorders alternatives.

mod accents;
mod anchors;
mod classes;
mod draw;
mod extensions;
mod read;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

pub(crate) use self::accents::unicode_forms;
pub use self::draw::{Dice, Example};
use self::read::Style;
use crate::{
    diagnostics::Diagnostic,
    ir::{Spelling, SpellingKind},
};

/// A pattern that has been read.
pub struct Pattern {
    /// What it matches.
    pub root: Node,
    /// Whether it has only classes, choices and greedy repeats, and so takes its longest match.
    /// Any other pattern takes the first match that backtracking finds.
    pub is_plain: bool,
    /// Whether it asks for a carriage return. `[^\r\n]` only keeps them out.
    pub names_carriage_return: bool,
    /// A combining accent that could be meant on its own, or as part of the letter before it.
    pub doubtful_accent: Option<char>,
}

impl Pattern {
    /// Reads the text of `spelling`.
    pub fn new(spelling: &Spelling, ignores_case: bool) -> Result<Self, Diagnostic> {
        Self::read(spelling, Style { ignores_case, adds_forms: true })
    }

    /// The same without other cases and other forms of accented letters, to draw examples from.
    pub fn as_written(spelling: &Spelling) -> Result<Self, Diagnostic> {
        Self::read(spelling, Style { ignores_case: false, adds_forms: false })
    }

    /// Whether a DFA can find its match.
    pub fn is_regular(&self) -> bool {
        let needs_matcher = |node: &Node| match node {
            Node::Backreference(_) | Node::Look(..) | Node::Atomic(_) | Node::Nested(_) => true,
            // Python leaves a repeat after a turn that took nothing, which a DFA does not notice.
            Node::Repeat(repeat, body) => repeat.max != Some(1) && body.width().min == 0,
            Node::Class(_) | Node::Sequence(_) | Node::Choice(_) | Node::Group(..) => false,
        };
        self.is_plain || !self.root.any(&needs_matcher)
    }

    fn read(spelling: &Spelling, style: Style) -> Result<Self, Diagnostic> {
        let read = |text: &str| {
            read::read(text, style).map_err(|Fault { cause, help }| {
                Diagnostic::new(spelling.place, format!("bad pattern: {cause}")).help(help)
            })
        };
        let SpellingKind::Nested { opener_len } = spelling.kind else {
            return read(&spelling.text);
        };
        let (opener, closer) = spelling.text.split_at(opener_len);
        let [opener, closer] = [opener, closer].map(|text| read(&regex_syntax::escape(text)));
        Ok(Self {
            root: Node::Nested(Box::new([opener?.root, closer?.root])),
            is_plain: false,
            names_carriage_return: spelling.text.contains('\r'),
            doubtful_accent: None,
        })
    }
}

/// What is wrong with a pattern, and what to do.
struct Fault {
    cause: String,
    help: &'static str,
}

impl Fault {
    fn new(cause: impl ToString, help: &'static str) -> Self {
        Self { cause: cause.to_string(), help }
    }

    fn of_syntax(cause: impl ToString) -> Self {
        Self::new(cause, "patterns are as in the regex crate; a backslash makes a sign plain text")
    }
}

/// A part of a pattern. The parser of patterns bounds the depth.
#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// One character of a set.
    Class(ClassUnicode),
    /// Each part in turn.
    Sequence(Vec<Node>),
    /// One of the branches, which are tried in order.
    Choice(Vec<Node>),
    /// A body several times.
    Repeat(Repeat, Box<Node>),
    /// A group with its number, from 1.
    Group(u32, Box<Node>),
    /// The text that a group last took.
    Backreference(Backreference),
    /// No text, where the body matches beside it.
    Look(Look, Box<Node>),
    /// The first match of the body, and no other.
    Atomic(Box<Node>),
    /// An opener, and all up to the closer that balances it. It is always a whole pattern.
    Nested(Box<[Node; 2]>),
}

/// How often a body is taken.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Repeat {
    /// The fewest turns.
    pub min: u32,
    /// The most, if there is a bound.
    pub max: Option<u32>,
    /// Whether fewer turns are tried first.
    pub is_lazy: bool,
}

/// `\1` or `(?P=name)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Backreference {
    /// The group's number.
    pub group: u32,
    /// The group's width.
    pub width: Width,
    /// Whether the text may come again in another case.
    pub ignores_case: bool,
}

/// A look-ahead or a look-behind.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look {
    /// Whether the body ends here, rather than starts.
    pub is_behind: bool,
    /// Whether the body must not match.
    pub is_negated: bool,
}

/// Bounds on the characters in a match.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Width {
    /// The fewest.
    pub min: u32,
    /// The most, if there is a bound.
    pub max: Option<u32>,
}

impl Width {
    const fn exactly(count: u32) -> Self {
        Self { min: count, max: Some(count) }
    }
}

impl Node {
    fn character(character: char) -> Self {
        Self::Class(ClassUnicode::new([ClassUnicodeRange::new(character, character)]))
    }

    /// `parts` as one node, which `join` makes unless there is just one.
    fn joined(parts: Vec<Self>, join: fn(Vec<Self>) -> Self) -> Self {
        <[Self; 1]>::try_from(parts).map_or_else(join, |[only]| only)
    }

    /// The nodes directly below it.
    pub fn children(&self) -> &[Self] {
        match self {
            Self::Class(_) | Self::Backreference(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Nested(delimiters) => &**delimiters,
            Self::Repeat(_, body)
            | Self::Group(_, body)
            | Self::Look(_, body)
            | Self::Atomic(body) => std::slice::from_ref(body),
        }
    }

    /// Whether `test` holds of it or of a node below it.
    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.any(test))
    }

    /// How many characters it can take.
    pub fn width(&self) -> Width {
        let widths = self.children().iter().map(Self::width);
        match self {
            Self::Class(_) => Width::exactly(1),
            Self::Look(..) => Width::exactly(0),
            Self::Backreference(reference) => reference.width,
            Self::Nested(_) => Width { min: widths.map(|width| width.min).sum(), max: None },
            Self::Sequence(_) | Self::Group(..) | Self::Atomic(_) => {
                widths.fold(Width::exactly(0), |a, b| Width {
                    min: a.min.saturating_add(b.min),
                    max: a.max.zip(b.max).and_then(|(a, b)| a.checked_add(b)),
                })
            }
            Self::Choice(_) => widths.fold(Width { min: u32::MAX, max: Some(0) }, |a, b| Width {
                min: a.min.min(b.min),
                max: a.max.zip(b.max).map(|(a, b)| a.max(b)),
            }),
            Self::Repeat(repeat, body) => {
                let Width { min, max } = body.width();
                let max = match (max, repeat.max) {
                    (Some(0), _) | (_, Some(0)) => Some(0),
                    (each, turns) => each.zip(turns).and_then(|(a, b)| a.checked_mul(b)),
                };
                Width { min: min.saturating_mul(repeat.min), max }
            }
        }
    }
}
