//! A view of one rule of the grammar.

use core::fmt;

use crate::{base::quoted::Quoted, tables::Grammar};

/// One alternative of a nonterminal. `Display` writes it as `S -> NP "and" NP`, or with its
/// context as `V -> Vsg / Nsg _`.
#[derive(Clone, Copy)]
pub struct Rule<'a> {
    grammar: &'a Grammar,
    index: u32,
}

impl<'a> Rule<'a> {
    #[doc(hidden)]
    #[inline]
    pub fn new(grammar: &'a Grammar, index: u32) -> Self {
        Self { grammar, index }
    }

    /// A number that tells it from the grammar's other rules. An earlier alternative of a
    /// nonterminal has a lower one.
    #[inline]
    pub fn index(&self) -> usize {
        self.index as usize
    }

    /// The name of the nonterminal that it derives.
    pub fn symbol(&self) -> &'a str {
        self.grammar.name(self.grammar.rules.get(self.index).lhs)
    }

    /// Its degree.
    pub fn degree(&self) -> f64 {
        self.grammar.rules.get(self.index).degree
    }

    /// The message beside its degree.
    pub fn message(&self) -> Option<&'a str> {
        self.grammar.message(self.grammar.rules.get(self.index).message)
    }

    /// Whether it belongs to a group, a repeat or another nonterminal that trees do not show.
    pub fn is_hidden(&self) -> bool {
        self.grammar.symbols.get(self.grammar.rules.get(self.index).lhs).is_hidden
    }
}

impl fmt::Display for Rule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ->", self.symbol())?;
        self.grammar.rhs(self.index).try_for_each(|symbol| {
            let name = self.grammar.name(symbol);
            if self.grammar.symbols.get(symbol).is_literal {
                write!(f, " {}", Quoted(name))
            } else {
                write!(f, " {name}")
            }
        })?;
        self.grammar.context(self.index).map_or(Ok(()), |context| write!(f, " / {context}"))
    }
}

impl fmt::Debug for Rule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} [{}]", self.degree())
    }
}
