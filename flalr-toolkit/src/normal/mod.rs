//! Chomsky form and Greibach 2-form.
//!
//! The passes, each of which keeps the degree of every string:
//!
//! 1. `short`: no rule has more than two symbols, and none is empty.
//! 2. `chomsky`: no rule is a lone nonterminal, and tokens stand alone.
//! 3. `greibach`: every rule starts with a token.
//! 4. `grammar`: the rules as a grammar of their own, with names.
//!
//! Each rule remembers what it was made from, so that `restore` can turn a derivation back into a
//! tree of the user's rules.

pub(crate) mod chomsky;
mod grammar;
pub(crate) mod greibach;
pub(crate) mod restore;
mod short;
mod trace;
pub(crate) mod weight;

use flalr_gen::{
    Error, Grammar,
    diagnostics::Diagnostic,
    ir::{Cfg, NonterminalId, Place, TokenId},
};
use flalr_runtime::Algebra;

use self::{chomsky::Chomsky, weight::Weight};
use crate::rewrite::{require_no_preference, require_plain};

/// A shape that every grammar's rules can be given.
///
/// In both, only a start symbol can have an empty rule, and it then stands on no right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NormalForm {
    /// `A -> B C` and `A -> "a"`. The size is at most quadratic in that of the grammar.
    Chomsky,
    /// Greibach 2-form: `A -> "a" B C`, `A -> "a" B` and `A -> "a"`. The size is at most cubic in
    /// that of the Chomsky form.
    Greibach,
}

impl NormalForm {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Chomsky => "Chomsky form",
            Self::Greibach => "Greibach 2-form",
        }
    }
}

/// Puts grammars into a [`NormalForm`] in which every input keeps its degree.
///
/// ```
/// use flalr_gen::Grammar;
/// use flalr_toolkit::{NormalForm, Transform};
///
/// let list = Grammar::from_text(r#"List -> List "item" [0.9] | ;"#)?;
/// let greibach = Transform::to(NormalForm::Greibach).apply(&list)?;
/// assert_eq!(greibach.parser()?.parse("item item").unwrap().degree(), 0.9);
/// assert_eq!(Grammar::from_text(&greibach.to_flalr())?.to_flalr(), greibach.to_flalr());
/// # Ok::<(), flalr_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Transform {
    form: NormalForm,
    algebra: Option<Algebra>,
}

impl Transform {
    /// The transformation to `form`, under each grammar's own algebra.
    pub fn to(form: NormalForm) -> Self {
        Self { form, algebra: None }
    }

    /// Keeps the degrees under `algebra`, which becomes that of the result.
    #[must_use]
    pub fn algebra(mut self, algebra: Algebra) -> Self {
        self.algebra = Some(algebra);
        self
    }

    /// The normal form of `grammar`, with the same tokens and start symbols.
    ///
    /// It fails under [`Algebra::Sum`], for a grammar with precedence or contexts, and past the
    /// grammar's limit on [`rules`](flalr_gen::Limits::rules).
    pub fn apply(&self, grammar: &Grammar) -> Result<Grammar, Error> {
        let (cfg, sources) = (grammar.cfg(), grammar.sources());
        let algebra = self.algebra.unwrap_or(cfg.algebra);
        let normal = Normal::new(cfg, self.form, algebra, grammar.options().limits.rules)
            .and_then(|normal| grammar::build(cfg, &normal, algebra))
            .map_err(|fault| Error::new(fault, sources))?;
        Grammar::from_cfg(normal, sources.clone(), &grammar.options().clone().normalize(false))
    }
}

/// A rule of either form: perhaps a token, then up to two nonterminals.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    pub token: Option<TokenId>,
    pub children: [Option<NonterminalId>; 2],
    pub weight: Weight,
}

/// A grammar in a normal form, without the empty string.
pub(crate) struct Normal {
    pub chomsky: Chomsky,
    pub greibach: Option<greibach::Greibach>,
}

/// The rules of each nonterminal, which is the position in this list.
pub(crate) type Rules = flalr_gen::ir::IdVec<NonterminalId, Vec<Rule>>;

impl Normal {
    pub fn new(
        cfg: &Cfg,
        form: NormalForm,
        algebra: Algebra,
        max_rules: usize,
    ) -> Result<Self, Diagnostic> {
        require_plain(cfg, form.title())?;
        require_no_preference(cfg, form.title())?;
        if algebra == Algebra::Sum {
            let message = format!("{} does not keep degrees under `sum`", form.title());
            let help = "it keeps only the best of the parses that it merges: \
                        use `--algebra product` or `--algebra min`";
            return Err(Diagnostic::new(Place::default(), message).help(help));
        }
        let build = || {
            let chomsky = Chomsky::new(cfg, algebra, Budget::new(max_rules))?;
            let greibach = (form == NormalForm::Greibach)
                .then(|| greibach::Greibach::new(&chomsky, algebra, Budget::new(max_rules)));
            Ok(Self { greibach: greibach.transpose()?, chomsky })
        };
        build().map_err(|TooLarge| {
            let message = format!("the {} exceeds the limit of {max_rules} rules", form.title());
            Diagnostic::new(Place::default(), message)
                .help("raise `--max-rules` or `Limits::rules`; GLR and CYK need no normal form")
        })
    }

    pub fn rules(&self) -> &Rules {
        self.greibach.as_ref().map_or(&self.chomsky.rules, |greibach| &greibach.rules)
    }

    /// For each of the user's start symbols, the nonterminal of its non-empty phrases.
    pub fn starts(&self) -> &[NonterminalId] {
        self.greibach.as_ref().map_or(&self.chomsky.starts, |greibach| &greibach.starts)
    }
}

/// What one pass may still spend.
pub(crate) struct Budget {
    rules: usize,
    steps: usize,
}

pub(crate) struct TooLarge;

impl Budget {
    /// A pass also looks at rules that it does not keep, and that must end too.
    const STEPS_PER_RULE: usize = 64;

    fn new(max_rules: usize) -> Self {
        let rules = max_rules.min(u32::MAX as usize / 8);
        Self { rules, steps: rules.saturating_mul(Self::STEPS_PER_RULE) }
    }

    fn keep(&mut self, rules: usize) -> Result<(), TooLarge> {
        self.rules = self.rules.checked_sub(rules).ok_or(TooLarge)?;
        Ok(())
    }

    fn look_at(&mut self, rules: usize) -> Result<(), TooLarge> {
        self.steps = self.steps.checked_sub(rules).ok_or(TooLarge)?;
        Ok(())
    }
}
