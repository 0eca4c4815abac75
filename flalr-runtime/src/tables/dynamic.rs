//! The tables of `%lexer dynamic`, which matches each spelling on its own.

use core::ops::{Range, RangeInclusive};

use super::{
    Dfa, Link, Record,
    array::{Array, Run, record},
};

/// What finds the tokens that the parser can take. It is empty under `%lexer longest`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DynamicLexer {
    /// Every spelling, those of one token together and in the order written.
    pub spellings: Array<Spelling>,
    /// The spellings that are exact text.
    pub literals: Trie,
    /// The other spellings.
    pub patterns: Array<Pattern>,
    /// For each byte, the entries of `starters` that name the patterns which can start with it.
    pub patterns_by_byte: Array<Run>,
    /// Indices into `patterns`.
    pub starters: Array<u32>,
    /// The DFAs of the patterns, one after another.
    pub dfas: Dfa,
    /// What is known of each token.
    pub tokens: Array<TokenTraits>,
    /// Whether any token is written with `~`.
    pub has_tight_tokens: bool,
    /// Sets of bytes, a bit each. A set is named by the index of its first entry.
    pub byte_sets: Array<u8>,
    /// The token that `%keywords` names, or [`NONE`](super::NONE).
    pub name: u32,
    /// The set of the bytes that can stand in a name after its first.
    pub name_bytes: u32,
    /// The literals that a name can be a typo of, shortest first.
    pub typo_targets: Array<TypoTarget>,
    /// The tokens for the end of a line, an indent and a dedent, if there is an `%indentation`.
    pub layout_tokens: Array<u32>,
    /// Under `%indentation`, what each token adds to the depth of brackets, as an `i8`.
    pub brackets: Array<u8>,
    /// For each state of the parser, how its next token is looked for.
    pub modes: Array<Modes>,
    /// The mode that serves every state when only degree 1 is on, and then the one when more is on.
    /// The list ends where there is none.
    pub common_modes: Array<u8>,
    /// The code that parses with these tables: [`splits::DRIVER`](crate::driver::splits::DRIVER).
    pub driver: Option<Link>,
    /// The code that settles on one split: [`splits::SPLITTER`](crate::driver::splits::SPLITTER).
    pub splitter: Option<Link>,
    /// The code that ranks splits: [`RANKER`](crate::forest::token_ends::RANKER).
    pub ranker: Option<Link>,
    /// The code that grades a typo: [`TYPOS`](crate::source::TYPOS).
    pub typos: Option<Link>,
}

impl DynamicLexer {
    /// Under `%indentation`, what the quick DFA has in place of [`Lexer::BLANK`](super::Lexer::BLANK)
    /// for skipped text with a line break in it.
    pub const LINE_BREAK: u32 = 2;

    /// Whether the set of bytes named `set` has `byte`.
    #[inline]
    pub fn has_byte(&self, set: u32, byte: u8) -> bool {
        self.byte_sets.get(set + u32::from(byte / 8)) >> (byte % 8) & 1 != 0
    }

    /// `token` without any `~`.
    pub fn loose(&self, token: u32) -> u32 {
        if self.has_tight_tokens { self.tokens.get(token).loose } else { token }
    }

    /// `~token`, if the grammar has it.
    pub fn tight(&self, token: u32) -> Option<u32> {
        self.has_tight_tokens.then(|| self.tokens.get(token).tight).filter(|&it| it != super::NONE)
    }

    /// What `token` adds to the depth of brackets.
    #[inline]
    pub fn bracket_change(&self, token: u32) -> i32 {
        self.brackets.bytes().get(token as usize).map_or(0, |change| change.cast_signed().into())
    }

    /// The entries of `typo_targets` that have one of `lengths`.
    pub fn typo_targets_within(&self, lengths: RangeInclusive<usize>) -> Range<u32> {
        let (records, _) = self.typo_targets.bytes().as_chunks::<{ TypoTarget::SIZE }>();
        let count_under =
            |len| records.partition_point(|it| (TypoTarget::read(it).len as usize) < len);
        count_under(*lengths.start()) as u32..count_under(lengths.end() + 1) as u32
    }
}

record! {
    /// One way to write a token, or something to skip.
    pub struct Spelling {
        /// The token, which is never a tight one; for a skip, [`END`](super::END).
        pub token: u32,
        /// A match as that token, in [`Lexer::readings`](super::Lexer::readings).
        pub reading: u32,
        /// A match as its tight token, if it has one.
        pub tight_reading: u32,
        /// Whether it is a literal whose text is no name.
        pub is_reserved: bool,
    }
}

record! {
    /// A spelling that is not exact text.
    pub struct Pattern {
        /// Its entry in [`DynamicLexer::spellings`].
        pub spelling: u32,
        /// Where its own part of [`Dfa::classes`] starts.
        pub classes: u32,
        /// The same for [`Dfa::rows`]. Its states count from there.
        pub rows: u32,
        /// The same for [`Dfa::loops`], in loops.
        pub loops: u32,
        /// The matcher that runs in place of a DFA, or [`NONE`](super::NONE).
        pub matcher: u32,
    }
}

