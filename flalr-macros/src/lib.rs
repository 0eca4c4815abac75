//! [`grammar!`] makes a fuzzy LALR parser of a grammar that is written in Rust source.

use std::{env, path::PathBuf};

use proc_macro::{Span, TokenStream};

/// Expands to a parser: the same items that `flalr_gen::Builder` makes of a grammar file.
///
/// ```
/// mod sum {
///     flalr_macros::grammar! {
///         %token Number = r"[0-9]+";
///         %left "+";
///         Sum: u64
///             -> l:Sum "+" r:Sum                    => { l + r }
///              | l:Sum "+" [0.5, "nothing to add"]  => { l }
///              | n:Number                           =>? { Ok(n.parse()?) };
///     }
/// }
///
/// let graded = sum::parse_value("1 + 2 +")?;
/// assert_eq!((graded.value, graded.degree), (3, 0.5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// The crate must also depend on `flalr-runtime`. The path of an `%import` or a `%lexicon` starts
/// from the folder of the Rust file or, if there is no such file there, from that of `Cargo.toml`.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    let beside = Span::call_site().local_file().and_then(|file| Some(file.parent()?.to_owned()));
    let package = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
    let folders: Vec<_> = beside.into_iter().chain(package).collect();
    flalr_gen::emit::in_macro::expand(input.into(), &folders).into()
}
