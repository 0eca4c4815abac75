//! Seeded random grammars and inputs.

pub use fastrand::Rng;

use super::{Chart, Degree, Form, Grammar, Lattice, Phrase, Rule, Symbol, Token, preference};

const LITERALS: [&str; 3] = ["a", "b", "c"];
const NAMES: [&str; 6] = ["S", "A", "B", "C", "D", "E"];

/// What random grammars may hold. Empty rules and cycles are always allowed.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The most named nonterminals, up to 6.
    pub nonterminals: usize,
    /// The most alternatives of one nonterminal.
    pub alternatives: usize,
    /// The most symbols in one alternative.
    pub symbols: usize,
    /// Whether a word may be several tokens, each with a degree.
    pub has_graded_tokens: bool,
    /// Whether there are groups and repeats. If not, there are duplicates and rules of degree 0.
    pub has_groups: bool,
    /// Whether rules have preferences.
    pub has_preferences: bool,
}

impl Shape {
    /// Plain rules over tokens that may be graded.
    pub const PLAIN: Self = Self {
        nonterminals: 4,
        alternatives: 4,
        symbols: 3,
        has_graded_tokens: true,
        has_groups: false,
        has_preferences: false,
    };
}

/// A grammar of `shape` that has a sentence, and no repeat of something that can be empty.
pub fn grammar(rng: &mut Rng, shape: Shape) -> Grammar {
    loop {
        let mut grammar = Draft::new(rng, shape).finish();
        if is_legal(&grammar) {
            if shape.has_preferences {
                preference::scatter(rng, &mut grammar);
                preference::make_legal(&mut grammar);
            }
            return grammar;
        }
    }
}

fn is_legal(grammar: &Grammar) -> bool {
    let chart = |input| Chart::new(grammar, &input, Degree::LEAST);
    let empty = chart(Lattice::default());
    let repeats_nothing = |form: &Form| {
        matches!(*form, Form::Repeat(symbol, '*' | '+')
            if empty.contains(Phrase { symbol, from: 0, to: 0 }))
    };
    chart(Lattice::default().then_anything(grammar)).sentence().is_some()
        && !grammar.nonterminals.iter().any(repeats_nothing)
}

struct Draft<'r> {
    rng: &'r mut Rng,
    shape: Shape,
    grammar: Grammar,
    named: usize,
    /// Few degrees make many ties.
    degrees: &'static [u8],
}

impl<'r> Draft<'r> {
    fn new(rng: &'r mut Rng, shape: Shape) -> Self {
        const DEGREES: [&[u8]; 4] =
            [&[10], &[10, 10, 5], &[10, 10, 10, 9, 6, 4], &[10, 10, 9, 8, 7, 5, 4, 3, 2, 1]];
        let named = rng.usize(1..=shape.nonterminals);
        let grammar = Grammar {
            tokens: LITERALS[..rng.usize(1..=3)].iter().copied().map(Token::literal).collect(),
            nonterminals: NAMES[..named].iter().map(|&name| Form::Named(name.into())).collect(),
            rules: Vec::new(),
            is_words: rng.bool(),
        };
        Self { degrees: DEGREES[rng.usize(..DEGREES.len())], rng, shape, grammar, named }
    }

    fn finish(mut self) -> Grammar {
        if self.shape.has_graded_tokens && self.rng.bool() {
            for (name, own_word) in [("T", "t"), ("U", "u")] {
                let shared_word = (LITERALS[self.rng.usize(..2)], self.degree());
                let spellings = vec![shared_word, (own_word, Degree::ONE)];
                self.grammar.tokens.push(Token { name, is_literal: false, spellings });
            }
        }
        for lhs in 0..self.named {
            let count = self.rng.usize(1..=self.shape.alternatives);
            let mut alternatives = self.alternatives(count, 0);
            if !self.shape.has_groups && self.rng.usize(..6) == 0 {
                let twin = alternatives[self.rng.usize(..count)].0.clone();
                alternatives.push((twin, self.degree()));
            }
            if !self.shape.has_groups && self.rng.usize(..12) == 0 {
                alternatives[0].1 = Degree(0);
            }
            let rules = alternatives.into_iter().map(|(rhs, degree)| Rule::new(lhs, rhs, degree));
            self.grammar.rules.extend(rules);
        }
        self.grammar
    }

