//! From tables and a plan to Rust.
//!
//! The code names everything by its full path and needs no `std`, since it shares its scope with
//! whatever the user has there.

mod eager;
mod entry_points;
mod evaluator;
mod in_file;
pub mod in_macro;
mod own_lexer;
mod scanner;
mod tables;

use flalr_runtime::tables::Tables;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

pub(crate) use in_file::source;

use crate::{
    ir::TokenId,
    syntax::{
        Code, Lexeme,
        ast::{ExternalArm, State},
    },
    typing::Plan,
};

/// What generated code is made from, beside the tables.
#[derive(Clone, Debug)]
pub(crate) struct Interface {
    /// The names of the start symbols.
    pub starts: Vec<String>,
    pub plan: Option<Plan>,
    pub state: Option<State>,
    pub error: Option<Code>,
    pub is_eager: bool,
    /// The type of the user's tokens.
    pub external: Option<Code>,
    pub external_arms: Vec<(TokenId, ExternalArm)>,
}

/// Puts the user's code into generated code, in a way that leads rustc's messages back to it.
trait Quoter {
    /// A type or a pattern.
    fn code(&self, code: &[Lexeme]) -> TokenStream;

    /// A type or a pattern, at a spot that rustc will blame if it is wrong.
    fn blamed(&self, code: &[Lexeme]) -> TokenStream {
        self.code(code)
    }

    /// A block with its braces.
    fn block(&self, block: &Code) -> TokenStream;

    /// An array of the tables.
    fn bytes(&self, bytes: &[u8]) -> TokenStream {
        Literal::byte_string(bytes).into_token_stream()
    }

    /// The strings of the tables.
    fn string(&self, string: &str) -> TokenStream {
        string.into_token_stream()
    }
}

fn table_items(tables: &Tables, quoter: &dyn Quoter) -> TokenStream {
    let (format, lints) = (number(flalr_runtime::FORMAT as usize), allow_lints());
    let tables = tables::expression(tables, quoter);
    quote! {
        ::flalr_runtime::check_format!(#format);

        #lints
        static __FLALR_TABLES: ::flalr_runtime::tables::Tables = #tables;
    }
}

fn code_items(interface: &Interface, tables: &Tables, quoter: &dyn Quoter) -> TokenStream {
    // Only a plan with needs is of text input that the plain loop may parse alone.
    let is_scanned = interface.plan.as_ref().is_some_and(|plan| plan.needs.is_some());
    let scanner = is_scanned.then(|| scanner::function(tables)).flatten();
    let has_scanner = scanner.is_some();
    let mut items = entry_points::items(interface, has_scanner, quoter);
    items.extend(scanner);
    items.extend(own_lexer::items(interface, quoter));
    if let Some(plan) = &interface.plan {
        items.extend(match interface.is_eager {
            true => eager::function(interface, plan, tables, has_scanner, quoter),
            false => evaluator::function(interface, plan, quoter),
        });
        items.extend(evaluator::actions(interface, plan, quoter));
    }
    items
}

/// Style is not the user's to mend in generated code. rustc's warnings on actions still show.
fn allow_lints() -> TokenStream {
    quote! {
        #[allow(dead_code, private_bounds, private_interfaces, unreachable_pub)]
        #[allow(single_use_lifetimes, unused_lifetimes, unused_qualifications)]
        #[allow(clippy::all, clippy::nursery, clippy::pedantic)]
    }
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// The full path of a type that the generator named.
fn standard_path(name: &str) -> String {
    let module = match name {
        "Option" => "core::option",
        "Range" => "core::ops",
        "Vec" => "flalr_runtime::value",
        _ => "core::primitive",
    };
    format!("::{module}::{name}")
}

impl Interface {
    /// What fallible actions fail with.
    fn error_type(&self, quoter: &dyn Quoter) -> TokenStream {
        let mut steps = self.plan.iter().flat_map(|plan| &plan.steps);
        match &self.error {
            Some(error) => quoter.code(error),
            None if steps.any(|(_, step)| step.is_fallible()) => {
                quote!(::flalr_runtime::value::AnyError)
            }
            None => quote!(::core::convert::Infallible),
        }
    }

    /// The parameter that passes the user's state, with a comma before it.
    fn state_parameter(&self, quoter: &dyn Quoter) -> Option<TokenStream> {
        let ty = quoter.code(&self.state.as_ref()?.ty);
        Some(quote!(, state: &mut #ty))
    }
}
