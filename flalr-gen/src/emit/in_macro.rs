//! Generated code as the expansion of `grammar!`. The user's tokens keep their spans.

use std::path::PathBuf;

use proc_macro2::{Delimiter, Group, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::{Quoter, code_items, standard_path, table_items};
use crate::{
    Compiled, Error, Grammar, Warning,
    diagnostics::Diagnostic,
    syntax::{Code, Gap, Kind, Lexeme, MacroBody},
};

/// The items for the grammar in `input`, or its errors. Paths are tried in each of `folders`.
pub fn expand(input: TokenStream, folders: &[PathBuf]) -> TokenStream {
    let body = MacroBody::new(input);
    match Grammar::from_lexemes(&body.lexemes, folders).and_then(|grammar| grammar.compile()) {
        Ok(compiled) => items(&compiled, &body),
        Err(error) => errors(&error, &body),
    }
}

fn items(compiled: &Compiled, body: &MacroBody) -> TokenStream {
    let mut items = code_items(&compiled.interface, compiled.parser().tables(), body);
    items.extend(table_items(compiled.parser().tables(), body));
    items.extend(compiled.warnings().iter().map(|each| warning(each, body)));
    // rustc tells Cargo of every file that it includes, which is how an edit causes a rebuild.
    let files = compiled.sources.iter().filter_map(|source| source.path.as_ref());
    for path in files.filter_map(|path| std::path::absolute(path).ok()) {
        let path = path.to_string_lossy();
        items.extend(quote!(
            const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
        ));
    }
    items
}

fn errors(error: &Error, body: &MacroBody) -> TokenStream {
    let report = |fault: &Diagnostic| {
        let in_full = || Error::new(fault.clone(), error.sources()).to_string();
        let (first, last, text) = placed(fault, body, in_full);
        let mut text = Literal::string(&text);
        text.set_span(last);
        // rustc underlines a macro call from its first token to its last.
        let name = quote_spanned!(first=> ::core::compile_error!);
        quote_spanned!(last=> #name { #text })
    };
    error.faults().iter().map(report).collect()
}

/// Stable Rust lets a macro warn only by using something deprecated.
fn warning(warning: &Warning, body: &MacroBody) -> TokenStream {
    let (first, _, text) = placed(warning.diagnostic(), body, || warning.to_string());
    let name = quote_spanned!(first=> GRAMMAR_WARNING);
    quote! {
        const _: () = {
            #[deprecated(note = #text)]
            const #name: () = ();
            #name
        };
    }
}

/// The spans of a diagnostic and its text. One in another file brings its own source lines.
fn placed(of: &Diagnostic, body: &MacroBody, in_full: impl Fn() -> String) -> (Span, Span, String) {
    let Some((first, last)) = body.spans(of.place) else {
        let text = in_full();
        let text = text.split_once(": ").map_or(&*text, |(_level, rest)| rest);
        return (Span::call_site(), Span::call_site(), text.into());
    };
    (first, last, of.help.iter().fold(of.message.clone(), |text, help| text + "\nhelp: " + help))
}

impl Quoter for MacroBody {
    /// A block that is as written goes back untouched: rustc forgets how a `macro_rules!` fragment
    /// was grouped once its tokens have been taken apart.
    fn block(&self, block: &Code) -> TokenStream {
        let is_as_written = block.windows(2).all(|pair| {
            pair[0].place.source == pair[1].place.source && pair[0].place.end == pair[1].place.start
        });
        match self.token(block[0].place) {
            Some(group) if is_as_written => group.clone().into(),
            _ => self.code(block),
        }
    }

    fn code(&self, code: &[Lexeme]) -> TokenStream {
        let mut outer = Vec::new();
        let mut stream = TokenStream::new();
        for (index, lexeme) in code.iter().enumerate() {
            let written = self.token(lexeme.place);
            let span = written.map_or_else(Span::call_site, TokenTree::span);
            match (lexeme.kind, written) {
                (Kind::Open, _) => outer.push(std::mem::take(&mut stream)),
                (Kind::Close, _) => {
                    let inner = std::mem::replace(&mut stream, outer.pop().unwrap_or_default());
                    let mut group = Group::new(delimiter(&lexeme.text), inner);
                    group.set_span(span);
                    stream.extend([TokenTree::from(group)]);
                }
                (Kind::Punctuation, _) => stream.extend([punct(lexeme, code.get(index + 1), span)]),
                (_, Some(token)) => stream.extend([token.clone()]),
                (Kind::Standard, None) => stream.extend(lex(&standard_path(&lexeme.text))),
                (_, None) => stream.extend(lex(&lexeme.text)),
            }
        }
        stream
    }
}

fn punct(lexeme: &Lexeme, next: Option<&Lexeme>, span: Span) -> TokenTree {
    let sign = lexeme.text.chars().next().expect("punctuation is one character");
    let is_joint = next.is_some_and(|next| {
        next.gap == Gap::None && (next.kind == Kind::Punctuation || sign == '\'')
    });
    let mut punct = Punct::new(sign, if is_joint { Spacing::Joint } else { Spacing::Alone });
    punct.set_span(span);
    punct.into()
}

fn delimiter(close: &str) -> Delimiter {
    match close {
        ")" => Delimiter::Parenthesis,
        "]" => Delimiter::Bracket,
        "}" => Delimiter::Brace,
        _ => Delimiter::None,
    }
}

/// A token of an imported file, which rustc has not seen yet.
fn lex(text: &str) -> TokenStream {
    text.parse().unwrap_or_else(|_| {
        let message = format!("`{text}`, in an imported grammar, is not a Rust token");
        quote!(::core::compile_error!(#message))
    })
}
