//! Lark's grammars, in these steps:
//!
//! 1. `parse` reads a file, and `imports` gathers the definitions of all the files.
//! 2. `terminals` makes one pattern of each terminal.
//! 3. `rules` makes plain rules, and notes how each shapes Lark's tree.
//! 4. `tokens` chooses the settings and preferences that stand for Lark's lexer.
//! 5. `terminals` also lists what that lexer tries, for the parse that does exactly as Lark does.

mod ast;
mod imports;
mod options;
mod parse;
mod patterns;
mod rules;
mod terminals;
mod tokens;

pub use self::options::{Indenter, LarkOptions};
use self::{
    imports::{Definitions, Loader},
    rules::Expander,
};
use crate::{
    Options,
    check::did_you_mean,
    diagnostics::{Diagnostic, Sources},
    ir::{Cfg, Lark, Place, TokenId},
};

/// Reads the source numbered `source`, and adds those that it imports.
pub fn read(
    source: u32,
    sources: &mut Sources,
    options: &Options,
) -> Result<(Cfg, Vec<Diagnostic>), Diagnostic> {
    let (definitions, ignored) = Loader::new(sources, options).load(source)?;
    let lark = &options.lark;
    let Expander { mut cfg, terminals, tokens: names, shapes, .. } =
        Expander::run(&definitions, &ignored, options)?;
    let skips = terminals.ignored.iter().map(|name| &terminals.by_name[name]);
    cfg.skips.extend(skips.filter_map(|it| Some(it.pattern.as_ref()?.spelling(it.place))));
    let used = names.iter().zip(1..);
    let used = used.map(|(name, id)| (TokenId(id), name.as_str(), &terminals.by_name[name]));
    let mut warnings = Vec::new();
    tokens::add(&mut cfg, &Vec::from_iter(used), lark, &mut warnings)?;

    let indentation = cfg.dynamic.as_ref().and_then(|dynamic| dynamic.indentation.as_ref());
    let newline = indentation.map(|it| &names[it.newline.0 as usize - 1]);
    let always_tried = Vec::from_iter(lark.post_lexer.iter().flatten().chain(newline));
    cfg.lark = Some(Lark {
        shapes,
        terminals: terminals.in_order(&names, &always_tried),
        token_names: [String::new()].into_iter().chain(names).collect(),
        is_lalr: lark.lalr.or(lark.post_lexer.as_ref().map(|_| true)),
        tab_len: lark.indenter.as_ref().map(|indenter| indenter.tab_len),
    });
    Ok((cfg, warnings))
}

fn undefined(name: &str, place: Place, definitions: &Definitions) -> Diagnostic {
    let mut fault = Diagnostic::new(place, format!("`{name}` is not defined"));
    fault.help.extend(did_you_mean(name, definitions.keys().map(String::as_str), ""));
    fault
}
