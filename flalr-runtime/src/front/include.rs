//! What brings generated code into a crate.

/// Includes the parser that `flalr_gen::Builder` made of the grammar file with this name, given
/// without its folder or extension.
///
/// ```ignore
/// mod calc {
///     flalr_runtime::include_grammar!("calc"); // build.rs was given "src/calc.flalr"
/// }
/// ```
///
/// The grammar's types and actions see the names that are in scope here.
#[macro_export]
macro_rules! include_grammar {
    ($name:literal $(,)?) => {
        ::core::include!(::core::concat!(
            ::core::env!(
                "OUT_DIR",
                "`include_grammar!` needs a build.rs that runs `flalr_gen::Builder`"
            ),
            "/",
            $name,
            ".flalr.rs"
        ));
    };
}

/// The version of the tables and of all else that generated code relies on. Raise it here and in
/// `check_format!` with any change to those.
pub const FORMAT: u32 = 3;

/// Refuses code of another format. A macro fails before type checking, whose errors would mislead.
#[doc(hidden)]
#[macro_export]
macro_rules! check_format {
    (3) => {};
    ($other:literal) => {
        ::core::compile_error!(::core::concat!(
            "this parser was generated for table format ",
            $other,
            ", which this flalr-runtime does not read: \
             use the same version of every flalr crate, and generate the parser again"
        ));
    };
}
