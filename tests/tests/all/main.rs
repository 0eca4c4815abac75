//! The end-to-end, snapshot and property tests: one binary, so that they link once.

mod grammars;
mod oracle;
mod tables;
