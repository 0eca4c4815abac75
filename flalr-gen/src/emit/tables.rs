//! The tables as a constant expression.

use flalr_runtime::tables::{
    Array, Automaton, Contexts, Dfa, DynamicLexer, FastCells, Grammar, Hints, Lexer, Link,
    Matchers, Model, Prefixes, Record, Tables, Trie,
};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::Quoter;

/// A value that can be written as Rust, where `tables` names the runtime's module of that name.
trait Constant {
    fn tokens(&self, quoter: &dyn Quoter) -> TokenStream;
}

/// Writes a struct field by field. The pattern is exhaustive, so a new field cannot be forgotten.
macro_rules! constant_structs {
    ($($name:ident { $($field:ident),* $(; $link:ident = $($path:ident)::+)* })*) => {$(
        impl Constant for $name {
            fn tokens(&self, quoter: &dyn Quoter) -> TokenStream {
                let $name { $($field,)* $($link,)* } = self;
                let fields = [$({
                    let value = $field.tokens(quoter);
                    quote!($field: #value)
                },)* $({
                    let value = link($link, quote!($($path)::+));
                    quote!($link: #value)
                },)*];
                quote!(tables::$name { #(#fields),* })
            }
        }
    )*};
}

constant_structs! {
    Tables { grammar, automaton, lexer, fast, hints; general = driver::entry::LINK; totaller = forest::sum::LINK; grader = tree::GRADER }
    Grammar {
        algebra, token_count, least_degree, best_reach, symbols, rules, items, starts, contexts,
        strings
    }
    Contexts { twins_of, twins, left, right; enforcer = contexts::LINK }
    Prefixes { extensions_of, extensions }
    Automaton {
        states, entries, token_sets, usual_targets, exceptions, reductions, is_pruned, recipe
    }
    Lexer {
        is_words, has_phrases, ignores_case, least_degree, dfa, matchers, dynamic, words, meanings,
        readings, best_degrees, reservations, samples
    }
    Matchers { list, first_bytes, code, classes, ranges; machine = tokens::matchers::LINK }
    DynamicLexer {
        spellings, literals, patterns, patterns_by_byte, starters, dfas, tokens, has_tight_tokens,
        byte_sets, name, name_bytes, typo_targets, layout_tokens, brackets, modes, common_modes;
        driver = driver::splits::DRIVER; splitter = driver::splits::SPLITTER;
        ranker = forest::token_ends::RANKER; typos = source::TYPOS
    }
    Hints { error_token, usages, degrees, descriptions, model; describer = recovery::LINK }
    Model { entries, histories, start }
    Trie { nodes, bytes, targets, spellings }
    Dfa { starts, keywords, classes, rows, loops }
    FastCells { cells, targets }
}

impl<T: Record> Constant for Array<T> {
    fn tokens(&self, quoter: &dyn Quoter) -> TokenStream {
        let bytes = quoter.bytes(self.bytes());
        quote!(tables::Array::new(#bytes))
    }
}

impl Constant for std::borrow::Cow<'static, str> {
    fn tokens(&self, quoter: &dyn Quoter) -> TokenStream {
        let string = quoter.string(self);
        quote!(tables::Cow::Borrowed(#string))
    }
}

impl Constant for flalr_runtime::Algebra {
    fn tokens(&self, _: &dyn Quoter) -> TokenStream {
        let variant = format_ident!("{}", format!("{self:?}"));
        quote!(::flalr_runtime::Algebra::#variant)
    }
}

/// The field that holds the runtime's link at `path`, if the grammar needs that code.
fn link(link: &Option<Link>, path: TokenStream) -> TokenStream {
    match link {
        Some(_) => quote!(::core::option::Option::Some(::flalr_runtime::#path)),
        None => quote!(::core::option::Option::None),
    }
}

impl Constant for bool {
    fn tokens(&self, _: &dyn Quoter) -> TokenStream {
        quote!(#self)
    }
}

impl Constant for u32 {
    fn tokens(&self, _: &dyn Quoter) -> TokenStream {
        let number = Literal::u32_unsuffixed(*self);
        quote!(#number)
    }
}

impl Constant for f64 {
    fn tokens(&self, _: &dyn Quoter) -> TokenStream {
        let number = Literal::f64_unsuffixed(*self);
        quote!(#number)
    }
}

/// An expression of type `Tables` that a `static` can hold.
pub(super) fn expression(tables: &Tables, quoter: &dyn Quoter) -> TokenStream {
    let value = tables.tokens(quoter);
    quote!({
        use ::flalr_runtime::tables;
        #value
    })
}
