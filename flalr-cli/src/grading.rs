//! Whether a grammar's degrees say how wrong a phrase is, or only how usual.

use flalr_gen::{
    Format,
    analysis::best_derivations,
    ir::{Cfg, Rule, Symbol},
};
use flalr_runtime::{Grade, Mistake};

/// What a degree below 1 means, and so how text output speaks of it.
#[derive(Clone, Copy, PartialEq)]
pub enum Grading {
    /// It is a mistake, and an input has a grade.
    Graded,
    /// It is a mistake only where it has a message.
    Ungraded,
}

impl Grading {
    /// A grammar describes mistakes if it has correct sentences, and can also read worse ones.
    pub fn of(cfg: &Cfg, format: Format, reads_typos: bool) -> Self {
        if matches!(format, Format::Pcfg | Format::Gr) {
            return Self::Ungraded;
        }
        let spellings = cfg.tokens.iter().flat_map(|token| &token.spellings).chain(&cfg.skips);
        let mut degrees =
            cfg.rules.iter().map(|rule| rule.degree).chain(spellings.map(|it| it.degree));
        let reads_worse = reads_typos || degrees.any(|degree| degree < 1.0);
        if reads_worse && has_correct_sentence(cfg) { Self::Graded } else { Self::Ungraded }
    }

    /// What follows an input's degree: its grade in brackets, or nothing.
    pub fn remark(self, grade: impl FnOnce() -> Grade) -> String {
        if self == Self::Graded { format!(" ({})", grade()) } else { String::new() }
    }

    /// Those of a tree's `mistakes` that deserve the name.
    pub fn true_mistakes(self, mut mistakes: Vec<Mistake>) -> Vec<Mistake> {
        mistakes.retain(|mistake| self == Self::Graded || mistake.message().is_some());
        mistakes
    }
}

fn has_correct_sentence<'a>(cfg: &'a Cfg) -> bool {
    let can_be_correct = Vec::from_iter(cfg.tokens.iter().map(|token| {
        token.spellings.is_empty() || token.spellings.iter().any(|it| it.degree == 1.0)
    }));
    let is_correct = |symbol: &Symbol| match symbol {
        Symbol::Token(token) => can_be_correct[token.0 as usize],
        Symbol::Nonterminal(_) => true,
    };
    let rules = cfg.rules.iter().filter(|it| it.degree == 1.0 && it.rhs.iter().all(is_correct));
    let rules = Vec::from_iter(rules);
    let parts = |rule: &&'a Rule| (rule.lhs, (), Symbol::nonterminals(&rule.rhs));
    let roots = best_derivations(cfg.nonterminals.len(), &rules, parts, |(), ()| ());
    roots.iter().any(|(rule, ())| cfg.starts.contains(&rule.lhs))
}
