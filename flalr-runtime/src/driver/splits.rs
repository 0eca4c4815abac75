//! Parsing under `%lexer dynamic`. The tables link to this, so other parsers do not carry it.

use alloc::{sync::Arc, vec::Vec};

use super::{
    Goal,
    gears::{Gears, Outcome},
    lr::{self, Needs},
    prefix::Prefix,
    stem::Stem,
};
use crate::{
    base::Limit,
    forest::Forest,
    rejection::Stop,
    source::{Skip, Source},
    tables::{Actions, END, Link},
    tokens::{Lexeme, Place, Splitter, dynamic::Splits},
    tree::{FlatNode, Label},
};

/// What the tables of a dynamic grammar keep to parse text with.
pub const DRIVER: Link = Link(&Driver { run, run_alone });

/// What they keep for work that needs one list of lexemes.
pub const SPLITTER: Link = Link(&Splitter(likely_split));

/// The ways into the driver with [`Splits`] for its tokens.
pub(crate) struct Driver {
    pub(super) run: Run,
    pub run_alone: fn(&Source<'_>, Needs<'_>) -> Option<Vec<FlatNode>>,
}

type Run = fn(Option<&mut Stem>, &Source<'_>, Goal, f64, bool) -> Result<Outcome, Limit>;

impl Driver {
    /// That of a dynamic grammar.
    pub fn of(source: &Source<'_>) -> Option<&'static Self> {
        source.tables().lexer.dynamic.driver.map(Link::get)
    }
}

fn run_alone(source: &Source<'_>, needs: Needs<'_>) -> Option<Vec<FlatNode>> {
    let actions = Actions { tables: source.tables(), cutoff: 1.0 };
    lr::run_alone(actions, source, needs, &mut Splits::new(source, actions))
}

/// Parses with everything under `cutoff` switched off. A rejection is exact only if `explains`.
fn run(
    stem: Option<&mut Stem>,
    source: &Source<'_>,
    goal: Goal,
    cutoff: f64,
    explains: bool,
) -> Result<Outcome, Limit> {
    let actions = Actions { tables: source.tables(), cutoff };
    let mut tokens = Splits::new(source, actions);
    let mut gears = Gears::new(actions, source, goal, source.text.len() as u32).after(stem);
    if let Some(outcome) = gears.drive(&mut tokens)? {
        return Ok(outcome);
    }
    let mut stop = Stop { tokens_parsed: 0, found: Lexeme::end_of(0), expected: Vec::new() };
    if !explains {
        return Ok(Outcome::Rejected(stop, None));
    }
    let mut prefix = Prefix::from_scheduler(gears.into_last_stretch());
    if cutoff > 0.0 {
        // With rules switched off, the table may have shifted a token that no sentence has.
        prefix = Prefix::new(source, false).at(tokens.first_place());
        walk(&mut prefix.clone(), source, &mut tokens, |_, _| {})?;
    }
    let furthest = tokens.furthest;
    stop.found = tokens.plainest(furthest)?.0;
    let traits = &source.tables().lexer.dynamic.tokens;
    walk(&mut prefix, source, &mut tokens, |prefix, tokens| {
        let mut forms = tokens.forms_at(prefix.place(), stop.found);
        if tokens.are_alike(prefix.place(), furthest) {
            (forms, stop.tokens_parsed) = ([true; 2], prefix.shifted());
        }
        if forms != [false; 2] {
            let counts = |&token: &u32| forms[usize::from(traits.get(token).loose != token)];
            stop.expected.extend(prefix.expected(source).into_iter().filter(counts));
        }
    })?;
    Ok(Outcome::Rejected(stop, None))
}

/// Takes `prefix` through every place that it reaches, and calls `visit` when each has been read.
pub(crate) fn walk(
    prefix: &mut Prefix,
    source: &Source<'_>,
    tokens: &mut Splits<'_>,
    mut visit: impl FnMut(&mut Prefix, &Splits<'_>),
) -> Result<(), Limit> {
    loop {
        prefix.read(tokens)?;
        visit(prefix, tokens);
        source.settings().check(prefix.bytes())?;
        if !prefix.take_offers(source) {
            return Ok(());
        }
    }
}

/// One split of the text, and what it skips at a degree below 1: that of the best tree, or else one
/// that the parser follows as far as any, and from there the plainest.
fn likely_split(source: &Source<'_>) -> (Vec<Lexeme>, Vec<Skip>) {
    let min_degree = source.settings().min_degree;
    let cutoff = if min_degree > source.least_degree() { min_degree } else { 0.0 };
    let mut tokens = Splits::new(source, Actions { tables: source.tables(), cutoff });
    let (leaves, mut skipped, mut next) = parsed_start(source, cutoff, &mut tokens)
        .unwrap_or_else(|_| (Vec::new(), Vec::new(), Some(tokens.first_place())));
    let mut lexemes = Vec::new();
    for leaf in leaves {
        let Label::Token(reading) = leaf.label() else { continue };
        let (start, end) = (leaf.token_span().start as u32, leaf.end());
        match source.reading(reading).token {
            END => skipped.push(Skip { reading, start, end }),
            token => lexemes.push(Lexeme::read_as(token, reading, start, end)),
        }
    }
    while let Some(place) = next {
        let rest = Lexeme::unknown(place.offset, source.text.len() as u32);
        let (lexeme, after) = tokens.plainest(place).map_or((rest, None), |it| (it.0, Some(it.1)));
        next = after.filter(|_| lexeme.token != END);
        lexemes.extend((lexeme.token != END).then_some(lexeme));
    }
    (lexemes, skipped)
}

/// The nodes and skips of as much as can be parsed, and the place after that unless it is all.
type Parsed = (Vec<FlatNode>, Vec<Skip>, Option<Place>);

fn parsed_start(
    source: &Source<'_>,
    cutoff: f64,
    tokens: &mut Splits<'_>,
) -> Result<Parsed, Limit> {
    let actions = Actions { tables: source.tables(), cutoff };
    let mut gears = Gears::new(actions, source, Goal::Best, source.text.len() as u32);
    match gears.drive(tokens)? {
        Some(Outcome::Single { nodes, .. }) => Ok((nodes, Vec::new(), None)),
        Some(Outcome::Packed { graph, root, .. }) => {
            let best =
                Forest::from_graph(Arc::new(source.clone()), graph, root).within_limit()?.best();
            Ok((best.nodes().to_vec(), best.source().skipped.clone(), None))
        }
        _ => {
            let (mut prefix, mut leaves) =
                (Prefix::from_scheduler(gears.into_last_stretch()), Vec::new());
            let furthest = tokens.furthest;
            walk(&mut prefix, source, tokens, |prefix, tokens| {
                if leaves.is_empty() && tokens.are_alike(prefix.place(), furthest) {
                    leaves = prefix.tokens();
                }
            })?;
            Ok((leaves, Vec::new(), Some(furthest)))
        }
    }
}
