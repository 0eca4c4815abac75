//! Every phrase of an input, and every way to make it.

use super::{Degree, Edge, Grammar, Lattice, Symbol};

/// A symbol over a stretch of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Phrase {
    /// The symbol.
    pub symbol: Symbol,
    /// Its first position.
    pub from: usize,
    /// Its last position.
    pub to: usize,
}

/// One way to make a phrase: a rule over smaller phrases, or a token of the input.
#[derive(Clone, Debug)]
pub struct Step {
    /// The rule, unless the phrase is a token.
    pub rule: Option<usize>,
    /// The degree of the rule or token.
    pub degree: Degree,
    /// The phrases of the rule's right side.
    pub children: Vec<Phrase>,
}

/// Which symbols derive which stretches of an input.
pub struct Chart<'g> {
    grammar: &'g Grammar,
    rules: Vec<usize>,
    /// By position, the tokens that start there.
    edges: Vec<Vec<Edge>>,
    /// By position and symbol, where the phrases that start there end.
    ends: Vec<Vec<Vec<usize>>>,
}

impl<'g> Chart<'g> {
    /// Finds the phrases made of rules and tokens that reach `threshold`.
    pub fn new(grammar: &'g Grammar, input: &Lattice, threshold: Degree) -> Self {
        let symbols = grammar.tokens.len() + grammar.nonterminals.len();
        let mut chart = Self {
            grammar,
            rules: grammar.rules_on(threshold),
            edges: vec![Vec::new(); input.end + 1],
            ends: vec![vec![Vec::new(); symbols]; input.end + 1],
        };
        for edge in input.edges.iter().filter(|edge| edge.degree >= threshold) {
            chart.edges[edge.from].push(*edge);
            chart.add(Phrase { symbol: Symbol::Token(edge.token), from: edge.from, to: edge.to });
        }
        for from in (0..=input.end).rev() {
            while chart.apply_rules_at(from) {}
        }
        chart
    }

    /// The whole input as a phrase of the start symbol, if it is one.
    pub fn sentence(&self) -> Option<Phrase> {
        let whole = Phrase { symbol: Symbol::Nonterminal(0), from: 0, to: self.ends.len() - 1 };
        self.contains(whole).then_some(whole)
    }

    /// Whether the symbol derives the stretch.
    pub fn contains(&self, phrase: Phrase) -> bool {
        self.ends(phrase.symbol, phrase.from).contains(&phrase.to)
    }

    /// Every way to make `phrase`.
    pub fn steps(&self, phrase: Phrase) -> Vec<Step> {
        let mut steps = Vec::new();
        for edge in &self.edges[phrase.from] {
            if (Symbol::Token(edge.token), edge.to) == (phrase.symbol, phrase.to) {
                steps.push(Step { rule: None, degree: edge.degree, children: Vec::new() });
            }
        }
        for &index in &self.rules {
            let rule = &self.grammar.rules[index];
            if Symbol::Nonterminal(rule.lhs) == phrase.symbol {
                let step = |children| Step { rule: Some(index), degree: rule.degree, children };
                steps.extend(self.cuts(&rule.rhs, phrase.from, phrase.to).into_iter().map(step));
            }
        }
        steps
    }

    /// Every way to cut the stretch into one phrase for each of `symbols`.
    fn cuts(&self, symbols: &[Symbol], from: usize, to: usize) -> Vec<Vec<Phrase>> {
        let Some((&symbol, others)) = symbols.split_first() else {
            return if from == to { vec![Vec::new()] } else { Vec::new() };
        };
        let mut cuts = Vec::new();
        for &middle in self.ends(symbol, from).iter().filter(|&&middle| middle <= to) {
            for mut cut in self.cuts(others, middle, to) {
                cut.insert(0, Phrase { symbol, from, to: middle });
                cuts.push(cut);
            }
        }
        cuts
    }

    /// Returns whether that found a new phrase.
    fn apply_rules_at(&mut self, from: usize) -> bool {
        let mut has_grown = false;
        for index in 0..self.rules.len() {
            let rule = &self.grammar.rules[self.rules[index]];
            let mut reached = vec![from];
            for &symbol in &rule.rhs {
                reached = reached.iter().flat_map(|&at| self.ends(symbol, at)).copied().collect();
                reached.sort_unstable();
                reached.dedup();
            }
            for to in reached {
                has_grown |= self.add(Phrase { symbol: Symbol::Nonterminal(rule.lhs), from, to });
            }
        }
        has_grown
    }

    fn add(&mut self, phrase: Phrase) -> bool {
        let is_new = !self.contains(phrase);
        if is_new {
            let column = self.column(phrase.symbol);
            self.ends[phrase.from][column].push(phrase.to);
        }
        is_new
    }

    fn ends(&self, symbol: Symbol, from: usize) -> &[usize] {
        &self.ends[from][self.column(symbol)]
    }

    fn column(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Token(token) => token,
            Symbol::Nonterminal(nonterminal) => self.grammar.tokens.len() + nonterminal,
        }
    }
}
