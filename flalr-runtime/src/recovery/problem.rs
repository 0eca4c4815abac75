//! What the searches share: the input, the price of each edit and the steps left.

use alloc::{vec, vec::Vec};

use super::habits;
use crate::{
    base::{Algebra, EditKind, Limit, cost::cost},
    source::{Skip, Source},
    tables::{END, NONE, Reading, Role},
    tokens::{Input, Lexeme},
};

/// The cost of what cannot be done. A few of them can be added without overflow.
pub const NEVER: u64 = u64::MAX / 8;

/// A growing budget gains the limit on steps for each this many tokens.
const TOKENS_PER_LIMIT: u64 = 100_000;
/// Text that is not split yet is taken to have a token for each this many bytes.
pub const BYTES_PER_TOKEN: usize = 4;

/// An edit in a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Op {
    /// The lexeme that it changes, or inserts before.
    pub at: u32,
    pub kind: EditKind,
    /// The token that it adds, or [`NONE`].
    pub token: u32,
}

/// What sorts scripts, and their parts. Less is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Price {
    /// The product of the edits' degrees, as a fixed-point logarithm.
    pub edits: u64,
    /// The degree of the tree, likewise.
    pub tree: u64,
    /// How unusual the slips are that it mends, which decides among equally good repairs.
    pub surprise: u64,
}

/// What the edits are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// A new text, which cannot hold a `!`.
    Text,
    /// A tree over the old text, whose tokens cannot change places.
    Tree,
}

pub struct Problem<'a> {
    /// The input, without its lexemes.
    pub source: Input<'a>,
    /// They are empty while a dynamic lexer has yet to split the text.
    pub lexemes: Vec<Lexeme>,
    pub is_split: bool,
    pub aim: Aim,
    /// For each token, the cost of its sample's degree, or [`NEVER`] if no edit can add it.
    pub token_costs: Vec<u64>,
    edit_costs: [u64; 4],
    /// For each token, the cost of inserting and of deleting it, unless all tokens cost the same.
    own_costs: Vec<[u64; 2]>,
}

/// An edit of degree 1 still costs a little, so that none is made without need.
fn edit_cost(degree: f64) -> u64 {
    cost(degree).clamp(1, NEVER)
}

impl<'a> Problem<'a> {
    pub fn new(mut source: Input<'a>, aim: Aim) -> Result<Self, Limit> {
        let is_split = source.lexemes.is_some() || !source.tables().lexer.is_dynamic();
        let lexemes = if is_split { lexemes_of(&mut source)? } else { Vec::new() };
        let (tables, settings) = (source.tables(), source.settings());
        let (lexer, hints) = (&tables.lexer, &tables.hints);
        let token_cost = |token| match lexer.samples.get(token).degree {
            _ if token == END || hints.is_error(token) && aim == Aim::Text => NEVER,
            _ if hints.is_error(token) || source.has_own_tokens => 0,
            _ if lexer.dynamic.layout_tokens.iter().any(|layout| layout == token) => 0,
            degree if degree > 0.0 && degree >= settings.min_degree => cost(degree),
            _ => NEVER,
        };
        let mut token_costs = Vec::from_iter((0..tables.grammar.token_count).map(token_cost));
        let kinds = [EditKind::Insert, EditKind::Delete, EditKind::Replace, EditKind::Swap];
        let edit_costs = kinds.map(|kind| match kind {
            EditKind::Swap if !lexer.is_words || aim == Aim::Tree => NEVER,
            _ => edit_cost(settings.edit_degrees.of(kind)),
        });
        let count = if hints.degrees.is_empty() { 0 } else { token_costs.len() };
        let mut own_costs = vec![[edit_costs[0], edit_costs[1]]; count];
        for own in hints.degrees.iter() {
            let (token, side) = (own.token as usize, usize::from(!own.is_insertion));
            if own.is_insertion && own.degree == 0.0 {
                token_costs[token] = NEVER;
            } else if edit_costs[side] < NEVER {
                own_costs[token][side] = edit_cost(own.degree);
            }
        }
        Ok(Self { source, lexemes, is_split, aim, token_costs, edit_costs, own_costs })
    }

    /// The same with its text split into `lexemes`, and `skipped` between them beside its own skips.
    pub fn split_as(&self, lexemes: Vec<Lexeme>, skipped: Vec<Skip>) -> Self {
        let (mut source, token_costs) = (self.source.clone(), self.token_costs.clone());
        source.skipped.extend(skipped);
        let own_costs = self.own_costs.clone();
        Self { source, lexemes, is_split: true, token_costs, own_costs, ..*self }
    }

