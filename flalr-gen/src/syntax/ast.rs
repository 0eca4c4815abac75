//! A grammar as it is written. No tree here is deeper than the nesting limit.

use flalr_runtime::Algebra;

use super::{Code, Lexeme};
use crate::{
    Encoding, Limits, Method,
    ir::{Associativity, Place, Spelling},
};

/// One file or macro body.
#[derive(Default)]
pub struct File {
    pub definitions: Vec<Definition>,
    pub starts: Vec<Term>,
    pub tokens: Vec<TokenDeclaration>,
    /// `None` if there is no `%skip`.
    pub skips: Option<Vec<Spelling>>,
    pub soft: Vec<Word>,
    /// Whether there is a `%soft *`.
    pub is_all_soft: bool,
    pub levels: Vec<Level>,
    pub imports: Vec<Import>,
    pub lexicons: Vec<Lexicon>,
    pub descriptions: Vec<(Term, Word)>,
    /// Each token of an `%insert` or a `%delete`, whether it is the former, and its degree.
    pub edit_degrees: Vec<(Term, bool, f64)>,
    pub model: Option<(Word, Place)>,
    pub algebra: Option<(Algebra, Place)>,
    pub lexer: Option<(Lexer, Place)>,
    pub keywords: Option<(Term, Place)>,
    pub indentation: Option<(Indentation, Place)>,
    pub words: Option<Place>,
    pub eager: Option<Place>,
    pub ignore_case: Option<Place>,
    pub method: Option<(Method, Place)>,
    pub expect: Option<(usize, Place)>,
    pub limits: Vec<(LimitField, usize)>,
    pub state: Option<(State, Place)>,
    pub error: Option<(Code, Place)>,
    pub external: Option<(External, Place)>,
}

/// Picks the limit that a `%limit` sets.
pub type LimitField = fn(&mut Limits) -> &mut usize;

/// What `%lexer` chooses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lexer {
    Longest,
    Dynamic,
}

/// `%indentation Newline Indent Dedent except "(" ")";`
pub struct Indentation {
    pub names: [Word; 3],
    pub brackets: Vec<[Term; 2]>,
}

/// A name, or the value of a string.
#[derive(Clone)]
pub struct Word {
    pub text: String,
    pub place: Place,
}

/// One token of a `%token`.
pub struct TokenDeclaration {
    pub name: Word,
    pub is_literal: bool,
    pub spellings: Vec<Spelling>,
}

/// `%left`, `%right`, `%nonassoc` or `%precedence`.
pub struct Level {
    pub associativity: Associativity,
    pub members: Vec<Term>,
    pub place: Place,
}

/// `%lexicon`.
pub struct Lexicon {
    pub path: Word,
    pub encoding: Option<Encoding>,
}

/// `%import` or `%splice`.
pub struct Import {
    pub path: Word,
    pub alias: Word,
    /// Whether trees hide the imported nonterminals.
    pub is_spliced: bool,
}

/// `%state name: Type;`
#[derive(Clone, Debug)]
pub struct State {
    pub name: Lexeme,
    pub ty: Code,
}

/// `%extern Type { … }`
pub struct External {
    pub ty: Code,
    pub arms: Vec<(Term, ExternalArm)>,
}

/// How a token of the user's lexer is recognised, and what its value is.
#[derive(Clone, Debug)]
pub struct ExternalArm {
    pub pattern: Code,
    /// The type and the block that gives the value.
    pub value: Option<(Code, Code)>,
}

/// `Name<Parameters> as Label: Type -> alternatives;`
pub struct Definition {
    pub name: Word,
    pub parameters: Vec<Word>,
    pub label: Option<Label>,
    pub ty: Option<Code>,
    pub alternatives: Vec<Alternative>,
}

/// How trees show a nonterminal.
#[derive(Clone, PartialEq)]
pub enum Label {
    Hidden,
    Shown(String),
}

pub struct Alternative {
    pub terms: Vec<Term>,
    pub bindings: Vec<Binding>,
    /// The left and right contexts.
    pub context: [Vec<Term>; 2],
    /// What follows `%prec`; `Some(None)` for `%prec _`.
    pub prec: Option<Option<Term>>,
    /// What follows `%prefer`, or 0.
    pub preference: i32,
    pub degree: f64,
    pub message: Option<String>,
    pub action: Option<Action>,
    pub place: Place,
}

/// `name:Symbol` or `name:@span`.
#[derive(Clone, Debug)]
pub struct Binding {
    /// The name, with its `mut`.
    pub pattern: Code,
    pub bound: Bound,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// The value of the symbol at this position.
    Child(usize),
    Span,
    Text,
    Degree,
}

#[derive(Clone, Debug)]
pub struct Action {
    /// With its braces.
    pub block: Code,
    pub is_fallible: bool,
}

pub struct Term {
    pub kind: TermKind,
    pub place: Place,
}

pub enum TermKind {
    /// `module::Name<arguments>`
    Name {
        modules: Vec<Word>,
        name: Word,
        arguments: Vec<Term>,
    },
    Literal(String),
    Pattern(String),
    /// `!`
    Error,
    /// `~X`
    Tight(Box<Term>),
    Group(Vec<Alternative>),
    /// `(A & B)`
    AnyOrder(Vec<Term>),
    Repeat(Box<Term>, Repeat),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repeat {
    /// `?`
    Optional,
    /// `*`
    Any,
    /// `+`
    Some,
}

impl Repeat {
    pub const ALL: [Self; 3] = [Self::Optional, Self::Any, Self::Some];

    pub fn sign(self) -> &'static str {
        ["?", "*", "+"][self as usize]
    }
}

impl Alternative {
    /// Whether it is only its symbols, with no degree, message, precedence, preference or context.
    pub fn is_plain(&self) -> bool {
        self.degree == 1.0
            && self.message.is_none()
            && self.prec.is_none()
            && self.preference == 0
            && self.context.iter().all(Vec::is_empty)
    }

    /// Every term that it mentions, but for its `%prec`.
    pub fn terms_and_context(&self) -> impl Iterator<Item = &Term> {
        self.terms.iter().chain(self.context.iter().flatten())
    }
}
