//! tree-sitter, with its own JSON grammar.

use tree_sitter::{Node, Parser, Tree};
use values::json::Step;

pub fn tree(text: &str) -> Option<Tree> {
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_json::LANGUAGE.into()).ok()?;
    parser.parse(text, None).filter(|tree| !tree.root_node().has_error())
}

pub fn outline<'i>(tree: &Tree, text: &'i str) -> Vec<Step<'i>> {
    let mut steps = Vec::new();
    trace(tree.root_node(), text, &mut steps);
    steps
}

fn trace<'i>(node: Node, text: &'i str, steps: &mut Vec<Step<'i>>) {
    let opening = match node.kind() {
        "array" => Some(Step::Array),
        "object" => Some(Step::Object),
        "document" | "pair" => None,
        _ => return steps.push(Step::Scalar(&text[node.byte_range()])),
    };
    let closing = opening.is_some().then_some(Step::End);
    steps.extend(opening);
    node.named_children(&mut node.walk()).for_each(|child| trace(child, text, steps));
    steps.extend(closing);
}
