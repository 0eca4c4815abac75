//! The end-to-end, snapshot and property tests: one binary, so that they link once.

mod oracle;
mod tables;
