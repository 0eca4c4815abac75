//! Tests of generated code, and of the code in the manual.

#![forbid(unsafe_code)]

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/tutorial.md")]
struct Tutorial;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/grammar.md")]
struct Reference;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/wrong-input.md")]
struct WrongInput;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/recovery.md")]
struct Recovery;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/engines.md")]
struct Engines;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/limits.md")]
struct Limits;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/lexing.md")]
struct Lexing;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/commands.md")]
struct Commands;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/lenient-json.md")]
struct LenientJson;

#[cfg(test)]
mod manual {
    include!(concat!(env!("OUT_DIR"), "/manual.rs"));
}

#[cfg(test)]
mod contexts;
#[cfg(test)]
mod dynamic;
#[cfg(test)]
mod eager;
#[cfg(test)]
mod own_lexer;
#[cfg(test)]
mod patterns;
#[cfg(test)]
mod precedence;
#[cfg(test)]
mod recovery;
#[cfg(test)]
mod scope;
#[cfg(test)]
mod stored;
#[cfg(test)]
mod thin_trees;
#[cfg(test)]
mod values;
