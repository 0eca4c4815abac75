//! Readable reports on flalr grammars: item sets, tables and explained conflicts.
//!
//! [`Tables`] displays as stable text, so one line pins a grammar's automaton in a test:
//! `insta::assert_snapshot!(Tables::load("src/calc.flalr")?)` for a file, or
//! `insta::assert_snapshot!(Tables::from_parser(&calc::parser()))` for a `grammar!`.
//!
//! ```
//! use flalr_gen::Grammar;
//! use flalr_report::Tables;
//!
//! let tables = Tables::new(&Grammar::from_text(r#"E -> E "+" E | "n";"#)?)?;
//! assert_eq!((tables.states(), tables.shift_reduce(), tables.reduce_reduce()), (5, 1, 0));
//! assert!(tables.to_string().contains(r#"E -> E "+" • E"#));
//! # Ok::<(), flalr_gen::Error>(())
//! ```

mod actions;
mod comparison;
mod conflicts;
mod decimal;
mod escape;
mod item_sets;
mod names;
mod page;
mod picture;
mod state_graph;
mod tables;
mod text;

pub use comparison::{Comparison, Size};
pub use conflicts::{Conflicts, Limits};
pub use picture::{forest_svg, tree_svg};
pub use tables::Tables;

/// What the renderers of this crate and the command line draw from.
#[doc(hidden)]
pub mod model {
    pub use crate::{
        actions::{Actions, Shift},
        comparison::Merges,
        conflicts::{Cause, Choice, ChoiceItem, Conflict, Example, ExampleTree},
        decimal::Decimal,
        escape::is_unprintable,
        item_sets::{Item, ItemSets},
        names::Names,
        picture::{Picture, TooLarge},
    };
}
