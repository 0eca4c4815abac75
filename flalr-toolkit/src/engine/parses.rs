//! What any engine knows of an accepted input.

use std::fmt;

use flalr_runtime::{Count, Forest, Grade, Tree, base::real::Real};

use crate::{cyk, lark::Led};

/// The parses of an input, from [`EngineParser::parse`](crate::EngineParser::parse).
pub struct Parses<'input>(pub(super) Body<'input>);

pub(super) enum Body<'input> {
    Forest(Forest<'input>),
    Chart { accepted: Box<cyk::Accepted<'input>>, degree: Real },
    Best(Tree<'input>),
    Led(Led<'input>),
}

impl<'input> Parses<'input> {
    /// The degree of the input: that of its best tree, or under `sum` the total of all its trees,
    /// which is infinite if it diverges.
    pub fn degree(&self) -> f64 {
        match &self.0 {
            Body::Forest(forest) => forest.degree(),
            Body::Chart { degree, .. } => degree.to_f64(),
            Body::Best(tree) => tree.degree(),
            Body::Led(led) => led.forest.as_ref().map_or(1.0, Forest::degree),
        }
    }

    /// The natural logarithm of the degree, which never underflows.
    pub fn log_degree(&self) -> f64 {
        match &self.0 {
            Body::Forest(forest) => forest.log_degree(),
            Body::Chart { degree, .. } => degree.ln(),
            Body::Best(tree) => tree.log_degree(),
            Body::Led(led) => led.forest.as_ref().map_or(0.0, Forest::log_degree),
        }
    }

    /// The grade of the best tree.
    pub fn grade(&self) -> Grade {
        self.best().grade()
    }

    /// The exact number of parses. The descent engines do not count.
    pub fn count(&self) -> Option<Count> {
        match &self.0 {
            Body::Forest(forest) => Some(forest.count()),
            Body::Chart { accepted, .. } => Some(accepted.count().clone()),
            Body::Best(_) => None,
            Body::Led(led) => Some(led.count()),
        }
    }

    /// A tree of the highest degree. Where several have it, engines may differ in their choice.
    pub fn best(&self) -> Tree<'input> {
        match &self.0 {
            Body::Forest(forest) => forest.best(),
            Body::Chart { accepted, .. } => accepted.best.clone(),
            Body::Best(tree) | Body::Led(Led { first: tree, .. }) => tree.clone(),
        }
    }

    /// The trees, highest degree first, starting with [`best`](Self::best). Each is built only
    /// when asked for. The descent engines give just the first.
    pub fn trees(&self) -> impl Iterator<Item = Tree<'input>> {
        let trees: Box<dyn Iterator<Item = Tree<'input>> + Send> = match &self.0 {
            Body::Forest(forest) => Box::new(forest.trees()),
            Body::Chart { accepted, .. } => Box::new(accepted.trees().fuse()),
            Body::Best(tree) => Box::new(std::iter::once(tree.clone())),
            Body::Led(led) => Box::new(led.trees()),
        };
        trees
    }

    /// The shared packed forest, which only GLR builds.
    pub fn forest(&self) -> Option<&Forest<'input>> {
        match &self.0 {
            Body::Forest(forest) => Some(forest),
            Body::Led(led) => led.forest.as_ref(),
            Body::Chart { .. } | Body::Best(_) => None,
        }
    }
}

#[doc(hidden)]
impl<'input> From<Forest<'input>> for Parses<'input> {
    fn from(forest: Forest<'input>) -> Self {
        Self(Body::Forest(forest))
    }
}

impl fmt::Debug for Parses<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parses").field("count", &self.count()).field("best", &self.best()).finish()
    }
}
