//! Lark's grammars, in these steps:
//!
//! 1. `parse` reads a file, and `imports` gathers the definitions of all the files.
//! 2. `terminals` makes one pattern of each terminal.
//! 3. `rules` makes plain rules, and notes how each shapes Lark's tree.
//! 4. `tokens` chooses the settings and preferences that stand for Lark's lexer.

mod ast;
mod imports;
mod parse;
mod patterns;
mod rules;
mod terminals;
mod tokens;

use self::{
    imports::{Definitions, Loader},
    rules::Expander,
};
use crate::{
    Options,
    check::did_you_mean,
    diagnostics::{Diagnostic, Sources},
    ir::{Cfg, LarkTrees, Place, TokenId},
};

/// Reads the source numbered `source`, and adds those that it imports.
pub fn read(
    source: u32,
    sources: &mut Sources,
    options: &Options,
) -> Result<(Cfg, Vec<Diagnostic>), Diagnostic> {
    let (definitions, ignored) = Loader::new(sources, options).load(source)?;
    let Expander { mut cfg, mut terminals, tokens: names, shapes, .. } =
        Expander::run(&definitions, options.limits)?;
    for expr in &ignored {
        cfg.skips.push(tokens::spelling(&terminals.pattern(expr, 0)?, expr.place));
    }
    let used = names.iter().zip(1..);
    let used = used.map(|(name, id)| (TokenId(id), name.as_str(), &terminals.by_name[name]));
    let mut warnings = Vec::new();
    tokens::add(&mut cfg, &Vec::from_iter(used), &mut warnings);
    let token_names = [String::new()].into_iter().chain(names).collect();
    cfg.lark = Some(LarkTrees { shapes, token_names });
    Ok((cfg, warnings))
}

fn undefined(name: &str, place: Place, definitions: &Definitions) -> Diagnostic {
    let mut fault = Diagnostic::new(place, format!("`{name}` is not defined"));
    fault.help.extend(did_you_mean(name, definitions.keys().map(String::as_str), ""));
    fault
}
