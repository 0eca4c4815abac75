//! The parsers that flalr is compared with. Nothing here depends on flalr, so a change to it recompiles none of them.

pub mod json;
pub mod languages;
pub mod script;
pub mod sum;

/// The tokens of a logos lexer, as lalrpop takes them.
fn spanned_tokens<'i, T>(text: &'i str) -> impl Iterator<Item = Result<(usize, T, usize), ()>>
where
    T: logos::Logos<'i, Source = str, Error = (), Extras = ()>,
{
    T::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}
