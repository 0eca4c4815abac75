//! The oracle's own grammar, and its text in the grammar language.

use std::fmt;

use super::Degree;

/// A grammar whose start symbol is nonterminal 0. It displays as a `.flalr` file, in which the
/// rules of the named nonterminals keep their order.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// The tokens.
    pub tokens: Vec<Token>,
    /// How each nonterminal is written.
    pub nonterminals: Vec<Form>,
    /// The rules, those of groups and repeats included.
    pub rules: Vec<Rule>,
    /// Whether it says `%words`. Words stand apart in every input, so the parses are the same.
    pub is_words: bool,
}

/// A token or a nonterminal, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    /// A token.
    Token(usize),
    /// A nonterminal.
    Nonterminal(usize),
}

/// A kind of token.
#[derive(Clone, Debug)]
pub struct Token {
    /// Its name; for a literal, its text.
    pub name: &'static str,
    /// Whether it is a literal.
    pub is_literal: bool,
    /// The words that it matches, and how well.
    pub spellings: Vec<(&'static str, Degree)>,
}

/// How a nonterminal is written. Only named ones show in trees.
#[derive(Clone, Debug)]
pub enum Form {
    /// By its name.
    Named(String),
    /// As its alternatives in brackets.
    Group,
    /// As a symbol followed by `?`, `*` or `+`.
    Repeat(Symbol, char),
}

/// One alternative of a nonterminal.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The nonterminal.
    pub lhs: usize,
    /// What it is made of.
    pub rhs: Vec<Symbol>,
    /// Its degree.
    pub degree: Degree,
    /// Its `%prefer`, or 0.
    pub preference: i32,
}

impl Rule {
    /// A rule with no preference.
    pub fn new(lhs: usize, rhs: Vec<Symbol>, degree: Degree) -> Self {
        Self { lhs, rhs, degree, preference: 0 }
    }

    /// Its `%prefer` after a blank, if it has one.
    pub fn written_preference(&self) -> String {
        if self.preference == 0 { String::new() } else { format!(" %prefer {}", self.preference) }
    }
}

impl Token {
    /// The token that matches `text` and nothing else.
    pub fn literal(text: &'static str) -> Self {
        Self { name: text, is_literal: true, spellings: vec![(text, Degree::ONE)] }
    }
}

impl Grammar {
    /// Adds a nonterminal with these alternatives.
    pub fn add(&mut self, form: Form, alternatives: Vec<(Vec<Symbol>, Degree)>) -> Symbol {
        let lhs = self.nonterminals.len();
        self.nonterminals.push(form);
        self.rules
            .extend(alternatives.into_iter().map(|(rhs, degree)| Rule::new(lhs, rhs, degree)));
        Symbol::Nonterminal(lhs)
    }

    /// Adds the nonterminal for `item` followed by `?`, `*` or `+`.
    pub fn add_repeat(&mut self, item: Symbol, operator: char) -> Symbol {
        let itself = Symbol::Nonterminal(self.nonterminals.len());
        let sides = match operator {
            '?' => [vec![], vec![item]],
            '*' => [vec![], vec![item, itself]],
            '+' => [vec![item], vec![item, itself]],
            _ => panic!("{operator} is no repeat"),
        };
        self.add(Form::Repeat(item, operator), sides.map(|rhs| (rhs, Degree::ONE)).into())
    }

    /// The rules that a parse may use at `threshold`: those that reach it, and of several with
    /// the same sides the one of highest degree, then preference, then the earliest.
    pub fn rules_on(&self, threshold: Degree) -> Vec<usize> {
        let is_on = |&index: &usize| {
            let rule = &self.rules[index];
            let is_beaten = self.rules.iter().enumerate().any(|(other_index, other)| {
                (other.lhs, &other.rhs) == (rule.lhs, &rule.rhs)
                    && (other.degree, other.preference, index)
                        > (rule.degree, rule.preference, other_index)
            });
            rule.degree >= threshold && !is_beaten
        };
        (0..self.rules.len()).filter(is_on).collect()
    }

    /// What trees call `symbol`, if they show it.
    pub fn name(&self, symbol: Symbol) -> Option<&str> {
        match symbol {
            Symbol::Token(token) => Some(self.tokens[token].name),
            Symbol::Nonterminal(nonterminal) => match &self.nonterminals[nonterminal] {
                Form::Named(name) => Some(name),
                Form::Group | Form::Repeat(..) => None,
            },
        }
    }

    /// `symbol` as a rule's right side has it.
    pub fn written(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(token) => match &self.tokens[token] {
                Token { name, is_literal: true, .. } => format!("{name:?}"),
                Token { name, .. } => name.to_string(),
            },
            Symbol::Nonterminal(nonterminal) => match &self.nonterminals[nonterminal] {
                Form::Named(name) => name.clone(),
                Form::Group => format!("({})", self.alternatives(nonterminal)),
                Form::Repeat(item, operator) => format!("{}{operator}", self.written(*item)),
            },
        }
    }

    fn alternatives(&self, nonterminal: usize) -> String {
        let alternatives = self.rules.iter().filter(|rule| rule.lhs == nonterminal).map(|rule| {
            let symbols: Vec<_> = rule.rhs.iter().map(|&symbol| self.written(symbol)).collect();
            graded(symbols.join(" ") + &rule.written_preference(), rule.degree)
        });
        alternatives.collect::<Vec<_>>().join(" | ")
    }
}

fn graded(text: String, degree: Degree) -> String {
    if degree == Degree::ONE { text } else { format!("{text} [{degree}]") }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_words {
            writeln!(f, "%words;")?;
        }
        for token in self.tokens.iter().filter(|token| !token.is_literal) {
            let spellings: Vec<_> = (token.spellings.iter())
                .map(|(word, degree)| graded(format!("{word:?}"), *degree))
                .collect();
            writeln!(f, "%token {} = {};", token.name, spellings.join(" | "))?;
        }
        for (nonterminal, form) in self.nonterminals.iter().enumerate() {
            if let Form::Named(name) = form {
                writeln!(f, "{name} -> {};", self.alternatives(nonterminal))?;
            }
        }
        Ok(())
    }
}
