//! Parsing a lattice: a recogniser's, or that of words and the phrases which they may be.

use alloc::vec::Vec;

use super::{Goal, glr::gss::Head, scheduler::Scheduler};
use crate::{
    base::Token,
    forest::Forest,
    rejection::Rejection,
    source::Setup,
    tables::Actions,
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
    let mut lexemes = input.rivals.clone();
    lexemes.extend(input.find_lexemes());
    parse_links(input, &Links::of_lexemes(lexemes))
}

fn parse_links<'input>(
    mut input: Input<'input>,
    links: &Links,
) -> Result<Forest<'input>, Rejection> {
    let setup = &input.setup.clone();
    let over = |limit| Rejection::over(setup, limit);
    let actions = Actions { tables: setup.tables(), cutoff: setup.settings.min_degree };
    let mut tokens = LatticeTokens { links, source: &input };
    let mut scheduler = Scheduler::default();
    scheduler.begin(Place::default(), Head::entry(setup.entry()), 0);
    loop {
        scheduler.step(actions, &mut tokens, scheduler.place.offset).map_err(over)?;
        setup.settings.check(scheduler.bytes()).map_err(over)?;
        if !scheduler.advance() {
            break;
        }
    }

    // Whatever explains a rejection needs a plain list of lexemes, so the input gets one path.
    let read = scheduler.glr.tokens_under(scheduler.heads[0]).into_iter();
    let read = read.map(|token| links.lexeme_at(token.token_span()));
    input.lexemes = Some(read.chain(links.surest_path(scheduler.place.offset)).collect::<Vec<_>>());
    match scheduler.root {
        Some(root) => super::finish(input, scheduler.glr.graph, root),
        None => super::parse(input, Goal::Every),
    }
}
