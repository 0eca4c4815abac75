//! `%lexer dynamic` against the oracle, which finds every split by brute force.

mod long_texts;
mod random;
mod reference;
mod ties;
