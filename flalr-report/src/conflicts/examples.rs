//! Inputs, derivations and trees as text.

use flalr_gen::ir::{StateId, Symbol, TokenId};

use super::{
    Action, Example, ExampleTree, Explainer,
    ambiguity::Ambiguity,
    derivations::Derivation,
    phrases::{Step, tokens},
};
use crate::{Tables, names::printable};

/// A derivation's lines are indented no further, so that its size stays linear in its depth.
const DEEPEST_STAIR: usize = 200;

/// A longer run of rules with one symbol shows only its ends.
const LONGEST_CHAIN: usize = 3;

impl Explainer<'_> {
    /// Each open rule's right side, under the symbol that it derives.
    pub(super) fn staircase(&self, path: &[StateId], derivation: &Derivation) -> Vec<String> {
        let Tables { cfg, names, .. } = self.tables;
        let Some(outermost) = derivation.first() else {
            let read = [self.routes.symbols(path), vec![Symbol::Token(TokenId::END)]].concat();
            return vec![names.dotted(&read, Some(read.len() - 1))];
        };
        let mut lines = vec![names.nonterminals[cfg.rules[outermost.rule].lhs].clone()];
        let mut column = 0;
        let mut rest = &derivation[..];
        while let [level, inner @ ..] = rest {
            let chain = rest[..inner.len()]
                .iter()
                .take_while(|it| cfg.rules[it.rule].rhs.len() == 1)
                .count();
            if chain > LONGEST_CHAIN {
                lines.push(" ".repeat(column) + "⋮");
                rest = &rest[chain - 1..];
                continue;
            }
            let rhs = &cfg.rules[level.rule].rhs;
            lines.push(
                " ".repeat(column) + &names.dotted(rhs, inner.is_empty().then_some(level.dot)),
            );
            let widths = rhs[..level.dot].iter().map(|&it| names.of(it).chars().count() + 1);
            column = (column + widths.sum::<usize>()).min(DEEPEST_STAIR);
            rest = inner;
        }
        lines
    }

    /// The words of the shortest input that takes the parser along `path`.
    pub(super) fn input(&self, path: &[StateId]) -> Option<Vec<String>> {
        let mut steps = Vec::new();
        self.phrases.expand(&self.routes.symbols(path), &mut steps)?;
        Some(self.words(&steps))
    }

    /// `ambiguity` spelled out, for a conflict between `choices`.
    pub(super) fn example(&self, ambiguity: &Ambiguity, choices: &[Action]) -> Example {
        let Ambiguity { parses, actions, position } = ambiguity;
        let mut trees = [0, 1].map(|side| ExampleTree {
            choice: choices.iter().take_while(|&&choice| choice != actions[side]).count(),
            brackets: self.brackets(&parses[side], usize::MAX),
            abridged: self.brackets(&parses[side], LONGEST_CHAIN),
        });
        if trees[0].abridged == trees[1].abridged {
            trees.iter_mut().for_each(|tree| tree.abridged = tree.brackets.clone());
        }
        Example { sentence: self.words(&parses[0]), position: *position, trees }
    }

    fn words(&self, steps: &[Step]) -> Vec<String> {
        tokens(steps).map(|token| self.word(token, &['"'])).collect()
    }

    /// A token's name or a literal's text, which is in quotes if it holds a blank or one of `signs`.
    fn word(&self, token: TokenId, signs: &[char]) -> String {
        let name = &self.tables.cfg.tokens[token].name;
        let is_plain =
            !name.is_empty() && !name.contains(char::is_whitespace) && !name.contains(signs);
        if is_plain { printable(name) } else { self.tables.names.tokens[token].clone() }
    }

    fn brackets(&self, steps: &[Step], longest_chain: usize) -> String {
        let Tables { cfg, names, .. } = self.tables;
        let is_unit =
            |step: &Step| matches!(*step, Step::Reduce(it) if cfg.rules[it].rhs.len() == 1);
        let mut trees = Vec::<String>::new();
        for run in steps.chunk_by(|a, b| is_unit(a) && is_unit(b)) {
            let is_abridged = run.len() > longest_chain;
            let ends = [run[0], run[run.len() - 1]];
            for (index, step) in if is_abridged { &ends } else { run }.iter().enumerate() {
                let tree = match *step {
                    Step::Shift(token) => self.word(token, &['"', '(', ')']),
                    Step::Reduce(rule) => {
                        let rule = &cfg.rules[rule];
                        let gap = if is_abridged && index == 1 { " …" } else { "" };
                        let opening = format!("({}{gap}", names.nonterminals[rule.lhs]);
                        let children = trees.drain(trees.len() - rule.rhs.len()..);
                        children.fold(opening, |text, child| text + " " + &child) + ")"
                    }
                };
                trees.push(tree);
            }
        }
        trees.concat()
    }
}
