//! What must stand beside the node of a rule.

use super::{
    Link,
    array::{Array, Run, record},
};

/// The contexts of a grammar's rules. All of it is empty if there are none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Contexts {
    /// For each rule, the rules with its sides in [`Contexts::twins`], best first and up to the
    /// first that has no context. The run is empty if a node of the rule needs no context.
    pub twins_of: Array<Run>,
    /// The twins.
    pub twins: Array<Twin>,
    /// The left contexts, read from left to right.
    pub left: Prefixes,
    /// The right contexts, read from right to left.
    pub right: Prefixes,
    /// The code that applies them: [`contexts::LINK`](crate::contexts::LINK).
    pub enforcer: Option<Link>,
}

impl Contexts {
    /// Whether no parse needs a context.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.enforcer.is_none()
    }
}

record! {
    /// One of the rules that a node may satisfy.
    pub struct Twin {
        /// The rule.
        pub rule: u32,
        /// Its whole left context as a prefix, or [`NONE`](super::NONE) if it has none.
        pub left: u32,
        /// The same for the right.
        pub right: u32,
        /// Its context as written, in the grammar's strings.
        pub text: Run,
    }
}

/// A trie of the contexts on one side, each read towards its node. Prefixes are numbered from 0,
/// and the empty one is [`NONE`](super::NONE).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Prefixes {
    /// For each symbol, up to the last that has any, its entries in [`Prefixes::extensions`].
    pub extensions_of: Array<Run>,
    /// The edges of the trie.
    pub extensions: Array<Extension>,
}

impl Prefixes {
    /// The edges that `symbol` labels.
    #[inline]
    pub fn run(&self, symbol: u32) -> Run {
        if symbol < self.extensions_of.len() {
            self.extensions_of.get(symbol)
        } else {
            Run::default()
        }
    }
}

record! {
    /// A prefix, and the one that a symbol makes of it.
    pub struct Extension {
        /// The shorter.
        pub from: u32,
        /// The longer.
        pub to: u32,
    }
}
