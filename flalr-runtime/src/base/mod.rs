//! Degrees, limits, typed indices and small containers, which know nothing of grammars.

mod algebra;
mod best_first;
pub mod cost;
pub(crate) mod diagnostic;
mod edit_degrees;
mod grade;
mod groups;
mod index;
pub(crate) mod key_map;
mod limits;
pub(crate) mod quoted;
pub mod real;
mod settings;
mod token;

pub use algebra::Algebra;
pub use best_first::{add_lengths, best_derivations};
pub use diagnostic::Diagnostic;
pub use edit_degrees::{EditDegrees, EditKind};
pub use grade::{Grade, Grades};
pub use groups::Groups;
pub(crate) use index::ids;
pub use index::{Id, IdVec};
pub use limits::{Limit, Limits};
pub use settings::Settings;
pub use token::{Token, TokenKind};