record! {
    /// What the dynamic lexer knows of a token. A *tight* token is one written with `~`.
    pub struct TokenTraits {
        /// The token `~X` for this token `X`, or [`NONE`](super::NONE).
        pub tight: u32,
        /// The token itself, without any `~`.
        pub loose: u32,
        /// The set of the bytes that some sentence can have directly after it. For the end marker,
        /// those that a skip can start with.
        pub next_bytes: u32,
        /// Whether some sentence has a tight token after it.
        pub precedes_tight: bool,
        /// Whether its match says little out of context, as that of free text does.
        pub is_catch_all: bool,
        /// The highest reach of a rule that has it.
        pub reach: f64,
    }
}

record! {
    /// A literal that a name can be a typo of.
    pub struct TypoTarget {
        /// Its entry in [`DynamicLexer::spellings`].
        pub spelling: u32,
        /// Its text in the grammar's strings, folded if case is ignored.
        pub text: Run,
        /// The number of its characters.
        pub len: u32,
        /// Its [`letter_set`](super::letter_set).
        pub letters: u64,
    }
}

record! {
    /// How the token after a state is looked for. A *mode* is a start of the lexer's own
    /// [`Dfa`], from which it finds a token only where every rival is sure to fail.
    pub struct Modes {
        /// The mode directly after a token, when only degree 1 is on.
        pub strict: u8,
        /// The same after skipped text, where no tight token can stand.
        pub strict_after_gap: u8,
        /// The mode directly after a token, when more is on.
        pub lenient: u8,
        /// The same after skipped text.
        pub lenient_after_gap: u8,
        /// Whether the state can take anything but tight tokens.
        pub takes_gap: bool,
        /// Whether it can take a tight token.
        pub takes_tight: bool,
    }
}

impl Modes {
    /// The mode that finds only skips of degree 1.
    pub const SKIPS: u8 = 1;
}

/// Exact texts by their bytes. The root is node 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trie {
    /// Where each node's entries start in the other arrays, and at last where those end.
    pub nodes: Array<TrieNode>,
    /// The byte of each edge. A node's edges are in their order.
    pub bytes: Array<u8>,
    /// The node that each edge leads to.
    pub targets: Array<u32>,
    /// The spellings that end at each node.
    pub spellings: Array<u32>,
}

record! {
    /// Where a node's entries start.
    pub struct TrieNode {
        /// Its first edge.
        pub edges: u32,
        /// Its first spelling.
        pub spellings: u32,
    }
}

impl Trie {
    /// The edge for a run of white space between two words of a phrase. No UTF-8 has this byte.
    pub const BLANKS: u8 = 0xFF;
    /// The same for a run without line breaks.
    pub const BLANKS_IN_LINE: u8 = 0xFE;

    /// Calls `found` with the spelling and the length of each text that `bytes` starts with.
    #[inline]
    pub fn for_each_prefix(&self, bytes: &[u8], mut found: impl FnMut(u32, usize)) {
        let mut fork = self.follow(0, bytes, 0, &mut found);
        while let Some((node, position)) = fork {
            fork = self.follow(node, bytes, position, &mut found);
        }
    }

    /// Follows `bytes` exactly, and returns the node and position that a run of blanks leads to.
    /// There is at most one, since a text with an exact blank is no phrase.
    #[inline]
    fn follow(
        &self,
        mut node: u32,
        bytes: &[u8],
        mut position: usize,
        found: &mut impl FnMut(u32, usize),
    ) -> Option<(u32, usize)> {
        let mut fork = None;
        loop {
            let (first, end) = (self.nodes.get(node), self.nodes.get(node + 1));
            (first.spellings..end.spellings).for_each(|at| found(self.spellings.get(at), position));
            let edges = &self.bytes.bytes()[first.edges as usize..end.edges as usize];
            if let Some(&kind @ Self::BLANKS_IN_LINE..) = edges.last()
                && let len @ 1.. = blanks_len(&bytes[position..], kind == Self::BLANKS)
            {
                fork = Some((self.targets.get(end.edges - 1), position + len));
            }
            let Some(Ok(edge)) = bytes.get(position).map(|byte| edges.binary_search(byte)) else {
                return fork;
            };
            (node, position) = (self.targets.get(first.edges + edge as u32), position + 1);
        }
    }
}

/// How many bytes of white space `bytes` starts with.
fn blanks_len(bytes: &[u8], takes_line_breaks: bool) -> usize {
    let blank_at = |at: usize| {
        let next =
            bytes[at..bytes.len().min(at + 3)].utf8_chunks().next()?.valid().chars().next()?;
        (next.is_whitespace() && (takes_line_breaks || !matches!(next, '\n' | '\r')))
            .then_some(next)
    };
    let mut len = 0;
    while let Some(blank) = blank_at(len) {
        len += blank.len_utf8();
    }
    len
}
