//! Symbols and rules.

use alloc::borrow::Cow;

use super::{
    Contexts,
    array::{Array, Run, record},
};
use crate::base::Algebra;

/// The token that marks the end of the input.
pub const END: u32 = 0;

/// Stands where an index is absent.
pub const NONE: u32 = u32::MAX;

/// The grammar as the runtime sees it. Symbols are numbered tokens first, then nonterminals.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Grammar {
    /// The algebra that a parser starts with.
    pub algebra: Algebra,
    /// The number of tokens, [`END`] included.
    pub token_count: u32,
    /// The lowest degree of a rule that some parse uses.
    pub least_degree: f64,
    /// The highest reach of a rule: no parse has a better `min` degree.
    pub best_reach: f64,
    /// Every symbol.
    pub symbols: Array<Symbol>,
    /// Every rule, in the order written, usable or not.
    pub rules: Array<Rule>,
    /// For each rule in turn, an item before each symbol and one after the last.
    pub items: Array<Item>,
    /// The start symbols; the first is the default.
    pub starts: Array<u32>,
    /// What must stand beside the nodes of rules.
    pub contexts: Contexts,
    /// The names and messages.
    pub strings: Cow<'static, str>,
}

record! {
    /// A token or a nonterminal.
    pub struct Symbol {
        /// What trees call it, in [`Grammar::strings`]: for a literal, its text.
        pub name: Run,
        /// The first symbol that trees show in the same way.
        pub kind: u32,
        /// Whether it is a literal token, which a tree shows as bare text.
        pub is_literal: bool,
        /// Whether it is a helper nonterminal, whose children a tree shows in its place.
        pub is_hidden: bool,
    }
}

record! {
    /// A rule.
    pub struct Rule {
        /// The symbol that it derives.
        pub lhs: u32,
        /// Its right side in [`Grammar::items`]. The complete item follows the run.
        pub rhs: Run,
        /// Its degree.
        pub degree: f64,
        /// The degree as a fixed-point logarithm.
        pub cost: u64,
        /// What `%prefer` gives it, or 0.
        pub preference: i32,
        /// The best `min` degree of a whole parse that uses it, with every token taken at 1.
        /// This is the degree of its reduce actions. It is 0 if no parse uses the rule.
        pub reach: f64,
        /// Its message in [`Grammar::strings`], or an empty run.
        pub message: Run,
        /// The rule with the same sides that the tables use in its place, or [`NONE`].
        pub twin: u32,
        /// Whether its node counts when ties go to the smaller tree. Helper nodes do not, unless
        /// a cycle repeats them, where every turn must cost something.
        pub is_counted: bool,
        /// Whether reductions by it could go on for ever without a shift: its left side derives
        /// itself, or it is empty and the grammar has hidden left recursion. Only the
        /// graph-structured stack, which notices a repeat, may reduce by it.
        pub may_loop: bool,
    }
}

record! {
    /// A position in a rule.
    pub struct Item {
        /// The rule.
        pub rule: u32,
        /// The symbol after the dot, or [`NONE`] if the item is complete.
        pub next: u32,
    }
}

impl Grammar {
    /// What trees call `symbol`.
    #[inline]
    pub fn name(&self, symbol: u32) -> &str {
        self.symbols.get(symbol).name.of(&self.strings)
    }

    /// The message that `run` names, if it names one.
    pub fn message(&self, run: Run) -> Option<&str> {
        (run.len > 0).then(|| run.of(&self.strings))
    }

    /// The context of `rule` as written, if it has one and a node can take it.
    pub fn context(&self, rule: u32) -> Option<&str> {
        let twins = (!self.contexts.is_empty()).then(|| self.contexts.twins_of.get(rule))?;
        self.message(self.contexts.twins.run(twins).find(|twin| twin.rule == rule)?.text)
    }

    /// The symbols on the right side of `rule`.
    #[inline]
    pub fn rhs(
        &self,
        rule: u32,
    ) -> impl DoubleEndedIterator<Item = u32> + ExactSizeIterator + Clone {
        self.items.run(self.rules.get(rule).rhs).map(|item| item.next)
    }
}
