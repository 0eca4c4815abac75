//! The best edits that make a sentence of an input.
//!
//! Searches propose *scripts* of edits, and a script counts only once its text has been lexed and
//! parsed like any other ([`spell`]).
//!
//! The [search](super::search) that recovery uses goes first, since it knows best what was meant.
//! What it finds stands unless a proof turns up something better: its own, which tries every cheaper
//! script, or that of [`exact`], which reads scripts off a cubic [`chart`], best first.
//!
//! If all run out of steps with nothing found, [`hopeless`] may still show that there is no repair.

mod chart;
mod edit;
mod exact;
mod hopeless;
mod solutions;
mod spell;

use alloc::{string::String, sync::Arc, vec::Vec};
use core::fmt;

pub use edit::Edit;

use self::{chart::Rules, solutions::Solutions};
use super::{
    problem::{Aim, NEVER, Problem},
    search::{Fix, Search},
};
use crate::{
    base::{EditKind, Limit, real::Real},
    driver::{self, Goal},
    rejection::Rejection,
    source::Source,
    tokens::Input,
    tree::{FlatNode, Tree},
};

/// The most equally good repairs that are listed.
const MAX_REPAIRS: usize = 100;
/// On up to this many tokens the chart is cheap, so the search first gets only a part of its steps.
const SHORT_TOKENS: usize = 40;
const SHORT_PARTS: u64 = 50;
/// The search tries to prove a repair of up to this many of the cheapest edits, with a part of its steps.
const MAX_PROVED_EDITS: u64 = 4;
const PROOF_PARTS: u64 = 2;

/// An input changed into a sentence, from [`Parser::repair`](crate::Parser::repair) or [`Rejection::repair`].
#[derive(Clone)]
pub struct Repair {
    text: String,
    edits: Vec<Edit>,
    /// The tree, without its text.
    source: Source<'static>,
    nodes: Vec<FlatNode>,
    degree: Real,
    is_optimal: bool,
}

impl Repair {
    /// The repaired text. What lies between the tokens of the input is kept.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The edits in reading order. Their spans do not overlap.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// The best tree of the repaired text, to which its spans refer.
    pub fn tree(&self) -> Tree<'_> {
        Tree::new(Arc::new(self.source.clone().with_text(&self.text)), self.nodes.clone())
    }

    /// The product of the edits' degrees and the tree's. It is above 0 even where the true product
    /// is too small for an `f64`.
    pub fn degree(&self) -> f64 {
        self.degree.to_f64()
    }

    /// The natural logarithm of the degree, which never underflows.
    pub fn log_degree(&self) -> f64 {
        self.degree.ln()
    }

    /// Whether it is proved that no repair has edits of a higher product, and that none with the
    /// same product has a better tree.
    pub fn is_optimal(&self) -> bool {
        self.is_optimal
    }
}

impl fmt::Debug for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Repair")
            .field("text", &self.text)
            .field("edits", &self.edits)
            .field("degree", &self.degree())
            .field("is_optimal", &self.is_optimal)
            .finish()
    }
}

impl Repair {
    /// The repair of a sentence, whose best tree is `tree`.
    pub(crate) fn needless(tree: &Tree<'_>) -> Self {
        Self { is_optimal: true, ..Self::new(tree, [].into_iter(), Vec::new()) }
    }

    fn new(tree: &Tree<'_>, degrees: impl Iterator<Item = f64>, edits: Vec<Edit>) -> Self {
        let degrees = degrees.map(Real::new);
        Self {
            text: tree.source().text.into(),
            source: Source::clone(tree.source()).with_text(""),
            nodes: tree.nodes().to_vec(),
            degree: degrees.fold(tree.real_degree(), |all, degree| all * degree).tidy(),
            edits,
            is_optimal: false,
        }
    }
}

/// What finds the best tree of a candidate.
pub type Parse<'a> = &'a dyn for<'s> Fn(Input<'s>) -> Result<Tree<'s>, Rejection>;

