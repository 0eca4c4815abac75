//! rustemo's GLR parser.

use rustemo::{Parser, TreeBuilder, TreeNode};
use values::json::Step;

use grammar::{JsonForestParser, ProdKind, State, TokenKind};

#[allow(warnings, clippy::all)]
mod grammar {
    include!(concat!(env!("OUT_DIR"), "/json_forest.rs"));
}

pub type Forest<'i> = rustemo::Forest<'i, str, ProdKind, TokenKind>;

pub fn forest(text: &str) -> Option<Forest<'_>> {
    JsonForestParser::new().parse(text).ok()
}

/// The outline of the only tree. Taking a tree from the forest is quadratic in a list's length, and takes minutes on
/// a large file.
pub fn outline<'i>(forest: &Forest<'i>) -> Option<Vec<Step<'i>>> {
    let tree = forest.get_first_tree().filter(|_| forest.solutions() == 1)?;
    let mut steps = Vec::new();
    trace(&tree.build::<_, State>(&mut TreeBuilder::new()), &mut steps);
    Some(steps)
}

fn trace<'i>(node: &TreeNode<'i, str, ProdKind, TokenKind>, steps: &mut Vec<Step<'i>>) {
    match node {
        TreeNode::TermNode { token, .. } => steps.extend(Step::of_token(token.value)),
        TreeNode::NonTermNode { prod, children, .. } => {
            let opening = match prod {
                ProdKind::ValueArray | ProdKind::ValueFullArray => Some(Step::Array),
                ProdKind::ValueObject | ProdKind::ValueFullObject => Some(Step::Object),
                _ => None,
            };
            let closing = opening.is_some().then_some(Step::End);
            steps.extend(opening);
            children.iter().for_each(|child| trace(child, steps));
            steps.extend(closing);
        }
    }
}
