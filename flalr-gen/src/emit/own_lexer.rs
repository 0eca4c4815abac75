//! What reads the tokens of the user's lexer, for a grammar with `%extern`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Interface, Quoter, allow_lints, number};
use crate::{
    ir::{Id, TokenId},
    syntax::Lexeme,
};

/// The function that takes the value out of a token of this kind.
pub(super) fn value_function(token: TokenId) -> Ident {
    format_ident!("__flalr_token_{}", token.0)
}

pub(super) fn items(interface: &Interface, quoter: &dyn Quoter) -> Option<TokenStream> {
    let (ty, lints) = (quoter.blamed(interface.external.as_ref()?), allow_lints());
    let kinds = interface.external_arms.iter().map(|(token, arm)| {
        let (pattern, kind) = (quoter.blamed(&arm.pattern), number(token.index()));
        quote!(#pattern => ::core::option::Option::Some(#kind),)
    });
    let values = interface.external_arms.iter().filter_map(|(token, arm)| {
        let (name, (value_type, block)) = (value_function(*token), arm.value.as_ref()?);
        let (value_type, block) = (quoter.blamed(value_type), quoter.block(block));
        let pattern = quoter.blamed(without_guard(&arm.pattern));
        Some(quote! {
            #lints
            #[allow(irrefutable_let_patterns, unused_braces, unused_parens, unused_variables)]
            fn #name<'input>(token: #ty) -> ::core::option::Option<#value_type> {
                let (#pattern) = token else { return ::core::option::Option::None };
                let value: #value_type = #block;
                ::core::option::Option::Some(value)
            }
        })
    });
    Some(quote! {
        /// A token of your lexer as `Parser::parse_tokens` takes it.
        #lints
        pub fn to_token<'input>(token: impl ::flalr_runtime::SpannedToken<#ty>) -> ::flalr_runtime::Token {
            ::flalr_runtime::value::to_token(token, __flalr_kind).0
        }

        #lints
        #[allow(unreachable_patterns, unused_variables)]
        fn __flalr_kind<'input>(token: &#ty) -> ::core::option::Option<::core::primitive::u32> {
            match token {
                #(#kinds)*
                _ => ::core::option::Option::None,
            }
        }

        #(#values)*
    })
}

/// The guard has already passed, on a reference; the value is taken by move.
fn without_guard(pattern: &[Lexeme]) -> &[Lexeme] {
    pattern.split(|lexeme| lexeme.text == "if").next().unwrap_or(pattern)
}
