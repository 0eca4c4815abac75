//! One parse.

mod brackets;
pub mod flat;
mod mistake;
mod node;
mod parents;
pub(crate) mod pieces;
mod rule;
mod walk;

use alloc::{sync::Arc, vec::Vec};
use core::fmt;

pub use flat::{FlatBuilder, FlatNode, Label};
pub use mistake::Mistake;
pub use node::Node;
pub use pieces::Piece;
pub use rule::Rule;
pub use walk::Step;

use self::parents::Parents;
use crate::{
    base::{Grade, real::Real},
    source::Source,
    tables::Link,
};

/// What [`Tables::grader`](crate::tables::Tables::grader) holds.
pub const GRADER: Link =
    Link(&Grader(|source, nodes, is_graded| Tree::graded_if(source, nodes, is_graded)));

struct Grader(for<'input> fn(Arc<Source<'input>>, Vec<FlatNode>, bool) -> Tree<'input>);

/// One parse of an input, with its degree.
///
/// `Display` writes it in brackets, as `(S (NP (propn john)) (VP (v sleeps)))`. Nothing about a
/// tree recurses, so it may be of any depth. Cloning it is cheap.
///
/// ```
/// let rules = r#"E -> E "+" E | "n" | "(" E ")" | "(" E [0.4, "unclosed"];"#;
/// let parser = flalr_gen::Grammar::from_text(rules)?.parser()?;
/// let tree = parser.parse_best("n + n")?;
/// assert_eq!(tree.to_string(), "(E (E n) + (E n))");
/// assert_eq!((tree.degree(), tree.grade()), (1.0, flalr_runtime::Grade::Correct));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Tree<'input> {
    source: Arc<Source<'input>>,
    body: Arc<Body>,
    degree: Real,
    /// Whether it has only the nodes that actions need. No user ever sees such a tree.
    pub(crate) is_thin: bool,
}

struct Body {
    nodes: Vec<FlatNode>,
    parents: Parents,
    /// Lists the mistakes. A program whose trees can have none does not contain that code.
    mistakes: fn(&Tree<'_>) -> Vec<Mistake>,
}

impl<'input> Tree<'input> {
    /// The tree whose nodes, in postorder, are `nodes`.
    #[doc(hidden)]
    pub fn new(source: Arc<Source<'input>>, nodes: Vec<FlatNode>) -> Self {
        let is_graded = source.least_degree() < 1.0;
        Self::graded_if(source, nodes, is_graded)
    }

    /// Saves a pass over the nodes when they cannot be graded.
    pub(crate) fn graded_if(
        source: Arc<Source<'input>>,
        nodes: Vec<FlatNode>,
        is_graded: bool,
    ) -> Self {
        debug_assert!(
            !nodes.iter().any(|node| matches!(node.label(), Label::Vertex(_))),
            "a finished tree refers to no forest"
        );
        let algebra = source.settings().algebra;
        let graded = if is_graded { &nodes[..] } else { &[] };
        let degrees = flat::graded(graded, &source).map(|(_, degree)| degree);
        let degree = degrees
            .chain(source.skipped.iter().map(|skip| skip.degree(&source)))
            .filter(|&degree| degree < 1.0)
            .fold(Real::ONE, |all, degree| algebra.join(all, Real::new(degree)));
        let degree = if algebra == crate::base::Algebra::Min { degree } else { degree.tidy() };
        let body = Body { nodes, parents: Parents::default(), mistakes: mistake::collect };
        Self { source, body: Arc::new(body), degree, is_thin: false }
    }

    /// The same for a tree of text without edits, whose degrees all come from the tables.
    pub(crate) fn of_text(
        source: Arc<Source<'input>>,
        nodes: Vec<FlatNode>,
        is_graded: bool,
    ) -> Self {
        if let Some(link) = source.tables().grader {
            return link.get::<Grader>().0(source, nodes, is_graded);
        }
        debug_assert!(source.least_degree() >= 1.0 && source.skipped.is_empty());
        let body = Body { nodes, parents: Parents::default(), mistakes: |_| Vec::new() };
        Self { source, body: Arc::new(body), degree: Real::ONE, is_thin: false }
    }

    /// The degree under the parser's algebra. It is above 0 even where the true product is too
    /// small for an `f64`.
    pub fn degree(&self) -> f64 {
        self.degree.to_f64()
    }

    /// The natural logarithm of the degree, which never underflows.
    pub fn log_degree(&self) -> f64 {
        self.degree.ln()
    }

    /// The degree in words.
    pub fn grade(&self) -> Grade {
        self.source.settings().grades.grade(self.degree())
    }

    /// The phrase of the start symbol.
    pub fn root(&self) -> Node<'_, 'input> {
        let Body { nodes, parents, .. } = &*self.body;
        Node { parents: Some(parents), ..Node::new(&self.source, nodes, nodes.len() - 1) }
    }

    /// Enters and leaves every node in reading order: the same as `root().walk()`.
    pub fn walk(&self) -> impl Iterator<Item = Step<'_, 'input>> {
        self.root().walk()
    }

    /// Each use of a rule or token whose degree is below 1, and each edit that
    /// [`Parser::recover`](crate::Parser::recover) made, in the order of their spans.
    pub fn mistakes(&self) -> Vec<Mistake> {
        if self.degree == Real::ONE && self.source.mends.is_empty() {
            Vec::new()
        } else {
            (self.body.mistakes)(self)
        }
    }

    /// The input and the parser.
    #[doc(hidden)]
    #[inline]
    pub fn source(&self) -> &Arc<Source<'input>> {
        &self.source
    }

    /// Every node in postorder, helpers included.
    #[doc(hidden)]
    #[inline]
    pub fn nodes(&self) -> &[FlatNode] {
        &self.body.nodes
    }

    pub(crate) fn into_nodes(self) -> Vec<FlatNode> {
        Arc::try_unwrap(self.body).map_or_else(|shared| shared.nodes.clone(), |body| body.nodes)
    }

    #[doc(hidden)]
    pub fn real_degree(&self) -> Real {
        self.degree
    }

    /// Keeps rounding from lifting a tree above one that is listed before it.
    #[doc(hidden)]
    pub fn cap_degree(&mut self, most: Real) {
        self.degree = self.degree.min(most);
    }

    /// Whether the tree reaches the parser's minimum degree.
    #[doc(hidden)]
    pub fn reaches_min_degree(&self) -> bool {
        self.degree >= Real::new(self.source.settings().min_degree.min(2.0))
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {self}", self.degree())
    }
}

/// Two trees of one grammar are equal if they use the same rules on the same tokens and skips.
impl PartialEq for Tree<'_> {
    fn eq(&self, other: &Self) -> bool {
        let is_same = |(ours, theirs): (&FlatNode, &FlatNode)| {
            ours.label() == theirs.label()
                && (matches!(ours.label(), Label::Rule(_))
                    || ours.token_span() == theirs.token_span()
                        && self.source.text.get(ours.token_span())
                            == other.source.text.get(theirs.token_span()))
        };
        self.source.skipped == other.source.skipped
            && self.nodes().len() == other.nodes().len()
            && self.nodes().iter().zip(other.nodes()).all(is_same)
    }
}
