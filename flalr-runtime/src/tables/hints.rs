//! What only recovery and messages read.

use super::{
    Link, Model, Record,
    array::{Array, Run, record},
};

/// What the generator knows that helps to guess a fix, and to say what is wrong.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Hints {
    /// The token `!`, or [`END`](super::END) if no rule has it.
    pub error_token: u32,
    /// What each token is for.
    pub usages: Array<Usage>,
    /// What `%insert` and `%delete` say.
    pub degrees: Array<TokenDegree>,
    /// What `%describe` says.
    pub descriptions: Array<Description>,
    /// What is usual, if there is a model.
    pub model: Model,
    /// The code that finds the phrases which a rejection expected, if any has a description.
    pub describer: Option<Link>,
}

impl Hints {
    /// The description of `symbol`, in the grammar's strings.
    pub fn description(&self, symbol: u32) -> Option<Run> {
        self.descriptions.iter().find(|it| it.symbol == symbol).map(|it| it.text)
    }

    /// Whether `token` is `!`.
    #[inline]
    pub fn is_error(&self, token: u32) -> bool {
        token == self.error_token && token != super::END
    }
}

/// The part that a token plays in its rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// It has many texts, as a name or a number has.
    #[default]
    Content,
    /// Any other literal, such as an operator.
    Operator,
    /// An opening bracket.
    Opener,
    /// It follows another literal of its rule, as `then` does.
    Sequel,
    /// It ends a phrase that another token began.
    Closer,
    /// It stands between the items of a list.
    Separator,
}

impl Record for Role {
    const SIZE: usize = 1;

    #[inline]
    fn read(bytes: &[u8]) -> Self {
        use Role::*;
        [Content, Operator, Opener, Sequel, Closer, Separator][usize::from(bytes[0])]
    }

    fn write(self, bytes: &mut alloc::vec::Vec<u8>) {
        bytes.push(self as u8);
    }
}

record! {
    /// How the rules use a token.
    pub struct Usage {
        /// Its part.
        pub role: Role,
        /// Whether a phrase that trees show can start with it.
        pub starts_phrase: bool,
    }
}

record! {
    /// The degree of inserting or deleting one token.
    pub struct TokenDegree {
        /// The token.
        pub token: u32,
        /// Whether the edit is an insertion.
        pub is_insertion: bool,
        /// Its degree.
        pub degree: f64,
    }
}

record! {
    /// What messages call a symbol.
    pub struct Description {
        /// The symbol.
        pub symbol: u32,
        /// The words, in the grammar's strings.
        pub text: Run,
    }
}