    /// The same with the split that the parser follows furthest.
    pub fn split_somehow(&self) -> Result<Self, Limit> {
        let mut source = self.source.clone();
        Ok(self.split_as(lexemes_of(&mut source)?, source.source.skipped))
    }

    /// The cost of an edit of a token that has no degrees of its own, or [`NEVER`].
    #[inline]
    pub fn cost(&self, kind: EditKind) -> u64 {
        self.edit_costs[kind as usize]
    }

    /// The cost of an edit that drops the token `old` or adds `new`. Either may be [`NONE`].
    #[inline]
    pub fn cost_of(&self, kind: EditKind, old: u32, new: u32) -> u64 {
        let own = |token: u32| self.own_costs.get(token as usize);
        match kind {
            EditKind::Insert => own(new).map_or(self.cost(kind), |costs| costs[0]),
            EditKind::Delete => own(old).map_or(self.cost(kind), |costs| costs[1]),
            EditKind::Replace if self.source.tables().hints.is_error(new) => NEVER,
            _ => self.cost(kind),
        }
    }

    /// The cost of `op`, or [`NEVER`].
    #[inline]
    pub fn op_cost(&self, op: Op) -> u64 {
        let has_old = op.kind == EditKind::Delete && !self.own_costs.is_empty();
        let old = if has_old { self.token_of(self.lexemes[op.at as usize]) } else { NONE };
        self.cost_of(op.kind, old, op.token)
    }

    /// The degree of `op`.
    pub fn degree(&self, op: Op) -> f64 {
        let old = self.lexemes.get(op.at as usize).copied();
        self.degree_at(op, old.unwrap_or(Lexeme::end_of(0)))
    }

    /// The same where `op` is at the lexeme `old`.
    pub fn degree_at(&self, op: Op, old: Lexeme) -> f64 {
        let (token, is_insertion) = match op.kind {
            EditKind::Insert => (op.token, true),
            EditKind::Delete => (self.token_of(old), false),
            _ => (NONE, false),
        };
        let mut degrees = self.source.tables().hints.degrees.iter();
        let own = degrees.find(|own| (own.token, own.is_insertion) == (token, is_insertion));
        own.map_or(self.source.settings().edit_degrees.of(op.kind), |own| own.degree)
    }

    /// The costs of all the edits that are switched on.
    pub fn costs(&self) -> impl Iterator<Item = u64> {
        self.edit_costs
            .iter()
            .chain(self.own_costs.as_flattened())
            .copied()
            .filter(|&it| it < NEVER)
    }

    /// The cost of the cheapest edit, which no repair can be under.
    pub fn least_cost(&self) -> u64 {
        self.costs().fold(NEVER, u64::min)
    }

    /// The price of `op`, with that of the token that it adds.
    pub fn price(&self, op: Op) -> Price {
        let old = (op.kind != EditKind::Insert).then(|| self.lexemes[op.at as usize]);
        let surprise = match op.kind {
            EditKind::Swap => 0,
            _ => habits::by_role(self, old, op.token) - habits::by_spelling(self, old, op.token),
        };
        let tree = self.token_costs.get(op.token as usize).copied().unwrap_or(0);
        Price { edits: self.op_cost(op), tree, surprise: surprise.max(0) as u64 }
    }

    /// The price of two parts of one repair together.
    pub fn join(&self, first: Price, second: Price) -> Price {
        Price {
            edits: first.edits.saturating_add(second.edits),
            tree: self.join_trees(first.tree, second.tree),
            surprise: first.surprise.saturating_add(second.surprise),
        }
    }

    pub fn join_trees(&self, first: u64, second: u64) -> u64 {
        match self.source.settings().algebra {
            Algebra::Min => first.max(second),
            Algebra::Product | Algebra::Sum => first.saturating_add(second),
        }
    }

    /// The cost that skipped text adds to every tree.
    pub fn skipped_cost(&self) -> u64 {
        self.skips_cost(&self.source)
    }

    /// The same for the trees of another text.
    pub fn skips_cost(&self, source: &Source<'_>) -> u64 {
        let costs = source.skipped.iter().map(|skip| source.reading(skip.reading).cost);
        costs.fold(0, |all, cost| self.join_trees(all, cost))
    }

