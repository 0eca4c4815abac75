//! The function that runs the actions: one loop over a tree's rules in postorder, with one stack
//! for each type.

use indexmap::IndexMap;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Interface, Quoter, allow_lints, number, own_lexer};
use crate::{
    ir::{Id, RuleId},
    syntax::ast::Bound,
    typing::{Call, Carrier, Plan, Step, Work},
};

/// The stacks that the evaluator returns, in order: those of the start symbols.
pub(super) fn start_stacks(plan: &Plan) -> Vec<usize> {
    let is_start = |&stack: &usize| plan.starts.iter().any(|&(_, at)| at == Carrier::Stack(stack));
    (0..plan.stacks.len()).filter(is_start).collect()
}

/// The code for an evaluator's stacks of values.
pub(super) struct Stacks {
    pub declarations: TokenStream,
    pub returned_type: TokenStream,
    pub returned: TokenStream,
}

impl Stacks {
    /// `kind` is the type of a stack, as a path from the runtime's module `value`.
    pub fn new(plan: &Plan, kind: TokenStream, quoter: &dyn Quoter) -> Self {
        let names: Vec<_> = (0..plan.stacks.len()).map(stack).collect();
        let types: Vec<_> = plan.stacks.iter().map(|ty| quoter.blamed(ty)).collect();
        let returned = start_stacks(plan);
        let returned_types = returned.iter().map(|&index| &types[index]);
        let returned_names = returned.iter().map(|&index| &names[index]);
        Self {
            declarations: quote!(#(let mut #names = __rt::#kind::<#types>::new();)*),
            returned_type: quote!((#(::flalr_runtime::value::#kind<#returned_types>,)*)),
            returned: quote!((#(#returned_names,)*)),
        }
    }
}

/// A function for each action.
pub(super) fn actions(interface: &Interface, plan: &Plan, quoter: &dyn Quoter) -> TokenStream {
    let (lints, error) = (allow_lints(), interface.error_type(quoter));
    let actions = plan.steps.iter().filter_map(|(rule, step)| match &step.work {
        Work::Call(call) => Some(action(*rule, call, interface, &error, quoter)),
        _ => None,
    });
    quote! {
        #[allow(dead_code)]
        enum __FlalrActions {}

        #lints
        impl __FlalrActions { #(#actions)* }
    }
}

pub(super) fn function(interface: &Interface, plan: &Plan, quoter: &dyn Quoter) -> TokenStream {
    let (lints, error) = (allow_lints(), interface.error_type(quoter));
    let Stacks { declarations, returned_type, returned } = Stacks::new(plan, quote!(Vec), quoter);
    let own = interface.external.as_ref().map(|ty| quoter.code(ty));
    let own = own.map(|ty| quote!(, mut own: ::flalr_runtime::value::OwnTokens<#ty>));
    let state = interface.state_parameter(quoter);
    let arms = arms(plan, |rule, step| body(plan, rule, step, state.is_some()));
    quote! {
        #lints
        #[allow(unused_mut, unused_variables, unreachable_code)]
        fn __flalr_evaluate<'input>(
            tree: &::flalr_runtime::Tree<'input>, start: ::core::primitive::u32 #own #state
        ) -> ::core::result::Result<#returned_type, ::flalr_runtime::ValueError<#error>> {
            use ::flalr_runtime::value as __rt;
            let walk = __rt::Walk::<#error>::new(tree, &__FLALR_TABLES, start)?;
            #declarations
            for (node, rule) in walk.rules() {
                match rule {
                    #(#arms)*
                    _ => {}
                }
            }
            ::core::result::Result::Ok(#returned)
        }
    }
}

fn stack(index: usize) -> Ident {
    format_ident!("stack_{index}")
}

fn action_name(rule: RuleId) -> Ident {
    format_ident!("rule_{}", rule.0)
}

fn action(
    rule: RuleId,
    call: &Call,
    interface: &Interface,
    error: &TokenStream,
    quoter: &dyn Quoter,
) -> TokenStream {
    let state = interface.state.iter().map(|state| {
        let (name, ty) = (quoter.code(std::slice::from_ref(&state.name)), quoter.code(&state.ty));
        quote!(#[allow(unused_variables)] #name: &mut #ty)
    });
    let bindings = call.parameters.iter().map(|parameter| {
        let (pattern, ty) = (quoter.blamed(&parameter.pattern), quoter.code(&parameter.ty));
        quote!(#pattern: #ty)
    });
    let (name, parameters) = (action_name(rule), state.chain(bindings));
    let (ty, block) = (quoter.blamed(&call.ty), quoter.block(&call.block));
    let ty = if call.is_fallible { quote!(::core::result::Result<#ty, #error>) } else { ty };
    quote! {
        #[inline]
        fn #name<'input>(#(#parameters),*) -> #ty #block
    }
}

/// Rules that do the same share an arm.
pub(super) fn arms(plan: &Plan, body: impl Fn(RuleId, &Step) -> TokenStream) -> Vec<TokenStream> {
    let mut arms = IndexMap::<String, (Vec<Literal>, TokenStream)>::new();
    for (rule, step) in &plan.steps {
        let body = body(*rule, step);
        arms.entry(body.to_string()).or_insert((Vec::new(), body)).0.push(number(rule.index()));
    }
    arms.into_values().map(|(rules, body)| quote!(#(#rules)|* => { #body })).collect()
}

pub(super) fn body(plan: &Plan, rule: RuleId, step: &Step, has_state: bool) -> TokenStream {
    // The list that a turn is added to stays on its stack.
    let first = usize::from(matches!(step.work, Work::Append));
    let children = first..step.children.len();
    let fetches = children.clone().rev().map(|child| fetch(plan, step, child));
    let values: Vec<_> = children.map(child_name).collect();
    let tuple = if let [only] = &values[..] { quote!(#only) } else { quote!((#(#values),*)) };
    let value = match &step.work {
        Work::Call(call) => call_action(rule, call, has_state),
        Work::Unit => quote!(()),
        Work::Tuple | Work::Append => tuple,
        Work::Some => quote!(::core::option::Option::Some(#tuple)),
        Work::None => quote!(::core::option::Option::None),
        Work::EmptyList => quote!(__rt::Vec::new()),
        Work::NewList => quote!(__rt::list_of(#tuple)),
        Work::Insert { at, len } => insert(*at, *len),
        Work::LeftOut(len) => {
            let parts = (0..*len).map(|_| quote!(::core::default::Default::default()));
            quote!((#(#parts),*))
        }
    };
    let store = match (step.target.map(stack), &step.work) {
        (Some(stack), Work::Append) => quote!(__rt::last(&mut #stack).push(#value);),
        (Some(stack), _) => quote!(#stack.push(#value);),
        (None, Work::Unit) => quote!(),
        (None, _) => quote!(let _ = #value;),
    };
    quote!(#(#fetches)* #store)
}

fn insert(at: usize, len: usize) -> TokenStream {
    let (first, others) = (child_name(0), child_name(1));
    let mut parts: Vec<_> = (0..len - 1).map(number).map(|index| quote!(#others.#index)).collect();
    // A single other part is no tuple.
    if let [only] = &mut parts[..] {
        *only = quote!(#others);
    }
    parts.insert(at, quote!(#first));
    quote!((#(#parts),*))
}

fn child_name(child: usize) -> Ident {
    format_ident!("child_{child}")
}

/// Names the value of a child if it is used, and takes it off its stack in any case.
fn fetch(plan: &Plan, step: &Step, child: usize) -> TokenStream {
    let later = &step.rhs[child + 1..];
    let needed =
        later.iter().filter(|&&symbol| plan.needs.as_ref().is_none_or(|it| it.has(symbol)));
    let (later, needed) = (number(later.len()), number(needed.count()));
    let node = quote!(walk.child(node, #later, #needed));
    let value = match (step.children[child], step.uses(child)) {
        (Carrier::Stack(index), is_used) => {
            let stack = stack(index);
            if !is_used {
                return quote!(let _ = #stack.pop(););
            }
            quote!(__rt::pop(&mut #stack))
        }
        (Carrier::Nothing, _) | (_, false) => return quote!(),
        (Carrier::Token, _) => quote!(walk.token(#node)),
        (Carrier::Phrase, _) => quote!(walk.text(#node)),
        (Carrier::Own(token), _) => {
            let function = own_lexer::value_function(token);
            quote!(own.take(&walk, #node, #function)?)
        }
    };
    let name = child_name(child);
    quote!(let #name = #value;)
}

fn call_action(rule: RuleId, call: &Call, has_state: bool) -> TokenStream {
    let bindings = call.parameters.iter().map(|parameter| match parameter.bound {
        Bound::Child(child) => quote::ToTokens::into_token_stream(child_name(child)),
        Bound::Span => quote!(walk.span(node)),
        Bound::Text => quote!(walk.text(node)),
        Bound::Degree => quote!(walk.degree(node)),
    });
    let arguments = has_state.then(|| quote!(state)).into_iter().chain(bindings);
    let name = action_name(rule);
    let check = call.is_fallible.then(|| quote!(.map_err(|error| walk.failure(node, error))?));
    quote!(__FlalrActions::#name(#(#arguments),*) #check)
}
