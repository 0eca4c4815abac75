//! A parse for people to follow: the GLR gear alone, so that every stack is in the GSS.

use super::{glr::gss::Head, scheduler::Scheduler};
use crate::{
    base::Limit,
    source::Source,
    tables::Actions,
    tokens::{
        Input, Place, TokenSource,
        dynamic::Splits,
        lattice::{LatticeTokens, Links},
    },
};

/// Parses `input`, and shows `goes_on` each step before its new heads wait at their places.
pub fn watch(
    mut input: Input<'_>,
    goes_on: impl FnMut(&Source<'_>, &Scheduler) -> bool,
) -> Result<(), Limit> {
    if input.tables().lexer.is_dynamic() {
        let mut tokens = Splits::new(&input, actions(&input));
        return run(&input, tokens.first_place(), &mut tokens, goes_on);
    }
    input.find_lexemes_within_limit()?;
    let links = Links::of_lexemes([input.rivals.clone(), input.find_lexemes().into()].concat());
    run(&input, Place::default(), &mut LatticeTokens { links: &links, source: &input }, goes_on)
}

fn actions<'a>(source: &'a Source<'_>) -> Actions<'a> {
    Actions { tables: source.tables(), cutoff: source.settings().min_degree }
}

fn run(
    source: &Source<'_>,
    first: Place,
    tokens: &mut impl TokenSource,
    mut goes_on: impl FnMut(&Source<'_>, &Scheduler) -> bool,
) -> Result<(), Limit> {
    let mut scheduler = Scheduler::default();
    scheduler.begin(first, Head::entry(source.setup.entry()), 0);
    loop {
        scheduler.step(actions(source), tokens, scheduler.place.offset)?;
        source.settings().check(scheduler.bytes())?;
        if !goes_on(source, &scheduler) || !scheduler.advance() {
            return Ok(());
        }
    }
}
