//! The public functions of a generated parser.

use std::collections::HashSet;

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Interface, Quoter, allow_lints, evaluator, number};
use crate::typing::{Carrier, Plan};

/// Free functions for the first start symbol; with several, also a type for each that has them.
pub(super) fn items(interface: &Interface, has_scanner: bool, quoter: &dyn Quoter) -> TokenStream {
    let lints = allow_lints();
    let functions =
        |start, owner| EntryPoints { interface, has_scanner, quoter, start, owner }.functions();
    let free = functions(0, quote!());
    let mut items = quote!(#(#lints #free)*);
    if let Some(needs) = interface.plan.as_ref().and_then(|plan| plan.needs.as_ref()) {
        let [tokens, rules] = [&*needs.tokens, &*needs.rules].map(|flags| {
            Literal::byte_string(&flags.iter().map(|&flag| u8::from(flag)).collect::<Vec<_>>())
        });
        items.extend(quote! {
            #lints
            const __FLALR_NEEDS: ::flalr_runtime::value::Needs<'static> =
                ::flalr_runtime::value::Needs { tokens: #tokens, rules: #rules };
        });
    }
    if interface.starts.len() > 1 {
        for (start, name) in type_names(&interface.starts).into_iter().enumerate() {
            let doc = format!(" Parses from the start symbol `{name}`.");
            let (name, methods) = (format_ident!("{name}Parser"), functions(start, quote!(Self::)));
            items.extend(quote! {
                #[doc = #doc]
                #lints
                #[allow(non_camel_case_types)]
                #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
                pub struct #name;

                #lints
                impl #name { #(#methods)* }
            });
        }
    }
    items
}

/// A distinct identifier for each name: its letters and digits.
fn type_names(starts: &[String]) -> Vec<String> {
    let mut taken = HashSet::new();
    let name = |start: &String| {
        let mut name: String =
            start.chars().filter(|&c| unicode_ident::is_xid_continue(c)).collect();
        if !crate::syntax::is_identifier(&name) {
            name.insert_str(0, "Start");
        }
        while !taken.insert(name.clone()) {
            name.push('_');
        }
        name
    };
    starts.iter().map(name).collect()
}

struct EntryPoints<'a> {
    interface: &'a Interface,
    /// Whether the lexer is written as code.
    has_scanner: bool,
    quoter: &'a dyn Quoter,
    start: usize,
    /// What goes before the name of a sibling function.
    owner: TokenStream,
}

impl EntryPoints<'_> {
    fn functions(&self) -> Vec<TokenStream> {
        let start = number(self.start);
        let choose_start = (self.start > 0).then(|| quote!(.start_at(#start)));
        let parser = quote! {
            /// The parser, on which to set the algebra, a threshold or limits.
            pub fn parser() -> ::flalr_runtime::Parser {
                ::flalr_runtime::Parser::from_static(&__FLALR_TABLES) #choose_start
            }
        };
        let mut functions = vec![
            parser,
            self.parse("", quote!(Forest), " Every parse of `text`."),
            self.parse(
                "_best",
                quote!(Tree),
                " The best tree of `text`, without building the rest.",
            ),
        ];
        functions.extend(self.interface.plan.iter().flat_map(|plan| self.value_functions(plan)));
        functions
    }

    /// The parameter that passes the user's tokens, with a comma before it.
    fn tokens_parameter(&self) -> Option<TokenStream> {
        let ty = self.quoter.code(self.interface.external.as_ref()?);
        Some(quote! {
            , tokens: impl ::core::iter::IntoIterator<Item = impl ::flalr_runtime::SpannedToken<#ty>>
        })
    }

    fn parse(&self, suffix: &str, output: TokenStream, doc: &str) -> TokenStream {
        let (name, owner) = (format_ident!("parse{suffix}"), &self.owner);
        let tokens = self.tokens_parameter();
        let call = if tokens.is_some() {
            let method = format_ident!("parse_tokens{suffix}");
            quote!(#method(text, ::core::iter::Iterator::map(tokens.into_iter(), to_token)))
        } else {
            quote!(#name(text))
        };
        quote! {
            #[doc = #doc]
            pub fn #name<'input>(text: &'input ::core::primitive::str #tokens)
                -> ::core::result::Result<::flalr_runtime::#output<'input>, ::flalr_runtime::Rejection>
            {
                #owner parser().#call
            }
        }
    }

    fn value_functions(&self, plan: &Plan) -> Vec<TokenStream> {
        let Self { interface, quoter, owner, .. } = self;
        let (ty, error) = (quoter.code(&plan.starts[self.start].0), interface.error_type(*quoter));
        let result = quote! {
            ::core::result::Result<::flalr_runtime::Graded<#ty>, ::flalr_runtime::ValueError<#error>>
        };
        let (tokens, state) = (self.tokens_parameter(), interface.state_parameter(*quoter));
        let evaluate = if interface.is_eager {
            let given = quote!("", ::core::option::Option::Some(tree));
            let evaluate = self.evaluate_eagerly(plan, given);
            quote!(#evaluate ::core::unreachable!("only a parse gives up"))
        } else {
            self.evaluate(plan)
        };
        let (parse_value, keep_tokens) = if tokens.is_some() {
            let parse_value = quote! {
                let mut own = <::flalr_runtime::value::OwnTokens<_> as ::core::default::Default>::default();
                let tokens = ::core::iter::Iterator::map(tokens.into_iter(), |token| {
                    own.keep(::flalr_runtime::value::to_token(token, __flalr_kind))
                });
                let tree = &#owner parser().parse_tokens_best(text, tokens)?;
                #evaluate
            };
            (parse_value, quote!(let own = ::flalr_runtime::value::OwnTokens::new(tokens);))
        } else {
            let state = state.as_ref().map(|_| quote!(, state));
            let given = quote!(text, ::core::option::Option::None);
            let eagerly = interface.is_eager.then(|| self.evaluate_eagerly(plan, given));
            let tree = self.tree_for_actions(plan);
            (quote!(#eagerly #owner value_of(&#tree? #state)), quote!())
        };
        let mut functions = vec![
            quote! {
                /// Runs the actions on the best tree of `text`.
                pub fn parse_value<'input>(text: &'input ::core::primitive::str #tokens #state) -> #result {
                    #parse_value
                }
            },
            quote! {
                /// Runs the actions on `tree`.
                pub fn value_of<'input>(tree: &::flalr_runtime::Tree<'input> #tokens #state) -> #result {
                    #keep_tokens
                    #evaluate
                }
            },
        ];
        // With tokens or a state, each tree needs its own, which only the caller can make.
        functions.extend((tokens.is_none() && state.is_none()).then(|| {
            quote! {
                /// The value of each tree of `forest`, best first. A tree's actions run when it is asked for.
                pub fn values_of<'forest, 'input>(forest: &'forest ::flalr_runtime::Forest<'input>)
                    -> impl ::core::iter::Iterator<Item = #result> + use<'forest, 'input>
                {
                    ::core::iter::Iterator::map(forest.trees(), |tree| #owner value_of(&tree))
                }
            }
        }));
        functions
    }

    /// A call that parses `text` to the best tree, or to as much of it as the actions need.
    fn tree_for_actions(&self, plan: &Plan) -> TokenStream {
        let owner = &self.owner;
        match plan.needs {
            // Where an eager parse gave up, so would a thin one.
            _ if self.interface.is_eager => quote!(#owner parse_best(text)),
            Some(_) if self.has_scanner => quote! {
                #owner parser().parse_for_actions_by(
                    text, __FLALR_NEEDS, #[inline(always)] |bytes: &[_], at| __flalr_scan(bytes, at)
                )
            },
            Some(_) => quote!(#owner parser().parse_for_actions(text, __FLALR_NEEDS)),
            None => quote!(#owner parse_best(text)),
        }
    }

    /// What takes the value of the start symbol from `stacks`, unless that is its text.
    fn start_value(&self, plan: &Plan) -> Option<TokenStream> {
        let Carrier::Stack(stack) = plan.starts[self.start].1 else { return None };
        let position = number(evaluator::start_stacks(plan).partition_point(|&s| s < stack));
        Some(quote!(::flalr_runtime::value::pop(&mut stacks.#position)))
    }

    /// A statement that returns the function's result for the text or the tree that is `given`,
    /// unless the text needs a tree.
    fn evaluate_eagerly(&self, plan: &Plan, given: TokenStream) -> TokenStream {
        let start = number(self.start);
        let state = self.interface.state.as_ref().map(|_| quote!(, state));
        let (stacks, value) = match self.start_value(plan) {
            Some(value) => (quote!(mut stacks), value),
            None => (quote!(_), quote!(accepted.text)),
        };
        quote! {
            if let ::core::option::Option::Some(outcome) = __flalr_evaluate(#given, #start #state) {
                let (accepted, #stacks) = outcome?;
                let value = #value;
                return ::core::result::Result::Ok(accepted.graded(value));
            }
        }
    }

    /// Statements that turn `tree` into the function's result.
    fn evaluate(&self, plan: &Plan) -> TokenStream {
        let start = number(self.start);
        let own = self.interface.external.as_ref().map(|_| quote!(, own));
        let state = self.interface.state.as_ref().map(|_| quote!(, state));
        let call = quote!(__flalr_evaluate(tree, #start #own #state)?);
        let (statement, value) = match self.start_value(plan) {
            Some(value) => (quote!(let mut stacks = #call;), value),
            None => (quote!(#call;), quote!(tree.root().text())),
        };
        quote! {
            #statement
            ::core::result::Result::Ok(::flalr_runtime::Graded::new(#value, tree))
        }
    }
}
