//! A context-free grammar with degrees.

use std::collections::BTreeMap;

use flalr_runtime::Algebra;

use super::{IdVec, Lark, NonterminalId, RuleId, TokenId};
use crate::Method;

/// A context-free grammar with degrees, and what its tokens look like.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cfg {
    /// The tokens. The first is the end marker, named `<end>`, which no rule uses.
    pub tokens: IdVec<TokenId, Token>,
    /// The nonterminals.
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    /// The rules in the order written, including those that no parse can use.
    pub rules: IdVec<RuleId, Rule>,
    /// The start symbols; the first is the default.
    pub starts: Vec<NonterminalId>,
    /// What is dropped between tokens. A reader fills in the default for text input.
    pub skips: Vec<Spelling>,
    /// How degrees combine.
    pub algebra: Algebra,
    /// Whether the input is words, each looked up whole, rather than text.
    pub is_words: bool,
    /// What goes with `%lexer dynamic`, if the grammar chooses how text is split.
    pub dynamic: Option<Dynamic>,
    /// Whether literals, words and patterns match in either case.
    pub ignores_case: bool,
    /// Whether a rule with a twin stays in the automaton and conflicts with it, as in yacc. The
    /// two still give one parse.
    pub counts_duplicates: bool,
    /// The token by which the rules of a yacc file name the end of the input. To the parser it is
    /// a token like any other, since it accepts at the true end.
    pub end_alias: Option<TokenId>,
    /// Whether input is parsed whatever `%expect` says, as for a yacc file, which was written for
    /// another tool's way of counting.
    pub parses_despite_conflicts: bool,
    /// What `%method` asks for.
    pub method: Option<Method>,
    /// How many conflicts `%expect` allows, and where it says so.
    pub expected_conflicts: Option<(usize, Place)>,
    /// Another number that passes too, where the kinds of yacc read a file's `%expect-rr` differently.
    pub tolerated_conflicts: Option<usize>,
    /// The precedence declarations; [`Precedence::level`] is a position in this list.
    pub precedence_levels: Vec<Place>,
    /// How Lark parses and shapes trees, if these are just the rules that its reader made.
    pub lark: Option<Lark>,
    /// What `%describe` calls symbols.
    pub descriptions: BTreeMap<Symbol, String>,
    /// The text of the model for recovery, and where it is named.
    pub model: Option<(String, Place)>,
}

/// The settings of `%lexer dynamic`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Dynamic {
    /// The token for identifiers, which `%keywords` names.
    pub keywords: Option<TokenId>,
    /// The literals that a `%token` declares. They are reserved even if no rule uses them.
    pub declared: Vec<TokenId>,
    /// What `%indentation` says.
    pub indentation: Option<Indentation>,
    /// Where it is asked for.
    pub place: Place,
}

/// The tokens that line breaks and indentation make.
#[derive(Clone, Debug, PartialEq)]
pub struct Indentation {
    /// The end of a line that has a token.
    pub newline: TokenId,
    /// The start of a deeper block.
    pub indent: TokenId,
    /// The end of a block.
    pub dedent: TokenId,
    /// Openers and closers, between which lines make no tokens.
    pub brackets: Vec<[TokenId; 2]>,
}

/// A token or a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A token.
    Token(TokenId),
    /// A nonterminal.
    Nonterminal(NonterminalId),
}

impl Symbol {
    /// The nonterminal, if it is one.
    #[inline]
    pub fn nonterminal(self) -> Option<NonterminalId> {
        match self {
            Self::Nonterminal(nonterminal) => Some(nonterminal),
            Self::Token(_) => None,
        }
    }

    /// The nonterminals among `symbols`.
    pub fn nonterminals(symbols: &[Self]) -> impl Iterator<Item = NonterminalId> + Clone {
        symbols.iter().filter_map(|symbol| symbol.nonterminal())
    }
}

/// A kind of token.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Token {
    /// Its name: for a literal, its text.
    pub name: String,
    /// Whether it was written as a quoted literal in a rule.
    pub is_literal: bool,
    /// What matches it. A literal has its own text here; a token from the user's lexer has nothing.
    pub spellings: Vec<Spelling>,
    /// For the *tight* token `~X`, the token `X`, of which it is otherwise a copy.
    pub loose: Option<TokenId>,
    /// Whether it is `!`, which only recovery makes.
    pub is_error: bool,
    /// What `%insert` and `%delete` say of it.
    pub edit_degrees: [Option<f64>; 2],
    /// Its declared precedence.
    pub precedence: Option<Precedence>,
    /// Where it is declared or first used.
    pub place: Place,
}

/// One way to write a token, or something to skip.
#[derive(Clone, Debug, PartialEq)]
pub struct Spelling {
    /// The exact text, or the pattern.
    pub text: String,
    /// How `text` is matched.
    pub kind: SpellingKind,
    /// The degree of a match.
    pub degree: f64,
    /// What to tell the user about a match of degree below 1.
    pub message: Option<String>,
    /// Where it is written.
    pub place: Place,
}

