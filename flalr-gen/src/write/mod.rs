//! A grammar as text again.

mod flalr;
mod yacc;

pub use flalr::flalr;
pub(crate) use flalr::{name, pattern};
pub use yacc::yacc;
