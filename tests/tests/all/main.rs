//! The end-to-end, snapshot and property tests: one binary, so that they link once.

mod contexts;
mod driver;
mod dynamic;
mod engines;
mod extremes;
mod grammars;
mod interface;
mod known_answers;
mod languages;
mod layers;
mod learning;
mod lenient_json;
mod lexer;
mod oracle;
mod page;
mod patterns;
mod plain_driver;
mod preference;
mod pruned_tables;
mod recovery;
mod runtime;
mod shared_corpora;
mod splits;
mod tables;
mod weights;
mod worked_example;
