//! The best edits that make a sentence of an input.
//!
//! Two searches propose *scripts* of edits, and a script counts only once its text has been lexed
//! and parsed like any other ([`spell`]).
//!
//! - [`exact`] reads scripts off a cubic [`chart`], best first, and so proves its answer.
//! - [`beam`] runs the LR table, and edits near the place where every stack has died.
//!
//! If both run out of steps with nothing found, [`hopeless`] may still show that there is no repair.

mod beam;
mod chart;
mod edit;
mod exact;
mod hopeless;
mod problem;
mod spell;
mod stacks;

use alloc::{string::String, sync::Arc, vec::Vec};
use core::fmt;

pub use edit::Edit;

use self::{
    chart::Rules,
    problem::{Op, Problem, Solutions},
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
/// The chart goes first on up to this many tokens. On more, the beam is the quicker way to a proof.
const CHART_FIRST_TOKENS: usize = 40;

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
        Self { is_optimal: true, ..Self::new(tree, &[], Vec::new()) }
    }

    fn new(tree: &Tree<'_>, script: &[Op], edits: Vec<Edit>) -> Self {
        let of_edits = tree.source().settings().edit_degrees;
        let degrees = script.iter().map(|op| Real::new(of_edits.of(op.kind)));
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
    /// it shows, and [`Repair::is_optimal`] tells whether that is known to be best. That can take
    /// hundreds of times as long as a parse. The answer is the same on every machine.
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
        let problem = Problem::new(self.input(), parse).map_err(over)?;
        let mut solutions = Solutions::new(if lists_all { MAX_REPAIRS } else { 1 });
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

/// Each search has the whole of the limit on steps, so that neither can starve the other.
fn search(problem: &Problem<'_>, solutions: &mut Solutions) -> Result<(), Limit> {
    let has_table = !problem.source.tables().automaton.states.is_empty();
    let by_chart = |solutions: &mut _| exact::search(problem, &Rules::new(problem), solutions);
    if !has_table {
        return by_chart(solutions);
    }
    if problem.lexemes.len() <= CHART_FIRST_TOKENS {
        return by_chart(solutions).or_else(|_| beam::search(problem, solutions));
    }
    let outcome = beam::search(problem, solutions);
    let has_none = outcome.is_ok() && solutions.is_empty();
    if has_none || solutions.is_proved && solutions.most == 1 {
        outcome
    } else {
        by_chart(solutions)
    }
}
