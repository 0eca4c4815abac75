//! The static data that the generator writes and the driver reads.
//!
//! Every array is a little-endian byte string, read in place. rustc compiles one long byte string
//! far faster than a million integer literals, and nothing is decoded at start-up.

mod array;
mod automaton;
mod grammar;

pub use array::{Array, Record, Run};
pub use automaton::{Automaton, Exception, Reduction, State};
pub use grammar::{END, Grammar, Item, NONE, Rule, Symbol};
