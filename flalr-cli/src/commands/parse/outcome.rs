//! What came of one input. The printers know nothing else about the engines.

use flalr_runtime::{Count, Forest, Grade, Rejection, Tree};
use flalr_toolkit::Parses as All;

use crate::status::Status;

pub enum Outcome<'i> {
    Accepted(Box<dyn Parses<'i> + 'i>),
    Rejected(Rejection),
    /// The message names the limit and the flag that raises it.
    OverLimit(String),
}

/// The parses of an accepted input.
pub trait Parses<'i> {
    /// The input's degree; not finite if it is a sum that diverges.
    fn degree(&self) -> f64;
    fn log_degree(&self) -> f64;
    fn grade(&self) -> Grade;
    /// How many there are, unless only the best was looked for.
    fn count(&self) -> Option<Count>;
    /// The trees, best first.
    fn trees(&self) -> Box<dyn Iterator<Item = Tree<'i>> + '_>;
    /// The packed forest, if one was built.
    fn forest(&self) -> Option<&Forest<'i>> {
        None
    }
}

impl Outcome<'_> {
    pub fn status(&self) -> Status {
        match self {
            Self::Accepted(_) => Status::Success,
            Self::Rejected(_) => Status::Rejected,
            Self::OverLimit(_) => Status::Failed,
        }
    }
}

impl<'i> Parses<'i> for All<'i> {
    fn degree(&self) -> f64 {
        All::degree(self)
    }

    fn log_degree(&self) -> f64 {
        All::log_degree(self)
    }

    fn grade(&self) -> Grade {
        All::grade(self)
    }

    fn count(&self) -> Option<Count> {
        All::count(self)
    }

    fn trees(&self) -> Box<dyn Iterator<Item = Tree<'i>> + '_> {
        Box::new(All::trees(self))
    }

    fn forest(&self) -> Option<&Forest<'i>> {
        All::forest(self)
    }
}

/// The best tree alone, and the degree of the input, which under `sum` is not the tree's.
pub struct Best<'i> {
    pub tree: Tree<'i>,
    pub degree: f64,
    pub log_degree: f64,
}

impl<'i> From<Tree<'i>> for Best<'i> {
    fn from(tree: Tree<'i>) -> Self {
        Self { degree: tree.degree(), log_degree: tree.log_degree(), tree }
    }
}

impl<'i> From<All<'i>> for Best<'i> {
    fn from(all: All<'i>) -> Self {
        Self { tree: all.best(), degree: all.degree(), log_degree: all.log_degree() }
    }
}

impl<'i> Parses<'i> for Best<'i> {
    fn degree(&self) -> f64 {
        self.degree
    }

    fn log_degree(&self) -> f64 {
        self.log_degree
    }

    fn grade(&self) -> Grade {
        self.tree.grade()
    }

    fn count(&self) -> Option<Count> {
        None
    }

    fn trees(&self) -> Box<dyn Iterator<Item = Tree<'i>> + '_> {
        Box::new(std::iter::once(self.tree.clone()))
    }
}