fn parse_by_table(source: Input<'_>) -> Result<Tree<'_>, Rejection> {
    if source.tables().automaton.states.is_empty() {
        // A chart engine's parser can confirm no repair here. The engine brings its own `Parse`.
        let stop = crate::rejection::Stop {
            tokens_parsed: 0,
            found: crate::tokens::Lexeme::end_of(0),
            expected: Vec::new(),
        };
        return Err(Rejection::at(source, stop));
    }
    driver::parse(source, Goal::Best).map(crate::forest::Forest::into_best)
}

impl Rejection {
    /// The edits of the highest product that make a sentence of the input, and among those the
    /// ones that give the best tree.
    ///
    /// On short input the answer is proved. On long input each error is mended near the place where
    /// it shows, and [`Repair::is_optimal`] tells whether that is known to be best. With a
    /// [model](crate::Parser::model) it is the likeliest repair instead. The answer is the same on
    /// every machine.
    ///
    /// It fails with [`Limit::RepairSteps`] if the steps run out before any repair is found, and
    /// with this rejection if the edits that are switched on cannot make a sentence.
    pub fn repair(&self) -> Result<Repair, Rejection> {
        Ok(self.repair_with(&parse_by_table, false)?.swap_remove(0))
    }

    /// Up to 100 equally good repairs, no two with the same tokens. On short input these are all of
    /// them; on long input, those that the search came across.
    pub fn repairs(&self) -> Result<Vec<Repair>, Rejection> {
        self.repair_with(&parse_by_table, true)
    }

    /// At least one repair. Only long input needs an LR table, if `parse` does not.
    #[doc(hidden)]
    pub fn repair_with(&self, parse: Parse<'_>, lists_all: bool) -> Result<Vec<Repair>, Self> {
        if self.limit().is_some() {
            return Err(self.clone());
        }
        let over = |limit| Self::over(self.setup(), limit);
        let problem = Problem::new(self.input(), Aim::Text).map_err(over)?;
        let mut solutions = Solutions::new(parse, if lists_all { MAX_REPAIRS } else { 1 });
        match search(&problem, &mut solutions) {
            Err(Limit::Cancelled) => Err(over(Limit::Cancelled)),
            _ if !solutions.is_empty() => {
                let mut repairs = solutions.into_repairs(&problem);
                // Only one way to read the words as phrases was searched.
                repairs.iter_mut().for_each(|it| it.is_optimal &= problem.source.rivals.is_empty());
                Ok(repairs)
            }
            Err(limit) if !hopeless::is_hopeless(&problem) => Err(over(limit)),
            _ => Err(self.clone()),
        }
    }
}

/// Each search has steps of its own, so that none can starve another.
fn search(problem: &Problem<'_>, solutions: &mut Solutions<'_>) -> Result<(), Limit> {
    let tables = problem.source.tables();
    if tables.automaton.states.is_empty() {
        return chart_search(problem, solutions);
    }
    let has_model = !tables.hints.model.is_empty();
    let is_short = problem.is_split && problem.len() <= SHORT_TOKENS && !has_model;
    let find = |solutions: &mut Solutions<'_>, parts| {
        let search = Search::new(problem, problem.growing_budget().part(parts));
        search.find(&mut |fix| try_fix(problem, fix, solutions))
    };
    let outcome = find(solutions, if is_short { SHORT_PARTS } else { 1 });
    if let Ok(false) | Err(Limit::Cancelled) = outcome {
        // The chart also inserts between swapped words.
        if outcome.is_err() || problem.cost(EditKind::Swap) == NEVER {
            return outcome.map(drop);
        }
    }
    let (least, flawless) = (problem.least_cost(), problem.skipped_cost());
    solutions.is_proved = solutions.best <= (least, flawless);
    if !solutions.is_empty() && (has_model || !problem.is_split) {
        return Ok(());
    }
    let can_prove = |solutions: &Solutions<'_>| {
        let is_few = solutions.best.0 / MAX_PROVED_EDITS <= least;
        is_few && solutions.best.1 == flawless && !solutions.is_proved
    };
    while !is_short && problem.cost(EditKind::Swap) == NEVER && can_prove(solutions) {
        let (best, search) =
            (solutions.best, Search::new(problem, problem.budget().part(PROOF_PARTS)));
        match search.prove(best.0, &mut |fix| try_fix(problem, fix, solutions)) {
            Err(Limit::Cancelled) => return Err(Limit::Cancelled),
            proof => solutions.is_proved = proof == Ok(true),
        }
        if solutions.best == best {
            break;
        }
    }
    if solutions.is_proved && solutions.most == 1 {
        return Ok(());
    }
    match chart_search(problem, solutions) {
        Err(Limit::RepairSteps(_)) if is_short && solutions.is_empty() => {
            find(solutions, 1).map(drop)
        }
        outcome => outcome,
    }
}

/// Says whether `fix` gives a better repair than those so far.
fn try_fix(problem: &Problem<'_>, fix: Fix, solutions: &mut Solutions<'_>) -> Result<bool, Limit> {
    let split = fix.split.map(|(lexemes, skipped)| problem.split_as(lexemes, skipped));
    let (before, split) = (solutions.best, split.as_ref().unwrap_or(problem));
    if !fix.script.is_empty() {
        solutions.attempt(
            split,
            &fix.script,
            problem.skipped_cost(),
            &mut split.growing_budget(),
        )?;
    }
    Ok(solutions.best < before)
}

/// The chart needs one split of the text, and proves nothing about the others.
fn chart_search(problem: &Problem<'_>, solutions: &mut Solutions<'_>) -> Result<(), Limit> {
    if problem.is_split {
        return exact::search(problem, &Rules::new(problem), solutions);
    }
    let outcome = chart_search(&problem.split_somehow()?, solutions);
    solutions.is_proved = false;
    outcome.and(Err(problem.budget().limit()))
}

/// The edits of the chart's repair, or none if there is no repair. Otherwise it fails with `limit`.
pub(super) fn by_chart(problem: &Problem<'_>, limit: Limit) -> Result<Option<Fix>, Limit> {
    let mut split = match problem.is_split {
        true => problem.split_as(problem.lexemes.clone(), Vec::new()),
        false => problem.split_somehow()?,
    };
    // Each script is written out and parsed, and no text is a `!`.
    split.token_costs[problem.source.tables().hints.error_token as usize] = NEVER;
    let mut solutions = Solutions::new(&parse_by_table, 1);
    match chart_search(&split, &mut solutions) {
        Err(Limit::Cancelled) => Err(Limit::Cancelled),
        _ if !solutions.is_empty() => {
            let skipped = split.source.skipped.split_off(problem.source.skipped.len());
            let split = Some((split.lexemes, skipped));
            Ok(Some(Fix { script: solutions.script, split }))
        }
        outcome if outcome.is_ok() && problem.is_split || hopeless::is_hopeless(problem) => {
            Ok(None)
        }
        _ => Err(limit),
    }
}
