//! Tests of the `flalr` command as a user runs it: one binary, so that they link once.

mod behaviour;
mod builtin_english;
mod check;
mod contexts;
mod encodings;
mod engines;
mod generate;
mod interface;
mod learn;
mod lines;
mod manual;
mod mend_json;
mod parse_json;
mod parse_text;
mod pictures;
mod play;
mod recovery;
mod shared_json;
mod support;
mod tables;
mod tokens;
mod transform;
mod weights;
mod wrong_input;