    /// The readings of the lexeme at `index` that are switched on.
    #[inline]
    pub fn readings(&self, index: u32) -> impl Iterator<Item = Reading> {
        self.readings_of(self.lexemes[index as usize])
    }

    #[inline]
    pub fn readings_of(&self, lexeme: Lexeme) -> impl Iterator<Item = Reading> {
        let readings = lexeme.readings.indices().map(|number| self.source.reading(number));
        readings.filter(|reading| reading.degree >= self.source.settings().min_degree)
    }

    /// The token that `lexeme` is best read as, or [`NONE`].
    #[inline]
    pub fn token_of(&self, lexeme: Lexeme) -> u32 {
        if lexeme.token != NONE {
            return lexeme.token;
        }
        self.readings_of(lexeme).min_by_key(|it| it.cost).map_or(NONE, |it| it.token)
    }

    pub fn text_of(&self, index: u32) -> &'a str {
        self.text_in(self.lexemes[index as usize])
    }

    pub fn text_in(&self, lexeme: Lexeme) -> &'a str {
        self.source.text.get(lexeme.start as usize..lexeme.end as usize).unwrap_or_default()
    }

    /// Whether `lexeme` is unknown text that starts with a quote.
    pub fn is_stray_quote(&self, lexeme: Lexeme) -> bool {
        lexeme.readings.len == 0 && habits::starts_with_quote(self.text_in(lexeme))
    }

    /// Whether `token` is some kind of string.
    pub fn is_string(&self, token: u32) -> bool {
        self.is_named(token) && habits::starts_with_quote(self.sample(token))
    }

    /// The text that stands for `token`.
    pub fn sample(&self, token: u32) -> &str {
        self.source.tables().placeholder(token)
    }

    pub fn is_named(&self, token: u32) -> bool {
        !self.source.grammar().symbols.get(token).is_literal
    }

    #[inline]
    pub fn role(&self, token: u32) -> Role {
        self.source.tables().hints.usages.get(token).role
    }

    /// Which of the tokens of `%indentation` it is: a line's end, an indent or a dedent.
    pub fn layout(&self, token: u32) -> Option<usize> {
        self.source.tables().lexer.dynamic.layout_tokens.iter().position(|it| it == token)
    }

    /// About how many tokens the input has.
    pub fn len(&self) -> usize {
        if self.is_split { self.lexemes.len() } else { self.source.text.len() / BYTES_PER_TOKEN }
    }

    /// The limit on steps, as a budget for one search.
    pub fn budget(&self) -> Budget<'_> {
        Budget { source: &self.source, left: self.source.settings().limits.repair_steps }
    }

    /// The same for a search whose work is linear, with more steps for more tokens.
    pub fn growing_budget(&self) -> Budget<'_> {
        let Budget { source, left } = self.budget();
        let growth = (left / TOKENS_PER_LIMIT).saturating_mul(self.len() as u64);
        Budget { source, left: left.saturating_add(growth) }
    }
}

/// Takes the lexemes out of `input`, as a reader would count them.
fn lexemes_of(input: &mut Input<'_>) -> Result<Vec<Lexeme>, Limit> {
    input.find_lexemes_within_limit()?;
    let mut lexemes = input.lexemes.take().unwrap_or_default();
    if !input.has_own_tokens && !input.tables().lexer.is_words {
        lexemes.dedup_by(|next, run| {
            let is_one = next.readings.len == 0 && run.readings.len == 0 && run.end == next.start;
            run.end = if is_one { next.end } else { run.end };
            is_one
        });
    }
    Ok(lexemes)
}

/// The steps that a search has left. A step is about one addition in the chart.
pub struct Budget<'a> {
    source: &'a Source<'a>,
    pub left: u64,
}

impl Budget<'_> {
    /// Whether a search that holds `bytes` of memory may take `steps`.
    pub fn spend(&mut self, steps: u64, bytes: usize) -> Result<(), Limit> {
        self.source.settings().check(bytes)?;
        self.left = self.left.checked_sub(steps).ok_or(self.limit())?;
        Ok(())
    }

    /// One of so many equal `parts`.
    pub fn part(self, parts: u64) -> Self {
        Self { left: self.left / parts, ..self }
    }

    pub fn limit(&self) -> Limit {
        Limit::RepairSteps(self.source.settings().limits.repair_steps)
    }
}
