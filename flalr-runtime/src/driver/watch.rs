//! A parse for people to follow: the GLR gear alone, so that every stack is in the GSS.

use super::{lattice::rival_links, scheduler::Scheduler};
use crate::{
    base::Limit,
    source::Source,
    tokens::{Input, Place, dynamic::Splits, lattice::LatticeTokens},
};

/// Parses `input`, and shows `goes_on` each step before its new heads wait at their places.
pub fn watch(
    mut input: Input<'_>,
    goes_on: impl FnMut(&Source<'_>, &Scheduler) -> bool,
) -> Result<(), Limit> {
    if input.tables().lexer.is_dynamic() {
        let mut tokens = Splits::new(&input, input.setup.actions());
        return Scheduler::run(&input, tokens.first_place(), &mut tokens, goes_on).map(drop);
    }
    input.find_lexemes_within_limit()?;
    let links = rival_links(&mut input);
    let mut tokens = LatticeTokens { links: &links, source: &input };
    Scheduler::run(&input, Place::default(), &mut tokens, goes_on).map(drop)
}
