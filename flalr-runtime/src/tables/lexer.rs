//! The lexer's automaton and word list.

use alloc::string::String;

use super::{
    Dfa, DynamicLexer, Matchers, NONE,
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
    /// Whether some listed word has a space. Each start of it up to a space is then listed too.
    pub has_phrases: bool,
    /// Whether words are put through [`fold_case`] before they are looked up.
    pub ignores_case: bool,
    /// The lowest degree of a reading.
    pub least_degree: f64,
    /// What matches patterns, and in text input literals too.
    pub dfa: Dfa,
    /// The spellings that the DFA cannot match.
    pub matchers: Matchers,
    /// What takes the place of the longest match under `%lexer dynamic`.
    pub dynamic: DynamicLexer,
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
    /// For each token, some text that matches it best; for the end marker, a blank.
    pub samples: Array<Sample>,
}

impl Lexer {
    /// Whether the grammar chooses how text is split.
    #[inline]
    pub fn is_dynamic(&self) -> bool {
        self.dynamic.driver.is_some()
    }

    /// The index in [`Lexer::meanings`] of text that matches nothing.
    pub const UNKNOWN: u32 = 0;
    /// The index in [`Lexer::meanings`] of text that is skipped at degree 1.
    pub const BLANK: u32 = 1;

    /// The meaning of `word` in word input, or [`NONE`]. `folded` is room to work in.
    #[inline]
    pub fn word_meaning(&self, word: &str, strings: &str, folded: &mut String) -> u32 {
        let key = if self.ignores_case {
            fold_case(word, folded);
            folded
        } else {
            word
        };
        match self.look_up(key, strings) {
            NONE => self.dfa.match_whole(word),
            listed => listed,
        }
    }

    /// The tokens that `meaning` offers, in [`Lexer::readings`]: none if it is [`NONE`] or skipped.
    pub fn readings_of(&self, meaning: u32, token_count: u32) -> Run {
        let Some(index) = meaning.checked_sub(token_count) else {
            return Run { start: meaning, len: 1 };
        };
        let meaning = self.meanings.get(if meaning == NONE { Self::UNKNOWN } else { index });
        if meaning.is_skipped { Run::default() } else { meaning.readings }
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
        /// Whether a literal keeps the text from the matchers. Without matchers it is never set.
        pub is_reserved: bool,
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
        /// Whether the match is a slip for a listed word, which stands in place of the message.
        pub is_typo: bool,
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

record! {
    /// Text that the lexer reads as a given token.
    pub struct Sample {
        /// The text, in the grammar's strings; empty if no text is that token.
        pub text: Run,
        /// The degree of that reading, or 0.
        pub degree: f64,
    }
}

/// A hash that is the same on every platform, and best in its high bits.
pub fn word_hash(word: &str) -> u32 {
    let mix = |hash: u64, byte| (hash.rotate_left(29) ^ u64::from(byte)).wrapping_mul(GOLDEN_RATIO);
    (word.bytes().fold(GOLDEN_RATIO, mix) >> 32) as u32
}

const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;

/// The letters of `word`, a bit each, which tell at a glance that most other words are far from it.
pub fn letter_set(word: &str) -> u64 {
    word.chars().fold(0, |set, letter| set | 1 << (u32::from(letter) % 64))
}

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
