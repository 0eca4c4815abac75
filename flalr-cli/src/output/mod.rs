//! Results go to an [`Output`], and everything else to standard error.

mod destination;
pub mod json;
mod messages;

pub use destination::{Output, OutputArgs};
pub use messages::{Printable, error, grammar_error, note, warn, warning};
