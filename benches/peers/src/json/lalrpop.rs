//! lalrpop, with its own lexer and with logos.

use std::sync::LazyLock;

use values::json::{Json, Syntax};

lalrpop_util::lalrpop_mod!(json_tree);
lalrpop_util::lalrpop_mod!(json_value);
lalrpop_util::lalrpop_mod!(json_value_ascent);

pub fn tree_with_own_lexer(text: &str) -> Option<Syntax<'_>> {
    // Making the parser compiles its patterns, which a careful user does once.
    static PARSER: LazyLock<json_tree::ValueParser> = LazyLock::new(json_tree::ValueParser::new);
    PARSER.parse(text).ok()
}

pub fn value_with_logos(text: &str) -> Option<Json<'_>> {
    json_value::ValueParser::new().parse(crate::spanned_tokens(text)).ok()
}

pub fn value_by_recursive_ascent(text: &str) -> Option<Json<'_>> {
    json_value_ascent::ValueParser::new().parse(crate::spanned_tokens(text)).ok()
}
