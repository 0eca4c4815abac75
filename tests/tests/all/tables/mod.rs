//! The automaton, its packed form, and the reports on it.

mod analysis;
mod methods;
mod random;
mod textbook;
