//! The directives that hold for the whole grammar.

use std::collections::{HashMap, HashSet};

use super::{
    Annotations,
    literal::Literal,
    modules::{Module, ROOT},
};
use crate::{
    diagnostics::Diagnostic,
    ir::{Cfg, Place, Spelling, SpellingKind, Symbol, TokenId},
    syntax::ast::{File, Lexer},
};

pub fn apply(
    modules: &[Module],
    cfg: &mut Cfg,
    annotations: &mut Annotations,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(), Diagnostic> {
    let root = &modules[ROOT].file;
    let files = || modules.iter().map(|module| &module.file);
    cfg.algebra = root.algebra.map(|(algebra, _)| algebra).unwrap_or_default();
    cfg.is_words = root.words.is_some();
    cfg.ignores_case = root.ignore_case.is_some();
    cfg.method = root.method.map(|(method, _)| method);
    cfg.expected_conflicts = root.expect;
    cfg.model = modules[ROOT].model.clone().zip(root.model.as_ref().map(|(path, _)| path.place));
    cfg.skips = match &root.skips {
        Some(skips) => skips.clone(),
        None if cfg.is_words => Vec::new(),
        None => vec![Spelling::white_space()],
    };
    if cfg.dynamic.as_ref().is_some_and(|dynamic| dynamic.indentation.is_some()) {
        cfg.skips.extend(Some(Spelling::line_break()).filter(|_| root.skips.is_some()));
    }
    annotations.state = files().find_map(|file| Some(file.state.clone()?.0));
    annotations.error = files().find_map(|file| Some(file.error.clone()?.0));
    annotations.is_eager = is_eager(root, cfg, warnings);
    soften(modules, cfg, warnings);
    files().skip(1).for_each(|imported| warn_of_overruled(imported, cfg, warnings));
    let eager = files().find_map(|file| file.eager).filter(|_| root.eager.is_none());
    warnings.extend(eager.map(|place| overruled("eager", place)));
    check_external(root, cfg, annotations)
}

/// Whether the grammar says `%eager`, and that can take effect.
fn is_eager(root: &File, cfg: &Cfg, warnings: &mut Vec<Diagnostic>) -> bool {
    let Some(place) = root.eager else { return false };
    let obstacles = [
        ("`%extern`", root.external.is_some()),
        ("`%words`", cfg.is_words),
        ("contexts", cfg.rules.iter().any(|rule| rule.context.is_some())),
    ];
    let Some((obstacle, _)) = obstacles.into_iter().find(|&(_, is_there)| is_there) else {
        return true;
    };
    let message = format!("`%eager` has no effect in a grammar with {obstacle}");
    warnings.push(Diagnostic::new(place, message).help("remove it"));
    false
}

fn soften(modules: &[Module], cfg: &mut Cfg, warnings: &mut Vec<Diagnostic>) {
    let fold = |text: &str| Literal { text, ignores_case: cfg.ignores_case }.key();
    let soft = modules.iter().flat_map(|module| &module.file.soft);
    let mut is_used: HashMap<_, _> = soft.map(|word| (fold(&word.text), false)).collect();
    if modules.iter().any(|module| module.file.is_all_soft) {
        let spellings = cfg.tokens.iter_mut().flat_map(|token| &mut token.spellings);
        let exact = spellings.filter(|spelling| spelling.kind == SpellingKind::Exact);
        return exact.for_each(|spelling| spelling.kind = SpellingKind::Soft);
    }
    if is_used.is_empty() {
        return;
    }
    for spelling in cfg.tokens.iter_mut().flat_map(|token| &mut token.spellings) {
        if spelling.kind == SpellingKind::Exact
            && let Some(is_used) = is_used.get_mut(&fold(&spelling.text))
        {
            (spelling.kind, *is_used) = (SpellingKind::Soft, true);
        }
    }
    for word in modules[ROOT].file.soft.iter().filter(|word| !is_used[&fold(&word.text)]) {
        let message = format!("{:?} is declared soft, but is no literal of the grammar", word.text);
        warnings.push(Diagnostic::new(word.place, message).help("remove it, or mend its spelling"));
    }
}

/// An import brings rules and tokens; how input is split and graded is for the root to say.
fn warn_of_overruled(imported: &File, cfg: &Cfg, warnings: &mut Vec<Diagnostic>) {
    let is_missing = |skip: &&Spelling| cfg.skips.iter().all(|kept| kept.text != skip.text);
    let dynamic = cfg.dynamic.as_ref();
    let directives = [
        (
            "lexer",
            (imported.lexer)
                .filter(|(own, _)| (*own == Lexer::Dynamic) != dynamic.is_some())
                .map(|(_, place)| place),
        ),
        (
            "keywords",
            (imported.keywords.as_ref())
                .filter(|_| dynamic.is_none_or(|dynamic| dynamic.keywords.is_none()))
                .map(|(_, place)| *place),
        ),
        ("indentation", imported.indentation.as_ref().map(|(_, place)| *place)),
        ("model", imported.model.as_ref().map(|(_, place)| *place)),
        ("words", imported.words.filter(|_| !cfg.is_words)),
        ("ignore_case", imported.ignore_case.filter(|_| !cfg.ignores_case)),
        (
            "algebra",
            imported.algebra.filter(|(own, _)| *own != cfg.algebra).map(|(_, place)| place),
        ),
        ("skip", imported.skips.iter().flatten().find(is_missing).map(|skip| skip.place)),
    ];
    for (name, place) in directives {
        warnings.extend(place.map(|place| overruled(name, place)));
    }
}

fn overruled(name: &str, place: Place) -> Diagnostic {
    Diagnostic::new(place, format!("`%{name}` has no effect in an imported file"))
        .help("repeat it in the importing grammar")
}

/// With `%extern`, a token that has no arm could never be read.
fn check_external(root: &File, cfg: &Cfg, annotations: &Annotations) -> Result<(), Diagnostic> {
    let Some((_, place)) = root.external else { return Ok(()) };
    let covered: HashSet<_> = annotations.external_arms.iter().map(|&(token, _)| token).collect();
    let is_missing = |token: &TokenId| !covered.contains(token) && !cfg.tokens[*token].is_error;
    let Some(missing) = cfg.tokens.ids().skip(1).find(is_missing) else {
        return Ok(());
    };
    let name = cfg.describe(Symbol::Token(missing));
    Err(Diagnostic::new(
        cfg.tokens[missing].place,
        format!("`{name}` is not a token of your lexer"),
    )
    .label(place, "its tokens are listed here")
    .help(format!("add `{name} = Pattern;` to the list")))
}
