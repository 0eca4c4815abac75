//! lrpar's CPCT+ repair, with its default budget of half a second for each input.

use std::sync::LazyLock;

use lrlex::{DefaultLexerTypes, LRNonStreamingLexerDef};
use lrpar::{LexParseError, ParseRepair};

lrlex::lrlex_mod!("json_repair.l");
lrpar::lrpar_mod!("json_repair.y");

/// The number of tokens that lrpar inserts, deletes or replaces to get a tree, or `None` if it gives up.
pub fn edits(text: &str) -> Option<usize> {
    static LEXER: LazyLock<LRNonStreamingLexerDef<DefaultLexerTypes>> =
        LazyLock::new(json_repair_l::lexerdef);
    let (tree, errors) = json_repair_y::parse(&LEXER.lexer(text));
    tree?;
    let edits_at = |error: &LexParseError<_, _>| {
        let LexParseError::ParseError(error) = error else { return None };
        // lrpar applies the first sequence. It has no replacement, so an insertion beside a deletion counts as one.
        let places = error.repairs().first()?.split(|step| matches!(step, ParseRepair::Shift(_)));
        let edits = places.map(|steps| {
            let insertions =
                steps.iter().filter(|step| matches!(step, ParseRepair::Insert(_))).count();
            insertions.max(steps.len() - insertions)
        });
        Some(edits.sum::<usize>())
    };
    errors.iter().map(edits_at).sum()
}
