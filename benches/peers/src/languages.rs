//! tree-sitter with its own grammars of Lua and Python, and the `toml` crate.

use toml::de::{DeTable, DeValue};
use tree_sitter::{InputEdit, Language, Parser, Point, Tree};

/// One parser for all the files of a language.
pub struct TreeSitter(Parser);

impl TreeSitter {
    pub fn lua() -> Self {
        Self::of(tree_sitter_lua::LANGUAGE.into())
    }

    pub fn python() -> Self {
        Self::of(tree_sitter_python::LANGUAGE.into())
    }

    fn of(language: Language) -> Self {
        let mut parser = Parser::new();
        parser.set_language(&language).expect("the grammar fits this version of tree-sitter");
        Self(parser)
    }

    pub fn tree(&mut self, text: &str) -> Option<Tree> {
        self.0.parse(text, None).filter(|tree| !tree.root_node().has_error())
    }

    /// The tree of the text after `keystroke`, which reuses what it can of the `old` one.
    pub fn tree_after(&mut self, old: &Tree, keystroke: &Keystroke) -> Option<Tree> {
        let mut old = old.clone();
        old.edit(&keystroke.edit);
        self.0.parse(&keystroke.text, Some(&old)).filter(|tree| !tree.root_node().has_error())
    }
}

/// A letter typed into a text.
pub struct Keystroke {
    /// The text after it.
    pub text: String,
    edit: InputEdit,
}

impl Keystroke {
    /// An `x` at byte `at`.
    pub fn new(text: &str, at: usize) -> Self {
        let (before, after) = text.split_at(at);
        let row = before.matches('\n').count();
        let column = at - before.rfind('\n').map_or(0, |line_break| line_break + 1);
        let edit = InputEdit {
            start_byte: at,
            old_end_byte: at,
            new_end_byte: at + 1,
            start_position: Point { row, column },
            old_end_position: Point { row, column },
            new_end_position: Point { row, column: column + 1 },
        };
        Self { text: format!("{before}x{after}"), edit }
    }
}

/// How many functions a tree of either language defines.
pub fn functions(tree: &Tree) -> usize {
    let (mut pending, mut count) = (vec![tree.root_node()], 0);
    while let Some(node) = pending.pop() {
        count += usize::from(matches!(node.kind(), "function_definition" | "function_declaration"));
        pending.extend(node.named_children(&mut node.walk()));
    }
    count
}

/// The crate's lightest tree, which borrows its strings and converts no number.
pub fn toml_table(text: &str) -> Option<DeTable<'_>> {
    Some(DeTable::parse(text).ok()?.into_inner())
}

/// How many values under `table` are neither arrays nor tables.
pub fn toml_scalars(table: &DeTable<'_>) -> usize {
    fn within(value: &DeValue<'_>) -> usize {
        match value {
            DeValue::Array(items) => items.iter().map(|item| within(item.get_ref())).sum(),
            DeValue::Table(table) => toml_scalars(table),
            _ => 1,
        }
    }
    table.values().map(|value| within(value.get_ref())).sum()
}
