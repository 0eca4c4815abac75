//! What the tests in `tests/all` share.

pub mod files;
pub mod oracle;
