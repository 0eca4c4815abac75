//! From syntax trees to a [`Cfg`], in these steps:
//!
//! 1. `modules` reads the imports and lexicons. There is no cycle of imports.
//! 2. `names` gathers the declarations. Every name resolves, with the right number of arguments.
//! 3. `precedence` numbers the levels.
//! 4. `expand` makes ordinary rules of parameters, groups and repeats, and notes in
//!    [`Annotations`] what typed values need to know of them.

mod annotations;
mod any_order;
mod dynamic;
mod expand;
mod helpers;
mod literal;
mod modules;
mod names;
mod precedence;
mod recovery;
mod settings;

use std::path::PathBuf;

pub use annotations::{Annotations, Origin, RuleCode};

use crate::{
    Limits, Options,
    diagnostics::{Diagnostic, Sources},
    ir::Cfg,
    syntax::Lexeme,
};

pub struct Lowered {
    pub cfg: Cfg,
    pub annotations: Annotations,
    pub warnings: Vec<Diagnostic>,
}

/// Lowers the grammar whose root is `lexemes`. The paths in it are tried in each of `folders`.
/// Its `%limit`s go into `options`.
pub fn lower(
    lexemes: &[Lexeme],
    folders: &[PathBuf],
    sources: &mut Sources,
    options: &mut Options,
) -> Result<Lowered, Vec<Diagnostic>> {
    let modules = modules::load(lexemes, folders, sources, options)?;
    let mut given = options.limits;
    for (field, value) in &modules[modules::ROOT].file.limits {
        // The caller has the last word, as on the method.
        if field(&mut given) == field(&mut Limits::default()) {
            *field(&mut options.limits) = *value;
        }
    }
    let mut warnings = Vec::new();
    let names = names::Names::new(&modules)?;
    let precedences = precedence::Precedences::new(&names, &mut warnings)?;
    let mut expander = expand::Expander::new(&names, &precedences, options.limits);
    expander.expand()?;
    expander.recovery_directives()?;
    let (mut cfg, mut annotations) = expander.finish(&mut warnings)?;
    settings::apply(&modules, &mut cfg, &mut annotations, &mut warnings)?;
    Ok(Lowered { cfg, annotations, warnings })
}
