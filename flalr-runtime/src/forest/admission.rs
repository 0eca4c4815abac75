//! What the driver and the forest ask of [`contexts`](crate::contexts), and the answers.

use alloc::{string::String, vec::Vec};
use core::{fmt, ops::Range};

use super::{
    Ranking,
    sppf::{Sppf, VertexId},
};
use crate::{base::Limit, source::Source, tables::Link, tree::FlatNode};

/// The functions that apply contexts.
pub(crate) struct Enforcer {
    pub admit_tree: fn(&Source<'_>, &mut [FlatNode], Terms) -> Result<(), Refusal>,
    pub admit_forest: fn(&Source<'_>, Sppf, VertexId, Terms) -> Result<Rooted, Refusal>,
    pub settle_ties: fn(&Source<'_>, &Sppf, VertexId, &mut Ranking),
}

impl Enforcer {
    /// Those of a grammar that has contexts.
    pub fn of(source: &Source<'_>) -> Option<&'static Self> {
        source.grammar().contexts.enforcer.map(Link::get)
    }
}

/// A graph and its root.
pub type Rooted = (Sppf, VertexId);

/// How trees are judged.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    /// The lowest degree of a rule that is switched on.
    pub cutoff: f64,
    /// Whether a refusal must say what was missing.
    pub explains: bool,
}

/// Why there is no admissible tree to give.
pub(crate) enum Refusal {
    /// There is none; with the reason, if the terms ask for it.
    Unmet(Option<UnmetContext>),
    Limit(Limit),
}

/// A phrase that stands in none of the contexts that its rules ask for.
///
/// `Display` writes `the V "see" lacks the context Npl _`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnmetContext {
    pub(crate) symbol: String,
    pub(crate) span: Range<usize>,
    pub(crate) contexts: Vec<String>,
    pub(crate) message: String,
}

impl UnmetContext {
    /// The name of the phrase. For a rule in a group it is that of the phrase around the group.
    pub fn symbol(&self) -> &str {
        &self.symbol
    }

    /// The bytes of the phrase.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The contexts of which any one would have done, best first, each written as `Det Npl _`.
    pub fn contexts(&self) -> impl ExactSizeIterator<Item = &str> {
        self.contexts.iter().map(String::as_str)
    }
}

impl fmt::Display for UnmetContext {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
