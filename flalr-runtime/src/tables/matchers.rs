//! The spellings that no DFA can match, as programs for a backtracking machine.

use alloc::vec::Vec;

use super::{
    Link, Record,
    array::{Array, Run, record},
};

/// The programs of the patterns that look around or refer back, and of `nested(…)`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Matchers {
    /// One for each such spelling.
    pub list: Array<Matcher>,
    /// For each matcher, 32 bytes with a bit for each byte that its matches can start with.
    pub first_bytes: Array<u8>,
    /// All the programs.
    pub code: Array<Instruction>,
    /// The sets of characters that instructions name.
    pub classes: Array<Class>,
    /// The members of the classes beyond ASCII, in order.
    pub ranges: Array<CharRange>,
    /// The machine, if there is any matcher.
    pub machine: Option<Link>,
}

impl Matchers {
    /// Whether a match of the matcher `index` can start with `byte`.
    #[inline]
    pub fn may_start(&self, index: u32, byte: u8) -> bool {
        self.first_bytes.get(index * 32 + u32::from(byte / 8)) >> (byte % 8) & 1 == 1
    }

    /// Whether `character` is a member of `class`.
    #[inline]
    pub fn contains(&self, class: Class, character: char) -> bool {
        let code = u32::from(character);
        if character.is_ascii() {
            return (if code < 64 { class.low } else { class.high }) >> (code % 64) & 1 == 1;
        }
        let mut within = class.ranges.indices();
        while !within.is_empty() {
            let middle = within.start.midpoint(within.end);
            match self.ranges.get(middle) {
                range if code < range.first => within.end = middle,
                range if code > range.last => within.start = middle + 1,
                _ => return true,
            }
        }
        false
    }
}

record! {
    /// One spelling's program.
    pub struct Matcher {
        /// Its first instruction.
        pub entry: u32,
        /// How many slots it keeps positions and counts in.
        pub slot_count: u32,
        /// Under the longest-match lexer, the meaning of text that nothing else matches.
        pub meaning: u32,
    }
}

record! {
    /// A set of characters.
    pub struct Class {
        /// A bit for each of the first 64.
        pub low: u64,
        /// A bit for each of the next 64.
        pub high: u64,
        /// The others, in [`Matchers::ranges`].
        pub ranges: Run,
    }
}

record! {
    /// Consecutive characters.
    pub struct CharRange {
        /// The code of the first.
        pub first: u32,
        /// The code of the last.
        pub last: u32,
    }
}

record! {
    /// A step of a program. Its [`Op`] says which fields count.
    pub struct Instruction {
        /// What to do.
        pub op: Op,
        /// A class or a slot.
        pub subject: u32,
        /// Where to jump.
        pub target: u32,
        /// The fewest characters.
        pub min: u32,
        /// The most, or [`NONE`](super::NONE).
        pub max: u32,
    }
}

macro_rules! ops {
    ($($(#[$meta:meta])* $name:ident,)*) => {
        /// What an instruction does. One that fails sends the machine back to its latest choice.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub enum Op { $($(#[$meta])* $name,)* }

        impl Record for Op {
            const SIZE: usize = 1;
            #[inline(always)]
            fn read(bytes: &[u8]) -> Self {
                // An array to index would be built on the stack for each instruction.
                match bytes[0] {
                    $(code if code == Self::$name as u8 => Self::$name,)*
                    _ => unreachable!("the generator writes only these"),
                }
            }
            fn write(self, bytes: &mut Vec<u8>) {
                bytes.push(self as u8);
            }
        }
    };
}

ops! {
    /// Ends the match.
    #[default]
    Accept,
    /// Takes `min` to `max` members of the class, the most first.
    Take,
    /// The same, the fewest first.
    TakeLazily,
    /// Goes back over `min` to `max` characters, the fewest first.
    Retreat,
    /// Wants a member of the class next.
    Before,
    /// Wants anything else next, or the end of the text.
    NotBefore,
    /// Wants a member of the class just behind.
    After,
    /// Wants anything else just behind, or the start of the text.
    NotAfter,
    /// Goes to `target`.
    Jump,
    /// Goes on, and if that fails goes to `target`.
    Fork,
    /// Goes to `target`, and if that fails goes on.
    ForkLazily,
    /// Puts the position in the slot.
    Save,
    /// Goes to `target` if the position is the one in the slot.
    JumpIfUnmoved,
    /// Takes the text between the positions in the slot and the next.
    Again,
    /// The same, in any case.
    AgainInAnyCase,
    /// Notes how things stand, in the slot and the next two.
    Mark,
    /// Drops the choices that were made since the mark.
    Cut,
    /// Wants the position to be the mark's.
    AtMark,
    /// Ends a look-around that holds, and returns to its mark.
    Confirm,
    /// Ends a look-around that does not hold.
    Refute,
    /// Counts an opener.
    Open,
    /// Counts a closer, and goes to `target` if it balances the first opener.
    Close,
}