    /// Where there are groups, no two of these are written alike.
    fn alternatives(&mut self, count: usize, depth: usize) -> Vec<(Vec<Symbol>, Degree)> {
        let (mut alternatives, mut texts) = (Vec::new(), Vec::new());
        while alternatives.len() < count {
            let longest = if depth == 0 { self.shape.symbols } else { 2 };
            let len = if self.rng.usize(..7) == 0 { 0 } else { self.rng.usize(1..=longest) };
            let rhs: Vec<_> = (0..len).map(|_| self.symbol(depth)).collect();
            let text: Vec<_> = rhs.iter().map(|&symbol| self.grammar.written(symbol)).collect();
            // `("a")?` may or may not be a duplicate of `"a"?`.
            let text: Vec<_> = text.iter().map(|each| each.replace(['(', ')'], "")).collect();
            if !(self.shape.has_groups && texts.contains(&text)) {
                texts.push(text);
                alternatives.push((rhs, self.degree()));
            }
        }
        alternatives
    }

    fn symbol(&mut self, depth: usize) -> Symbol {
        let may_nest = self.shape.has_groups && depth < 2;
        let item = if may_nest && self.rng.usize(..5) == 0 {
            let count = self.rng.usize(1..=2);
            let alternatives = self.alternatives(count, depth + 1);
            let group = self.grammar.add(Form::Group, alternatives);
            // A lone alternative in bare brackets may or may not be a duplicate of its contents.
            if count == 1 {
                return self.repeat(group);
            }
            group
        } else if self.rng.usize(..9) < 5 {
            Symbol::Token(self.rng.usize(..self.grammar.tokens.len()))
        } else {
            Symbol::Nonterminal(self.rng.usize(..self.named))
        };
        if may_nest && self.rng.usize(..4) == 0 { self.repeat(item) } else { item }
    }

    fn repeat(&mut self, item: Symbol) -> Symbol {
        self.grammar.add_repeat(item, ['?', '*', '+'][self.rng.usize(..3)])
    }

    fn degree(&mut self) -> Degree {
        Degree(self.degrees[self.rng.usize(..self.degrees.len())])
    }
}

/// The words of a random derivation of `symbol`, unless it grows past `longest` or does not end.
pub fn phrase(
    rng: &mut Rng,
    grammar: &Grammar,
    symbol: Symbol,
    longest: usize,
) -> Option<Vec<&'static str>> {
    let usable = grammar.rules_on(Degree::LEAST);
    let (mut words, mut pending) = (Vec::new(), vec![symbol]);
    for _ in 0..20 + 8 * longest {
        match pending.pop() {
            None => return (words.len() <= longest).then_some(words),
            Some(Symbol::Token(token)) => {
                words.push(rng.choice(&grammar.tokens[token].spellings)?.0);
            }
            Some(Symbol::Nonterminal(lhs)) => {
                let rules = usable.iter().map(|&index| &grammar.rules[index]);
                let rules: Vec<_> = rules.filter(|rule| rule.lhs == lhs).collect();
                pending.extend(rng.choice(rules)?.rhs.iter().rev());
            }
        }
    }
    None
}

/// Up to `count` different inputs of about `longest` words at most: sentences, sentences with one
/// edit, and noise. The shortest come first.
pub fn inputs(
    rng: &mut Rng,
    grammar: &Grammar,
    count: usize,
    longest: usize,
) -> Vec<Vec<&'static str>> {
    let mut inputs = Vec::new();
    for _ in 0..3 * count {
        let sentence = (0..4).find_map(|_| phrase(rng, grammar, Symbol::Nonterminal(0), longest));
        let mut words = sentence
            .unwrap_or_else(|| (0..rng.usize(..=longest)).map(|_| word(rng, grammar)).collect());
        if rng.usize(..4) == 0 {
            edit(rng, grammar, &mut words);
        }
        if inputs.len() < count && !inputs.contains(&words) {
            inputs.push(words);
        }
    }
    inputs.sort_by_key(Vec::len);
    inputs
}

/// Inserts, deletes or replaces one word.
pub fn edit(rng: &mut Rng, grammar: &Grammar, words: &mut Vec<&'static str>) {
    let at = rng.usize(..=words.len());
    match rng.usize(..3) {
        0 if at < words.len() => _ = words.remove(at),
        1 if at < words.len() => words[at] = word(rng, grammar),
        _ => words.insert(at, word(rng, grammar)),
    }
}

/// A word of the grammar, or now and then one that it does not know.
fn word(rng: &mut Rng, grammar: &Grammar) -> &'static str {
    let token = &grammar.tokens[rng.usize(..grammar.tokens.len())];
    if rng.usize(..12) == 0 { "z" } else { token.spellings[rng.usize(..token.spellings.len())].0 }
}
