//! For `%eager`: the function that runs the actions as the parser reduces, or else on a given tree.

use flalr_runtime::tables::Tables;
use proc_macro2::TokenStream;
use quote::quote;

use super::{
    Interface, Quoter, allow_lints,
    evaluator::{self, Stacks},
    number,
};
use crate::{ir::Id, typing::Plan};

pub(super) fn function(
    interface: &Interface,
    plan: &Plan,
    tables: &Tables,
    has_scanner: bool,
    quoter: &dyn Quoter,
) -> TokenStream {
    let (lints, error) = (allow_lints(), interface.error_type(quoter));
    let Stacks { declarations, returned_type, returned } =
        Stacks::new(plan, quote!(eager::Values), quoter);
    let state = interface.state_parameter(quoter);
    // Each arm knows its rule, so the stack need not wait for the tables to be read.
    let arms = evaluator::arms(plan, |rule, step| {
        let body = evaluator::body(plan, rule, step, state.is_some());
        let lhs = number(tables.grammar.rules.get(rule.index() as u32).lhs as usize);
        let frames = number(step.rhs.len().max(1));
        quote! {
            let node = walk.top(#frames);
            #body
            (reduction.lhs, reduction.frames) = (#lhs, #frames);
        }
    });
    let lexing = lexing(tables, has_scanner);
    quote! {
        #lints
        #[allow(unused_labels, unused_mut, unused_variables, unreachable_code)]
        fn __flalr_evaluate<'input>(
            text: &'input ::core::primitive::str,
            tree: ::core::option::Option<&::flalr_runtime::Tree<'input>>,
            start: ::core::primitive::u32 #state
        ) -> ::core::option::Option<::core::result::Result<
            (::flalr_runtime::value::eager::Accepted<'input>, #returned_type),
            ::flalr_runtime::ValueError<#error>,
        >> {
            use ::flalr_runtime::value as __rt;
            #declarations
            let job = __rt::eager::Job { tables: &__FLALR_TABLES, start, needs: __FLALR_NEEDS, text };
            let actions = __rt::eager::actions::<#error, _>(#[cfg_attr(not(debug_assertions), inline(always))] |walk, mut reduction| {
                match reduction.rule {
                    #(#arms)*
                    _ => {}
                }
                ::core::result::Result::Ok(reduction)
            });
            let outcome = match tree {
                ::core::option::Option::Some(tree) => __rt::eager::replay(job, tree, actions),
                ::core::option::Option::None => __rt::eager::parse(job, #lexing, actions)?,
            };
            ::core::option::Option::Some(outcome.map(|accepted| (accepted, #returned)))
        }
    }
}

fn lexing(tables: &Tables, has_scanner: bool) -> TokenStream {
    if tables.lexer.is_dynamic() {
        quote!(__rt::eager::Dynamic)
    } else if tables.lexer.matchers.machine.is_some() {
        quote!(__rt::eager::Listed)
    } else if has_scanner {
        quote!(__rt::eager::Longest(
            #[inline(always)]
            |bytes: &[_], at| __flalr_scan(bytes, at)
        ))
    } else {
        quote! {
            __rt::eager::Longest(#[inline(always)] |bytes: &[_], at| __rt::eager::scan(&__FLALR_TABLES, bytes, at))
        }
    }
}
