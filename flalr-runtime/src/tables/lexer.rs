//! The lexer's automaton and word list.

use alloc::string::String;

use super::{
    NONE,
    array::{Array, Run, record},
};

/// What turns text into tokens.
///
/// A match has a *meaning*. A meaning below the number of tokens is that token alone, at degree 1.
/// The others are [`Lexer::meanings`], counted from the number of tokens.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lexer {
    /// Whether the input is words, each looked up whole.
    pub is_words: bool,
    /// Whether words are put through [`fold_case`] before they are looked up.
    pub ignores_case: bool,
    /// The lowest degree of a reading.
    pub least_degree: f64,
    /// For each byte, its column in a row of [`Lexer::rows`].
    pub columns: Array<u16>,
    /// A DFA. A state is the index of its row, which holds its meaning (or [`NONE`]), its set in
    /// [`Lexer::loops`], then a step for each class of bytes. The first row is the start.
    pub rows: Array<u32>,
    /// Sets of 256 flags: the bytes that a state can pass over without leaving.
    pub loops: Array<u8>,
    /// The listed words: a hash table on [`word_hash`], probed to the right, with a free slot.
    pub words: Array<Word>,
    /// The meanings that are not a plain token.
    pub meanings: Array<Meaning>,
    /// Each token at degree 1, in order, then the readings of [`Lexer::meanings`].
    pub readings: Array<Reading>,
    /// For each token, the best degree at which text can match it.
    pub best_degrees: Array<f64>,
    /// The patterns that lose to a literal, kept to explain a rejection.
    pub reservations: Array<Reservation>,
}

impl Lexer {
    /// Where a row holds its state's meaning.
    pub const MEANING_COLUMN: u32 = 0;
    /// Where a row holds the index of its set in [`Lexer::loops`].
    pub const LOOP_COLUMN: u32 = 1;
    /// The column of the first class of bytes.
    pub const FIRST_STEP_COLUMN: u32 = 2;

    /// The step that ends a match. No step leads back to the start, whose row this would be.
    pub const DEAD: u32 = 0;
    /// Marks a step to a state that has a set in [`Lexer::loops`].
    pub const LOOPS: u32 = 1 << 30;
    /// Marks a step to a state with no way out. The rest of the step is that state's meaning.
    pub const FINAL: u32 = 1 << 31;

    /// The index in [`Lexer::meanings`] of text that matches nothing.
    pub const UNKNOWN: u32 = 0;
    /// The index in [`Lexer::meanings`] of text that is skipped at degree 1.
    pub const BLANK: u32 = 1;

    /// The step from `state` on `byte`.
    #[inline(always)]
    pub fn step(&self, state: u32, byte: u8) -> u32 {
        self.rows.get(state + u32::from(self.columns.get(byte.into())))
    }

    /// The meaning of the whole of `word` by the DFA, or [`NONE`].
    pub fn match_whole(&self, word: &str) -> u32 {
        let mut state = 0;
        for (index, byte) in word.bytes().enumerate() {
            match self.step(state, byte) {
                Self::DEAD => return NONE,
                step if step & Self::FINAL == 0 => state = step & !Self::LOOPS,
                step if index + 1 == word.len() => return step & !Self::FINAL,
                _ => return NONE,
            }
        }
        self.rows.get(state + Self::MEANING_COLUMN)
    }

    /// The meaning of a listed word, whose case is already folded, or [`NONE`].
    pub fn look_up(&self, word: &str, strings: &str) -> u32 {
        let len = self.words.len();
        if len == 0 {
            return NONE;
        }
        let mut slot = Word::home(word, len);
        loop {
            let entry = self.words.get(slot);
            if entry.meaning == NONE
                || entry.text.len as usize == word.len() && entry.text.of(strings) == word
            {
                return entry.meaning;
            }
            slot = if slot + 1 == len { 0 } else { slot + 1 };
        }
    }
}

record! {
    /// A slot of the word list.
    pub struct Word {
        /// The word, in the grammar's strings.
        pub text: Run,
        /// Its meaning, or [`NONE`] in a free slot.
        pub meaning: u32,
    }
}

impl Word {
    /// Where the search for `word` starts in a table of `len` slots.
    pub fn home(word: &str, len: u32) -> u32 {
        ((u64::from(word_hash(word)) * u64::from(len)) >> 32) as u32
    }
}

record! {
    /// What a match stands for.
    pub struct Meaning {
        /// Its entries in [`Lexer::readings`], in the order of their tokens.
        pub readings: Run,
        /// Whether the match is dropped. It then has a reading only if its degree is below 1.
        pub is_skipped: bool,
    }
}

record! {
    /// A token that a match may be, and how well.
    pub struct Reading {
        /// The token.
        pub token: u32,
        /// The degree.
        pub degree: f64,
        /// The degree as a fixed-point logarithm.
        pub cost: u64,
        /// Its message in the grammar's strings, or an empty run.
        pub message: Run,
    }
}

record! {
    /// A literal that takes its text away from a pattern.
    pub struct Reservation {
        /// The token that has the text.
        pub winner: u32,
        /// The token whose pattern matches it too.
        pub loser: u32,
    }
}

/// A hash that is the same on every platform, and best in its high bits.
pub fn word_hash(word: &str) -> u32 {
    let mix = |hash: u64, byte| (hash.rotate_left(29) ^ u64::from(byte)).wrapping_mul(GOLDEN_RATIO);
    (word.bytes().fold(GOLDEN_RATIO, mix) >> 32) as u32
}

const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;

/// Replaces `folded` with the form of `word` that all its cases share.
pub fn fold_case(word: &str, folded: &mut String) {
    folded.clear();
    if word.is_ascii() {
        folded.push_str(word);
        folded.make_ascii_lowercase();
    } else {
        let lower = word.chars().flat_map(char::to_lowercase);
        folded.extend(lower.map(|letter| if letter == 'ς' { 'σ' } else { letter }));
    }
}
