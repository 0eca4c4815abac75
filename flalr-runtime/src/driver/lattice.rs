//! Parsing a lattice: a recogniser's, or that of words and the phrases which they may be.

use alloc::vec::Vec;

use super::{Goal, scheduler::Scheduler};
use crate::{
    base::Token,
    forest::Forest,
    rejection::Rejection,
    source::Setup,
    tokens::{
        Input, Place,
        lattice::{Lattice, LatticeTokens, Links},
    },
};

/// Every parse of every path through `lattice`.
pub fn parse<'input>(setup: &Setup, lattice: &'input Lattice) -> Result<Forest<'input>, Rejection> {
    let (text, over) = (lattice.text(), |limit| Rejection::over(setup, limit));
    setup.settings.limits.check_input(text.len()).map_err(over)?;
    let mut input = Input { has_own_tokens: true, ..Input::new(setup, text) };
    let links = Links::new(lattice, &mut input).map_err(over)?;
    if links.is_empty() {
        let gap = (links.end > 0).then(|| input.own_lexeme(&Token::unknown(0..text.len())));
        input.lexemes = Some(gap.into_iter().collect());
        return super::parse(input, Goal::Every);
    }
    parse_links(input, &links)
}

/// Every parse of every path through the lexemes of `input` and their rivals.
pub fn parse_rivals(mut input: Input<'_>) -> Result<Forest<'_>, Rejection> {
    let links = rival_links(&mut input);
    parse_links(input, &links)
}

/// The lexemes of `input` and their rivals, as a lattice.
pub(super) fn rival_links(input: &mut Input<'_>) -> Links {
    let mut lexemes = input.rivals.clone();
    lexemes.extend(input.find_lexemes());
    Links::of_lexemes(lexemes)
}

fn parse_links<'input>(
    mut input: Input<'input>,
    links: &Links,
) -> Result<Forest<'input>, Rejection> {
    let mut tokens = LatticeTokens { links, source: &input };
    let scheduler = Scheduler::run(&input, Place::default(), &mut tokens, |_, _| true)
        .map_err(|limit| Rejection::over(&input.setup, limit))?;

    // Whatever explains a rejection needs a plain list of lexemes, so the input gets one path.
    let read = scheduler.glr.tokens_under(scheduler.heads[0]).into_iter();
    let read = read.map(|token| links.lexeme_at(token.token_span()));
    input.lexemes = Some(read.chain(links.surest_path(scheduler.place.offset)).collect::<Vec<_>>());
    match scheduler.root {
        Some(root) => super::finish(input, scheduler.glr.graph, root),
        None => super::parse(input, Goal::Every),
    }
}
