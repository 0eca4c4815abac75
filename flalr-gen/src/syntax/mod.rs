//! The grammar language: from text or a macro's tokens to a syntax tree.
//!
//! Both inputs become one flat list of [`Lexeme`]s, which one parser reads. Rust types and actions
//! stay lexemes to the end: rustc is their judge.

pub mod ast;
mod cursor;
mod directives;
mod lexeme;
mod macro_body;
mod rules;
mod scan;

pub use lexeme::{Code, Gap, Kind, Lexeme};
pub use macro_body::MacroBody;
pub use scan::{is_identifier, scan};

use crate::{Options, diagnostics::Diagnostic};
use cursor::Cursor;

/// Parses one file or macro body, stopping at the first fault.
pub fn parse(lexemes: &[Lexeme], options: &Options) -> Result<ast::File, Diagnostic> {
    let mut cursor = Cursor::new(lexemes, options);
    let mut file = ast::File::default();
    while cursor.peek(0).is_some() {
        if cursor.is("%") {
            cursor.directive(&mut file)?;
        } else {
            file.definitions.push(cursor.definition()?);
        }
    }
    Ok(file)
}