/// How a [`Spelling`] is matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SpellingKind {
    /// Exactly, and then no pattern applies to the same text.
    Exact,
    /// Exactly, beside the patterns that match the same text.
    Soft,
    /// As a regular expression.
    Pattern,
    /// From an opener to the closer that balances it. The text is the one and then the other.
    Nested {
        /// The bytes of the opener.
        opener_len: usize,
    },
}

impl SpellingKind {
    /// Whether it can match more than its own text.
    pub fn is_pattern(self) -> bool {
        !matches!(self, Self::Exact | Self::Soft)
    }
}

/// A nonterminal.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Nonterminal {
    /// Its name, unique among the nonterminals.
    pub name: String,
    /// What trees call it, where that is not its name.
    pub label: Option<String>,
    /// Whether it is a helper, whose children a tree shows in its place.
    pub is_hidden: bool,
    /// Where it is first defined.
    pub place: Place,
}

/// A rule: one alternative of a nonterminal.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    /// What it derives.
    pub lhs: NonterminalId,
    /// What it is made of.
    pub rhs: Vec<Symbol>,
    /// Its degree. No parse uses a rule of degree 0.
    pub degree: f64,
    /// What `%prefer` gives it, or 0. Of equally right trees, that of the highest sum comes first.
    pub preference: i32,
    /// What to tell the user when a tree uses it.
    pub message: Option<String>,
    /// The precedence of its `%prec`, or else of its last token.
    pub precedence: Option<Precedence>,
    /// What must stand beside its node.
    pub context: Option<Context>,
    /// The rule with the same sides that the tables use in its place: of all such rules the one of
    /// highest degree, then preference, then the earliest. That one has no twin itself.
    pub twin: Option<RuleId>,
    /// Where it is written.
    pub place: Place,
}

impl Rule {
    /// The nonterminals on its right side.
    pub fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> + Clone {
        Symbol::nonterminals(&self.rhs)
    }

    /// What orders rules with the same sides: the greater is used, or else the earlier.
    pub fn merit(&self) -> (u64, i32) {
        (self.degree.abs().to_bits(), self.preference)
    }
}

/// The symbols that must stand on either side of a node, each side in reading order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Context {
    /// What comes just before the node.
    pub left: Vec<Symbol>,
    /// What comes just after it.
    pub right: Vec<Symbol>,
}

/// How tightly a token or a rule binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Precedence {
    /// Which declaration gave it; later ones bind tighter.
    pub level: u32,
    /// What happens between equals.
    pub associativity: Associativity,
}

/// What happens when a rule and the next token have the same precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    /// Reduce.
    Left,
    /// Shift.
    Right,
    /// Reject the input.
    Nonassoc,
    /// Keep both actions, as under Bison's `%precedence`.
    Unspecified,
}

/// A stretch of one of the sources that a grammar was read from. The default is nowhere, for what
/// a program made up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    /// Which source, counted from 1.
    pub source: u32,
    /// The first byte; in a macro, the first token.
    pub start: u32,
    /// Just past the last.
    pub end: u32,
}

impl Cfg {
    /// The grammar as yacc counts its states and conflicts, if that differs: with the end marker
    /// in place of [`Cfg::end_alias`].
    pub fn with_end_marker(&self) -> Option<Self> {
        let (alias, mut cfg) = (self.end_alias?, self.clone());
        cfg.tokens[TokenId::END].precedence = cfg.tokens[alias].precedence;
        let symbols = cfg.rules.iter_mut().flat_map(|rule| &mut rule.rhs);
        for symbol in symbols.filter(|symbol| **symbol == Symbol::Token(alias)) {
            *symbol = Symbol::Token(TokenId::END);
        }
        Some(cfg)
    }

    /// The token `!`, if a rule has it.
    pub fn error_token(&self) -> Option<TokenId> {
        self.tokens.ids().find(|&token| self.tokens[token].is_error)
    }

    /// What messages call `symbol`: its name, in quotes if it is a literal.
    pub fn describe(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(id) if let Some(loose) = self.tokens[id].loose => {
                format!("~{}", self.describe(Symbol::Token(loose)))
            }
            Symbol::Token(id) if self.tokens[id].is_literal => {
                format!("{:?}", self.tokens[id].name)
            }
            Symbol::Token(id) => self.tokens[id].name.clone(),
            Symbol::Nonterminal(id) => self.nonterminals[id].name.clone(),
        }
    }

    /// The two sides of `rule`, as in `S -> NP "v"`.
    pub fn show(&self, rule: &Rule) -> String {
        let head = format!("{} ->", self.nonterminals[rule.lhs].name);
        rule.rhs.iter().fold(head, |text, &symbol| text + " " + &self.describe(symbol))
    }

    /// The last token among `symbols`, from which a rule takes its precedence.
    pub fn last_token(&self, symbols: &[Symbol]) -> Option<&Token> {
        symbols.iter().rev().find_map(|symbol| match *symbol {
            Symbol::Token(id) => Some(&self.tokens[id]),
            Symbol::Nonterminal(_) => None,
        })
    }

    /// The number that the runtime knows `symbol` by: tokens first, then nonterminals.
    #[inline]
    pub fn number(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Token(token) => token.0,
            Symbol::Nonterminal(nonterminal) => self.tokens.len() as u32 + nonterminal.0,
        }
    }
}
