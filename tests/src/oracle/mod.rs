//! A brute-force parser to hold the real ones to. It uses no other crate of this project.
//!
//! It works from the definitions: find every phrase of the input, list every way to make each from
//! smaller ones, and count or build trees from that. Degrees are tenths, so arithmetic is exact.

mod chart;
mod contexts;
mod degree;
mod grammar;
mod lattice;
mod parses;
pub mod preference;
mod prefix;
pub mod random;
pub mod splits;
mod tree;

pub use chart::{Chart, Phrase, Step};
pub use contexts::ContextGrammar;
pub use degree::{Algebra, Degree, Product};
pub use grammar::{Form, Grammar, Rule, Symbol, Token};
pub use lattice::{Edge, Lattice};
pub use parses::Parses;
pub use prefix::Prefix;
pub use tree::Tree;
